// Numbers as people type them: 0,25 and 0.25, 1 200, 1'200, 1.200,50 and 1,200.50.

const PLAIN = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d*))?$/;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const tidy = (text) => text.trim().replace(/\s+/g, " ").replace(/[−–]/g, "-").replace(/’/g, "'");

/** Whether the text, like 3.500 or 3,500, is three and a half to some and thousands to others. */
export const isAmbiguous = (text) => AMBIGUOUS.test(tidy(text));

/** Null for a blank and NaN for what is no number. An ambiguous text is a decimal unless `thousands` is set. */
export function parseNumber(text, { thousands = false } = {}) {
  const typed = tidy(text);
  if (!typed) return null;
  if (PLAIN.test(typed) && !(thousands && isAmbiguous(typed))) {
    const value = Number(typed.replace(",", "."));
    return Number.isFinite(value) ? value : NaN;
  }
  const grouped = GROUPED.exec(typed);
  return grouped ? Number(`${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? ""}`) : NaN;
}
