// Step 2: the map's place and the days to look at.

import { byId } from "../lib/dom.js";
import { createPlacePicker } from "../map/place-picker.js";

function bindPeriod(design) {
  const root = byId("period");
  const [start, end] = [byId("period-start"), byId("period-end")];
  const spans = [...root.querySelectorAll("[name=span]")];
  const year = new Date().getFullYear();
  [start.value, end.value] = [`${year}-06-21`, `${year}-09-22`];
  let chosen;

  function showSpan(span) {
    for (const radio of spans) radio.checked = radio.value === span;
    start.parentElement.hidden = byId("period-help").hidden = span === "year";
    end.parentElement.hidden = span !== "period";
    start.labels[0].textContent = span === "day" ? "Day" : "From";
  }

  root.addEventListener("change", () => {
    const span = spans.find((radio) => radio.checked).value;
    showSpan(span);
    const period = span === "year" ? null : { start: start.value, end: (span === "day" ? start : end).value };
    if (period && !(period.start && period.end)) return;
    chosen = period;
    design.change({ period });
  });

  design.watch("period", () => {
    const period = design.given("period");
    if (period === chosen) return;
    if (period) [start.value, end.value] = [period.start, period.end];
    chosen = period;
    showSpan(!period ? "year" : period.start === period.end ? "day" : "period");
  });
}

/** Returns the place picker. */
export function createPlaceStep(design, onWeatherChanged) {
  const picker = createPlacePicker(byId("place-picker"), {
    onPick: ({ latitude, longitude, station }) => design.change({ location: { latitude, longitude }, station }),
    onWeatherChanged,
  });
  design.watch("location", () => {
    const location = design.given("location");
    picker.show(location && { ...location, station: design.given("station") });
  });
  bindPeriod(design);
  return picker;
}
