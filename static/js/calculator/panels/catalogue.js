// Picking a panel from the catalogue.

import { getJson, latestOnly } from "../../lib/api.js";
import { byId, el } from "../../lib/dom.js";
import { withUnit } from "../../lib/format.js";

const MOST_MATCHES = 8;
const TYPING_PAUSE_MS = 200;

export function bindCatalogue(design, extras) {
  const [search, status, matches, choice] = ["search", "status", "matches", "choice"].map((name) =>
    byId(`catalogue-${name}`),
  );
  const fold = search.closest("details");
  let typing;

  function choose(item) {
    extras.change({ module: item && { id: item.id, name: item.name } });
    design.change({ module: item?.module });
    fold.open = false;
    fold.firstElementChild.focus();
  }

  const option = (item) =>
    el(
      "li",
      {},
      el(
        "button",
        { type: "button", onclick: () => choose(item) },
        item.name,
        el("span", { class: "muted" }, withUnit(item.module.power_w, "W")),
      ),
    );

  const ask = latestOnly(
    (q) => getJson("catalogue/modules", { q, limit: MOST_MATCHES }),
    ({ modules }, q) => {
      matches.replaceChildren(...modules.map(option));
      const isCut = q && modules.length === MOST_MATCHES;
      status.textContent = isCut
        ? "The first matches. Type more to narrow them."
        : modules.length
          ? ""
          : "No panel matches. Type its power above instead.";
    },
    (error) => (status.textContent = error.message),
  );

  fold.addEventListener("toggle", () => fold.open && ask(search.value));
  search.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(ask, TYPING_PAUSE_MS, search.value);
  });
  choice.querySelector("button").addEventListener("click", () => choose(null));
  extras.watch("module", () => {
    choice.hidden = !extras.given("module.id");
    choice.firstElementChild.textContent = extras.given("module.name");
  });

  // Another power is another panel, to which the rest of the catalogue's datasheet does not belong.
  byId("f-module-power_w").addEventListener("input", () => {
    if (!extras.given("module.id")) return;
    extras.change({ module: null });
    design.change({ module: { power_w: design.value("module.power_w") } });
  });
}
