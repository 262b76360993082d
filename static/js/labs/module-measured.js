// An uploaded table of measured points, against each fit.

import { postFile, postJson } from "../lib/api.js";
import { COLOURS, SERIES, series } from "../lib/charts.js";
import { byId, showTable } from "../lib/dom.js";
import { signed, number } from "../lib/format.js";
import { livePanel, showNotices } from "./controls.js";
import { dots, methodLabel, pairs, plot, valueAxis } from "./plots.js";

const QUANTITIES = { curve: "Current", resistor: "Power", open_circuit: "Voc" };

function drawErrors({ kind, unit, measured, models }, points) {
  const quantity = QUANTITIES[kind];
  const along = kind === "curve" ? ["voltage_v", "Voltage", "V"] : "irradiance_w_m2" in points[0] ? ["irradiance_w_m2", "Irradiance", "W/m²"] : null;
  const xs = points.map((point, index) => (along ? point[along[0]] : index + 1));
  const datasets = [
    series("Measured", pairs(xs, measured), COLOURS.ink, dots(3.5, { backgroundColor: "transparent" })),
    ...models.flatMap(({ title, modelled }, index) => (modelled.length ? series(title, pairs(xs, modelled), SERIES[index], dots(2)) : [])),
  ];
  const x = along ? valueAxis(along[1], along[2]) : valueAxis("Point", "");
  plot(byId("measured-chart"), datasets, { x, y: valueAxis(quantity, unit) }, { sharedX: false });
  showTable(
    byId("measured-table"),
    [
      { label: `${quantity} at ${number(points.length)} points`, cell: (model) => methodLabel(model.title, models.indexOf(model)) },
      { label: "RMS error", unit, cell: ({ rmse }) => number(rmse, 3) },
      { label: "Mean error", unit, cell: ({ bias }) => signed(bias, 3) },
    ],
    models,
  );
}

export function createMeasured() {
  const [input, problem, result] = ["measured-file", "measured-problem", "measured-result"].map(byId);
  let [module, table] = [null, null];

  const askErrors = livePanel({
    call: (request) => postJson("diode/errors", request),
    show(answer, { points }) {
      result.hidden = false;
      drawErrors(answer, points);
      const faults = answer.models.filter((model) => model.problem).map((model) => `${model.title}. ${model.problem}`);
      showNotices(byId("measured-notices"), [...[...table.warnings, ...answer.warnings].map(({ message }) => message), ...faults]);
    },
    problem,
    results: [result],
  });
  const update = () => module && table && askErrors({ ...module, points: table.points });

  const askPoints = livePanel({
    call: (file) => postFile("diode/points", file),
    show(answer) {
      table = answer;
      update();
    },
    problem,
    results: [],
  });

  input.addEventListener("change", () => {
    [table, result.hidden, problem.textContent] = [null, true, ""];
    askErrors.cancel();
    askPoints.cancel();
    if (input.files[0]) askPoints(input.files[0]);
  });

  return {
    follow(newModule) {
      module = newModule;
      update();
    },
  };
}
