// The sky seen from above: north is up, the zenith is in the middle and the horizon is the rim.

import { svg } from "../lib/dom.js";

const RIM = 172;
const SEASONS = ["June", "Equinox", "December"];

function position(altitude, azimuth, outwards = 0) {
  const [radius, angle] = [RIM * (1 - altitude / 90) + outwards, (azimuth * Math.PI) / 180];
  return { x: Number((radius * Math.sin(angle)).toFixed(1)), y: Number((-radius * Math.cos(angle)).toFixed(1)) };
}

const circle = (kind, r, { x, y } = { x: 0, y: 0 }) => svg("circle", { class: kind, r, cx: x, cy: y });
const text = (kind, at, words) => svg("text", { class: kind, ...at }, words);
const stepOf = (path, step, outwards) => position(path.altitude[step], path.azimuth[step], outwards);

function track(kind, path) {
  const moves = path.altitude.map((altitude, step) => {
    const { x, y } = stepOf(path, step);
    return altitude < -1 ? "" : `${path.altitude[step - 1] >= -1 ? "L" : "M"}${x} ${y}`;
  });
  return svg("path", { class: kind, d: moves.join("") });
}

const noonOf = (path) => stepOf(path, path.altitude.indexOf(Math.max(...path.altitude)));

/** Above its path, unless the day's own path and hours are in the way there. */
function seasonName(season, index, today) {
  const y = noonOf(season).y;
  const below = y - noonOf(today).y;
  return Math.max(...season.altitude) > 0 && text("season-name", { x: 0, y: below > 10 && below < 38 ? y + 11 : y - 13 }, SEASONS[index]);
}

function hourMarks(path, clockHours) {
  return clockHours.flatMap((hour, step) => {
    if (hour % 1 || hour === 24 || path.altitude[step] < 0) return [];
    const at = stepOf(path, step);
    return [circle("hour", 2.5, at), hour % 2 === 0 && text("hour-name", { x: at.x, y: at.y + 13 }, hour)];
  });
}

/** `step` is the place in `clock_hours` at which the sun is drawn. */
export function drawSunPath(root, { path, seasons, clock_hours }, step) {
  const spoke = (azimuth) => svg("path", { class: "grid", d: `M0 0L${Object.values(position(0, azimuth)).join(" ")}` });
  const awayFromSun = noonOf(seasons[1]).y > 0 ? 15 : 165;
  const parts = [
    circle("dome", RIM),
    [0, 30, 60].map((altitude) => circle("grid", RIM * (1 - altitude / 90))),
    Array.from({ length: 12 }, (_, index) => spoke(30 * index)),
    [30, 60].map((altitude) => text("", position(altitude, awayFromSun), `${altitude}°`)),
    [..."NESW"].map((letter, index) => text("compass", position(0, 90 * index, 19), letter)),
    seasons.map((season) => track("season", season)),
    seasons.map((season, index) => seasonName(season, index, path)),
    track("today", path),
    hourMarks(path, clock_hours),
    path.altitude[step] >= 0 && circle("sun", 7, stepOf(path, step)),
  ];
  root.replaceChildren(svg("g", {}, ...parts));
}
