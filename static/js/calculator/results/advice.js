// "Find my best system": the value of every size of array and battery.

import { latestOnly, postJson } from "../../lib/api.js";
import { COLOURS, axis, faded, series } from "../../lib/charts.js";
import { byId, showFigures } from "../../lib/dom.js";
import { count, money, number, percent } from "../../lib/format.js";
import { showChart } from "../lazy.js";
import { withValues } from "../store.js";
import { aroundZero, paybackText } from "./common.js";

const batteryName = (kwh) => (kwh ? `${kwh} kWh` : "No battery");

const changesFor = ({ face_modules: counts, battery_kwh: battery }) => ({
  ...Object.fromEntries(counts.map((modules, index) => [`faces.${index}.modules`, modules])),
  "battery.capacity_kwh": battery,
  // A quoted total is the price of another system.
  "costs.total": null,
});

/** Equal for designs that differ only in what the search itself tries. */
function searchKey({ include, period, ...request }) {
  const blanked = changesFor({ face_modules: request.faces.map(() => null), battery_kwh: null });
  return JSON.stringify(withValues({ battery: {}, costs: {}, ...request }, blanked));
}

function tradeOffChart({ systems, best, currency }, yours) {
  const point = (system) => ({ x: system.modules, y: system.npv, system });
  const line = (row, index) => {
    const colour = index ? faded(COLOURS.accent, 1 - (0.8 * (index - 1)) / (systems.length - 1)) : COLOURS.sun;
    return series(batteryName(row[0].battery_kwh), row.map(point), colour, { borderWidth: index ? 1.5 : 3, order: 1 });
  };
  const marker = (label, system, more) =>
    series(label, [point(system)], COLOURS.ink, {
      pointRadius: 7,
      pointHoverRadius: 8,
      showLine: false,
      clip: false,
      ...more,
    });
  // Oversized batteries lose so much that they would flatten the lines that matter.
  const telling = [best, yours, ...systems.slice(0, 2).flat()].map(({ npv }) => npv);
  const floor = Math.min(0, ...telling) - 0.15 * (Math.max(...telling) - Math.min(...telling));
  const callbacks = {
    title: ([
      {
        raw: { system },
      },
    ]) =>
      `${count(system.modules, "panel")}, ${system.battery_kwh ? `${system.battery_kwh} kWh battery` : "no battery"}`,
    label: ({ raw: { system } }) =>
      `Worth ${money(system.npv, currency)}, ${percent(system.self_sufficiency_percent)} self-sufficient`,
  };
  return {
    type: "line",
    data: {
      datasets: [
        marker("Best", best, { pointStyle: "rectRot" }),
        marker("Yours", yours, {
          pointRadius: 10,
          pointHoverRadius: 10,
          backgroundColor: "transparent",
          pointBorderWidth: 2,
        }),
        ...systems.filter((row) => row.length).map(line),
      ],
    },
    options: {
      interaction: { mode: "nearest", intersect: false },
      scales: {
        x: axis("Panels", { type: "linear", min: 0, ticks: { precision: 0 }, grid: { display: false } }),
        y: aroundZero({ min: floor, ticks: { includeBounds: false } }),
      },
      plugins: { tooltip: { callbacks }, legend: { labels: { usePointStyle: true, boxHeight: 8 } } },
    },
  };
}

export function createAdvice(design) {
  const [button, message, result] = [byId("find-best"), byId("advice-message"), byId("advice-result")];
  let [advice, key, answer] = [null, null, null];

  function say(kind, text) {
    message.className = `notice ${kind}`;
    message.textContent = text;
    button.ariaBusy = null;
    result.hidden = !advice;
  }

  function show() {
    const { best, currency } = advice;
    const { economics, sizing, flows } = answer;
    const yours = {
      modules: sizing.modules,
      battery_kwh: design.value("battery.capacity_kwh"),
      npv: economics.npv,
      self_sufficiency_percent: flows.self_sufficiency_percent,
    };
    const figures = [
      { label: "Price", value: money(best.net_price, currency) },
      { label: "Net present value", value: money(best.npv, currency), note: `yours is ${money(yours.npv, currency)}` },
      { label: "Payback", value: paybackText(best.payback_years, design.value("finance.years")), unit: "years" },
      { label: "Self-sufficiency", value: number(best.self_sufficiency_percent), unit: "%" },
    ];
    showFigures(byId("advice-figures"), best.modules ? figures : []);
    byId("use-best-system").hidden =
      !best.modules || (best.modules === yours.modules && best.battery_kwh === yours.battery_kwh);
    const shown = advice;
    showChart("advice-chart", () => tradeOffChart(shown, yours));
  }

  const search = latestOnly(
    (request) => postJson("advice", request),
    (found) => {
      advice = found;
      say(found.verdict === "no_panels" ? "warning" : "success", found.message);
      show();
    },
    (error) => say("error", error.message),
  );

  button.addEventListener("click", () => {
    key = searchKey(design.data());
    button.ariaBusy = true;
    search(design.data());
  });
  byId("use-best-system").addEventListener("click", () => {
    design.change(changesFor(advice.best));
    button.focus();
  });

  return (next, request) => {
    const isSameSearch = key === searchKey(request) && next.weather.name === answer.weather.name;
    answer = next;
    if (key !== null && !isSameSearch) {
      [advice, key] = [null, null];
      search.cancel();
      say("no-print", "The design has changed since the last search.");
    }
    if (advice) show();
  };
}
