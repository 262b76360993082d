// The "where" of step 2: joins the map, the search box, the coordinates and the weather note around one place.

import { svg } from "../lib/dom.js";
import { createBaseMap } from "./base-map.js";
import { createCoordinateFields } from "./coordinate-fields.js";
import { createFaceDrawing } from "./face-drawing.js";
import { createPlaceSearch } from "./place-search.js";
import { addRadiationSwitch } from "./radiation.js";
import { createStationLayer } from "./stations.js";
import { createWeatherNote } from "./weather-note.js";
import { fromMap, onMap } from "./wrapping.js";

const ZOOM = { region: 8, town: 12, house: 17 };
const LOCATING_MS = 15_000;
const PERMISSION_DENIED = 1;

function createPin() {
  const html = svg(
    "svg",
    { viewBox: "0 0 30 40", "aria-hidden": "true" },
    svg("path", { d: "M15 39C11 31 2 24 2 14.5a13 13 0 0 1 26 0C28 24 19 31 15 39Z" }),
    svg("circle", { cx: 15, cy: 14.5, r: 5 }),
  );
  const icon = L.divIcon({ className: "place-pin", html, iconSize: [30, 40], iconAnchor: [15, 39] });
  return L.marker([0, 0], { icon, draggable: true, autoPan: true, keyboard: false, zIndexOffset: 1000 });
}

function addLocateButton(button, onPoint, onFault) {
  button.addEventListener("click", async () => {
    button.setAttribute("aria-busy", "true");
    try {
      const { coords } = await new Promise((resolve, reject) => {
        navigator.geolocation.getCurrentPosition(resolve, reject, { timeout: LOCATING_MS, enableHighAccuracy: true });
      });
      onPoint(fromMap(L.latLng(coords.latitude, coords.longitude)));
    } catch (error) {
      const cause = error.code === PERMISSION_DENIED ? "may not share your location with this page" : "could not find your location";
      onFault(`Your browser ${cause}. Search for your town, or click the map.`);
    }
    button.removeAttribute("aria-busy");
  });
}

/** `onPick({latitude, longitude, station})` gets the visitor's choices; `onWeatherChanged()` follows a download. */
export function createPlacePicker(root, { onPick, onWeatherChanged }) {
  const element = root.querySelector("#map");
  const errorLine = root.querySelector("#place-error");
  const online = "tileUrl" in element.dataset;
  const map = createBaseMap(element);
  const pin = createPin();
  let place = null;
  let serverFault = null;

  const isCurrent = (other) => JSON.stringify(other) === JSON.stringify(place);

  function showFault(message, input = null) {
    errorLine.textContent = message ?? "";
    root.querySelector("input[aria-invalid]")?.removeAttribute("aria-invalid");
    input?.setAttribute("aria-invalid", "true");
  }

  function setPlace(next) {
    if (!isCurrent(next)) {
      serverFault = null;
      note.showPlace((place = next));
    }
    showFault(serverFault);
    fields.show(place);
    if (place) pin.setLatLng(onMap(map, place)).addTo(map);
    else pin.remove();
  }

  /** Without street tiles a close view is blank, so it stops at the region. */
  function lookAt(point, zoom) {
    const hasStreets = online && !element.matches(".no-streets");
    map.setView([point.latitude, point.longitude], hasStreets ? zoom : ZOOM.region, { animate: false });
  }

  function keepInView() {
    if (!map.getBounds().pad(-0.05).contains(pin.getLatLng())) lookAt(place, ZOOM.town);
  }

  function pick({ latitude, longitude }, station = null) {
    setPlace({ latitude, longitude, station });
    onPick({ ...place });
  }

  function goTo(point, zoom, station = null) {
    lookAt(point, zoom);
    pick(point, station);
  }

  const drawing = createFaceDrawing(root, map);
  const stations = createStationLayer(map, (station) => pick(station, station.id));
  const fields = createCoordinateFields(root, {
    onPoint(point) {
      pick(point);
      keepInView();
    },
    onFault: showFault,
  });
  const note = createWeatherNote(root, {
    online,
    nearestStation: stations.nearest,
    onStation: (id) => pick(place, id),
    onDownloaded: onWeatherChanged,
  });
  createPlaceSearch(root, {
    online,
    findStations: stations.find,
    onChoose: (found) => goTo(found, found.kind === "address" ? ZOOM.house : ZOOM.town, found.id),
    onCoordinates: fields.enter,
  });
  addLocateButton(root.querySelector("#place-locate"), (point) => goTo(point, ZOOM.house), showFault);
  addRadiationSwitch(root, map);

  const mark = (position) => (drawing.isDrawing() ? drawing.addCorner(position) : pick(fromMap(position)));
  map.on("click", ({ latlng }) => mark(latlng));
  element.addEventListener("keydown", (event) => {
    if (event.target !== element || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    mark(map.getCenter());
  });
  // Leaflet takes the focus by script on a click, which :focus-visible mistakes for the keyboard.
  element.addEventListener("pointerdown", () => element.classList.add("by-pointer"));
  document.addEventListener("keydown", () => element.classList.remove("by-pointer"), true);
  let isDragged = false;
  pin.on("dragstart", () => (isDragged = true));
  pin.on("dragend", () => {
    isDragged = false;
    pick(fromMap(pin.getLatLng()));
  });
  map.on("moveend", () => place && !isDragged && pin.setLatLng(onMap(map, place)));

  return {
    /** Shows a place that the page chose, as from a link; null shows none. It does not call `onPick`. */
    show(next) {
      const isPoint = Math.abs(next?.latitude) <= 90 && Number.isFinite(next.longitude); // a link may hold anything
      const wanted = isPoint ? { latitude: Number(next.latitude), longitude: next.longitude, station: next.station ?? null } : null;
      if (isCurrent(wanted)) return;
      setPlace(wanted);
      if (place) keepInView();
    },

    showWeather(weather) {
      stations.markUsed(weather?.station);
      note.showWeather(weather);
    },

    /** The server's word on the place. A fault in the coordinate fields stays until they are mended. */
    showError(message) {
      serverFault = message;
      if (message) note.showWeather(null);
      if (message || !root.querySelector("input[aria-invalid]")) showFault(message);
    },

    drawFace: () => drawing.draw(place ? onMap(map, place) : map.getCenter()),
  };
}
