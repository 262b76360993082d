// The atlas's yearly radiation over the map, with its legend. It is fetched when first switched on.

import { getJson } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { number } from "../lib/format.js";

const OPACITY = 0.6;
// Closer in, one cell of the atlas fills the map and only hides the streets.
const LAST_ZOOM = 10;
const OVERVIEW_ZOOM = 6;

function legendParts(classes, credit) {
  const step = ({ kwh_m2, colour }, index) => {
    const swatch = el("i");
    Object.assign(swatch.style, { background: colour, opacity: OPACITY });
    // A number marks the lower edge of its class, and the first class has none.
    return el("div", {}, swatch, index > 0 && el("span", {}, number(kwh_m2)));
  };
  return [el("div", { class: "legend-steps" }, classes.map(step)), el("p", { class: "help" }, `kWh/m² a year on level ground. ${credit}.`)];
}

export function addRadiationSwitch(root, map) {
  const box = root.querySelector("#radiation-switch");
  const legend = root.querySelector("#radiation-legend");
  const images = L.layerGroup();
  let loading = null;

  async function load() {
    const { image_url, bounds, legend: classes, credit } = await getJson("atlas/layer");
    for (const shift of [-360, 0, 360]) {
      const corners = bounds.map(([latitude, longitude]) => [latitude, longitude + shift]);
      images.addLayer(L.imageOverlay(image_url, corners, { opacity: OPACITY }));
    }
    legend.replaceChildren(...legendParts(classes, credit));
  }

  function sayFailure(error) {
    loading = null;
    legend.replaceChildren(el("p", { class: "error" }, error.message));
  }

  const refresh = () => map[box.checked && map.getZoom() <= LAST_ZOOM ? "addLayer" : "removeLayer"](images);
  map.on("zoomend", refresh);
  box.checked = false; // some browsers restore it on reload
  box.addEventListener("change", () => {
    legend.hidden = !box.checked;
    loading ??= load().catch(sayFailure);
    if (box.checked && map.getZoom() > LAST_ZOOM) map.setZoom(OVERVIEW_ZOOM);
    refresh();
  });
}
