// The stations' pages are whole as the server sends them. This brings to life whichever parts a page has.

import "../lib/confirm.js";
import { byId } from "../lib/dom.js";
import { pickPlace, showCoverage, showPlace } from "./maps.js";
import { followReading, uploadWithProgress } from "./progress.js";

async function showMonths(canvas) {
  const { COLOURS, axis, drawChart, series } = await import("../lib/charts.js");
  const months = JSON.parse(canvas.dataset.months);
  const rounded = (key) => months.map((month) => month[key] && Number(month[key].toFixed(1)));
  const datasets = [
    series(canvas.dataset.label, rounded("ghi_kwh_m2"), COLOURS.sun),
    series("Atlas", rounded("atlas_ghi_kwh_m2"), COLOURS.slate),
  ];
  const data = { labels: months.map((month) => month.label), datasets };
  drawChart(canvas, { type: "bar", data, options: { scales: { y: axis("kWh/m²") } } });
}

/** A name matters only for a new station. */
function nameOnlyNewStation({ elements: { station, name } }) {
  if (!station) return;
  const update = () => (name.closest(".field").hidden = station.value !== "");
  station.addEventListener("change", update);
  update();
}

const PARTS = {
  upload: uploadWithProgress,
  reading: followReading,
  coverage: showCoverage,
  place: showPlace,
  "pick-map": pickPlace,
  months: showMonths,
  save: nameOnlyNewStation,
};
for (const [id, start] of Object.entries(PARTS)) if (byId(id)) start(byId(id));

for (const link of document.querySelectorAll("[data-opens]")) {
  link.addEventListener("click", () => (byId(link.dataset.opens).open = true));
}
