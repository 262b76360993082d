// One date at one place: the sun's times and path, a cloudless day, air mass and the equation of time.

import { postJson } from "../lib/api.js";
import { COLOURS, faded, series } from "../lib/charts.js";
import { byId, showFacts, showFigures } from "../lib/dom.js";
import { direction, number, signed, withUnit } from "../lib/format.js";
import { chosen, livePanel, onChoice, onInput, showSliderValue } from "./controls.js";
import { byDay, clock, clockAxis, dots, pairs, plot, valueAxis, yearAxis } from "./plots.js";
import { drawSunPath } from "./sun-path.js";

const MOUNTS = { fixed: "Fixed", polar: "Polar axis", two_axis: "Two axes" };
const PARTS = [["reflected_w_m2", "Reflected", COLOURS.clay], ["diffuse_w_m2", "Diffuse", COLOURS.sky], ["beam_w_m2", "Beam", COLOURS.sun]];
const FORMULAS = [["lamm", "Lamm", COLOURS.accent], ["woolf", "Woolf", COLOURS.sun], ["short", "Short form", COLOURS.sky]];
const POLAR = { day: "Polar day: the sun does not set on this date.", night: "Polar night: the sun does not rise on this date." };

const degrees = (value) => `${number(value, 1)}°`;
const duration = (hours) => `${clock(hours).replace(/^0/, "").replace(":", " h ")} min`;

function showTimes({ times, zone, utc_offset_hours, path }) {
  const moment = (label, iso, note) => {
    if (!iso) return { label, value: "None" };
    const [hours, minutes, seconds] = iso.slice(11, 19).split(":").map(Number);
    const otherDay = iso.slice(0, 10) > path.date ? "the next day" : "the day before";
    return { label, value: clock(hours + minutes / 60 + seconds / 3600), note: iso.startsWith(path.date) ? note : otherDay };
  };
  const offset = `UTC${utc_offset_hours < 0 ? "−" : "+"}${clock(Math.abs(utc_offset_hours))}`;
  showFigures(byId("day-figures"), [
    moment("Sunrise", times.sunrise, zone.startsWith("Etc/") ? "ship's time" : zone.replaceAll("_", " ")),
    moment("Solar noon", times.solar_noon, offset),
    moment("Sunset", times.sunset),
    { label: "Day length", value: duration(times.day_length_hours) },
    { label: "Sun at noon", value: degrees(times.noon_altitude), note: times.noon_air_mass && `air mass ${number(times.noon_air_mass, 2)}` },
  ]);
  byId("polar-note").textContent = POLAR[times.polar] ?? "";
}

function showMoment(day) {
  const step = Number(byId("hour").value);
  showSliderValue(byId("hour"), clock(day.clock_hours[step]));
  drawSunPath(byId("sun-path"), day, step);
  showFigures(byId("moment-figures"), [
    { label: "Altitude", value: degrees(day.path.altitude[step]) },
    { label: "Azimuth", value: degrees(day.path.azimuth[step]), note: direction(day.path.azimuth[step]) },
    { label: "Air mass", value: number(day.air_mass[step], 2) },
  ]);
}

function showClearDay({ clear_sky, clock_hours }) {
  const total = (light) => clock_hours.map((_, step) => PARTS.reduce((sum, [key]) => sum + light[key][step], 0));
  const mount = chosen("mount");
  const datasets = PARTS.map(([key, label, colour], index) =>
    series(label, pairs(clock_hours, clear_sky[mount][key]), colour, { backgroundColor: faded(colour, 0.55), fill: index ? "-1" : "origin", borderWidth: 1.5 }),
  );
  for (const [other, borderDash] of [["fixed", []], ["polar", [2, 3]], ["two_axis", [7, 4]]].filter(([name]) => name !== mount)) {
    const look = { stack: other, borderWidth: 1.2, borderDash, backgroundColor: "transparent" };
    datasets.push(series(`${MOUNTS[other]}, total`, pairs(clock_hours, total(clear_sky[other])), COLOURS.muted, look));
  }
  plot(byId("clear-chart"), datasets, { x: clockAxis(), y: valueAxis("Irradiance", "W/m²", { stacked: true, min: 0, suggestedMax: 100 }) });

  const gain = (name) => (name === "fixed" || !clear_sky.fixed.total_kwh_m2 ? null : `${signed(100 * (clear_sky[name].total_kwh_m2 / clear_sky.fixed.total_kwh_m2 - 1))} % on fixed`);
  showFigures(
    byId("clear-figures"),
    Object.entries(MOUNTS).map(([name, label]) => ({ label, value: number(clear_sky[name].total_kwh_m2, 2), unit: "kWh/m²", note: gain(name) })),
  );
}

function showAirMass({ air_mass, clock_hours, times, textbook }) {
  const y = valueAxis("Air mass", "", { min: 0, max: Math.min(40, 5 * Math.ceil(Math.max(2, (times.noon_air_mass ?? 0) / 2.5))) });
  plot(byId("mass-chart"), [series("Air mass (Kasten and Young)", pairs(clock_hours, air_mass), COLOURS.sky)], { x: clockAxis(), y });
  showFacts(byId("textbook-facts"), [
    ["Declination", degrees(textbook.declination)],
    ["Sun at noon", degrees(textbook.noon_altitude)],
    ["Day length, without refraction", duration(textbook.day_length_hours)],
    ["The sun shows earlier by", withUnit(textbook.sunrise_lead_minutes, "min", 1)],
    ["Distance to the sun", withUnit(textbook.sun_distance_km / 1e6, "million km", 1)],
    ["Irradiance above the air", withUnit(textbook.above_air_w_m2, "W/m²")],
  ]);
}

function showEquationOfTime({ equation_of_time, day_of_year }) {
  const today = (key) => equation_of_time[key][day_of_year - 1];
  const datasets = FORMULAS.map(([key, label, colour]) => series(label, byDay(equation_of_time[key]), colour, { borderWidth: 1.5, order: 1 }));
  const mark = equation_of_time.lamm.map((minutes, index) => (index + 1 === day_of_year ? minutes : null));
  datasets.push(series("This date", byDay(mark), COLOURS.ink, dots(4, { clip: false })));
  plot(byId("time-chart"), datasets, { x: yearAxis(), y: valueAxis("Ahead", "min") });
  byId("time-today").textContent = `On this date: ${FORMULAS.map(([key, label]) => `${label} ${signed(today(key), 1)} min`).join(", ")}.`;
}

/** Returns `ask(request)`. */
export function createDay(dateForm) {
  let day = null;
  onInput([byId("moment")], () => day && showMoment(day));
  onChoice("mount", () => day && showClearDay(day));
  return livePanel({
    call: (request) => postJson("sky/day", request),
    show(answer) {
      day = answer;
      for (const showPart of [showTimes, showMoment, showClearDay, showAirMass, showEquationOfTime]) showPart(day);
    },
    problem: byId("day-problem"),
    results: [byId("day-result"), byId("day-figures")],
    forms: [dateForm],
  });
}
