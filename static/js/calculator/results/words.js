// Figures that several results put into words in the same way.

import { MONTH_NAMES, number, significant } from "../../lib/format.js";

export const MODEL_NAMES = { olmo: "Olmo", perez: "Perez" };
export const MOUNT_NAMES = { fixed: "Fixed", polar: "Polar tracker", two_axis: "Two-axis tracker" };
export const HOURS = Array.from({ length: 24 }, (_, hour) => `${hour}:00`);

/** Three figures: the estimate is no finer than that. */
export const roughly = (value) => (Math.abs(value) < 100 ? number(value) : significant(value, 3));

export const paybackText = (years, horizon) => (years === null ? `over ${horizon}` : number(years, 1));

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

export const hourSpan = (label) => `${label} to ${parseInt(label, 10) + 1}:00`;
export const hourAxis = () => ({ ticks: { callback: (index) => (index % 3 ? null : HOURS[index]) } });
