// The search box: towns and stations as you type, and street addresses only on Enter, as they go to another service.

import { getJson, latestOnly, postJson } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { parsePair } from "./coordinates.js";

const SHORTEST_TEXT = 2;
const BUSY_RETRIES = 3;
const BUSY_PAUSE_MS = 1100;

async function findAddresses(text) {
  for (let retries = 0; ; retries++) {
    const answer = await postJson("places/addresses", { q: text });
    if (answer.problem?.code !== "busy" || retries === BUSY_RETRIES) return answer;
    await new Promise((resume) => setTimeout(resume, BUSY_PAUSE_MS));
  }
}

/** `onChoose` gets {kind: "town" | "address" | "station", name, detail, latitude, longitude}, and a station's id. */
export function createPlaceSearch(root, { online, findStations, onChoose, onCoordinates }) {
  const input = root.querySelector("#place-search");
  const list = root.querySelector("#place-options");
  const status = root.querySelector("#place-search-status");
  let options = [];
  let active = -1;

  const say = (text) => (status.textContent = text);

  function highlight(index) {
    active = index;
    [...list.children].forEach((item, position) => item.setAttribute("aria-selected", position === index));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function offer(found) {
    options = found;
    const item = (option, index) =>
      el("li", { id: `place-option-${index}`, role: "option", onclick: () => choose(option) }, option.name, el("small", {}, option.detail));
    list.replaceChildren(...options.map(item));
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", !list.hidden);
    highlight(-1);
  }

  function close() {
    ask.cancel();
    offer([]);
  }

  function choose(option) {
    if (option.kind === "ask") return submit({ asAddress: true });
    close();
    if (option.kind !== "address") say("");
    input.value = option.name;
    onChoose(option);
  }

  async function search({ text, submitted, asAddress }) {
    const { places } = await getJson("places", { q: text, limit: 6 });
    const nearby = [...places.map((town) => ({ ...town, kind: "town" })), ...findStations(text)];
    const nothing = nearby.length ? "" : "No town of that name was found.";
    if (!submitted) {
      const askOption = { kind: "ask", name: "Search for this as an address", detail: "Sends the text to the Photon service" };
      return online ? { found: [...nearby, askOption], message: "" } : { found: nearby, message: nothing };
    }
    if (!asAddress && (nearby[0]?.exact || (nearby.length && !online))) return { chosen: nearby[0] };
    if (!online) return { found: [], message: `${nothing} Street addresses cannot be searched on this server.` };
    say("Searching for the address…");
    const { places: addresses, credit, problem } = await findAddresses(text);
    const found = [...addresses.map((address) => ({ ...address, kind: "address" })), ...nearby];
    const message = problem?.message ?? (addresses.length ? credit : "No such address was found. Try the street and the town.");
    return { found, message, chosen: addresses.length === 1 && found[0] };
  }

  function show({ found, message, chosen }, _question, isNewest) {
    if (!isNewest) return;
    say(message ?? "");
    if (chosen) choose(chosen);
    else offer(found);
  }
  const ask = latestOnly(search, show, (error) => say(error.message));

  function submit({ asAddress = false } = {}) {
    const text = input.value.trim();
    const point = parsePair(text);
    close();
    say("");
    if (point) onCoordinates(point);
    else if (text) ask({ text: text.slice(0, 200), submitted: true, asAddress });
  }

  input.addEventListener("input", (event) => {
    const text = input.value.trim();
    const isPoint = parsePair(text);
    highlight(-1);
    if (isPoint && event.inputType === "insertFromPaste") return submit();
    if (!isPoint && text.length >= SHORTEST_TEXT) return ask({ text: text.slice(0, 200) });
    close();
    say(isPoint ? "Press Enter to go to these coordinates." : "");
  });

  const KEYS = {
    ArrowDown: () => options.length && highlight((active + 1) % options.length),
    ArrowUp: () => options.length && highlight((active < 1 ? options.length : active) - 1),
    Enter: () => (active < 0 ? submit() : choose(options[active])),
    Escape: close,
  };
  input.addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.isComposing) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus, and so the list
}
