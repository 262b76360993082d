// The skyline: drawn over the sun's paths, typed, loaded from a file, or made of obstacles.

import { latestOnly, postFile, postJson } from "../../lib/api.js";
import { COLOURS, axis, drawChart, faded, series } from "../../lib/charts.js";
import { byId } from "../../lib/dom.js";
import { direction, percent } from "../../lib/format.js";
import { whenInSight } from "../lazy.js";
import { clamp, onDrag, turned } from "./dragging.js";

const DRAWN_HEIGHTS = 48;
const PATH_COLOURS = [COLOURS.sun, COLOURS.clay, COLOURS.sky];

/** The same skyline in enough heights to draw on. */
function refined(heights) {
  if (heights.length >= DRAWN_HEIGHTS) return [...heights];
  const known = heights.length ? heights : [0];
  const split = Math.ceil(DRAWN_HEIGHTS / known.length);
  const between = (height, index) =>
    Array.from({ length: split }, (_, step) => height + ((known[(index + 1) % known.length] - height) * step) / split);
  return known.flatMap(between).map((height) => Math.round(10 * height) / 10);
}

/** A path that crosses the chart's edge is broken there. */
function pathPoints({ azimuth, elevation }, leftEdge) {
  const points = azimuth.map((degrees, index) => ({ x: turned(degrees - leftEdge), y: elevation[index] }));
  const jumps = (point, index) => index > 0 && Math.abs(point.x - points[index - 1].x) > 170;
  return points.flatMap((point, index) => (jumps(point, index) ? [{ x: point.x, y: null }, point] : point));
}

function skylineChart({ heights, sun_paths: paths }, leftEdge) {
  const skyline = Array.from({ length: 361 }, (_, x) => ({ x, y: heights[turned(x + leftEdge)] }));
  const initials = (x) =>
    direction(turned(x + leftEdge))
      .replace(/(\w)\w+-?/g, "$1")
      .toUpperCase();
  return {
    type: "line",
    data: {
      datasets: [
        series("Your skyline", skyline, COLOURS.accent, { fill: true, backgroundColor: faded(COLOURS.accent, 0.35) }),
        ...paths.map((path, index) => series(path.label, pathPoints(path, leftEdge), PATH_COLOURS[index])),
      ],
    },
    options: {
      events: [],
      scales: {
        x: { type: "linear", min: 0, max: 360, ticks: { stepSize: 45, callback: initials } },
        y: axis("Height above level", { min: 0, max: 90, ticks: { stepSize: 15, callback: (y) => `${y}°` } }),
      },
    },
  };
}

export function createShade(design, sunnySide) {
  const canvas = byId("horizon-chart");
  const showError = (error) => (byId("horizon-error").textContent = error?.message ?? "");
  const leftEdge = () => sunnySide() - 180;
  let chart = null;
  let last = null;

  const ask = latestOnly(
    (request) => postJson("skyline", request),
    (skyline) => (chart = drawChart(canvas, skylineChart(skyline, leftEdge()))),
    // The estimate refuses the same horizon, and its errors stand beside their fields.
    (error) => error.status !== 422 && showError(error),
  );
  const update = () =>
    whenInSight(canvas.parentElement, () => {
      if (design.given("location")) ask({ location: design.given("location"), horizon: design.given("horizon") });
    });
  design.watch("horizon", update);
  design.watch("location", update);

  onDrag(canvas, ({ x, y }, isFirst) => {
    if (!chart || (isFirst && y > chart.chartArea.bottom + 10)) return;
    const heights = refined(design.given("horizon.heights") ?? []);
    const point = {
      place: Math.round(((clamp(chart.scales.x.getValueForPixel(x), 0, 360) + leftEdge()) / 360) * heights.length),
      height: clamp(chart.scales.y.getValueForPixel(y), 0, 90),
    };
    // A quick hand skips places, so join this point to the last.
    const from = (!isFirst && last) || point;
    const steps = Math.abs(point.place - from.place);
    for (let step = 0; step <= steps; step += 1) {
      const place = point.place + step * Math.sign(from.place - point.place);
      const height = point.height + ((from.height - point.height) * step) / (steps || 1);
      heights[(place + heights.length) % heights.length] = Math.round(height);
    }
    last = point;
    design.change({ "horizon.heights": heights });
  });

  byId("horizon-file").addEventListener("change", async ({ target }) => {
    const [file] = target.files;
    target.value = "";
    try {
      design.change({ "horizon.heights": (await postFile("horizon", file)).heights });
      showError(null);
    } catch (error) {
      showError(error);
    }
  });
  byId("clear-horizon").addEventListener("click", () => {
    showError(null);
    design.change({ horizon: null });
  });

  return (answer) => {
    const shade = answer.losses.find((step) => step.code === "shade");
    byId("shade-loss").textContent = shade ? `Shade takes ${percent(-shade.percent, 1)} of the year’s sunlight.` : "";
  };
}
