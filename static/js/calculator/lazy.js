// Charts and long tables take most of an update's time, so those out of sight wait until they are
// scrolled to, opened or printed, or until the changes stop.

import { drawChart } from "../lib/charts.js";
import { byId } from "../lib/dom.js";

const QUIET_MS = 600;

const waiting = new Map();
const inSight = new Set();
const watched = new Set();
let quietTimer;

function catchUp(element) {
  const work = waiting.get(element);
  waiting.delete(element);
  element.ariaBusy = null;
  work?.();
}

/** Once the changes stop, the rest is drawn piece by piece, so that a quick scroll finds it ready. */
function catchUpQuietly() {
  const shown = [...waiting.keys()].find((element) => element.offsetParent && !element.closest("details:not([open])"));
  if (!shown) return;
  catchUp(shown);
  quietTimer = setTimeout(catchUpQuietly, 20);
}

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      inSight[isIntersecting ? "add" : "delete"](target);
      if (isIntersecting) catchUp(target);
    }
  },
  { rootMargin: "150px" },
);

/** Does the work now or once the element is in sight, unless newer work for it has come by then. */
export function whenInSight(element, work) {
  if (!watched.has(element)) observer.observe(element);
  watched.add(element);
  waiting.set(element, work);
  element.ariaBusy = true;
  if (inSight.has(element)) catchUp(element);
  clearTimeout(quietTimer);
  quietTimer = setTimeout(catchUpQuietly, QUIET_MS);
}

export const catchUpAll = () => [...waiting.keys()].forEach(catchUp);

/** For a table in a section that opens. `fill(table)` is put off like a chart. */
export function showFoldedTable(id, fill) {
  const table = byId(id);
  whenInSight(table.parentElement, () => fill(table));
}

/** `configure()` gives the Chart.js configuration for the canvas with this id. */
export function showChart(id, configure) {
  const canvas = byId(id);
  whenInSight(canvas.parentElement, () => drawChart(canvas, configure()));
}
