// Weather stations on the map. Only those in view have a marker, which keeps the tab order short.

import { getJson } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { onMap } from "./wrapping.js";

const MAX_MARKERS = 400;
const MAX_FOUND = 3;

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function createStationLayer(map, onChoose) {
  const markers = new Map();
  let stations = [];
  let usedId = null;

  function markerFor(station) {
    const icon = L.divIcon({ className: "station-marker", html: el("span", { class: "station-dot" }), iconSize: [24, 24] });
    const marker = L.marker(onMap(map, station), { icon, autoPanOnFocus: false }).addTo(map);
    marker.getElement().setAttribute("aria-label", `Weather station ${station.name}`);
    marker.bindTooltip(el("span", {}, station.name), { direction: "top", offset: [0, -8] });
    marker.on("click", () => onChoose(station));
    return marker.on("keydown", ({ originalEvent }) => {
      if (!["Enter", " "].includes(originalEvent.key)) return;
      originalEvent.preventDefault();
      onChoose(station);
    });
  }

  function refresh() {
    const view = map.getBounds();
    const inView = new Set(stations.filter((station) => view.contains(onMap(map, station))).slice(0, MAX_MARKERS));
    for (const [station, marker] of markers) {
      if (inView.has(station)) continue;
      marker.remove();
      markers.delete(station);
    }
    for (const station of inView) {
      if (!markers.has(station)) markers.set(station, markerFor(station));
      markers.get(station).setLatLng(onMap(map, station)).getElement().classList.toggle("used", station.id === usedId);
    }
  }

  map.on("moveend", refresh);
  // Without the list the map still works, and the estimate finds a station by itself.
  const loaded = getJson("stations").then((answer) => (stations = answer.stations), () => []).then(refresh);

  return {
    markUsed(id) {
      usedId = id;
      refresh();
    },

    /** As options for the search box. */
    find: (text) =>
      stations
        .filter((station) => plain(station.name).includes(plain(text)))
        .slice(0, MAX_FOUND)
        .map((station) => ({ ...station, kind: "station", detail: "Weather station" })),

    /** {station, km}, or undefined if there are no stations. */
    async nearest({ latitude, longitude }) {
      await loaded;
      const kmTo = (station) => map.distance([latitude, longitude], [station.latitude, station.longitude]) / 1000;
      return stations.map((station) => ({ station, km: kmTo(station) })).sort((a, b) => a.km - b.km)[0];
    },
  };
}
