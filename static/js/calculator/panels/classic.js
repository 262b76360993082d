// The "Classic calculation" preset: Olmo, the textbook sun, and no loss but the inverter's.

import { byId } from "../../lib/dom.js";

const CLASSIC = {
  model: "olmo",
  sun: "textbook",
  temperature_model: "noct",
  power_model: "linear",
  "losses.reflection_percent": 0,
  "losses.system_percent": 0,
  "losses.snow_percent": null,
  "losses.soiling_percent": null,
  "inverter.ac_kw": null,
  horizon: null,
};

export const isClassic = (design) =>
  Object.entries(CLASSIC).every(
    ([path, value]) => (value === null ? design.given(path) : design.value(path)) === value,
  );

export function bindClassicPreset(design) {
  const box = byId("classic");
  const valuesBy = (read) => Object.fromEntries(Object.keys(CLASSIC).map((path) => [path, read(path)]));
  let before = valuesBy(() => null);
  box.addEventListener("change", () => {
    if (box.checked) before = valuesBy(design.given);
    design.change(box.checked ? CLASSIC : before);
  });
  design.subscribe(() => (box.checked = isClassic(design)));
}
