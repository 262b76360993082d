// Shading cells by clicking them, and the curves with and without bypass diodes.

import { postJson } from "../lib/api.js";
import { COLOURS, series } from "../lib/charts.js";
import { byId, el, showFigures } from "../lib/dom.js";
import { count, percent, significant } from "../lib/format.js";
import { chosen, livePanel, onChoice, onInput, read } from "./controls.js";
import { chartCurve, chartPoint, pointNote } from "./module-curves.js";
import { dots, plot, valueAxis } from "./plots.js";

const MAX_ROWS = 16;

function drawShade({ unshaded, with_bypass, without_bypass, peaks }) {
  const asPower = chosen("shade-quantity") === "power";
  const datasets = [
    series("No shade", chartCurve(unshaded, asPower), COLOURS.slate, { borderDash: [5, 4], order: 3 }),
    series("With bypass diodes", chartCurve(with_bypass, asPower), COLOURS.accent, { borderWidth: 3, order: 2 }),
    series("Without", chartCurve(without_bypass, asPower), COLOURS.clay, { order: 1 }),
    series("Peaks", peaks.map((peak) => chartPoint(peak.voltage_v, peak.current_a, asPower)), COLOURS.sun, dots(5)),
  ];
  const y = asPower ? valueAxis("Power", "W", { min: 0 }) : valueAxis("Current", "A", { min: 0 });
  plot(byId("shade-chart"), datasets, { x: valueAxis("Voltage", "V", { min: 0 }), y }, { sharedX: false });

  const figure = (label, { max_power }, note) => ({ label, value: significant(max_power.power_w), unit: "W", note });
  const lost = ({ max_power }) => `${percent(100 * (1 - max_power.power_w / unshaded.max_power.power_w))} lost`;
  showFigures(byId("shade-figures"), [
    figure("No shade", unshaded, pointNote(unshaded.max_power)),
    figure("With bypass diodes", with_bypass, `${lost(with_bypass)}, ${count(peaks.length, "peak")}`),
    figure("Without them", without_bypass, lost(without_bypass)),
  ]);
}

/** One string's cells under one diode, which run down one column and up the next. */
function stringBlock(first, cells) {
  const columns = cells < 2 ? 1 : 2 * Math.ceil(cells / (2 * MAX_ROWS));
  const rows = Math.ceil(cells / columns);
  const buttons = Array.from({ length: cells }, (_, step) => {
    const button = el("button", { type: "button", class: "cell", tabindex: -1, "data-cell": first + step, "aria-label": `Cell ${first + step + 1}` });
    const column = Math.floor(step / rows);
    button.style.gridArea = `${column % 2 ? rows - (step % rows) : (step % rows) + 1} / ${column + 1}`;
    return button;
  });
  return el("div", { class: "cell-string" }, buttons);
}

/** The nearest of `cells` that lies in an arrow key's direction. */
function neighbour(cell, cells, key) {
  const [right, down] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key];
  const from = cell.getBoundingClientRect();
  const ahead = cells.flatMap((other) => {
    const { x, y } = other.getBoundingClientRect();
    return (x - from.x) * right + (y - from.y) * down > 1 ? { other, distance: Math.hypot(x - from.x, y - from.y) } : [];
  });
  return ahead.sort((first, second) => first.distance - second.distance)[0]?.other;
}

export function createShade(form) {
  const grid = byId("cell-grid");
  const shaded = new Set([0, 1, 2]);
  const buttons = () => [...grid.querySelectorAll(".cell")];
  let [module, cells, layout, last] = [null, 0, "", null];

  function paint() {
    for (const button of buttons()) button.setAttribute("aria-pressed", shaded.has(Number(button.dataset.cell)));
    for (const group of grid.children) group.classList.toggle("has-shade", Boolean(group.querySelector('[aria-pressed="true"]')));
  }

  function layOut(groupCells, strings) {
    if (layout === `${groupCells} ${strings}`) return;
    layout = `${groupCells} ${strings}`;
    const before = (group) => groupCells.slice(0, group).reduce((sum, size) => sum + size, 0);
    const blocks = (size, group) => Array.from({ length: strings }, (_, string) => stringBlock(string * before(groupCells.length) + before(group), size));
    grid.replaceChildren(...groupCells.map((size, group) => el("div", { class: "cell-group" }, blocks(size, group))));
    buttons()[0].tabIndex = 0;
    paint();
  }

  const ask = livePanel({
    call: (request) => postJson("diode/shade", request),
    show(answer, request) {
      layOut(answer.group_cells, request.cell_strings);
      drawShade((last = answer));
    },
    problem: byId("shade-problem"),
    results: [byId("shade-result")],
  });

  function update() {
    const settings = read(form);
    paint();
    if (module) ask({ ...module, ...settings, shaded_cells: [...shaded].filter((cell) => cell < cells * settings.cell_strings) });
  }

  grid.addEventListener("click", ({ target }) => {
    if (!target.dataset.cell) return;
    if (!shaded.delete(Number(target.dataset.cell))) shaded.add(Number(target.dataset.cell));
    update();
  });
  grid.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    neighbour(event.target, buttons(), event.key)?.focus();
  });
  // The whole grid is one stop for the Tab key.
  grid.addEventListener("focusin", ({ target }) => {
    if (target.dataset.cell) for (const button of buttons()) button.tabIndex = button === target ? 0 : -1;
  });
  byId("clear-shade").addEventListener("click", () => {
    shaded.clear();
    update();
  });
  onInput([form], update);
  onChoice("shade-quantity", () => last && drawShade(last));

  return {
    follow(newModule, newCells) {
      [module, cells] = [newModule, newCells];
      update();
    },
  };
}
