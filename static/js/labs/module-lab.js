// The module lab: wires the datasheet and the conditions to the three panels that follow them.

import { getJson, latestOnly } from "../lib/api.js";
import { byId, el } from "../lib/dom.js";
import { addressValues, fill, onInput, read, remember } from "./controls.js";
import { createCurves } from "./module-curves.js";
import { createMeasured } from "./module-measured.js";
import { createShade } from "./module-shade.js";

// The first thing a visitor sees: a datasheet complete enough for all five fits to differ.
const EXAMPLE = {
  name: "Kyocera KC175GHT-2",
  module: {
    voc_v: 29.2, isc_a: 8.09, vmp_v: 23.6, imp_a: 7.42, cells: 48,
    voc_coefficient_percent: -0.3733, isc_coefficient_percent: 0.0393,
    "fifth_point.v": 5, "fifth_point.a": 8.011, rso_ohm: 0.42, rsho_ohm: 99.44,
  },
};

const [datasheet, conditions, circuit, shadeForm] = ["datasheet", "conditions", "circuit", "shade"].map(byId);
const forms = [datasheet, conditions, circuit, shadeForm];
const search = byId("catalogue-search");
const found = byId("catalogue-found");
const status = byId("catalogue-status");
const title = byId("module-name");

const shade = createShade(shadeForm);
const measured = createMeasured();
// Shade and measurements wait for the curves, so that a fault in the datasheet is reported once.
const askCurves = createCurves([datasheet, conditions, circuit], ({ cells }, { wiring, load_ohm, ...module }) => {
  shade.follow(module, cells);
  measured.follow(module);
});

const keepAddress = () => remember(forms, { name: title.textContent });

function update() {
  askCurves(read(datasheet, conditions, circuit));
  keepAddress();
}

function takeModule({ name, module, note = "" }) {
  for (const input of datasheet.querySelectorAll("input")) input.value = "";
  fill([datasheet], module);
  title.textContent = name || "Your module";
  byId("module-note").textContent = note;
  update();
}

function offer(modules, message = "") {
  const choose = (item) => {
    offer([]);
    search.value = "";
    search.focus();
    takeModule(item);
  };
  found.replaceChildren(...modules.map((item) => el("li", {}, el("button", { type: "button", onclick: () => choose(item) }, item.name))));
  found.hidden = !modules.length;
  status.textContent = message;
}

const askCatalogue = latestOnly(
  (q) => getJson("catalogue/modules", { q, limit: 8 }),
  ({ modules }) => offer(modules, modules.length ? "Choose one, or type more." : "None found. Type its datasheet below."),
  (error) => offer([], error.message),
);

async function firstModule(address) {
  if (address.module) {
    return getJson(`catalogue/modules/${encodeURIComponent(address.module)}`).catch((error) => ({
      ...EXAMPLE,
      note: `The linked module could not be loaded, so this is an example. ${error.message}`,
    }));
  }
  return JSON.parse(byId("lab").dataset.linked) ?? (address.voc_v ? { name: address.name?.slice(0, 120), module: address } : EXAMPLE);
}

search.addEventListener("input", () => {
  if (search.value.trim()) return askCatalogue(search.value);
  askCatalogue.cancel();
  offer([]);
});
onInput([datasheet], ({ target }) => {
  if (target.required) title.textContent = "Your module";
});
onInput([datasheet, conditions, circuit], update);
onInput([shadeForm], keepAddress);

const address = addressValues();
fill(forms, address);
takeModule(await firstModule(address));
