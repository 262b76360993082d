// Step 3: the faces of the roof, the sunlight on them, and the best plane.

import { latestOnly, postJson, withQuery } from "../../lib/api.js";
import { byId, el, showFigures } from "../../lib/dom.js";
import { count, direction, number, percent } from "../../lib/format.js";
import { whenInSight } from "../lazy.js";
import { clamp, onDrag, turned } from "./dragging.js";
import { drawCompass, drawRoof } from "./drawings.js";
import { createHeatMap } from "./heat-map.js";
import { createShade } from "./shade.js";

const LIGHT_FIELDS = ["location", "station", "period", "model", "sun", "albedo", "horizon"];

function bindAlbedoPresets(design) {
  const presets = byId("albedo-preset");
  presets.addEventListener("change", () => design.change({ albedo: Number(presets.value) }));
  design.watch("albedo", () => {
    const albedo = String(design.value("albedo"));
    if (presets.value !== albedo)
      presets.value = [...presets.options].some(({ value }) => value === albedo) ? albedo : "";
  });
}

function bindFaceSizes(design, picker) {
  const fold = byId("faces-options");
  fold.addEventListener("click", async ({ target }) => {
    if (!target.dataset.drawFace) return;
    const drawn = await picker.drawFace();
    const path = `faces.${target.dataset.drawFace}`;
    if (!drawn || !design.given(path)) return;
    design.change({ [path]: { ...design.given(path), ...drawn, width_m: null, length_m: null } });
  });
  return (answer) =>
    fold.querySelectorAll("[data-face-room]").forEach((line, index) => {
      const room = answer.faces[index]?.modules_that_fit ?? null;
      line.textContent = room === null ? "" : `Room for ${count(room, "panel")}.`;
    });
}

export function createRoofStep({ design, picker }) {
  const faceList = document.querySelector(".face-planes");
  const tabs = byId("roof-tabs");
  const sunnySide = () => design.standard("faces.0.azimuth");
  const planeOf = (index) => ({
    tilt: design.value(`faces.${index}.tilt`),
    azimuth: design.value(`faces.${index}.azimuth`),
  });
  const turnTo = ({ tilt, azimuth }) =>
    design.change({ [`faces.${current}.tilt`]: tilt, [`faces.${current}.azimuth`]: azimuth });
  const heatMap = createHeatMap(byId("heat-map"), { chosen: () => planeOf(current), onChoose: turnTo, sunnySide });
  const showShade = createShade(design, sunnySide);
  const showRooms = bindFaceSizes(design, picker);
  let [current, answer, planes, lightKey] = [0, null, null, null];

  function setUpFaces(faces) {
    // A face that was just added is the one to set next.
    current = faces.length === tabs.children.length + 1 ? faces.length - 1 : 0;
    tabs.hidden = faces.length < 2;
    tabs.replaceChildren(...faces.map((_, index) => el("button", { type: "button", onclick: () => select(index) })));
    faces.forEach((face, index) => {
      const compass = face.querySelector(".compass");
      face.addEventListener("reveal", () => select(index));
      onDrag(compass, ({ x, y }) => {
        const { width, height } = compass.getBoundingClientRect();
        const azimuth = (Math.atan2(x - width / 2, height / 2 - y) * 180) / Math.PI;
        design.change({ [`faces.${index}.azimuth`]: turned(5 * Math.round(azimuth / 5)) });
      });
    });
  }

  function showFaces() {
    const faces = [...faceList.children];
    if (faces.length !== tabs.children.length) setUpFaces(faces);
    faces.forEach((face, index) => {
      face.hidden = index !== current;
      tabs.children[index].ariaPressed = index === current;
      tabs.children[index].textContent = `Face ${index + 1}: ${direction(turned(planeOf(index).azimuth))}`;
    });
    const { tilt, azimuth } = planeOf(current);
    const [roofCaption, compassCaption] = faces[current].querySelectorAll("figcaption");
    const isTracker = ["polar", "two_axis"].includes(design.value(`faces.${current}.mount`));
    drawRoof(faces[current].querySelector(".roof-drawing"), clamp(tilt, 0, 90) || 0);
    drawCompass(faces[current].querySelector(".compass"), turned(azimuth) || 0);
    roofCaption.textContent = isTracker
      ? "On a tracker"
      : tilt === 0
        ? "Flat"
        : tilt === 90
          ? "Upright"
          : `Tilted ${tilt}°`;
    compassCaption.textContent = isTracker ? "Follows the sun" : `Facing ${direction(turned(azimuth))}`;
    heatMap.showChosen();
    const lab = byId("sky-lab");
    lab.href = withQuery(lab.pathname, {
      ...design.given("location"),
      station: design.given("station"),
      tilt,
      azimuth,
    });
  }

  function showSunlight() {
    const face = answer?.faces[current];
    if (!face) return;
    const { days } = answer.period;
    const [when, digits] =
      days === 365 ? ["a year", 0] : days === 1 ? ["on this day", 2] : [`in these ${days} days`, 1];
    const best = planes?.best;
    const share = best?.poa_kwh_m2 ? (100 * face.period_poa_kwh_m2) / best.poa_kwh_m2 : null;
    showFigures(byId("plane-figures"), [
      {
        label: `Sunlight on this ${answer.faces.length > 1 ? "face" : "roof"}`,
        value: number(face.period_poa_kwh_m2, digits),
        unit: "kWh/m²",
        note: share === null ? when : `${when}, ${percent(share)} of the best`,
      },
      {
        label: "The most that any plane gets",
        value: number(best?.poa_kwh_m2, digits),
        unit: "kWh/m²",
        note: !best
          ? "working it out…"
          : share === null
            ? "no sun at all"
            : `tilted ${best.tilt}°, facing ${direction(best.azimuth)}`,
      },
    ]);
    byId("use-best-plane").disabled = share === null;
  }

  function select(index) {
    current = index;
    showFaces();
    showSunlight();
  }

  const askPlanes = latestOnly(
    (request) => postJson("planes", request),
    (result, _, isNewest) => {
      if (!isNewest) return;
      planes = result;
      byId("planes-error").textContent = "";
      whenInSight(byId("heat-map"), () => heatMap.show(result));
      showSunlight();
    },
    (error) => {
      lightKey = null;
      byId("planes-error").textContent = error.message;
    },
  );

  design.watch("faces", showFaces);
  design.watch("location", showFaces);
  byId("use-best-plane").addEventListener("click", () => turnTo(planes.best));
  bindAlbedoPresets(design);

  return {
    show(next, request) {
      answer = next;
      const light = Object.fromEntries(LIGHT_FIELDS.map((field) => [field, request[field]]));
      const key = JSON.stringify([light, answer.weather]);
      if (key !== lightKey) {
        [lightKey, planes] = [key, null];
        askPlanes(light);
      }
      showSunlight();
      showRooms(answer);
      showShade(answer);
    },
  };
}
