// The sunlight of every tilt and direction as a contour map, on which a click sets the roof.

import { el } from "../../lib/dom.js";
import { direction, percent } from "../../lib/format.js";
import { clamp, onDrag, turned } from "./dragging.js";

/** Each band starts at this share of the best plane's sunlight. */
const BANDS = [
  [0, "#e7ebec"],
  [0.5, "#eeece0"],
  [0.6, "#f8edcc"],
  [0.7, "#fbe2ab"],
  [0.8, "#f9d07d"],
  [0.9, "#f6bb4d"],
  [0.95, "#f2a324"],
  [0.99, "#e4840f"],
].map(([share, colour]) => ({ share, colour }));
const KEY_STEPS = { ArrowLeft: [0, -5], ArrowRight: [0, 5], ArrowUp: [5, 0], ArrowDown: [-5, 0] };
const ADVICE = "Sunlight against the best plane (◆). Click to try another roof.";

/** Between the grid's four nearest planes. */
function shareAt({ tilts, azimuths, poa_kwh_m2: grid, best }, tilt, azimuth) {
  const [row, column] = [tilt / tilts[1], turned(azimuth) / azimuths[1]];
  const [below, left] = [Math.min(Math.floor(row), tilts.length - 2), Math.floor(column)];
  const across = (values) => values[left] + (column - left) * (values[(left + 1) % azimuths.length] - values[left]);
  const value = across(grid[below]) + (row - below) * (across(grid[below + 1]) - across(grid[below]));
  return best.poa_kwh_m2 ? value / best.poa_kwh_m2 : 0;
}

function paint(canvas, planes, leftEdge) {
  const { width, height } = canvas;
  const context = canvas.getContext("2d");
  const bandAt = (x, y) => {
    const share = shareAt(planes, 90 * (1 - (y + 0.5) / height), leftEdge + (360 * (x + 0.5)) / width);
    return BANDS.findLast((band) => share >= band.share) ?? BANDS[0];
  };
  for (let y = 0; y < height; y += 1) {
    for (let x = 0, last = null; x < width; x += 1) {
      const band = bandAt(x, y);
      if (band === last) continue;
      context.fillStyle = (last = band).colour;
      context.fillRect(x, y, width, 1);
    }
  }
}

/** `chosen()` gives the roof's plane and `onChoose({tilt, azimuth})` sets it. The sunny side is in the middle. */
export function createHeatMap(figure, { chosen, onChoose, sunnySide }) {
  const field = figure.querySelector(".heat-field");
  const caption = figure.querySelector("figcaption");
  let planes = null;
  let leftEdge = 0;

  const planeAt = ({ x, y }) => ({
    tilt: Math.round(90 * clamp(1 - y / field.clientHeight, 0, 1)),
    azimuth: turned(Math.round(leftEdge + 359 * clamp(x / field.clientWidth, 0, 1))),
  });

  function mark(selector, { tilt, azimuth }) {
    const { style } = field.querySelector(selector);
    style.left = `${turned(azimuth - leftEdge) / 3.6}%`;
    style.bottom = `${clamp(tilt, 0, 90) / 0.9}%`;
  }

  onDrag(field, (point) => onChoose(planeAt(point)));
  field.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    if (!planes) return;
    const { tilt, azimuth } = planeAt({ x: offsetX, y: offsetY });
    const share = percent(100 * shareAt(planes, tilt, azimuth));
    caption.textContent = `Tilt ${tilt}°, facing ${direction(azimuth)} (${azimuth}°): ${share} of the best plane’s sunlight.`;
  });
  field.addEventListener("pointerleave", () => (caption.textContent = ADVICE));
  field.addEventListener("keydown", (event) => {
    if (!KEY_STEPS[event.key]) return;
    event.preventDefault();
    const [up, right] = KEY_STEPS[event.key];
    onChoose({ tilt: clamp(chosen().tilt + up, 0, 90), azimuth: turned(chosen().azimuth + right) });
  });

  caption.textContent = ADVICE;
  for (const { share, colour } of BANDS) {
    const swatch = el("li", {}, share ? `${Math.round(100 * share)}` : "%");
    swatch.style.borderColor = colour;
    figure.querySelector(".heat-legend").append(swatch);
  }

  const showChosen = () => mark(".heat-chosen", chosen());
  return {
    showChosen,
    show(next) {
      planes = next;
      leftEdge = sunnySide() - 180;
      paint(field.querySelector("canvas"), planes, leftEdge);
      const names = [0, 90, 180, 270, 360].map((degrees) => el("li", {}, direction(turned(leftEdge + degrees))));
      figure.querySelector(".heat-directions").replaceChildren(...names);
      mark(".heat-best", planes.best);
      showChosen();
    },
  };
}
