// The sections that explain an answer: losses, certainty, trackers and the worked calculation.

import { byId, el, showFigures } from "../../lib/dom.js";
import { number, percent, signed } from "../../lib/format.js";
import { MODEL_NAMES, MOUNT_NAMES } from "./common.js";

/** A waterfall: each step's bar starts where the last one ended. */
export function showLosses({ losses: [first, ...steps], year }) {
  let level = first.kwh;
  const bars = [
    { ...first, kind: "total", from: 0, to: level },
    ...steps.map((step) => ({ ...step, kind: step.kwh < 0 ? "loss" : "gain", from: level, to: (level += step.kwh) })),
    { label: "At your socket", kwh: year.energy_kwh, kind: "total", from: 0, to: year.energy_kwh },
  ];
  const highest = Math.max(...bars.map(({ to }) => to)) || 1;
  const row = ({ label, kwh, percent: share, kind, from, to }) => {
    const isTotal = kind === "total";
    const [left, change] = [el("span", { class: "left" }), el("span", { class: kind })];
    left.style.width = `${(100 * Math.min(from, to)) / highest}%`;
    change.style.width = `${(100 * Math.abs(to - from)) / highest}%`;
    return el(
      "tr",
      { class: kind },
      el("th", { scope: "row" }, label),
      el("td", { class: "bar" }, el("div", {}, left, change)),
      el("td", { class: "number muted" }, isTotal ? "" : `${signed(share, 1)}\u00a0%`),
      el("td", { class: "number" }, `${isTotal ? number(kwh) : signed(kwh)}\u00a0kWh`),
    );
  };
  byId("loss-table").replaceChildren(el("tbody", {}, bars.map(row)));
}

export function showCertainty({ uncertainty, cross_check: other, weather }) {
  showFigures(byId("certainty-figures"), [
    { label: "P50", value: number(uncertainty.p50_kwh), unit: "kWh", note: "half of all years give more" },
    { label: "P90", value: number(uncertainty.p90_kwh), unit: "kWh", note: "nine years in ten give more" },
    {
      label: `By the ${MODEL_NAMES[other.model]} model`,
      value: number(other.energy_kwh),
      unit: "kWh",
      note: "the same roof and weather",
    },
  ]);
  byId("certainty-note").textContent =
    `P90 allows for doubt about the weather data (${weather.name}: ${percent(uncertainty.weather_percent, 1)}), ` +
    `for sunny and dull years (${percent(uncertainty.year_to_year_percent, 1)}) and for the model (${percent(uncertainty.model_percent, 1)}). ` +
    `These are standard deviations, and together they make ${percent(uncertainty.total_percent, 1)}. ` +
    "The range of the payback follows from the same spread; prices are a doubt of their own.";
}

export function showTrackers({ trackers = [] }) {
  const figure = ({ mount, energy_kwh: energy, gain_percent: gain }) => ({
    label: MOUNT_NAMES[mount],
    value: number(energy),
    unit: "kWh",
    note: gain ? `a year, ${signed(gain)}\u00a0%` : "a year",
  });
  showFigures(byId("tracker-figures"), trackers.map(figure));
}

/** P_stc is printed with its "stc" lowered. */
const withSubscripts = (formula) =>
  formula.split(/_(\w+)/).map((part, index) => (index % 2 ? el("sub", {}, part) : part));

export function showWorked({ worked = [] }) {
  const item = ({ title, formula, numbers, note }) =>
    el(
      "li",
      {},
      el("h4", {}, title),
      el("p", { class: "formula" }, withSubscripts(formula)),
      el("p", { class: "numbers" }, numbers),
      note && el("p", { class: "help" }, note),
    );
  byId("worked-steps").replaceChildren(...worked.map(item));
}
