// Names of towns for the map without street tiles: as many as fit without touching, largest first.

import { getJson, latestOnly } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { onMap } from "./wrapping.js";

const CREDIT = '<a href="https://www.geonames.org/" target="_blank">GeoNames</a>';
const CITY_POPULATION = 200_000;
const LETTER_WIDTH = 7;
const CLEARANCE = { x: 14, y: 13 };

function viewOf(map) {
  const view = map.wrapLatLngBounds(map.getBounds());
  return {
    south: Math.max(-90, view.getSouth()),
    west: Math.max(-540, view.getWest()),
    north: Math.min(90, view.getNorth()),
    east: Math.min(540, view.getEast()),
  };
}

function withRoom(map, towns) {
  const taken = [];
  return towns.filter((town) => {
    const dot = map.latLngToContainerPoint(onMap(map, town));
    const box = L.bounds(dot.subtract(CLEARANCE), dot.add(CLEARANCE).add([town.name.length * LETTER_WIDTH, 0]));
    return !taken.some((other) => other.overlaps(box)) && taken.push(box);
  });
}

function label(map, town) {
  const icon = L.divIcon({
    className: `town-label ${town.population >= CITY_POPULATION ? "city" : ""}`,
    html: el("span", { "aria-hidden": "true" }, town.name),
    iconSize: [6, 6],
  });
  // The shadow pane lies above overlays and below every marker.
  return L.marker(onMap(map, town), { icon, interactive: false, keyboard: false, pane: "shadowPane" });
}

export function townLabels(map) {
  const labels = L.layerGroup([], { attribution: CREDIT });

  function show({ places }) {
    labels.clearLayers();
    for (const town of withRoom(map, places)) labels.addLayer(label(map, town));
  }

  // After a failure the old names stay, and the next move asks again.
  const ask = latestOnly((view) => getJson("places/in-view", view), show, () => {});
  const refresh = () => ask(viewOf(map));
  labels.on("add", () => {
    map.on("moveend", refresh);
    refresh();
  });
  labels.on("remove", () => map.off("moveend", refresh));
  return labels;
}
