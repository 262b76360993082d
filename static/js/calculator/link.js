// The page's state in the address: #d= holds the API's request and &p= what only the page needs, as base64url JSON.

import { withValues } from "./store.js";

function encode(value) {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  return btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}

function decode(text) {
  const letters = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return JSON.parse(new TextDecoder().decode(Uint8Array.from(letters, (letter) => letter.charCodeAt(0))));
}

const kindOf = (value) => (Array.isArray(value) ? "list" : value === null ? "null" : typeof value);

/** Enough of a check for the page to show the design; the API judges the rest. */
function hasShape(value, sample) {
  if (sample == null) return true;
  if (kindOf(value) !== kindOf(sample)) return false;
  if (Array.isArray(sample)) return value.every((item) => hasShape(item, sample[0]));
  return (
    typeof sample !== "object" ||
    Object.keys(sample).every((key) => value[key] == null || hasShape(value[key], sample[key]))
  );
}

const isPlace = (place) => Math.abs(place.latitude) <= 90 && Math.abs(place.longitude) <= 180;

// Meter data never goes into a link, which says only that there was some.
const withoutMeter = (design) => (design.household?.meter ? withValues(design, { "household.meter": null }) : design);

const withMeterNote = (design, extras) => (design.household?.meter ? { ...extras, meter: true } : extras);

/** Null if the address holds no design. Throws if it holds a damaged one. */
export function readLink(hash, defaults) {
  const parts = new URLSearchParams(hash.slice(1));
  if (!parts.has("d")) return null;
  const design = decode(parts.get("d"));
  const extras = parts.has("p") ? decode(parts.get("p")) : {};
  const sample = { ...defaults, location: { latitude: 0, longitude: 0 }, period: { start: "", end: "" } };
  if (!hasShape(design, sample) || !hasShape(extras, sample) || (design.location && !isPlace(design.location))) {
    throw new TypeError("The link holds no design.");
  }
  return { design: withoutMeter(design), extras: withMeterNote(design, extras) };
}

export function linkHash(design, extras) {
  const page = withMeterNote(design, extras);
  return `#d=${encode(withoutMeter(design))}${Object.keys(page).length ? `&p=${encode(page)}` : ""}`;
}
