// The labs' live forms (templates/labs/controls.html): reading them, showing faults, and keeping them in the address bar.

import { latestOnly, withQuery } from "../lib/api.js";
import { byId, el } from "../lib/dom.js";
import { parseNumber } from "../lib/numbers.js";

const ADDRESS_PAUSE_MS = 300; // browsers refuse to change the address as often as a slider moves

const controlsOf = (forms) => forms.flatMap((form) => [...form.elements].filter((control) => control.name));
const valueOf = (control) => ("number" in control.dataset ? parseNumber(control.value) : control.value || null);

export const chosen = (name) => document.querySelector(`input[name="${name}"]:checked`).value;

export function onChoice(name, listener) {
  for (const radio of document.getElementsByName(name)) radio.addEventListener("change", listener);
}

export function onInput(forms, listener) {
  for (const form of forms) {
    form.addEventListener("input", listener);
    form.addEventListener("submit", (event) => event.preventDefault());
  }
}

/** Sets the controls that `values` names. */
export function fill(forms, values) {
  for (const control of controlsOf(forms)) {
    if (!(control.name in values)) continue;
    const value = String(values[control.name] ?? "");
    if (!control.options || [...control.options].some((option) => option.value === value)) control.value = value;
  }
}

export function showSliderValue(slider, text) {
  byId(`${slider.id}-value`).value = text;
  slider.setAttribute("aria-valuetext", text);
}

/** The forms as a request, where "a.b" nests. Blanks are left out, and the API itself refuses what is no number. */
export function read(...forms) {
  const request = {};
  for (const control of controlsOf(forms)) {
    const value = valueOf(control);
    if (control.type === "range") showSliderValue(control, `${value} ${control.dataset.unit}`.replace(/ °$/, "°"));
    if (value === null) continue;
    const [outer, inner] = control.name.split(".");
    const sent = Number.isNaN(value) ? control.value : value;
    request[outer] = inner ? { ...request[outer], [inner]: sent } : sent;
  }
  return request;
}

export const addressValues = () => Object.fromEntries(new URLSearchParams(location.search));

let addressTimer;

/** Puts the forms, and `more`, into the address bar, so that a link reproduces the page. */
export function remember(forms, more = {}) {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    const values = Object.fromEntries(controlsOf(forms).map((control) => [control.name, control.value]));
    history.replaceState(null, "", withQuery(location.pathname, { ...more, ...values }) + location.hash);
  }, ADDRESS_PAUSE_MS);
}

/**
 * A part of the page that follows its controls: `ask(question)` calls the API and hands the answer to `show`.
 * A fault goes beside its field in `forms`, or else into the notice `problem`, and the `results` are greyed out.
 */
export function livePanel({ call, show, problem, results, forms = [] }) {
  function mark(errors) {
    const controls = controlsOf(forms).filter((control) => byId(`${control.id}-error`));
    for (const control of controls) {
      const fault = errors.find(({ field }) => field === control.name);
      byId(`${control.id}-error`).textContent = fault?.message ?? "";
      control.setAttribute("aria-invalid", Boolean(fault));
      if (fault) control.closest("details")?.setAttribute("open", "");
    }
    const homeless = errors.filter(({ field }) => !controls.some((control) => control.name === field));
    problem.textContent = homeless.map(({ message }) => message).join(" ");
    for (const result of results) result.classList.toggle("stale", (result.inert = errors.length > 0));
  }

  function showAnswer(answer, question) {
    mark([]);
    show(answer, question);
  }
  return latestOnly(call, showAnswer, (error) => mark(error.errors));
}

export function showNotices(box, messages, kind = "warning") {
  box.replaceChildren(...messages.map((message) => el("p", { class: `notice ${kind}` }, message)));
}
