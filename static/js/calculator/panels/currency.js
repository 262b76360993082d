// The currency, and the money values that the answer assumed for blank fields.

import { getJson } from "../../lib/api.js";
import { byId } from "../../lib/dom.js";
import { valueAt } from "../store.js";

async function listCurrencies(select, design) {
  const { currencies } = await getJson("currencies");
  const codes = new Set(currencies.map(({ code }) => code));
  for (const option of [...select.options]) if (codes.has(option.value)) option.remove();
  select.append(...currencies.map(({ code, name }) => new Option(`${code} – ${name}`, code)));
  select.value = design.given("currency") ?? "";
}

export function createCurrency(design) {
  const form = byId("design");
  const select = byId("f-currency");
  const hint = byId("currency-hint");
  const hasTypedMoney = () => [...form.querySelectorAll("[data-money]")].some((input) => design.given(input.name));
  const newPeriod = form.querySelector("[data-add='tariff.periods']").dataset;
  let shown = null;

  listCurrencies(select, design).catch(
    (error) => (hint.textContent = `The other currencies could not be listed. ${error.message}`),
  );

  return (answer, request) => {
    const { currency } = answer.economics;
    if (currency !== shown) {
      hint.textContent =
        shown && hasTypedMoney() ? `The prices that you typed were not converted: they now count as ${currency}.` : "";
      shown = currency;
    }
    for (const label of document.querySelectorAll("[data-currency]")) label.textContent = currency;
    for (const note of document.querySelectorAll("[data-assumptions-note]")) note.textContent = answer.assumptions.note;
    for (const input of form.querySelectorAll("[data-auto]")) {
      const used = valueAt(answer, input.dataset.auto);
      if (used !== undefined && valueAt(request, input.name) == null) input.placeholder = Number(used.toPrecision(6));
    }
    newPeriod.item = JSON.stringify({ ...JSON.parse(newPeriod.item), price_per_kwh: answer.assumptions.price_per_kwh });
    // Else a price typed in euros would turn into kronor when the marker crosses the border.
    const isCurrent = request.location === design.given("location");
    if (isCurrent && design.given("currency") === "local" && hasTypedMoney()) design.change({ currency });
  };
}
