// Chart.js in the product's style. Put the canvas in a <div class="chart">, with role="img" and an aria-label.

import "../../vendor/chart.js/chart.umd.min.js";

const { Chart } = window;
const tokens = getComputedStyle(document.documentElement);
const token = (name) => tokens.getPropertyValue(`--${name}`).trim();

export const COLOURS = Object.fromEntries(
  ["sun", "accent", "sky", "slate", "clay", "plum", "ink", "muted", "line"].map((name) => [name, token(name)]),
);
/** For lines with no meaning of their own, in this order. */
export const SERIES = [COLOURS.accent, COLOURS.sun, COLOURS.sky, COLOURS.clay, COLOURS.plum, COLOURS.slate];

export const faded = (colour, opacity) =>
  colour +
  Math.round(opacity * 255)
    .toString(16)
    .padStart(2, "0");

Chart.defaults.set({
  animation: false,
  maintainAspectRatio: false,
  locale: "en",
  color: COLOURS.muted,
  borderColor: COLOURS.line,
  font: { family: token("font"), size: 12 },
  interaction: { mode: "index", intersect: false },
  elements: { point: { radius: 0, hoverRadius: 4 }, line: { borderWidth: 2 }, bar: { borderRadius: 3 } },
  plugins: {
    legend: { position: "bottom", labels: { boxWidth: 10, boxHeight: 10, padding: 14 } },
    tooltip: { backgroundColor: COLOURS.ink, padding: 10, boxPadding: 4 },
  },
});
Chart.defaults.set("scale", {
  border: { display: false },
  grid: { tickColor: "transparent" },
  ticks: { maxRotation: 0 },
});
Chart.defaults.set("scales.category", { grid: { display: false } });

/** A dataset in one colour; `more` is any further Chart.js dataset option. */
export const series = (label, data, colour, more = {}) => ({
  label,
  data,
  borderColor: colour,
  backgroundColor: colour,
  ...more,
});

/** A scale with a title; `more` is any further Chart.js scale option. */
export const axis = (title, more = {}) => ({ title: { display: true, text: title }, ...more });

/** Draws a Chart.js configuration, updating the canvas's chart in place if it has one. */
export function drawChart(canvas, { type, data, options = {}, plugins }) {
  const chart = Chart.getChart(canvas);
  if (!chart) return new Chart(canvas, { type, data, options, plugins });
  // Chart.js knows a dataset by its identity: keeping the object keeps its bars, and whether the legend hid it.
  const known = (dataset) =>
    chart.data.datasets.find((old) => old.label === dataset.label && old.type === dataset.type);
  const kept = new Set();
  chart.data.labels = data.labels ?? [];
  chart.data.datasets = data.datasets.map((dataset) => {
    const old = known(dataset);
    if (!old || kept.has(old)) return dataset;
    kept.add(old);
    for (const key of Object.keys(old)) if (!(key in dataset)) delete old[key];
    return Object.assign(old, dataset);
  });
  chart.options = options;
  chart.update();
  return chart;
}

// Printing changes a chart's room without telling it in time, and paper shows finer lines than a screen.
matchMedia("print").addEventListener("change", ({ matches }) => {
  for (const chart of Object.values(Chart.instances)) {
    chart.options.devicePixelRatio = matches ? 2.5 : devicePixelRatio;
    chart.resize();
  }
});
