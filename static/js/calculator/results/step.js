// Step 5: the results.

import { byId } from "../../lib/dom.js";
import { createAdvice } from "./advice.js";
import { showCertainty, showLosses, showTrackers, showWorked } from "./explanations.js";
import { showFlows } from "./flows.js";
import { showMoney } from "./money.js";
import { createOffGrid } from "./off-grid.js";
import { createPrinting } from "./printing.js";
import { showProduction } from "./production.js";
import { createSharing } from "./sharing.js";
import { createSummary } from "./summary.js";

/** Parts of the answer that are asked for only while the section of the same name is open. */
const ON_DEMAND = ["trackers", "worked"];

export function createResultsStep(page) {
  const { design, extras, refresh } = page;
  const showOffGrid = createOffGrid(extras);
  const views = [
    createSummary(page),
    showProduction,
    showFlows,
    (answer) => showMoney(answer, design),
    createAdvice(design),
    showLosses,
    showCertainty,
    showTrackers,
    (_, request) => showOffGrid(request),
    showWorked,
    createSharing(page),
    createPrinting(page),
  ];
  for (const part of ON_DEMAND) byId(part).addEventListener("toggle", () => refresh());
  return {
    partsWanted: () => ["days", ...ON_DEMAND.filter((part) => byId(part).open)],
    show: (answer, request) => views.forEach((view) => view(answer, request)),
  };
}
