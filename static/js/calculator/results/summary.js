// The answer in a sentence and a few large figures, and what to beware of.

import { byId, el, showFigures } from "../../lib/dom.js";
import { count, money, number, percent, withUnit } from "../../lib/format.js";
import { reveal } from "../navigation.js";
import { isClassic } from "../panels/classic.js";
import { paybackText, periodName, roughly } from "./words.js";

const CLASSIC_CAUTION = {
  field: "losses.system_percent",
  message: "The classic calculation leaves out reflection, wiring and dirt. A real system gives about a sixth less.",
};

const strong = (text) => el("strong", {}, text);

function sentence({ sizing, year, economics }, request, horizon) {
  if (!sizing.modules) return ["With no panels, this roof makes no electricity."];
  const isOne = sizing.modules === 1;
  const battery = request.battery?.capacity_kwh ? ` with a ${request.battery.capacity_kwh}\u00a0kWh battery` : "";
  const years = economics.payback_years;
  const itself = isOne ? "itself" : "themselves";
  const payback =
    years === null
      ? [", but would ", strong(`not pay for ${itself}`), ` within ${count(horizon, "year")}.`]
      : [` and pay for ${itself} in `, strong(years < 1 ? "under a year" : `about ${count(Math.round(years), "year")}`), "."];
  return [strong(count(sizing.modules, "panel")), `${battery} would make about `, strong(`${roughly(year.energy_kwh)}\u00a0kWh a year`), ...payback];
}

function keyFigures({ year, period, uncertainty, economics, flows }, request, horizon) {
  const { currency, payback_years: payback } = economics;
  const range = `${paybackText(economics.payback_years_p10, horizon)} to ${paybackText(economics.payback_years_p90, horizon)}`;
  return [
    { label: "Energy a year", value: number(year.energy_kwh), unit: "kWh", note: `over ${roughly(uncertainty.p90_kwh)} in nine years of ten` },
    request.period && {
      label: periodName(request.period),
      value: number(period.energy_kwh, period.energy_kwh < 100 ? 1 : 0),
      unit: "kWh",
      note: period.days > 1 && `${withUnit(period.energy_kwh / period.days, "kWh", 1)} a day`,
    },
    { label: "Your use from the sun", value: number(flows.self_sufficiency_percent), unit: "%", note: "the rest comes from the grid" },
    { label: "Gain in the first year", value: money(economics.first_year_benefit, currency), note: `for a price of ${money(economics.net_price, currency)}` },
    { label: "Payback", value: paybackText(payback, horizon), unit: "years", note: economics.payback_years_p10 !== null && `${range}, depending on the sun` },
  ].filter(Boolean);
}

export function createSummary({ design, controlFor }) {
  function caution({ field, message }) {
    const change = () => reveal(controlFor(field));
    const button = controlFor(field) && el("button", { type: "button", class: "link-button no-print", onclick: change }, "Show me");
    return el("li", { class: "notice warning" }, message, " ", button);
  }

  return (answer, request) => {
    const horizon = answer.economics.cash_flow.length - 1;
    byId("sentence").replaceChildren(...sentence(answer, request, horizon));
    showFigures(byId("key-figures"), keyFigures(answer, request, horizon));
    byId("cautions").replaceChildren(...[...answer.warnings, ...(isClassic(design) ? [CLASSIC_CAUTION] : [])].map(caution));

    const glance = byId("glance");
    glance.hidden = false;
    glance.replaceChildren(
      el("span", {}, strong(number(answer.year.energy_kwh)), " kWh a year"),
      el("span", {}, strong(percent(answer.flows.self_sufficiency_percent)), " self-sufficient"),
      el("span", {}, strong(paybackText(answer.economics.payback_years, horizon)), " years to pay back"),
    );
  };
}
