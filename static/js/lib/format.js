// Figures for reading. A missing value (null) prints as a dash.

const LOCALE = "en";
const MISSING = "–";
const COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

export const MONTH_NAMES = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];
export const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3));

// Making a formatter takes far longer than using one.
const formatters = new Map();

function format(value, options) {
  if (!Number.isFinite(value)) return MISSING;
  const key = JSON.stringify(options);
  if (!formatters.has(key)) formatters.set(key, new Intl.NumberFormat(LOCALE, { signDisplay: "negative", ...options }));
  return formatters.get(key).format(value).replace("-", "−");
}

const fixed = (digits) => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });

export const number = (value, digits = 0) => format(value, fixed(digits));
export const signed = (value, digits = 0) => format(value, { ...fixed(digits), signDisplay: "exceptZero" });
export const significant = (value, digits = 3) => format(value, { maximumSignificantDigits: digits });
export const money = (value, currency, digits = 0) => format(value, { style: "currency", currency, ...fixed(digits) });
export const withUnit = (value, unit, digits = 0) =>
  Number.isFinite(value) ? `${number(value, digits)}\u00a0${unit}` : MISSING;
export const percent = (value, digits = 0) => withUnit(value, "%", digits);
export const count = (value, noun) => `${number(value)}\u00a0${noun}${value === 1 ? "" : "s"}`;

/** The compass point nearest to an azimuth, such as "south-west". */
export const direction = (azimuth) => COMPASS[Math.round(azimuth / 45) % 8];

/** Day 1 to 365 as "21 June". */
export function dayOfYear(day) {
  const date = new Date(Date.UTC(2025, 0, day));
  return `${date.getUTCDate()} ${MONTH_NAMES[date.getUTCMonth()]}`;
}
