// The chart of all fits, and the table that compares them.

import { postJson } from "../lib/api.js";
import { COLOURS, SERIES, series } from "../lib/charts.js";
import { byId, el, showFigures, showTable } from "../lib/dom.js";
import { signed, significant } from "../lib/format.js";
import { chosen, livePanel, onChoice, showNotices } from "./controls.js";
import { dots, methodLabel, plot, valueAxis } from "./plots.js";

const digits = (value) => significant(value, 4);
const error = (key, label) => ({ label, unit: "%", cell: (model) => signed(model.errors_percent?.[key], 2) });

const TABLES = {
  parameters: {
    caption: "I = Iph − I₀ (exp((V + I Rs)/a) − 1) − (V + I Rs)/Rsh, for one module at 1000 W/m² and 25 °C. Kou and Exact 4 leave out Rsh; the others have five parameters.",
    columns: [
      { label: "Rs", unit: "Ω", cell: ({ fit }) => digits(fit?.rs_ohm) },
      { label: "Rsh", unit: "Ω", cell: ({ fit }) => (fit?.rsh_ohm === null ? "∞" : digits(fit?.rsh_ohm)) },
      { label: "a", unit: "V", cell: ({ fit }) => digits(fit?.a_v) },
      { label: "Ideality", cell: ({ fit }) => significant(fit?.ideality) },
      { label: "I₀", unit: "A", cell: ({ fit }) => fit?.i0_a.toExponential(2).replaceAll("-", "−") ?? "–" },
      { label: "Iph", unit: "A", cell: ({ fit }) => digits(fit?.iph_a) },
      error("power", "Error in power"),
    ],
  },
  errors: {
    caption: "Each fit less the datasheet, at 1000 W/m² and 25 °C.",
    columns: Object.entries({ isc: "Isc", voc: "Voc", vmp: "Vmp", imp: "Imp", power: "Power", fifth_point: "Fifth point" }).map(
      ([key, label]) => error(key, label),
    ),
  },
  output: {
    caption: "In the light, temperature and wiring set above.",
    columns: [
      { label: "Isc", unit: "A", cell: ({ curve }) => digits(curve?.current_a[0]) },
      { label: "Voc", unit: "V", cell: ({ curve }) => digits(curve?.voltage_v.at(-1)) },
      { label: "Vmp", unit: "V", cell: ({ curve }) => digits(curve?.max_power.voltage_v) },
      { label: "Imp", unit: "A", cell: ({ curve }) => digits(curve?.max_power.current_a) },
      { label: "Most power", unit: "W", cell: ({ curve }) => digits(curve?.max_power.power_w) },
      { label: "In the resistor", unit: "W", cell: ({ on_load }) => digits(on_load?.power_w) },
    ],
  },
};

export const pointNote = ({ voltage_v, current_a }) => `at ${significant(voltage_v)} V and ${significant(current_a)} A`;

/** A point of a curve as {x, y}, where y is the power or the current. */
export const chartPoint = (volts, amperes, asPower) => ({ x: volts, y: asPower ? volts * amperes : amperes });
export const chartCurve = ({ voltage_v, current_a }, asPower) => voltage_v.map((volts, index) => chartPoint(volts, current_a[index], asPower));

