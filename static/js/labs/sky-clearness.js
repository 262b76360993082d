// A regional clearness model's year, or the regions in which there is one.

import { getJson, latestOnly, postJson } from "../lib/api.js";
import { COLOURS, faded, series } from "../lib/charts.js";
import { byId, el, showFigures } from "../lib/dom.js";
import { dayOfYear, number, percent } from "../lib/format.js";
import { byDay, dots, plot, valueAxis, yearAxis } from "./plots.js";

const OUTSIDE = "No model covers this place. Each holds only among the stations that it was fitted to.";

const width = ({ west, east }) => east - west + (east < west ? 360 : 0);
const isInBounds = (model, { latitude, longitude }) =>
  model.south <= latitude && latitude <= model.north && (longitude - model.west + 360) % 360 <= width(model);
const middle = (model) => ({
  latitude: Number(((model.south + model.north) / 2).toFixed(2)),
  longitude: Number((((model.west + width(model) / 2 + 180) % 360) - 180).toFixed(2)),
});

function showOutside(message) {
  byId("clearness-problem").textContent = message;
  byId("clearness-outside").hidden = !message;
  byId("clearness-result").hidden = Boolean(message);
}

function show({ model, clearness, ghi_kwh_m2, poa_kwh_m2, worst, best, mean_poa_kwh_m2 }) {
  showOutside("");
  const datasets = [
    series("Worst day", byDay(poa_kwh_m2.map((value, index) => (index + 1 === worst.day ? value : null))), COLOURS.clay, dots(6)),
    series("Clearness", byDay(clearness), COLOURS.sky, { yAxisID: "right" }),
    series("Level ground", byDay(ghi_kwh_m2), COLOURS.muted, { borderDash: [5, 4], borderWidth: 1.5 }),
    series("On the plane", byDay(poa_kwh_m2), COLOURS.sun, { borderWidth: 3, fill: true, backgroundColor: faded(COLOURS.sun, 0.2) }),
  ];
  plot(byId("clearness-chart"), datasets, {
    x: yearAxis(),
    y: valueAxis("Daily radiation", "kWh/m²", { min: 0 }),
    right: valueAxis("Clearness", "", { position: "right", min: 0, max: 1, grid: { display: false } }),
  });
  const day = (label, one) => ({ label, value: number(one.poa_kwh_m2, 2), unit: "kWh/m²", note: `${dayOfYear(one.day)}, clearness ${number(one.clearness, 2)}` });
  showFigures(byId("clearness-figures"), [
    day("Worst day", worst),
    day("Best day", best),
    { label: "Mean day", value: number(mean_poa_kwh_m2, 2), unit: "kWh/m²", note: `${model.name}, ${model.stations} stations` },
    { label: "A month's error at a new place", value: percent(model.left_out_percent, 1), note: `${percent(model.others_mean_percent, 1)} with no model` },
  ]);
}

/** Returns `ask(request)`. `moveTo(point)` takes the whole lab into a region. */
export function createClearness(moveTo) {
  const listed = getJson("sky/clearness-models").then(({ models }) => {
    const button = (model) => el("button", { type: "button", class: "button", onclick: () => moveTo(middle(model)) }, `Go to ${model.name}`);
    byId("clearness-regions").replaceChildren(...models.map(button));
    return models;
  });

  // Most places are in no region, and need no request to hear so.
  async function call(request) {
    if (!(await listed).some((model) => isInBounds(model, request.location))) throw new Error(OUTSIDE);
    return postJson("sky/clearness", request);
  }
  return latestOnly(call, show, (error) => showOutside(error.message));
}
