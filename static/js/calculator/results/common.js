// Wording and chart options that several results share.

import { COLOURS } from "../../lib/charts.js";
import { MONTH_NAMES, number, significant } from "../../lib/format.js";

export const MODEL_NAMES = { olmo: "Olmo", perez: "Perez" };
export const MOUNT_NAMES = {
  fixed: "Fixed",
  polar: "Polar tracker",
  two_axis: "Two-axis tracker",
  one_axis: "One-axis tracker",
  vertical_axis: "Vertical-axis tracker",
};

/** Three figures: the estimate is no finer than that. */
export const roughly = (value) => (Math.abs(value) < 100 ? number(value) : significant(value, 3));

export const paybackText = (years, horizon) => (years === null ? `${horizon}+` : number(years, 1));

function dayName(isoDate) {
  const [, month, day] = isoDate.split("-").map(Number);
  return `${day} ${MONTH_NAMES[month - 1]}`;
}

export const periodName = ({ start, end }) => (start === end ? dayName(start) : `${dayName(start)} to ${dayName(end)}`);

/** Chart.js plugin options that name each value with `spell(value)`, and the hovered place with `title(label)`. */
export const tooltips = (spell, title = (label) => label) => ({
  tooltip: {
    callbacks: {
      title: ([first]) => title(first.label),
      label: ({ dataset, parsed }) => `${dataset.label}: ${spell(parsed.y, dataset)}`,
    },
  },
});

export const hourSpan = (label) => `${parseInt(label, 10)}:00 to ${parseInt(label, 10) + 1}:00`;

/** A value axis whose zero line stands out. */
export const aroundZero = (more) => ({
  grid: { color: ({ tick }) => (tick?.value === 0 ? COLOURS.muted : COLOURS.line) },
  ...more,
});