function drawCurves({ models, cells }, request, leading) {
  const asPower = chosen("quantity") === "power";
  const { unit, series: inSeries = 1, parallel = 1 } = request.wiring;
  const voltageScale = inSeries / (unit === "cell" ? cells : 1);
  const datasets = models.flatMap(({ title, curve, fit }, index) =>
    curve ? series(title, chartCurve(curve, asPower), SERIES[index], { borderWidth: index ? 1.5 : 3, borderDash: fit.physical ? [] : [5, 4], order: 2 }) : [],
  );
  const marks = (label, points, colour, look) =>
    datasets.push(series(label, points.map(([volts, amperes]) => chartPoint(volts, amperes, asPower)), colour, look));

  const stated = [[0, request.isc_a], [request.vmp_v, request.imp_a], [request.voc_v, 0]];
  if (request.fifth_point) stated.push([request.fifth_point.v, request.fifth_point.a]);
  const wired = stated.map(([volts, amperes]) => [volts * voltageScale, amperes * parallel]);
  marks("Datasheet (STC)", wired, COLOURS.ink, dots(4, { backgroundColor: "#fff", pointBorderWidth: 2, order: 1, clip: false }));
  if (leading?.on_load) {
    const line = Array.from({ length: 21 }, (_, step) => [(leading.on_load.voltage_v * step) / 20, (leading.on_load.current_a * step) / 20]);
    const pointRadius = ({ dataIndex }) => (dataIndex === 20 ? 6 : 0);
    marks("Resistor", line, COLOURS.ink, { borderWidth: 1, borderDash: [3, 3], pointRadius, order: 0 });
  }

  // The axes keep to the datasheet, so that the sliders move the curve and not the scale.
  const [, [peakVolts, peakAmperes], [openVolts]] = wired;
  const x = valueAxis("Voltage", "V", { min: 0, suggestedMax: 1.1 * openVolts });
  const y = asPower
    ? valueAxis("Power", "W", { min: 0, suggestedMax: 1.1 * peakVolts * peakAmperes })
    : valueAxis("Current", "A", { min: 0, suggestedMax: 1.1 * wired[0][1] });
  plot(byId("curves-chart"), datasets, { x, y }, { sharedX: false });
}

function figuresOf({ curve, on_load }) {
  const [voc, isc, best] = [curve.voltage_v.at(-1), curve.current_a[0], curve.max_power];
  return [
    { label: "Most power", value: digits(best.power_w), unit: "W", note: pointNote(best) },
    { label: "Open circuit", value: digits(voc), unit: "V" },
    { label: "Short circuit", value: significant(isc), unit: "A" },
    on_load
      ? { label: "In the resistor", value: digits(on_load.power_w), unit: "W", note: pointNote(on_load) }
      : { label: "Fill factor", value: significant((100 * best.power_w) / (voc * isc)), unit: "%" },
  ];
}

function showComparison({ models, warnings }) {
  const { caption, columns } = TABLES[chosen("columns")];
  const badge = ({ fit }) => (fit ? !fit.physical && "Not physical" : "No fit");
  const method = { label: "Method", cell: (model) => methodLabel(model.title, models.indexOf(model), badge(model)) };
  byId("fits-caption").textContent = caption;
  showTable(byId("fits-table"), [method, ...columns], models);

  const faults = models.flatMap(({ title, fit, problem }) =>
    [fit?.warnings.find(({ code }) => code === "not_physical")?.message, problem].filter(Boolean).map((text) => `${title}. ${text}`),
  );
  const estimated = warnings.filter(({ code }) => code === "estimated");
  showNotices(byId("fits-notices"), [...warnings.filter((one) => !estimated.includes(one)).map(({ message }) => message), ...faults]);
  if (!estimated.length) return;
  const fromCurve = estimated.some(({ field }) => /fifth|_ohm/.test(field));
  const origin = fromCurve ? " Points and slopes are read off the calculator's curve, so the fits that use them agree with it." : "";
  const list = el("ul", {}, estimated.map(({ message }) => el("li", {}, message)));
  byId("fits-notices").append(el("div", { class: "notice" }, `The datasheet leaves some values out.${origin}`, list));
}

/** Returns `ask(request)`. `onAnswer(answer, request)` follows each good one. */
export function createCurves(forms, onAnswer) {
  let last = null;

  function draw() {
    if (!last) return;
    const leading = last.answer.models.find(({ curve }) => curve);
    drawCurves(last.answer, last.request, leading);
    showFigures(byId("curves-figures"), leading ? figuresOf(leading) : []);
    byId("curves-source").textContent = leading ? `Figures: ${leading.title}` : "";
    showComparison(last.answer);
  }

  onChoice("quantity", draw);
  onChoice("columns", draw);
  return livePanel({
    call: (request) => postJson("diode/curves", request),
    show(answer, request) {
      last = { answer, request };
      draw();
      byId("curves-problem").textContent = answer.models[0].problem;
      onAnswer(answer, request);
    },
    problem: byId("curves-problem"),
    results: ["curves-result", "fits-result", "shade-card", "measured-card"].map(byId),
    forms,
  });
}
