// What the labs' charts share.

import { SERIES, axis, drawChart } from "../lib/charts.js";
import { el } from "../lib/dom.js";
import { MONTHS, dayOfYear, significant } from "../lib/format.js";

const MONTH_START_DAYS = [1, 32, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335];

export const pairs = (xs, ys) => xs.map((x, index) => ({ x, y: ys[index] }));
export const byDay = (values) => values.map((y, index) => ({ x: index + 1, y }));

/** For a dataset drawn as dots alone. */
export const dots = (radius, more = {}) => ({ showLine: false, pointRadius: radius, pointHoverRadius: radius + 1, ...more });

/** Hours as "06:30". */
export function clock(hours) {
  const minutes = Math.round(hours * 60);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

const linear = (scale) => ({ type: "linear", ...scale });

export const valueAxis = (title, unit, more = {}) => ({
  scale: linear(axis(unit ? `${title} (${unit})` : title, more)),
  spell: (value) => `${significant(value, 4)} ${unit}`,
});

export const clockAxis = () => ({
  scale: linear({ min: 0, max: 24, ticks: { stepSize: 3, autoSkipPadding: 12, callback: clock } }),
  spell: clock,
});

export const yearAxis = () => ({
  scale: linear({
    min: 1,
    max: 365,
    afterBuildTicks: (scale) => (scale.ticks = MONTH_START_DAYS.map((value) => ({ value }))),
    ticks: { align: "start", callback: (day) => MONTHS[MONTH_START_DAYS.indexOf(day)] },
  }),
  spell: dayOfYear,
});

const isNamed = ({ datasetIndex }, { datasets }) => !datasets[datasetIndex].unlisted;

/** Lines of {x, y}, each in the legend unless `unlisted`. `axes` holds x, y and perhaps `right`, for yAxisID. */
export function plot(canvas, datasets, axes, { sharedX = true } = {}) {
  const callbacks = {
    title: ([item]) => axes.x.spell(item.parsed.x),
    label: ({ dataset, parsed }) => `${dataset.label}: ${axes[dataset.yAxisID ?? "y"].spell(parsed.y)}`,
  };
  drawChart(canvas, {
    type: "line",
    data: { datasets },
    options: {
      interaction: { mode: sharedX ? "index" : "nearest", intersect: false },
      scales: Object.fromEntries(Object.entries(axes).map(([name, { scale }]) => [name, scale])),
      plugins: {
        tooltip: { callbacks, filter: ({ parsed }) => parsed.y !== null },
        legend: { labels: { filter: isNamed, sort: (first, second) => first.datasetIndex - second.datasetIndex } },
      },
    },
  });
}

/** A fitting method's name with its colour, for a table. `index` is its place in the API's list. */
export function methodLabel(title, index, badge = null) {
  const swatch = el("i");
  swatch.style.background = SERIES[index];
  return el("span", { class: "method" }, swatch, title, badge && el("span", { class: "badge warning" }, badge));
}
