// Where the electricity goes: used at once, stored, exported, or bought in.

import { COLOURS, faded, series } from "../../lib/charts.js";
import { byId, showFigures, showTable } from "../../lib/dom.js";
import { MONTHS, MONTH_NAMES, number, significant, withUnit } from "../../lib/format.js";
import { showChart, showFoldedTable } from "../lazy.js";
import { aroundZero, hourSpan, tooltips } from "./common.js";

const HOURS = Array.from({ length: 24 }, (_, hour) => `${hour}:00`);

/** Each is `NAME_kwh` in a month and `NAME_w` in a day. Those with a sign of -1 are not used at that time. */
const STREAMS = [
  { name: "direct", label: "Used at once", colour: COLOURS.sun, sign: 1 },
  { name: "battery_out", label: "From the battery", colour: COLOURS.accent, sign: 1, isBattery: true },
  { name: "import", label: "From the grid", colour: COLOURS.slate, sign: 1 },
  { name: "battery_in", label: "Into the battery", colour: faded(COLOURS.accent, 0.4), sign: -1, isBattery: true },
  { name: "export", label: "Exported", colour: faded(COLOURS.sun, 0.4), sign: -1 },
];

const stacked = (streams, valuesOf) =>
  streams.map(({ name, label, colour, sign }) =>
    series(
      label,
      valuesOf(name).map((value) => sign * value),
      colour,
      { borderRadius: 0 },
    ),
  );

const unsigned = (limits) =>
  aroundZero({ stacked: true, ticks: { callback: (value) => significant(Math.abs(value)) }, ...limits });

const monthChart = (flows, streams) => ({
  type: "bar",
  data: {
    labels: MONTHS,
    datasets: stacked(
      streams.filter(({ name }) => name !== "battery_in"),
      (name) => flows.months.map((month) => month[`${name}_kwh`]),
    ),
  },
  options: {
    scales: { x: { stacked: true }, y: unsigned() },
    plugins: tooltips((kwh) => withUnit(Math.abs(kwh), "kWh")),
  },
});

/** Summer and winter share one scale, so that they can be compared. */
function dayChart(days, season, streams) {
  const both = (valuesOf) => [days.summer, days.winter].flatMap(valuesOf);
  const limits = {
    suggestedMax: Math.max(...both((day) => day.use_w)) / 1000,
    suggestedMin: -Math.max(...both((day) => day.export_w.map((watts, hour) => watts + day.battery_in_w[hour]))) / 1000,
  };
  return {
    type: "bar",
    data: {
      labels: HOURS,
      datasets: stacked(streams, (name) => days[season][`${name}_w`].map((watts) => watts / 1000)),
    },
    options: {
      datasets: { bar: { categoryPercentage: 1 } },
      scales: {
        x: { stacked: true, ticks: { callback: (hour) => (hour % 6 ? null : HOURS[hour]) } },
        y: unsigned(limits),
      },
      plugins: tooltips((kw) => withUnit(Math.abs(kw), "kW", 2), hourSpan),
    },
  };
}

export function showFlows({ flows, days }) {
  const hasBattery = flows.battery_in_kwh > 0;
  const streams = STREAMS.filter(({ isBattery }) => hasBattery || !isBattery);
  const capped = flows.curtailed_kwh > 0 && `${withUnit(flows.curtailed_kwh, "kWh")} more is lost to the cap`;
  const figures = [
    {
      label: "Self-sufficiency",
      value: number(flows.self_sufficiency_percent),
      unit: "%",
      note: "of your use comes from the sun",
    },
    {
      label: "Self-consumption",
      value: number(flows.self_consumption_percent),
      unit: "%",
      note: "of the solar energy stays at home",
    },
    { label: "From the grid", value: number(flows.import_kwh), unit: "kWh", note: "a year" },
    { label: "Exported", value: number(flows.export_kwh), unit: "kWh", note: capped || "a year" },
    hasBattery && {
      label: "From the battery",
      value: number(flows.battery_out_kwh),
      unit: "kWh",
      note: `${withUnit(flows.battery_loss_kwh, "kWh")} is lost in it`,
    },
  ];
  showFigures(byId("flow-figures"), figures.filter(Boolean));
  showChart("flow-chart", () => monthChart(flows, streams));
  for (const season of ["summer", "winter"]) showChart(`${season}-chart`, () => dayChart(days, season, streams));

  const column = (label, unit, key) => ({ label, unit, cell: (row) => number(row[key]) });
  const columns = [
    { label: "Month", cell: (row) => MONTH_NAMES[row.month - 1] ?? "Year" },
    column("Your use", "kWh", "use_kwh"),
    ...streams.map(({ label, name }) => column(label, "kWh", `${name}_kwh`)),
    column("Self-sufficiency", "%", "self_sufficiency_percent"),
    column("Self-consumption", "%", "self_consumption_percent"),
  ];
  showFoldedTable("flow-table", (table) => showTable(table, columns, flows.months, [flows]));
}
