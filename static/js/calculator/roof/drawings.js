// The house with its panels at their tilt, and the compass that shows where they face.

import { svg } from "../../lib/dom.js";

const RADIAN = Math.PI / 180;
const HOUSE = { width: 112, depth: 118, wall: 46, overhang: 7 };
// Beyond this pitch the roof stays as it is, and the panels rise on a frame.
const STEEPEST_ROOF = 50;
const PANELS = { columns: 4, rows: 2, gap: 0.05 };

/** From the house's axes (across the gable, along the ridge, up) to the picture's. */
const project = ([across, along, up]) => [106 + 0.98 * across - 0.66 * along, 186 - up - 0.08 * across - 0.22 * along];
const pointsOf = (corners) => corners.map((corner) => project(corner).join()).join(" ");
const shape = (kind, ...corners) => svg("polygon", { class: kind, points: pointsOf(corners) });
const line = (kind, ...corners) => svg("polyline", { class: kind, points: pointsOf(corners) });

/** Points on a slope that rises from the eaves, by distance up it and along the ridge. */
const slopeAt =
  (tilt, lift = 0) =>
  (distance, along) => [
    distance * Math.cos(tilt * RADIAN),
    along,
    HOUSE.wall + lift + distance * Math.sin(tilt * RADIAN),
  ];

function panelShapes(tilt, length) {
  const { columns, rows, gap } = PANELS;
  const on = slopeAt(tilt, 2);
  const at = (row, column) =>
    on(length * (0.06 + (0.86 * row) / rows), HOUSE.depth * (0.06 + (0.88 * column) / columns));
  const panels = Array.from({ length: rows * columns }, (_, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    return shape(
      "panel",
      at(row + gap, column + gap),
      at(row + 1, column + gap),
      at(row + 1, column + 1),
      at(row + gap, column + 1),
    );
  });
  const ridge = slopeAt(STEEPEST_ROOF);
  const struts = [0.1, 2, 3.9].map((column) => line("strut", at(1.7, column), ridge(length * 0.8, at(0, column)[1])));
  return tilt > STEEPEST_ROOF ? [...struts, ...panels] : panels;
}

export function drawRoof(picture, tilt) {
  const { width, depth, wall, overhang } = HOUSE;
  const pitch = Math.min(tilt, STEEPEST_ROOF);
  const length = width / 2 / Math.cos(pitch * RADIAN);
  const near = slopeAt(pitch);
  const far = (distance, along) => near(distance, along).with(0, width - near(distance, along)[0]);
  const slope = (kind, on) =>
    shape(kind, on(-overhang, 0), on(length, 0), on(length, depth + 3), on(-overhang, depth + 3));
  const arc = Array.from({ length: 13 }, (_, step) => slopeAt((tilt * step) / 12)(44, 0));
  const angle = [shape("angle", [0, 0, wall], ...arc), line("level", [0, 0, wall], [width * 0.6, 0, wall])];
  const pane = (along) => shape("glass", [0, along, 15], [0, along + 20, 15], [0, along + 20, 33], [0, along, 33]);
  picture.replaceChildren(
    svg("circle", { class: "sun-halo", cx: 26, cy: 42, r: 22 }),
    svg("circle", { class: "sun", cx: 26, cy: 42, r: 14 }),
    svg("ellipse", { class: "ground", cx: 120, cy: 174, rx: 119, ry: 25 }),
    slope("roof far", far),
    shape("wall side", [0, 0, 0], [0, depth, 0], [0, depth, wall], [0, 0, wall]),
    shape("wall", [0, 0, 0], [width, 0, 0], [width, 0, wall], near(length, 0), [0, 0, wall]),
    shape("door", [70, 0, 0], [88, 0, 0], [88, 0, 32], [70, 0, 32]),
    ...[15, 49, 83].map(pane),
    ...(tilt === pitch ? angle : []),
    slope("roof", near),
    line("verge", near(-overhang, 0), near(length, 0), far(-overhang, 0)),
    ...panelShapes(tilt, length),
  );
}

export function drawCompass(picture, azimuth) {
  const turn = (degrees) => `rotate(${degrees})`;
  const tick = (_, index) =>
    svg("line", { class: "tick", y1: -74, y2: index % 3 ? -70 : -65, transform: turn(index * 15) });
  const letter = (text, index) =>
    svg("text", { x: 88 * Math.sin(index * 90 * RADIAN), y: 5 - 88 * Math.cos(index * 90 * RADIAN) }, text);
  const panel = (index) =>
    svg("rect", { class: "panel", x: -26.5 + 13.5 * index, y: -20, width: 12.5, height: 17, rx: 1 });
  picture.replaceChildren(
    svg("circle", { class: "dial", r: 74 }),
    ...Array.from({ length: 24 }, tick),
    ...["N", "E", "S", "W"].map(letter),
    svg(
      "g",
      { transform: turn(azimuth) },
      svg("rect", { class: "roof far", x: -31, y: -23, width: 62, height: 46, rx: 2 }),
      svg("rect", { class: "roof", x: -31, y: -23, width: 62, height: 23, rx: 2 }),
      [0, 1, 2, 3].map(panel),
      svg("path", { class: "needle", d: "M-2-28v-20h-7L0-66l9 18H2v20z" }),
    ),
  );
}
