// What the panels produce: by month, through the day, and as a table.

import { COLOURS, axis, faded, series } from "../../lib/charts.js";
import { byId, showTable } from "../../lib/dom.js";
import { MONTHS, MONTH_NAMES, number, signed, withUnit } from "../../lib/format.js";
import { showChart } from "../lazy.js";
import { MODEL_NAMES, hourSpan, periodName, tooltips } from "./common.js";

/** The table's figures, which the CSV file has too. */
export const FIGURES = [
  { key: "energy_kwh", label: "Energy", unit: "kWh", digits: 0 },
  { key: "ghi_kwh_m2", label: "Sun on level ground", unit: "kWh/m²", digits: 1 },
  { key: "poa_kwh_m2", label: "Sun on the panels", unit: "kWh/m²", digits: 1 },
  { key: "air_temp_c", label: "Air", unit: "°C", digits: 1 },
  { key: "module_temp_c", label: "Panels", unit: "°C", digits: 1 },
  { key: "performance_ratio", label: "Performance ratio", digits: 2 },
  { key: "mean_power_w", label: "Mean power", unit: "W", digits: 0 },
  { key: "peak_power_w", label: "Peak power", unit: "W", digits: 0 },
];

export const monthRows = (answer) => answer.months.map((month) => ({ ...month, name: MONTH_NAMES[month.month - 1] }));

export const totalRows = (answer, request) => [
  { ...answer.year, name: "Year" },
  ...(request.period ? [{ ...answer.period, name: periodName(request.period) }] : []),
];

const monthChart = ({ months, flows }) => ({
  type: "bar",
  data: {
    labels: MONTHS,
    datasets: [
      series(
        "Solar energy",
        months.map((month) => month.energy_kwh),
        COLOURS.sun,
        { order: 1 },
      ),
      series(
        "Your use",
        flows.months.map((month) => month.use_kwh),
        COLOURS.ink,
        { type: "line", borderWidth: 1.5, pointRadius: 2 },
      ),
    ],
  },
  options: { plugins: tooltips((kwh) => withUnit(kwh, "kWh")) },
});

function dayChart(day, arrayKwp) {
  // The axes are tied so that output and sunlight would coincide in a system with no losses.
  const mostLight = 200 * Math.ceil(Math.max(...day.clear_sky_w_m2, ...day.poa_w_m2, 1) / 200);
  const curve = (label, hours, colour, more) =>
    series(
      label,
      hours.map((y, hour) => ({ x: hour + 0.5, y })),
      colour,
      { cubicInterpolationMode: "monotone", ...more },
    );
  return {
    type: "line",
    data: {
      datasets: [
        curve(
          "Output",
          day.power_w.map((watts) => watts / 1000),
          COLOURS.accent,
          { yAxisID: "power" },
        ),
        curve("Sun on the panels", day.poa_w_m2, COLOURS.sun, { fill: true, backgroundColor: faded(COLOURS.sun, 0.3) }),
        curve("With a clear sky", day.clear_sky_w_m2, COLOURS.sky, {
          fill: true,
          borderWidth: 1,
          backgroundColor: faded(COLOURS.sky, 0.1),
        }),
      ],
    },
    options: {
      scales: {
        x: {
          type: "linear",
          min: 0,
          max: 24,
          grid: { display: false },
          ticks: { stepSize: 3, callback: (hour) => `${hour}:00` },
        },
        y: axis("Sun, W/m²", { min: 0, max: mostLight }),
        power: axis("Output, kW", {
          position: "right",
          min: 0,
          max: ((arrayKwp || 1) * mostLight) / 1000,
          grid: { display: false },
          ticks: { includeBounds: false },
        }),
      },
      plugins: tooltips(
        (value, { yAxisID }) => (yAxisID ? withUnit(value, "kW", 2) : withUnit(value, "W/m²")),
        hourSpan,
      ),
    },
  };
}

export function showProduction(answer, request) {
  const { period } = request;
  const day = !period ? "An average day" : answer.hours ? periodName(period) : `An average day, ${periodName(period)}`;
  byId("day-caption").textContent = `${day}, in standard time`;
  showChart("month-chart", () => monthChart(answer));
  showChart("day-chart", () => dayChart(answer.hours ?? answer.days.period, answer.sizing.array_kwp));

  const columns = FIGURES.map((figure) => ({ ...figure, cell: (row) => number(row[figure.key], figure.digits) }));
  showTable(
    byId("month-table"),
    [{ label: "Month", cell: (row) => row.name }, ...columns],
    monthRows(answer),
    totalRows(answer, request),
  );

  const other = answer.cross_check;
  const difference = other.difference_percent === null ? "" : ` (${signed(other.difference_percent, 1)}\u00a0%)`;
  byId("production-note").textContent =
    `Worked out with the ${MODEL_NAMES[answer.model]} model; the ${MODEL_NAMES[other.model]} model gives ` +
    `${withUnit(other.energy_kwh, "kWh")} a year${difference}. The panels’ temperature and the mean power are over the hours with light.`;
}
