// Repeated groups of controls, such as the faces of a roof, with their Add and Remove buttons.

import { el } from "../../lib/dom.js";

// More than any list may hold, so that a damaged link cannot stall the page.
const MOST_SHOWN = 30;

function itemOf(template, index) {
  const item = el("template");
  item.innerHTML = template.innerHTML.replaceAll("{i}", index).replaceAll("{n}", index + 1);
  return item.content;
}

/** Returns the function that brings the lists into line with the store. */
export function bindLists(root, store) {
  const itemsAt = (path) => store.given(path) ?? [];
  const lists = [...root.querySelectorAll("[data-list]")].map((list) => ({
    list,
    template: list.querySelector("template"),
  }));

  root.addEventListener("click", ({ target }) => {
    const { add, item, remove, index } = target.closest("[data-add], [data-remove]")?.dataset ?? {};
    if (add) {
      store.change({ [add]: [...itemsAt(add), JSON.parse(item)] });
      target.closest("details").querySelector(`[data-list="${add}"]`).lastElementChild.querySelector("input").focus();
    } else if (remove) {
      store.change({ [remove]: itemsAt(remove).filter((_, position) => position !== Number(index)) });
      root.querySelector(`[data-add="${remove}"]`).focus();
    }
  });

  return function showLists() {
    for (const { list, template } of lists) {
      const length = Math.min(itemsAt(list.dataset.list).length, MOST_SHOWN);
      if (list.dataset.length === String(length)) continue;
      list.dataset.length = length;
      list.replaceChildren(...Array.from({ length }, (_, index) => itemOf(template, index)));
      for (const button of list.querySelectorAll("[data-remove]")) button.hidden = length <= button.dataset.least;
      for (const button of root.querySelectorAll(`[data-add="${list.dataset.list}"]`))
        button.disabled = length >= button.dataset.most;
    }
  };
}
