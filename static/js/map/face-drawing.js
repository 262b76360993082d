// Outlining a roof face on the map, by pointer or keyboard.

import { el } from "../lib/dom.js";
import { direction, withUnit } from "../lib/format.js";
import { measureFace } from "./face-geometry.js";

const ZOOM = 20;
const SMALLEST_M2 = 1;
const LARGEST_M2 = 1_000_000;
const SAME_CORNER_PIXELS = 6;
const STEPS = [
  "Mark one end of the face's lower edge, where the gutter runs.",
  "Now mark the other end of the lower edge.",
  "Mark the remaining corners, going round the face.",
];
const NO_STREETS = " This map has no buildings, so go by the lengths shown.";

function judge(corners) {
  if (corners.length < STEPS.length) return { text: STEPS[corners.length] };
  const { crossesItself, ...face } = measureFace(corners);
  if (crossesItself) return { text: "The outline crosses itself. Drag a corner, or undo." };
  if (face.ground_area_m2 < SMALLEST_M2) return { text: "That is too small for a panel. Drag a corner, or add another." };
  if (face.ground_area_m2 > LARGEST_M2) return { text: "That is too large for a roof. Zoom in and draw it again." };
  const area = withUnit(face.ground_area_m2, "m²", 1);
  return { face, text: `${area} seen from above, facing ${direction(face.azimuth)} (${face.azimuth}°). Add or drag corners, or use it.` };
}

function outline(map, corners) {
  const ends = corners.length > 2 ? [...corners.slice(1), corners[0]] : corners.slice(1);
  const lengths = ends.map((end, index) => {
    const html = el("span", {}, withUnit(map.distance(corners[index], end), "m", 1));
    const icon = L.divIcon({ className: "side-length", html, iconSize: [0, 0] });
    return L.marker(L.latLngBounds(corners[index], end).getCenter(), { icon, interactive: false, keyboard: false });
  });
  return [
    L.polygon(corners, { className: "face-outline", interactive: false }),
    L.polyline(corners.slice(0, 2), { className: "face-eaves", interactive: false }),
    ...lengths,
  ];
}

/** `draw(centre)` resolves to {ground_area_m2, azimuth}, or null if cancelled. Meanwhile `addCorner` takes the clicks. */
export function createFaceDrawing(root, map) {
  const [tools, status, use, undo, cancel] = ["tools", "status", "use", "undo", "cancel"].map((id) => root.querySelector(`#face-${id}`));
  const shapes = L.layerGroup().addTo(map);
  const handles = [];
  let finish = null;
  let face = null;

  function refresh() {
    const corners = handles.map((handle) => handle.getLatLng());
    const verdict = judge(corners);
    face = verdict.face;
    status.textContent = verdict.text + (!face && map.getContainer().matches(".no-streets") ? NO_STREETS : "");
    use.disabled = !face;
    shapes.clearLayers();
    if (corners.length > 1) for (const shape of outline(map, corners)) shapes.addLayer(shape);
  }

  function addCorner(position) {
    const pixelsTo = (handle) => map.project(handle.getLatLng()).distanceTo(map.project(position));
    if (handles.some((handle) => pixelsTo(handle) < SAME_CORNER_PIXELS)) return;
    const icon = L.divIcon({ className: "face-corner", iconSize: [18, 18] });
    handles.push(L.marker(position, { icon, draggable: true, keyboard: false }).on("drag", refresh).addTo(map));
    refresh();
  }

  function removeCorner() {
    handles.pop()?.remove();
    refresh();
  }

  function setDrawing(isDrawing) {
    tools.hidden = !isDrawing;
    root.classList.toggle("drawing", isDrawing);
    map.doubleClickZoom[isDrawing ? "disable" : "enable"]();
    for (const handle of handles.splice(0)) handle.remove();
    refresh();
  }

  function draw(centre) {
    finish?.(null);
    const cameFrom = document.activeElement;
    const zoomBefore = map.getZoom();
    setDrawing(true);
    map.setView(centre, ZOOM, { animate: false });
    tools.parentElement.scrollIntoView({ block: "center" });
    map.getContainer().focus({ preventScroll: true });
    return new Promise((resolve) => {
      finish = (result) => {
        finish = null;
        setDrawing(false);
        map.setZoom(zoomBefore, { animate: false });
        cameFrom.focus();
        resolve(result);
      };
    });
  }

  use.addEventListener("click", () => finish(face));
  undo.addEventListener("click", removeCorner);
  cancel.addEventListener("click", () => finish(null));
  // In the capture phase, because Leaflet keeps Escape to itself.
  tools.parentElement.addEventListener("keydown", ({ key }) => {
    if (finish && key === "Escape") finish(null);
    if (finish && key === "Backspace") removeCorner();
  }, true);

  return { draw, addCorner, isDrawing: () => Boolean(finish) };
}
