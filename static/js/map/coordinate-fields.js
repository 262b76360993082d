// The latitude and longitude fields, with the line that names the place and the hint at a likely slip.

import { getJson, latestOnly } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { withUnit } from "../lib/format.js";
import { parseAngle, parsePair } from "./coordinates.js";

const LIMITS = { latitude: 90, longitude: 180 };
const EXAMPLES = { latitude: "59.437 or 59°26′13″N", longitude: "24.754 or 24°45′14″E" };
const AXES = Object.keys(LIMITS);
const SLIPS = {
  swapped: "Latitude and longitude may be swapped.",
  longitude_sign: "The longitude may have the wrong sign: west is negative.",
  latitude_sign: "The latitude may have the wrong sign: south is negative.",
};
const NEAR_KM = 5;

/** `onPoint(point)` gets each valid entry; `onFault(message, input)` each other one. */
export function createCoordinateFields(root, { onPoint, onFault }) {
  const inputs = Object.fromEntries(AXES.map((axis) => [axis, root.querySelector(`#${axis}`)]));
  const name = root.querySelector("#place-name");
  const hint = root.querySelector("#place-hint");
  const invitation = name.textContent;
  let typed = null;
  let filled = null;

  const contents = () => AXES.map((axis) => inputs[axis].value.trim());

  function offer(text, label, point) {
    const take = () => {
      enter(point);
      inputs.latitude.focus();
    };
    hint.replaceChildren(text, " ", el("button", { type: "button", class: "link-button", onclick: take }, label));
  }

  function describe({ town, distance_km, slip }, point, isNewest) {
    if (!isNewest) return;
    name.textContent = `${distance_km < NEAR_KM ? "Near" : `${withUnit(distance_km, "km")} from`} ${town.name}, ${town.detail}`;
    // A click on the map is where the visitor meant it, however remote.
    if (slip && AXES.every((axis) => typed?.[axis] === point[axis])) {
      offer(SLIPS[slip.kind], `Use ${slip.town.name}, ${slip.town.detail}`, { latitude: slip.latitude, longitude: slip.longitude });
    }
  }
  const lookAround = latestOnly((point) => getJson("places/nearest", point), describe, () => name.replaceChildren());

  function fill(point) {
    hint.replaceChildren();
    for (const axis of AXES) inputs[axis].value = point?.[axis] ?? "";
    filled = contents().join();
  }

  /** Takes a point that was typed or pasted, here or in the search box. */
  function enter(point) {
    fill(point);
    const wrong = AXES.find((axis) => Math.abs(point[axis]) > LIMITS[axis]);
    if (!wrong) return onPoint((typed = point));
    onFault(`The ${wrong} must be between −${LIMITS[wrong]} and ${LIMITS[wrong]}.`, inputs[wrong]);
    if (Math.abs(point.latitude) <= LIMITS.longitude && Math.abs(point.longitude) <= LIMITS.latitude) {
      offer(SLIPS.swapped, "Swap them", { latitude: point.longitude, longitude: point.latitude });
    }
  }

  const pairIn = (text) => !parseAngle(text) && parsePair(text);

  function read() {
    const texts = contents();
    const pair = texts.map(pairIn).find(Boolean);
    if (pair) return enter(pair);
    const angles = texts.map(parseAngle);
    const unread = AXES.find((_, index) => texts[index] && !angles[index]);
    filled = null;
    if (unread) return onFault(`Write the ${unread} like ${EXAMPLES[unread]}.`, inputs[unread]);
    if (!angles.every(Boolean)) return;
    const [first, second] = angles;
    if (first.axis === "longitude" && second.axis === "latitude") return enter({ latitude: second.degrees, longitude: first.degrees });
    const misplaced = AXES.find((axis, index) => (angles[index].axis ?? axis) !== axis);
    if (misplaced) return onFault("A latitude is north or south, and a longitude east or west.", inputs[misplaced]);
    enter({ latitude: first.degrees, longitude: second.degrees });
  }

  for (const input of Object.values(inputs)) {
    // After Enter, leaving the field says "change" once more, which would replace the hint under the pointer.
    input.addEventListener("change", () => contents().join() !== filled && read());
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      read();
    });
    input.addEventListener("paste", (event) => {
      const pair = pairIn(event.clipboardData.getData("text"));
      if (!pair) return;
      event.preventDefault();
      enter(pair);
    });
  }

  function show(point) {
    fill(point);
    lookAround.cancel();
    if (point) lookAround({ latitude: point.latitude, longitude: point.longitude });
    else name.textContent = invitation;
  }

  return { show, enter };
}
