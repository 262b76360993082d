// The calculator: every change to the design is posted to the API, and each part of the page shows the answer.

import { latestOnly, postJson } from "../lib/api.js";
import { byId } from "../lib/dom.js";
import { bindControls } from "./form/controls.js";
import { controlFor, showMessages } from "./form/messages.js";
import { linkHash, readLink } from "./link.js";
import { reveal, startNavigation } from "./navigation.js";
import { createPanelsStep } from "./panels/step.js";
import { createPlaceStep } from "./place.js";
import { createResultsStep } from "./results/step.js";
import { createRoofStep } from "./roof/step.js";
import { createStore } from "./store.js";

// Safari refuses more than a hundred changes of address in ten seconds.
const LINK_PAUSE_MS = 250;
const PLACE_FIELD = /^(location|station)\b/;

const root = byId("calculator");
const defaults = JSON.parse(root.dataset.defaults);
/** The API's request. */
const design = createStore(defaults);
/** What the page remembers beside it: the catalogue's panel, the unit of use, the off-grid form. */
const extras = createStore(defaults);
// A face with no direction of its own faces the equator. This must be known before the controls show it.
design.watch("location", () => (defaults.faces[0].azimuth = design.given("location.latitude") < 0 ? 0 : 180));
const controls = bindControls(byId("design"), design);
const picker = createPlaceStep(design, () => refresh({ force: true }));
const page = { design, extras, controls, picker, refresh, shareLink, controlFor: fieldControl };
const roof = createRoofStep(page);
const panels = createPanelsStep(page);
const results = createResultsStep(page);

let asked = null;
let verdict = { errors: [], warnings: [] };
let linkTimer;

const ask = latestOnly(
  (request) => postJson("estimate", request),
  (answer, request, isNewest) => {
    byId("results").ariaBusy = !isNewest;
    verdict = { errors: [], warnings: answer.warnings };
    root.classList.add("has-answer");
    picker.showWeather(answer.weather);
    for (const step of [roof, panels, results]) step.show(answer, request);
    showTrouble();
  },
  (error) => {
    byId("results").ariaBusy = false;
    verdict = { errors: error.errors, warnings: [], mayPass: error.status !== 422 };
    showTrouble();
  },
);

function refresh({ force = false } = {}) {
  const request = { ...design.data(), include: results.partsWanted() };
  const text = JSON.stringify(request);
  if (request.location && (force || text !== asked)) {
    asked = text;
    byId("results").ariaBusy = true;
    ask(request);
  }
}

function fieldControl(field = "") {
  return PLACE_FIELD.test(field)
    ? byId("latitude")
    : (controlFor(byId("design"), field) ?? controlFor(byId("where"), field));
}

/** Away from its field, a message must say what it is about. */
function withFieldName({ field, message }, control) {
  const name = !control ? field : control.name === field && control.labels[0]?.textContent.trim();
  return name && !message.startsWith(name) ? `${name}: ${message}` : message;
}

/** While anything is wrong, the last answer is greyed out: it is not the answer to what the form says. */
function showTrouble() {
  const errors = [...controls.faults(), ...verdict.errors];
  const hints = [...controls.notes(), ...verdict.warnings];
  for (const id of ["design", "period"]) showMessages(byId(id), errors, hints);
  picker.showError(errors.find(({ field }) => PLACE_FIELD.test(field))?.message ?? null);

  const [first] = errors;
  const control = first && fieldControl(first.field);
  const text = first ? withFieldName(first, control) : "";
  const line = byId("trouble").firstElementChild;
  if (line.textContent !== text) line.textContent = text;
  byId("trouble").hidden = !first;
  byId("trouble-show").hidden = !control;
  byId("trouble-show").onclick = () => reveal(control);
  byId("trouble-retry").hidden = !verdict.mayPass;
  byId("trouble-reset").hidden = Boolean(control || verdict.mayPass);
  byId("glance-trouble").hidden = !first;
  root.classList.toggle("stale", Boolean(first));
  for (const part of root.querySelectorAll(".answered:not(.always-live)")) part.inert = Boolean(first);
}

function shareLink() {
  clearTimeout(linkTimer);
  history.replaceState(null, "", linkHash(design.data(), extras.data()));
  return location.href;
}

function updateLinkSoon() {
  clearTimeout(linkTimer);
  linkTimer = setTimeout(shareLink, LINK_PAUSE_MS);
}

function openLink() {
  let link = null;
  try {
    link = readLink(location.hash, defaults);
    byId("link-notice").hidden = true;
  } catch {
    byId("link-notice").hidden = false;
    reveal(byId("link-notice"));
  }
  ask.cancel();
  byId("results").ariaBusy = false;
  [asked, verdict] = [null, { errors: [], warnings: [] }];
  root.classList.remove("has-answer");
  byId("glance").hidden = true;
  byId("begin").hidden = Boolean(link?.design.location);
  byId("resume").hidden = !link?.design.location;
  const start = link?.design ?? JSON.parse(root.dataset.start);
  design.replace({ ...start, faces: start.faces?.length ? start.faces : [{}] });
  extras.replace(link?.extras ?? {});
  clearTimeout(linkTimer);
}

design.subscribe(() => {
  refresh();
  showTrouble();
  updateLinkSoon();
});
extras.subscribe(updateLinkSoon);
byId("trouble-retry").addEventListener("click", () => refresh({ force: true }));
addEventListener("hashchange", openLink);
startNavigation();
openLink();
