// Step 4: the household's use, the panels that it calls for, and their price.

import { withQuery } from "../../lib/api.js";
import { byId, showFacts, showFigures } from "../../lib/dom.js";
import { count, money, number, percent, withUnit } from "../../lib/format.js";
import { bindCatalogue } from "./catalogue.js";
import { bindClassicPreset } from "./classic.js";
import { createCurrency } from "./currency.js";
import { createMeter } from "./meter.js";

/** The use is typed by the month or by the year, unless twelve months or a meter file give it. */
function bindUse({ design, extras, controls }) {
  const [input, span, source] = [byId("f-household-monthly_kwh"), byId("use-span"), byId("use-source")];

  extras.watch("yearly_use", () => {
    span.value = input.dataset.scale = extras.given("yearly_use") ? 12 : 1;
    design.change({});
  });
  span.addEventListener("change", () => {
    // Whoever types 3500 and then picks "a year" means 3500 a year.
    const typed = design.given(input.name) !== null && input.value;
    extras.change({ yearly_use: span.value === "12" || null });
    if (!typed) return;
    input.value = typed;
    controls.commit(input);
  });

  design.watch("household", () => {
    const [meter, months] = [design.given("household.meter"), design.given("household.months_kwh")];
    input.disabled = span.disabled = Boolean(meter || months);
    source.hidden = !input.disabled;
    source.textContent = `Replaced by your ${meter ? "meter file" : "twelve months"}, under More options.`;
    byId("use-by-month").hidden = Boolean(meter);
    byId("f-household-months_kwh").dataset.start = JSON.stringify(Array(12).fill(Math.round(design.value(input.name))));
  });
}

function bindModuleLab(design, extras) {
  const lab = byId("module-lab");
  const update = () => {
    const datasheet = { power_w: design.value("module.power_w"), ...design.given("module") };
    lab.href = withQuery(lab.pathname, extras.given("module.id") ? { module: extras.given("module.id") } : datasheet);
  };
  for (const store of [design, extras]) store.watch("module", update);
}

function nameFaceCounts() {
  const labels = document.querySelectorAll(".face-counts label");
  if (labels.length > 1) labels.forEach((label, index) => (label.textContent = `Panels on face ${index + 1}`));
}

function showSizing({ sizing, economics, period }) {
  const { currency } = economics;
  showFigures(byId("sizing-figures"), [
    { label: "Panels", value: number(sizing.modules), note: `${withUnit(sizing.array_kwp, "kWp", 2)} together` },
    {
      label: "System price",
      value: money(economics.system_price, currency),
      note:
        economics.net_price < economics.system_price
          ? `${money(economics.net_price, currency)} after subsidy`
          : "installed",
    },
  ]);
  showFacts(byId("sizing-facts"), [
    ["Your use a year", withUnit(sizing.use_year_kwh, "kWh")],
    ["Your use a day", withUnit(sizing.use_day_kwh, "kWh", 1)],
    [
      `One panel a day${period.days < 365 ? " in this period" : ""}, before losses`,
      withUnit(sizing.module_day_kwh, "kWh", 2),
    ],
    ["Yearly energy against your use", percent(sizing.coverage_percent)],
    ["Ten years of grid electricity", money(economics.grid_cost_10_years, currency)],
  ]);
}

/** One click is offered only where it is plain which face gets the panels, and they fit. */
function offerFullCover(design, { sizing, faces }) {
  const [button, note, needed] = [byId("cover-all"), byId("cover-note"), sizing.modules_for_full_cover];
  const isShort = needed > sizing.modules;
  note.hidden = !isShort;
  note.firstElementChild.textContent = `${count(needed, "panel")} would make as much as you use in a year.`;
  button.hidden = faces.length > 1 || needed > (faces[0].modules_that_fit ?? Infinity);
  button.textContent = `Use ${number(needed)}`;
  button.onclick = () => {
    design.change({ "faces.0.modules": needed });
    byId("f-faces-0-modules").focus();
  };
}

export function createPanelsStep(page) {
  const { design, extras } = page;
  const showCurrency = createCurrency(design);
  const followTimeZone = createMeter(design, extras);
  bindUse(page);
  bindCatalogue(design, extras);
  bindModuleLab(design, extras);
  bindClassicPreset(design);
  design.watch("faces", nameFaceCounts);
  return {
    show(answer, request) {
      showSizing(answer);
      offerFullCover(design, answer);
      showCurrency(answer, request);
      followTimeZone(answer);
    },
  };
}
