// Building elements. Text always goes in as text, never as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

/** el("button", {class: "button", onclick: save}, "Save") */
export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

/** Fills a dl.figures from [{label, value, unit, note}]. */
export function showFigures(list, figures) {
  const figure = ({ label, value, unit, note }) =>
    el(
      "div",
      {},
      el("dt", {}, label),
      el("dd", {}, value, unit && el("small", {}, ` ${unit}`)),
      note && el("dd", { class: "note" }, note),
    );
  list.replaceChildren(...figures.map(figure));
}

/** Fills a dl.facts from [[label, value]]. */
export function showFacts(list, facts) {
  list.replaceChildren(...facts.flatMap(([label, value]) => [el("dt", {}, label), el("dd", {}, value)]));
}

/** Fills a table. `columns` are [{label, unit, cell(row)}]: the first heads its row, the others are numbers. */
export function showTable(table, columns, rows, totals = []) {
  const [first, ...others] = columns;
  const heading = ({ label, unit }, index) =>
    el("th", { scope: "col", class: index > 0 && "number" }, label, unit && el("small", {}, ` ${unit}`));
  const line = (row) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, first.cell(row)),
      others.map(({ cell }) => el("td", { class: "number" }, cell(row))),
    );
  table.replaceChildren(
    el("thead", {}, el("tr", {}, columns.map(heading))),
    el("tbody", {}, rows.map(line)),
    el("tfoot", {}, totals.map(line)),
  );
}

export function download(blob, name) {
  const link = el("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
