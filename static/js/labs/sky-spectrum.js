// A black body beside the standard solar spectra.

import { getJson } from "../lib/api.js";
import { COLOURS, faded, series } from "../lib/charts.js";
import { byId, showFigures } from "../lib/dom.js";
import { number, significant } from "../lib/format.js";
import { livePanel, onInput, read } from "./controls.js";
import { pairs, plot, valueAxis } from "./plots.js";

function show(answer) {
  const line = (label, key, colour, look) => series(label, pairs(answer.wavelength_um, answer[key]), colour, look);
  const datasets = [
    line("Black body", "black_body_w_m2_um", COLOURS.ink),
    line("Above the air", "above_air_w_m2_um", COLOURS.sky, { borderWidth: 1.5 }),
    line("At the ground, air mass 1.5", "ground_w_m2_um", COLOURS.sun, { borderWidth: 1.5, fill: true, backgroundColor: faded(COLOURS.sun, 0.4) }),
  ];
  const x = valueAxis("Wavelength", "µm", { min: 0, max: 3, ticks: { stepSize: 0.5 } });
  plot(byId("spectrum-chart"), datasets, { x, y: valueAxis("Power", "W/m² per µm", { min: 0 }) });
  showFigures(byId("spectrum-figures"), [
    { label: "Peak", value: number(answer.peak_um, 2), unit: "µm" },
    { label: "At its surface", value: significant(answer.surface_w_m2 / 1e6), unit: "MW/m²" },
    { label: "At the Earth", value: number(answer.at_earth_w_m2), unit: "W/m²" },
  ]);
}

export function startSpectrum(form) {
  const call = (query) => getJson("sky/spectrum", query);
  const ask = livePanel({ call, show, problem: byId("spectrum-problem"), results: [byId("spectrum-figures")] });
  onInput([form], () => ask(read(form)));
  ask(read(form));
}
