// Progress of a big file: first on its way to the server, then while the server reads it.

import { byId } from "../lib/dom.js";

const POLL_MS = 700;

export function uploadWithProgress(form) {
  const [bar, error, button] = [byId("upload-progress"), byId("upload-error"), form.querySelector("button")];

  function setBusy(isBusy, message = "") {
    bar.hidden = !isBusy;
    button.disabled = isBusy;
    error.textContent = message;
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const megabytes = form.elements.file.files[0].size / 1e6;
    if (megabytes > form.dataset.maxMb) {
      return setBusy(false, `The file has ${Math.ceil(megabytes)} MB, and the limit is ${form.dataset.maxMb} MB.`);
    }
    // fetch() cannot report an upload's progress.
    const request = new XMLHttpRequest();
    request.open("POST", form.action);
    request.responseType = "json";
    request.setRequestHeader("Accept", "application/json");
    request.upload.onprogress = ({ loaded, total }) => (bar.value = (100 * loaded) / total);
    request.upload.onload = () => bar.removeAttribute("value");
    request.onerror = () => setBusy(false, "The upload broke off. Check your connection and try again.");
    request.onload = () => {
      if (request.status === 200) return location.assign(request.response.url);
      setBusy(false, request.response?.errors?.[0].message ?? `The server refused the file (error ${request.status}).`);
    };
    setBusy(true);
    request.send(new FormData(form));
  });
  addEventListener("pageshow", () => setBusy(false));
}

export function followReading(card) {
  async function poll() {
    const response = await fetch(card.dataset.url).catch(() => null);
    // While a server is away, keep asking: another may answer.
    if (response && response.status < 500) {
      const { reading, percent } = response.ok ? await response.json() : {};
      if (!reading) return location.reload();
      card.querySelector("progress").value = byId("reading-percent").textContent = percent;
    }
    setTimeout(poll, POLL_MS);
  }
  poll();
}
