// A station's autocorrelation, its AR model and the outlook after its record.

import { getJson } from "../lib/api.js";
import { COLOURS, faded, series } from "../lib/charts.js";
import { byId, el, showFigures } from "../lib/dom.js";
import { MONTHS, number, percent } from "../lib/format.js";
import { fill, livePanel, onInput, read, showNotices } from "./controls.js";
import { plot, valueAxis } from "./plots.js";

const shortDate = (iso) => `${Number(iso.slice(8))} ${MONTHS[iso.slice(5, 7) - 1]}`;

function drawOutlook({ recent, outlook }) {
  const days = [...recent, ...outlook];
  const line = (label, from, key, colour, look) =>
    series(label, days.map((day, x) => ({ x, y: from.includes(day) ? day[key] : null })), colour, look);
  const band = faded(COLOURS.accent, 0.18);
  const datasets = [
    line("Measured", recent, "ghi_kwh_m2", COLOURS.sun, { pointRadius: 2 }),
    line("Usual", days, "usual_kwh_m2", COLOURS.slate, { borderDash: [5, 4], borderWidth: 1.5 }),
    line("Outlook", outlook, "ghi_kwh_m2", COLOURS.accent, { borderWidth: 3 }),
    line("90 % band, from", outlook, "low_kwh_m2", band, { borderWidth: 0, unlisted: true }),
    line("90 % band", outlook, "high_kwh_m2", band, { borderWidth: 0, fill: "-1" }),
  ];
  const spell = (index) => shortDate(days[index].date);
  const x = { scale: { type: "linear", min: 0, max: days.length - 1, ticks: { stepSize: 9, autoSkipPadding: 12, callback: spell } }, spell };
  plot(byId("outlook-chart"), datasets, { x, y: valueAxis("Daily radiation", "kWh/m²", { min: 0 }) });
}

function drawLags({ autocorrelation, model_autocorrelation, chance_level, order }) {
  const chance = faded(COLOURS.slate, 0.25);
  const byLag = (values) => values.map((y, x) => ({ x, y })).slice(1);
  const datasets = [
    series("Measured", byLag(autocorrelation), COLOURS.sky, { type: "bar", order: 2 }),
    series(`AR(${order})`, byLag(model_autocorrelation), COLOURS.accent),
    series("Could be chance", byLag(autocorrelation.map(() => chance_level)), chance, { borderWidth: 0, fill: "+1", order: 3 }),
    series("and down to", byLag(autocorrelation.map(() => -chance_level)), chance, { borderWidth: 0, unlisted: true, order: 3 }),
  ];
  const x = valueAxis("Days apart", "", { min: 0, max: autocorrelation.length, offset: false, grid: { display: false, offset: false }, ticks: { stepSize: 5, includeBounds: false } });
  plot(byId("lag-chart"), datasets, { x, y: valueAxis("Autocorrelation", "") });
}

function equation({ coefficients, noise_variance }) {
  const terms = coefficients.map((weight, index) => `${number(weight, 3)} x[t−${index + 1}]`);
  return `x[t] = ${[...terms, `noise of variance ${number(noise_variance, 2)}`].join(" + ").replaceAll("+ −", "− ")}`;
}

function show(answer) {
  const [next] = answer.outlook;
  byId("outlook-result").hidden = false;
  drawOutlook(answer);
  drawLags(answer);
  byId("outlook-equation").textContent = equation(answer);
  showFigures(byId("outlook-figures"), [
    {
      label: `${shortDate(next.date)} ${answer.typical ? "" : next.date.slice(0, 4)}`,
      value: number(next.ghi_kwh_m2, 2),
      unit: "kWh/m²",
      note: `likely ${number(next.low_kwh_m2, 2)} to ${number(next.high_kwh_m2, 2)}`,
    },
    { label: "Likeness to the day before", value: number(answer.autocorrelation[1], 2), note: "0 is none, 1 is the same" },
    { label: "Model", value: `AR(${answer.order})`, note: `from ${number(answer.days_fitted)} days` },
    { label: "Explained by earlier days", value: percent(Math.max(0, 100 * (1 - answer.noise_variance))), note: "of the variance" },
  ]);
  showNotices(byId("outlook-notices"), answer.warnings.map(({ message }) => message), "");
}

function nearest(stations, { latitude, longitude }) {
  const radians = Math.PI / 180;
  const closeness = (station) =>
    Math.sin(latitude * radians) * Math.sin(station.latitude * radians) +
    Math.cos(latitude * radians) * Math.cos(station.latitude * radians) * Math.cos((longitude - station.longitude) * radians);
  return stations.reduce((best, station) => (closeness(station) > closeness(best) ? station : best));
}

export function createOutlook(form) {
  const problem = byId("outlook-problem");
  const ask = livePanel({ call: (query) => getJson("sky/outlook", query), show, problem, results: [byId("outlook-result")] });
  const listed = getJson("stations").then(
    ({ stations }) => {
      byId("station").replaceChildren(...stations.map(({ id, name }) => el("option", { value: id }, name)));
      if (!stations.length) problem.textContent = "This server has no weather stations.";
      return stations;
    },
    (error) => {
      problem.textContent = error.message;
      return [];
    },
  );
  onInput([form], () => ask(read(form)));

  return {
    /** Shows the station with this id, or else the one nearest to the place. */
    async choose(stationId, place) {
      const stations = await listed;
      if (!stations.length) return;
      fill([form], { station: (stations.find(({ id }) => id === stationId) ?? nearest(stations, place)).id });
      ask(read(form));
    },
  };
}
