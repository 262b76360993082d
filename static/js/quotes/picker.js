// Choosing from the catalogue. Each result is a submit button, so the server saves the form and adds the item.

import { latestOnly, withQuery } from "../lib/api.js";
import { el } from "../lib/dom.js";

export async function fetchJson(url, options) {
  const response = await fetch(url, { ...options, headers: { Accept: "application/json" } }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (response?.ok && answer) return answer;
  throw new Error(answer?.errors?.[0].message ?? "The server cannot be reached.");
}

const SOURCES = { own: "Yours", generic: "Generic", cec: "CEC 2019" };

function result(item) {
  const about = [SOURCES[item.source], item.code, item.summary].filter(Boolean).join(" · ");
  const name = el("span", {}, item.name, el("small", {}, about));
  return el("li", {}, el("button", { name: "action", value: `add:${item.id}` }, name, item.price && el("strong", {}, item.price)));
}

export function setUpPicker(root) {
  const kinds = [...root.querySelectorAll("[data-kind]")];
  const [panel, input, list, status] = ["#picker-panel", "input", "ul", "[role=status]"].map((part) => root.querySelector(part));
  let opened = null;

  const search = latestOnly(
    (query) => fetchJson(withQuery(root.dataset.search, query)),
    ({ items }, query) => {
      if (query.kind !== opened?.dataset.kind) return;
      list.replaceChildren(...items.map(result));
      status.textContent = items.length ? "" : "Nothing matches. You can add your own items under Catalogue.";
    },
    (error) => (status.textContent = error.message),
  );

  function open(button) {
    opened = button;
    for (const kind of kinds) kind.setAttribute("aria-expanded", kind === button);
    panel.hidden = !button;
    list.replaceChildren();
    if (!button) return;
    input.value = "";
    input.focus();
    search({ kind: button.dataset.kind });
  }

  for (const button of kinds) button.addEventListener("click", () => open(button === opened ? null : button));
  input.addEventListener("input", (event) => {
    event.stopPropagation(); // searching is no change to the quote
    search({ kind: opened.dataset.kind, q: input.value });
  });
  panel.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: event.target === input ? 1 : 0 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Escape") {
      opened.focus();
      open(null);
    }
  });
}
