import { byId } from "../lib/dom.js";
import { createBaseMap } from "../map/base-map.js";
import { fromMap } from "../map/wrapping.js";

const ACCENT = getComputedStyle(document.documentElement).getPropertyValue("--accent").trim();
const dot = (position) => L.circleMarker(position, { radius: 7, color: "#fff", weight: 2, fillColor: ACCENT, fillOpacity: 1 });

/** The layers are Folium's, served as a module. */
export async function showCoverage(card) {
  const { default: stations } = await import(card.dataset.module);
  const map = createBaseMap(byId("coverage-map"));
  // A circle has bounds only once it is on a map.
  const places = stations.getLayers().map((layer) => layer.getLatLng());
  if (places.length) map.fitBounds(places, { padding: [30, 30], maxZoom: 8, animate: false });
  stations.on("click", ({ propagatedFrom: { options } }) => options.tags && location.assign(options.tags[0]));
  stations.addTo(map);
}

export function showPlace({ dataset: { latitude, longitude, radiusKm } }) {
  const center = [Number(latitude), Number(longitude)];
  const map = createBaseMap(byId("place-map"), { center, zoom: 7 });
  L.circle(center, { radius: radiusKm * 1000, color: ACCENT, weight: 1, fillOpacity: 0.15 }).addTo(map);
  dot(center).addTo(map);
}

export function pickPlace(element) {
  const map = createBaseMap(element);
  const marker = dot([0, 0]);
  map.on("click", ({ latlng }) => {
    marker.setLatLng(latlng).addTo(map);
    for (const [name, degrees] of Object.entries(fromMap(latlng))) byId(name).value = degrees.toFixed(4);
  });
}
