// The quote editor. The server does all sums, so that the rounding rule has one home.

import { latestOnly } from "../lib/api.js";
import { byId, el } from "../lib/dom.js";
import { fetchJson, setUpPicker } from "./picker.js";

const form = byId("editor");
let isUnsaved = "unsaved" in form.dataset;
let nextRow = 1 + Math.max(0, ...[...form.elements].map(({ name }) => Number(/-(\d+)-/.exec(name)?.[1] ?? 0)));

function showFaults(faults) {
  for (const control of form.querySelectorAll(".field :is(input, select, textarea)")) {
    const field = control.closest(".field");
    const id = `${control.id}-error`;
    const message = faults[control.name];
    const others = (control.getAttribute("aria-describedby") ?? "").replace(id, "").trim();
    byId(id)?.remove();
    if (message) field.append(el("p", { class: "error", id }, message));
    control.setAttribute("aria-invalid", Boolean(message));
    control.setAttribute("aria-describedby", message ? `${others} ${id}` : others);
  }
}

function show({ faults, message, lines, summary, strings }, _question, isNewest) {
  if (!isNewest) return;
  showFaults(faults);
  byId("live-message").textContent = message ?? "";
  byId("summary").setAttribute("aria-busy", !lines);
  if (!lines) return;
  // Both are our own templates, in which the server has escaped every text.
  byId("summary").innerHTML = summary;
  byId("strings").innerHTML = strings;
  for (const row of form.querySelectorAll("[data-line]")) {
    const name = row.dataset.line;
    const quantity = form.elements[`${name}-quantity`];
    quantity.readOnly = form.elements[`${name}-per`].value !== "each";
    if (quantity.readOnly) quantity.value = lines[name]?.quantity ?? "";
    row.querySelector(".amount").textContent = lines[name]?.amount ?? "";
  }
}

const ask = latestOnly(
  (body) => fetchJson(form.dataset.recalculate, { method: "POST", body }),
  show,
  (error) => show({ faults: {}, message: error.message }, null, true),
);
const recalculate = () => ask(new URLSearchParams(new FormData(form)));

let timer;
function changed() {
  isUnsaved = true;
  clearTimeout(timer);
  timer = setTimeout(recalculate, 350);
}

function addRow(list) {
  const number = nextRow++;
  byId(list).insertAdjacentHTML("beforeend", byId(`new-${list}`).innerHTML.replaceAll(`${list}-new`, `${list}-${number}`));
  byId(list).lastElementChild.querySelector("input, select").focus();
}

form.addEventListener("input", changed);
form.addEventListener("submit", () => (isUnsaved = false));
form.addEventListener("click", ({ target }) => {
  if (target.dataset.add) addRow(target.dataset.add);
  if ("remove" in target.dataset) {
    form.querySelector(`[data-add="${target.closest(".rows").id}"]`).focus();
    target.parentElement.remove();
    changed();
  }
});
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

setUpPicker(byId("picker"));
recalculate();
