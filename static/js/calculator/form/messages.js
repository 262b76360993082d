// Errors and hints beside the fields that they are about.

import { el } from "../../lib/dom.js";

/** The nearest place for a field's messages: its own, else that of the group that it is in. */
function slotFor(root, field = "") {
  const keys = field.split(".");
  for (let length = keys.length; length >= 0; length -= 1) {
    const slot = root.querySelector(`[data-messages="${CSS.escape(keys.slice(0, length).join("."))}"]`);
    if (slot) return slot;
  }
  return null;
}

const controlNamed = (root, field = "") => root.querySelector(`[name="${CSS.escape(field)}"]`);

/** Where to take someone who wants to change this field; null if the page has no such place. */
export function controlFor(root, field) {
  const control = controlNamed(root, field);
  if (control && !control.disabled) return control;
  return slotFor(root, field)?.parentElement.querySelector("input:enabled, select, button") ?? null;
}

/** `errors` and `hints` are lists of {field, message}. */
export function showMessages(root, errors, hints) {
  const lines = new Map();
  const add = ({ field, message }, attributes) => {
    const slot = slotFor(root, field);
    const others = lines.get(slot) ?? [];
    if (!others.some((line) => line.textContent === message))
      lines.set(slot, [...others, el("p", attributes, message)]);
  };
  for (const error of errors) add(error, { class: "error", role: "alert" });
  for (const hint of hints) add(hint, { class: "hint" });

  for (const slot of root.querySelectorAll("[data-messages]")) {
    const wanted = lines.get(slot) ?? [];
    // A screen reader would read a rewritten alert again.
    if (slot.textContent !== wanted.map((line) => line.textContent).join("")) slot.replaceChildren(...wanted);
  }
  for (const control of root.querySelectorAll("[data-kind][aria-invalid]")) control.removeAttribute("aria-invalid");
  for (const { field } of errors) controlNamed(root, field)?.setAttribute("aria-invalid", "true");
}
