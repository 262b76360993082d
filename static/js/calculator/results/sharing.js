// Taking the result away: as a link, as CSV, or into a quote.

import { postForBlob } from "../../lib/api.js";
import { byId, download } from "../../lib/dom.js";
import { FIGURES, monthRows, totalRows } from "./production.js";

// Without it, Excel garbles ° and ².
const BYTE_ORDER_MARK = "\ufeff";

function monthlyCsv(answer, request) {
  const header = ["Month", ...FIGURES.map(({ label, unit }) => (unit ? `${label} (${unit})` : label))];
  const line = (row) => [row.name, ...FIGURES.map(({ key, digits }) => row[key]?.toFixed(digits + 1) ?? "")];
  const lines = [header, ...[...monthRows(answer), ...totalRows(answer, request)].map(line)];
  return new Blob([BYTE_ORDER_MARK, ...lines.map((cells) => `${cells.join(",")}\r\n`)], { type: "text/csv" });
}

function bindQuoteForm(form, design, extras) {
  design.watch("household.meter", () => (byId("quote-meter-note").hidden = !design.given("household.meter")));
  form.addEventListener("submit", () => {
    form.elements.design.value = JSON.stringify(design.data());
    form.elements.module_id.value = extras.given("module.id") ?? "";
  });
}

export function createSharing({ design, extras, shareLink }) {
  const say = (text) => (byId("share-status").textContent = text);
  let [answer, request] = [null, null];

  byId("copy-link").addEventListener("click", async () => {
    const link = shareLink();
    const note = design.given("household.meter") ? " It leaves out your meter file." : "";
    try {
      await navigator.clipboard.writeText(link);
      say(`Link copied. It holds your place and your design.${note}`);
    } catch {
      say(`Copy the link from the address bar: it holds your place and your design.${note}`);
    }
  });
  byId("download-months").addEventListener("click", () => download(monthlyCsv(answer, request), "olmo-pv-months.csv"));
  byId("download-hours").addEventListener("click", async ({ target }) => {
    target.ariaBusy = true;
    try {
      download(await postForBlob("estimate/hourly.csv", request), "olmo-pv-hours.csv");
    } catch (error) {
      say(error.message);
    }
    target.ariaBusy = null;
  });
  if (byId("quote-form")) bindQuoteForm(byId("quote-form"), design, extras);

  return (...latest) => {
    [answer, request] = latest;
    say("");
  };
}
