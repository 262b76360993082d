// Ties the controls of a form to a store, each by its name. templates/calculator/controls.html makes them.

import { isUnder } from "../store.js";
import { KINDS } from "./kinds.js";
import { bindLists } from "./lists.js";

// Long enough that "4" on the way to "440" is not taken for a slip.
const TYPING_PAUSE_MS = 350;

export function bindControls(form, store) {
  const showLists = bindLists(form, store);
  const shown = new WeakMap();
  const readings = new Map();
  let typing;

  const kindOf = (control) => KINDS[control.dataset.kind];
  const valueFor = (control) => store[kindOf(control).hasNoDefault ? "given" : "value"](control.name);
  const signatureOf = (control) => `${control.dataset.scale} ${JSON.stringify(valueFor(control))}`;
  let source = null;

  function commit(control) {
    clearTimeout(typing);
    const reading = kindOf(control).read(control);
    readings.set(control, reading);
    source = control;
    store.change(reading.fault ? {} : { [control.name]: reading.value });
  }

  /** What was typed stays as typed, until something else changes that value. */
  function showValues(paths) {
    showLists();
    const typedIn = source;
    source = null;
    for (const control of form.querySelectorAll("[data-kind]")) {
      const signature = signatureOf(control);
      const isOverruled = readings.get(control)?.fault && paths.some((path) => isUnder(control.name, path));
      if (control !== typedIn && (isOverruled || shown.get(control) !== signature)) {
        kindOf(control).write(control, valueFor(control), store.standard(control.name));
        readings.delete(control);
      }
      shown.set(control, signature);
    }
    for (const part of form.querySelectorAll("[data-shown-with]"))
      part.hidden = store.given(part.dataset.shownWith) === null;
    for (const fold of form.querySelectorAll("details")) {
      fold.classList.toggle("changed", [...fold.querySelectorAll("[data-kind]")].some(isChanged));
    }
  }

  function isChanged(control) {
    const given = store.given(control.name);
    return given !== null && given.length !== 0 && given !== store.standard(control.name);
  }

  form.addEventListener("input", ({ target }) => {
    if (!kindOf(target)) return;
    clearTimeout(typing);
    if (kindOf(target).isTyped) typing = setTimeout(commit, TYPING_PAUSE_MS, target);
    else commit(target);
  });
  form.addEventListener("change", ({ target }) => kindOf(target)?.isTyped && commit(target));
  form.addEventListener("submit", (event) => event.preventDefault());
  store.subscribe(showValues);

  const collect = (part) =>
    [...readings]
      .filter(([control, reading]) => control.isConnected && !control.disabled && reading[part])
      .map(([control, reading]) => ({ field: control.name, message: reading[part] }));

  return {
    commit,
    /** Typed text that is no value. The store keeps the last good one. */
    faults: () => collect("fault"),
    /** How text with two meanings was read. */
    notes: () => collect("note"),
  };
}
