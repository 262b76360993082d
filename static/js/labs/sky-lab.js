// The sky lab: wires the place, the date and the plane to the panels that follow them.

import { getJson, latestOnly } from "../lib/api.js";
import { byId } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { createPlacePicker } from "../map/place-picker.js";
import { addressValues, fill, onInput, read, remember } from "./controls.js";
import { createClearness } from "./sky-clearness.js";
import { createDay } from "./sky-day.js";
import { createOutlook } from "./sky-outlook.js";
import { startSpectrum } from "./sky-spectrum.js";

const NEAR_KM = 50;

const [when, plane, outlookForm] = ["when", "plane", "outlook"].map(byId);
const address = addressValues();
const start = address.latitude && address.longitude ? address : byId("lab").dataset;
const equatorward = ({ latitude }) => (latitude >= 0 ? 180 : 0);
let place = { latitude: Number(start.latitude), longitude: Number(start.longitude) };
let picker = null;

const askDay = createDay(when);
const outlook = createOutlook(outlookForm);
const askClearness = createClearness(moveTo);
const keepAddress = () => remember([when, plane, outlookForm], place);

function coordinates({ latitude, longitude }) {
  const spell = (degrees, sides) => `${number(Math.abs(degrees), 2)}°\u00a0${sides[Number(degrees < 0)]}`;
  return `${spell(latitude, "NS")}, ${spell(longitude, "EW")}`;
}

const namePlace = latestOnly(
  (point) => getJson("places/nearest", point),
  ({ town, distance_km }, point) => (byId("sky-place").textContent = `${distance_km < NEAR_KM ? `Near ${town.name}, ` : ""}${coordinates(point)}`),
  () => {}, // the coordinates alone will do
);

function update() {
  const request = { location: place, ...read(plane) };
  askDay({ ...request, ...read(when) });
  askClearness(request);
  keepAddress();
}

function moveTo({ latitude, longitude, station }) {
  if (read(plane).azimuth === equatorward(place)) fill([plane], { azimuth: equatorward({ latitude }) });
  place = { latitude, longitude };
  picker?.show({ ...place, station });
  byId("sky-place").textContent = coordinates(place);
  namePlace(place);
  outlook.choose(station, place).then(keepAddress);
  update();
}

byId("change-place").addEventListener("click", ({ target }) => {
  const isOpening = byId("place").hidden;
  byId("place").hidden = !isOpening;
  target.setAttribute("aria-expanded", isOpening);
  target.textContent = isOpening ? "Hide the map" : "Change the place";
  if (picker) return;
  picker = createPlacePicker(byId("place-picker"), { onPick: moveTo, onWeatherChanged() {} });
  picker.show(place);
});
onInput([when, plane], update);
onInput([outlookForm], keepAddress);

const today = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
fill([when, plane], { date: today, azimuth: equatorward(place), ...address });
moveTo({ ...place, station: Number(address.station) });
startSpectrum(byId("black-body"));
