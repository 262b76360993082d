// Coordinates as people type and paste them: 59.437, 24.754 · 59,437 24,754 · 59°26′13″N 24°45′14″E · a map's link.

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])? ?([+-])? ?${NUMBER}(?:(?: ?[°:] ?| )${NUMBER}(?:(?: ?[':] ?| )${NUMBER} ?"?| ?'?)| ?°?) ?([NSEW])?$`,
);
const DECIMAL = String.raw`(-?\d+(?:\.\d+)?)`;
// Google's pin, OpenStreetMap's pin, and then the middle of their views, a query, or a geo: address.
const LINKS = [`!3d${DECIMAL}!4d`, `mlat=${DECIMAL}&mlon=`, String.raw`map=[\d.]+/${DECIMAL}/`, `(?:@|=|geo:)${DECIMAL}(?:,|%2C)`].map(
  (start) => new RegExp(start + DECIMAL, "i"),
);
const MAX_LENGTH = 100;

function tidy(text) {
  const plain = text
    .toUpperCase()
    .replace(/\b(LAT(ITUDE)?|LONG?(ITUDE)?|LNG)\b\s*[:=]?|[()[\]]/g, " ")
    .replace(/\b(NORTH|SOUTH|EAST|WEST)\b/g, (word) => word[0])
    .replace(/[−–—]/g, "-")
    .replace(/[º˚]|DEG/g, "°")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/\s+/g, " ")
    .trim();
  // Beside a decimal point a comma separates; otherwise one between digits is the decimal mark.
  return plain.includes(".") ? plain : plain.replace(/(\d+),(\d+)/g, "$1.$2");
}

function readAngle(text) {
  const match = ANGLE.exec(text.trim());
  if (!match) return null;
  const [, before, sign, ...rest] = match;
  const after = rest.pop();
  const parts = rest.filter(Boolean);
  const letter = before ?? after;
  const isSound = parts.slice(0, -1).every((part) => !part.includes(".")) && parts.slice(1).every((part) => part < 60);
  if (!isSound || (before && after) || (sign === "-" && "NE".includes(letter))) return null;
  const size = parts.reduce((sum, part, index) => sum + part / 60 ** index, 0);
  return {
    degrees: Number((sign === "-" || "SW".includes(letter) ? -size : size).toFixed(6)),
    axis: letter && ("NS".includes(letter) ? "latitude" : "longitude"),
    form: `${parts.length} ${Boolean(before)} ${Boolean(after)}`,
  };
}

/** One coordinate as {degrees, axis}, where a compass letter tells the axis; null if it is none. */
export const parseAngle = (text) => (text.length > MAX_LENGTH ? null : readAngle(tidy(text)));

/** Two coordinates as {latitude, longitude}, in any range; null if the text is not clearly a pair. */
export function parsePair(text) {
  const link = /^\s*(https?|geo):/i.test(text) && LINKS.map((pattern) => pattern.exec(text)).find(Boolean);
  if (link) return { latitude: Number(link[1]), longitude: Number(link[2]) };
  if (text.length > MAX_LENGTH) return null;

  const plain = tidy(text);
  const readings = [...plain.matchAll(/ ?[,;/] ?| |(?<=[NSEW"'°])(?=[\d-])|(?<=[\d"'°])(?=[NSEW])/g)]
    .map((gap) => [plain.slice(0, gap.index), plain.slice(gap.index + gap[0].length)].map(readAngle))
    .filter(([first, second]) => first && second && !(first.axis && first.axis === second.axis));
  // "59 26 24 45" can be cut in three places; people write both halves alike.
  const reading = readings.length === 1 ? readings[0] : readings.find(([first, second]) => first.form === second.form);
  if (!reading) return null;
  const [first, second] = reading[0].axis === "longitude" || reading[1].axis === "latitude" ? reading.reverse() : reading;
  return { latitude: first.degrees, longitude: second.degrees };
}
