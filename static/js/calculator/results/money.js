// Whether it pays: the cash flow, its summary figures, and the assumptions behind them.

import { COLOURS, axis, faded, series } from "../../lib/charts.js";
import { byId, el, showFacts, showFigures, showTable } from "../../lib/dom.js";
import { money, number, percent, significant } from "../../lib/format.js";
import { showChart, showFoldedTable } from "../lazy.js";
import { aroundZero, roughly, tooltips } from "./common.js";

const unitPrice = (price, currency) =>
  money(price, currency, price >= 100 ? 0 : price < 1 && Math.round(price * 1000) % 10 ? 3 : 2);

function cashChart({ cash_flow: years, currency }) {
  const colours = years.map(({ net }) => faded(net < 0 ? COLOURS.clay : COLOURS.accent, 0.5));
  return {
    type: "bar",
    data: {
      labels: years.map(({ year }) => String(year)),
      datasets: [
        series(
          "Running total",
          years.map(({ cumulative }) => cumulative),
          COLOURS.ink,
          { type: "line" },
        ),
        series(
          "That year",
          years.map(({ net }) => net),
          colours,
          { borderRadius: 2 },
        ),
      ],
    },
    options: {
      scales: {
        x: axis("Years after buying", { ticks: { callback: (year) => (years.length > 12 && year % 5 ? null : year) } }),
        y: aroundZero(),
      },
      plugins: tooltips(
        (amount) => money(amount, currency),
        (year) => `Year ${year}`,
      ),
    },
  };
}

function showCashTable({ cash_flow: years, currency }) {
  const column = (label, key) => ({ label, unit: currency, cell: (year) => number(year[key]) });
  const columns = [
    { label: "Year", cell: ({ year }) => String(year) },
    { label: "Energy", unit: "kWh", cell: (year) => number(year.energy_kwh) },
    column("Savings", "savings"),
    column("Export income", "export_income"),
    column("Upkeep", "upkeep"),
    column("Purchases", "investment"),
    years.some(({ loan }) => loan) && column("Loan", "loan"),
    column("That year", "net"),
    column("Running total", "cumulative"),
  ];
  showFoldedTable("cash-table", (table) => showTable(table, columns.filter(Boolean), years));
}

function showAssumptions({ assumptions, economics: { currency, system_price: price } }, design) {
  const row = (label, path, text) => [
    [label, design.given(path) === null && el("span", { class: "badge" }, "assumed")],
    text,
  ];
  const hasPeriods = design.given("tariff.periods")?.length > 0;
  const systemPrices =
    design.given("costs.total") === null
      ? [
          row("Installed", "costs.per_kwp", `${money(assumptions.per_kwp, currency)}/kWp`),
          assumptions.fixed > 0 && row("Fixed cost", "costs.fixed", money(assumptions.fixed, currency)),
          design.given("battery.capacity_kwh") > 0 &&
            row("Battery", "costs.battery_per_kwh", `${money(assumptions.battery_per_kwh, currency)}/kWh`),
        ]
      : [row("Quoted price", "costs.total", money(price, currency))];
  const rows = [
    row(
      hasPeriods ? "Electricity, base price" : "Electricity",
      "household.price_per_kwh",
      `${unitPrice(assumptions.price_per_kwh, currency)}/kWh`,
    ),
    design.given("tariff.net_metering")
      ? row("Export", "tariff.net_metering", "net metering")
      : row("Export", "tariff.export_price_per_kwh", `${unitPrice(assumptions.export_price_per_kwh, currency)}/kWh`),
    ...systemPrices,
    row("Subsidy", "costs.subsidy", money(design.value("costs.subsidy"), currency)),
    row("Upkeep a year", "costs.upkeep_per_kwp_year", `${money(assumptions.upkeep_per_kwp_year, currency)}/kWp`),
    row("Price growth", "finance.price_growth_percent", percent(design.value("finance.price_growth_percent"), 1)),
    row("Discount rate", "finance.discount_percent", percent(design.value("finance.discount_percent"), 1)),
  ];
  showFacts(byId("assumption-facts"), rows.filter(Boolean));
}

export function showMoney(answer, design) {
  const { economics } = answer;
  const { currency, cash_flow: years, co2_avoided_kg_year: co2 } = economics;
  const last = years.at(-1);
  showFigures(byId("money-figures"), [
    {
      label: "Net yearly bill",
      value: money(economics.bill_after, currency),
      note: `${money(economics.bill_before, currency)} without panels`,
    },
    {
      label: `${last.cumulative < 0 ? "Loss" : "Gain"} over ${last.year} years`,
      value: money(Math.abs(last.cumulative), currency),
      note: "after all costs",
    },
    {
      label: "Net present value",
      value: money(economics.npv, currency),
      note: economics.npv < 0 ? "earns less than the discount rate" : "in today’s money",
    },
    {
      label: "Rate of return",
      value: number(economics.irr_percent, 1),
      unit: economics.irr_percent !== null && "%",
      note: "a year (IRR)",
    },
    {
      label: "Cost of a solar kWh",
      value: economics.cost_per_kwh === null ? number(null) : unitPrice(economics.cost_per_kwh, currency),
      note: "over the system’s life",
    },
    {
      label: "CO₂ avoided",
      value: co2 < 1000 ? roughly(co2) : significant(co2 / 1000, 2),
      unit: co2 < 1000 ? "kg" : "t",
      note: "a year",
    },
  ]);
  showChart("cash-chart", () => cashChart(economics));
  showCashTable(economics);
  showAssumptions(answer, design);
}
