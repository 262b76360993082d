// Which weather the estimate uses and how far to trust it, and the download of a satellite year.

import { getJson, postJson } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { percent, withUnit } from "../lib/format.js";

const POLL_MS = 700;
const MAX_FAILED_POLLS = 5;
const OFFER_STATION_WITHIN_KM = 100;
const KINDS = { station: "Weather station", satellite: "Satellite data" };

function origin({ source, name, distance_km }) {
  if (source === "atlas") return "Long-term monthly means for this area, spread over a simulated year.";
  if (source === "satellite") return `A typical year from ${name}.`;
  return `A typical year from ${name}${distance_km < 1 ? "" : `, ${withUnit(distance_km, "km")} away`}.`;
}

function noteParts(weather) {
  const { source, uncertainty_percent, credit, credit_url } = weather;
  const margin = `±${percent(uncertainty_percent)}`;
  const kind = source === "atlas" ? weather.name : KINDS[source];
  return [
    el("p", { class: "weather-kind" }, el("strong", {}, kind), el("span", { class: "badge accent" }, margin)),
    el("p", { class: "small" }, `${origin(weather)} Its yearly sunlight is very likely right to within ${margin}.`),
    el("p", { class: "help" }, credit_url ? el("a", { href: credit_url, target: "_blank" }, credit) : credit),
  ];
}

/** Starts a download and follows it to its end. A download goes on when nobody is left watching. */
async function follow(point, isWatched, onProgress) {
  let download = await postJson("satellite", point);
  for (let failedPolls = 0; download.state === "running" && isWatched(); ) {
    onProgress(download);
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    try {
      download = await getJson("satellite", point);
    } catch (error) {
      if (++failedPolls === MAX_FAILED_POLLS) throw error;
    }
  }
  if (download.state === "none") throw new Error("The download was cut off. Please try again.");
  if (download.state !== "ready") throw new Error(download.message);
}

export function createWeatherNote(root, { online, nearestStation, onStation, onDownloaded }) {
  const [note, text, refine, button, bar, status] = [
    "weather-note", "weather-text", "refine", "refine-button", "refine-progress", "refine-status",
  ].map((id) => root.querySelector(`#${id}`));
  let place = null;
  let shown = null;

  function showProgress(download, failure = "") {
    bar.hidden = !download;
    bar.value = download?.progress_percent ?? 0;
    status.className = download ? "help" : "hint";
    status.textContent = download?.message ?? failure;
    button.setAttribute("aria-busy", Boolean(download));
  }

  button.addEventListener("click", async () => {
    if (!bar.hidden) return;
    const asked = place;
    const isWatched = () => place === asked;
    showProgress({ message: "Starting the download…" });
    try {
      await follow({ latitude: asked.latitude, longitude: asked.longitude }, isWatched, showProgress);
    } catch (error) {
      if (isWatched()) showProgress(null, `${error.message} The atlas answer still stands.`);
      return;
    }
    if (!isWatched()) return;
    if (document.activeElement === button) note.focus(); // the button is about to go
    showProgress(null);
    onDownloaded();
  });

  function stationChoice(label, id) {
    const choose = () => {
      note.focus();
      onStation(id);
    };
    return el("p", { class: "small" }, el("button", { type: "button", class: "link-button", onclick: choose }, label));
  }

  async function showWeather(weather) {
    note.hidden = !weather;
    // Every slider move brings the same weather again.
    const key = JSON.stringify([weather, place]);
    if (!weather || !place || key === shown) return;
    shown = key;
    text.replaceChildren(...noteParts(weather));
    refine.hidden = !online || weather.source !== "atlas";
    if (place.station && weather.distance_km >= 1) text.append(stationChoice("Let the calculator choose the weather", null));
    const nearest = weather.source === "atlas" && (await nearestStation(place));
    if (nearest?.km <= OFFER_STATION_WITHIN_KM && key === shown) {
      text.append(stationChoice(`Use the station ${nearest.station.name}, ${withUnit(nearest.km, "km")} away`, nearest.station.id));
    }
  }

  function showPlace(next) {
    place = next;
    showProgress(null);
    if (!place) note.hidden = true;
  }

  return { showWeather, showPlace };
}
