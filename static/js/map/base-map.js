// The map that every page starts from. templates/map.html renders its element and loads Leaflet.

import { outlineLayer } from "./outlines.js";
import { townLabels } from "./town-labels.js";

const MAX_ZOOM = 21;
const TILE_CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
const TILE_PATIENCE_MS = 2500;

/** `options` are Leaflet's. Nothing is fetched before the map scrolls into sight. */
export function createBaseMap(element, options = {}) {
  const { latitude, longitude, zoom } = element.dataset;
  const map = L.map(element, {
    center: [Number(latitude), Number(longitude)],
    zoom: Number(zoom),
    minZoom: 1,
    maxZoom: MAX_ZOOM,
    maxBounds: [[-90, -Infinity], [90, Infinity]],
    worldCopyJump: true,
    keyboardPanDelta: 20,
    scrollWheelZoom: false,
    ...options,
  });
  map.attributionControl.setPrefix(false);
  L.control.scale({ imperial: false }).addTo(map);
  // The wheel scrolls the page until the visitor has turned to the map, and again once they have clicked a point.
  map.on("focus dragstart", () => map.scrollWheelZoom.enable());
  map.on("blur click", () => map.scrollWheelZoom.disable());
  new ResizeObserver(() => map.invalidateSize()).observe(element);

  const sight = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    sight.disconnect();
    addBackground(map, element.dataset);
  });
  sight.observe(element);
  return map;
}

/** Street tiles where the server allows them and they arrive; our own outlines and towns otherwise. */
function addBackground(map, { tileUrl, coarseOutlines, fineOutlines }) {
  const ownMap = L.layerGroup([outlineLayer(coarseOutlines, fineOutlines), townLabels(map)]);
  const useOwnMap = (isUsed) => {
    map.getContainer().classList.toggle("no-streets", isUsed);
    map[isUsed ? "addLayer" : "removeLayer"](ownMap);
  };
  if (!tileUrl) return useOwnMap(true);

  const tiles = L.tileLayer(tileUrl, {
    attribution: TILE_CREDIT,
    maxNativeZoom: 19,
    maxZoom: MAX_ZOOM,
    zIndex: 2,
    // The tile policy: send a Referer, and fetch only what the visitor comes to look at.
    referrerPolicy: "strict-origin-when-cross-origin",
    updateWhenIdle: true,
    updateWhenZooming: false,
  });
  let anyArrived = false;
  let patience;
  const judge = () => useOwnMap(!anyArrived);
  tiles.on("loading", () => {
    anyArrived = false;
    clearTimeout(patience);
    patience = setTimeout(judge, TILE_PATIENCE_MS);
  });
  tiles.on("tileload", () => (anyArrived = true));
  tiles.on("load", judge);
  tiles.addTo(map);
}
