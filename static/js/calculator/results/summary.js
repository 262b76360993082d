// The answer in a sentence and a few large figures, and what to beware of.

import { byId, el, showFigures } from "../../lib/dom.js";
import { count, money, number, withUnit } from "../../lib/format.js";
import { reveal } from "../navigation.js";
import { isClassic } from "../panels/classic.js";
import { paybackText, periodName, roughly } from "./common.js";

const CLASSIC_CAUTION = {
  field: "losses.system_percent",
  message: "The classic calculation leaves out reflection, wiring and dirt. A real system gives about a sixth less.",
};

const METER_CAUTION = {
  field: "household.meter",
  message:
    "This design was made with a meter file, which a link never holds. Until you load it again, the results rest on the monthly use in step 4.",
};

const strong = (text) => el("strong", {}, text);

function sentence({ sizing, year, economics }, request, horizon) {
  if (!sizing.modules) return ["With no panels, this roof makes no electricity."];
  const battery = request.battery?.capacity_kwh ? ` and ${request.battery.capacity_kwh}\u00a0kWh of battery` : "";
  const years = economics.payback_years;
  const itself = sizing.modules === 1 && !battery ? "itself" : "themselves";
  const payback =
    years === null
      ? [", but would ", strong(`not pay for ${itself}`), ` within ${count(horizon, "year")}.`]
      : [
          ` and pay for ${itself} in `,
          strong(years < 1 ? "under a year" : `about ${count(Math.round(years), "year")}`),
          ".",
        ];
  return [
    strong(count(sizing.modules, "panel")),
    `${battery} would make about `,
    strong(`${roughly(year.energy_kwh)}\u00a0kWh a year`),
    ...payback,
  ];
}

function keyFigures({ year, period, uncertainty, economics, flows }, request, horizon) {
  const { currency, payback_years: payback } = economics;
  const [soonest, latest] = [economics.payback_years_p10, economics.payback_years_p90].map((years) =>
    paybackText(years, horizon),
  );
  const range = `${soonest} to ${latest}, depending on the sun${request.finance?.loan ? "; without the loan" : ""}`;
  return [
    {
      label: "Energy a year",
      value: number(year.energy_kwh),
      unit: "kWh",
      note: `over ${roughly(uncertainty.p90_kwh)} in nine years of ten`,
    },
    request.period && {
      label: periodName(request.period),
      value: number(period.energy_kwh, period.energy_kwh < 100 ? 1 : 0),
      unit: "kWh",
      note: period.days > 1 && `${withUnit(period.energy_kwh / period.days, "kWh", 1)} a day`,
    },
    {
      label: "Your use from the sun",
      value: number(flows.self_sufficiency_percent),
      unit: "%",
      note: "the rest comes from the grid",
    },
    {
      label: "First-year savings",
      value: money(economics.first_year_benefit, currency),
      note: `for a price of ${money(economics.net_price, currency)}`,
    },
    {
      label: "Payback",
      value: paybackText(payback, horizon),
      unit: "years",
      note: economics.payback_years_p10 !== null && range,
    },
  ].filter(Boolean);
}

export function createSummary({ design, extras, controlFor }) {
  function caution({ field, message }) {
    const change = () => reveal(controlFor(field));
    const button =
      controlFor(field) && el("button", { type: "button", class: "link-button no-print", onclick: change }, "Show me");
    return el("li", { class: "notice warning" }, message, " ", button);
  }

  return (answer, request) => {
    const horizon = answer.economics.cash_flow.length - 1;
    byId("sentence").replaceChildren(...sentence(answer, request, horizon));
    showFigures(byId("key-figures"), keyFigures(answer, request, horizon));
    const cautions = [extras.given("meter") && METER_CAUTION, ...answer.warnings, isClassic(design) && CLASSIC_CAUTION];
    byId("cautions").replaceChildren(...cautions.filter(Boolean).map(caution));

    const glance = byId("glance");
    glance.hidden = false;
    glance.replaceChildren(
      el("span", {}, strong(number(answer.sizing.modules)), answer.sizing.modules === 1 ? " panel" : " panels"),
      el("span", {}, strong(number(answer.year.energy_kwh)), " kWh a year"),
      el("span", {}, strong(paybackText(answer.economics.payback_years, horizon)), " years’ payback"),
    );
  };
}
