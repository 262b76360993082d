// How each `data-kind` of control is read and written. `read` gives {value, note} or {fault}; null is a blank.

import { isAmbiguous, parseNumber } from "../../lib/numbers.js";

const spell = (value) => (typeof value === "number" ? String(Number(value.toPrecision(12))) : String(value ?? ""));
const scaleOf = (input) => Number(input.dataset.scale ?? 1);
const siblingsOf = (box) => [...box.closest("fieldset").querySelectorAll("input")];

export const KINDS = {
  number: {
    isTyped: true,
    read(input) {
      const typed = parseNumber(input.value, { thousands: "large" in input.dataset });
      if (Number.isNaN(typed)) return { fault: "Type a number without its unit, such as 12 or 0.25." };
      if (typed === null) return { value: "blank" in input.dataset ? Number(input.dataset.blank) : null };
      return { value: typed / scaleOf(input), note: isAmbiguous(input.value) && `Read as ${typed}.` };
    },
    write(input, value, standard) {
      const scaled = (figure) => spell(typeof figure === "number" ? figure * scaleOf(input) : figure);
      input.value = scaled(value);
      if (standard !== null) input.placeholder = scaled(standard);
    },
  },

  numbers: {
    isTyped: true,
    read(input) {
      // A comma separates unless something else does: "5, 10" and "5,10,15" are lists, and "5,5 10" has a decimal.
      const text = input.value.trim();
      const words = text.split(/[\s;]/.test(text) ? /,?[\s;]+/ : ",").filter(Boolean);
      const values = words.map((word) => parseNumber(word));
      const bad = values.findIndex(Number.isNaN);
      return bad < 0
        ? { value: values.length ? values : null }
        : { fault: `“${words[bad].slice(0, 20)}” is not a number.` };
    },
    write: (input, values) => (input.value = (values ?? []).map(spell).join(" ")),
  },

  range: {
    read: (input) => ({ value: input.valueAsNumber }),
    write: (input, value) => (input.value = value),
  },

  text: {
    read: (select) => ({ value: select.value || null }),
    write(select, value) {
      // A link may hold a choice that the API knows and the page does not offer.
      const text = spell(value);
      if (![...select.options].some((option) => option.value === text))
        select.add(new Option(text || "Automatic", text));
      select.value = text;
    },
  },

  flag: {
    read: (box) => ({ value: box.checked }),
    write: (box, value) => (box.checked = Boolean(value)),
  },

  part: {
    hasNoDefault: true,
    read: (box) => ({ value: box.checked ? JSON.parse(box.dataset.start) : null }),
    write: (box, value) => (box.checked = value !== null),
  },

  /** One of a fieldset's checkboxes, which together give a list. Null is all of them. */
  subset: {
    read(box) {
      const ticked = siblingsOf(box).filter((sibling) => sibling.checked);
      if (!ticked.length) return { fault: "Tick at least one." };
      return {
        value: ticked.length === siblingsOf(box).length ? null : ticked.map((sibling) => Number(sibling.value)),
      };
    },
    write: (box, values) => (box.checked = !Array.isArray(values) || values.includes(Number(box.value))),
  },
};
