// The printed report, on which a list of the inputs stands in for the form.

import { byId, showFacts } from "../../lib/dom.js";
import { count, direction, number, percent, withUnit } from "../../lib/format.js";
import { catchUpAll } from "../lazy.js";
import { MODEL_NAMES, MOUNT_NAMES } from "./common.js";

function designFacts({ weather, faces, sizing, flows, model }, design, extras) {
  const { latitude, longitude } = design.given("location");
  const plane = (face) =>
    face.mount === "fixed"
      ? `tilt ${face.tilt}°, facing ${direction(face.azimuth)} (${face.azimuth}°)`
      : MOUNT_NAMES[face.mount];
  const optional = (label, path, unit) => design.given(path) > 0 && [label, withUnit(design.given(path), unit, 1)];
  const facts = [
    ["Place", `${number(latitude, 4)}°, ${number(longitude, 4)}°`],
    ["Weather", `${weather.name}, ±${percent(weather.uncertainty_percent)}. ${weather.credit}`],
    ...faces.map((face, index) => [
      faces.length > 1 ? `Face ${index + 1}` : "Roof",
      `${count(face.modules, "panel")}, ${plane(face)}`,
    ]),
    [
      "Panels",
      `${extras.given("module.name") ?? withUnit(design.value("module.power_w"), "W")}, ${withUnit(sizing.array_kwp, "kWp", 2)} together`,
    ],
    optional("Inverter", "inverter.ac_kw", "kW"),
    optional("Battery", "battery.capacity_kwh", "kWh"),
    [
      "Use",
      `${withUnit(sizing.use_year_kwh, "kWh")} a year, by ${flows.profile === "meter" ? "your meter file" : "a standard profile"}`,
    ],
    ["Calculation", `${MODEL_NAMES[model]} model, ${design.value("sun")} sun, ${design.value("power_model")} power`],
  ];
  return facts.filter(Boolean);
}

export function createPrinting({ design, extras }) {
  let answer = null;
  let opened = [];

  byId("print").addEventListener("click", () => print());
  addEventListener("beforeprint", () => {
    if (!answer) return;
    showFacts(byId("design-facts"), designFacts(answer, design, extras));
    opened = ["losses", "certainty"].map(byId).filter((fold) => !fold.open);
    for (const fold of opened) fold.open = true;
    catchUpAll();
  });
  addEventListener("afterprint", () => {
    for (const fold of opened) fold.open = false;
  });

  return (next) => (answer = next);
}
