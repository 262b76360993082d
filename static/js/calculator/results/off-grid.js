// A system for a home with no grid, sized on the year's worst day.

import { latestOnly, postJson } from "../../lib/api.js";
import { COLOURS, faded, series } from "../../lib/charts.js";
import { byId, el, showFigures } from "../../lib/dom.js";
import { MONTHS, count, dayOfYear, number, withUnit } from "../../lib/format.js";
import { bindControls } from "../form/controls.js";
import { showMessages } from "../form/messages.js";
import { showChart } from "../lazy.js";
import { tooltips } from "./common.js";

function worstDayChart({ daily_poa_kwh_m2: days, worst_day: worst }) {
  const labels = days.map((_, index) => dayOfYear(index + 1));
  const monthAtItsMiddle = (index) => (labels[index].startsWith("15 ") ? labels[index].slice(3, 6) : null);
  const pointRadius = days.map((_, index) => (index + 1 === worst ? 5 : 0));
  const look = {
    fill: true,
    backgroundColor: faded(COLOURS.sun, 0.3),
    pointRadius,
    pointBackgroundColor: COLOURS.ink,
    clip: false,
  };
  return {
    type: "line",
    data: { labels, datasets: [series("Sun on the panels", days, COLOURS.sun, look)] },
    options: {
      scales: { x: { ticks: { callback: monthAtItsMiddle } }, y: { min: 0 } },
      plugins: { ...tooltips((kwh) => withUnit(kwh, "kWh/m²", 2)), legend: { display: false } },
    },
  };
}

const outageChart = (hours) => ({
  type: "bar",
  data: { labels: MONTHS, datasets: [series("Without power", hours, COLOURS.clay)] },
  options: {
    scales: { y: { min: 0, suggestedMax: 10 } },
    plugins: { ...tooltips((value) => count(value, "hour")), legend: { display: false } },
  },
});

function showSystem(system) {
  const longest = system.hours_without_power
    ? `a year; ${count(system.longest_outage_hours, "hour")} at the longest`
    : "in a typical year";
  showFigures(byId("off-grid-figures"), [
    {
      label: "Panels",
      value: number(system.modules),
      note: `${withUnit(system.array_kwp, "kWp", 1)}, for ${withUnit(system.use_day_kwh, "kWh", 1)} a day`,
    },
    {
      label: "Battery",
      value: number(system.battery_nominal_kwh, 1),
      unit: "kWh",
      note: `${withUnit(system.battery_usable_kwh, "kWh", 1)} of it usable`,
    },
    { label: "Inverter", value: number(system.inverter_kw, 1), unit: "kW" },
    { label: "Without power", value: number(system.hours_without_power), unit: "hours", note: longest },
  ]);
  byId("off-grid-cautions").replaceChildren(
    ...system.warnings.map(({ message }) => el("p", { class: "notice warning" }, message)),
  );
  byId("worst-day-caption").textContent =
    `Daily sun in kWh/m² (${system.source_name}). The worst day is ${dayOfYear(system.worst_day)}, with ${number(system.worst_day_kwh_m2, 2)}.`;
  showChart("worst-day-chart", () => worstDayChart(system));
  showChart("outage-chart", () => outageChart(system.monthly_hours_without_power));
}

export function createOffGrid(extras) {
  const [fold, form] = [byId("off-grid"), byId("off-grid-form")];
  const controls = bindControls(form, extras);
  let design = null;

  function showErrors(errors) {
    showMessages(form, errors, controls.notes());
    byId("off-grid-result").hidden = errors.length > 0;
  }

  const ask = latestOnly(
    (request) => postJson("off-grid", request),
    (system) => {
      showSystem(system);
      showErrors([]);
    },
    (error) => showErrors(error.errors),
  );

  function update() {
    if (!fold.open || !design) return;
    if (!controls.faults().length) return ask({ ...design, include: [], off_grid: extras.given("off_grid") ?? {} });
    ask.cancel();
    showErrors(controls.faults());
  }

  fold.addEventListener("toggle", update);
  extras.subscribe(update);
  return (request) => {
    design = request;
    update();
  };
}
