// Small comforts on every quote page.

import { byId } from "../lib/dom.js";

for (const branded of document.querySelectorAll("[data-colour]")) {
  branded.style.setProperty("--accent", branded.dataset.colour);
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const input = byId(button.dataset.copy);
    input.select();
    try {
      await navigator.clipboard.writeText(input.value);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl+C"; // browsers offer the clipboard only over HTTPS
    }
  });
}

for (const button of document.querySelectorAll("button.confirm")) {
  button.addEventListener("click", (event) => {
    if (!confirm(`${button.textContent.trim()}? This cannot be undone.`)) event.preventDefault();
  });
}

// A double click must not post twice: the second would be refused as stale, or make a second copy.
const DOUBLE_CLICK_MS = 1500;
let lastPost = -Infinity;
document.addEventListener("submit", (event) => {
  if (event.timeStamp - lastPost < DOUBLE_CLICK_MS) event.preventDefault();
  else lastPost = event.timeStamp;
});

document.querySelector('[aria-invalid="true"]')?.focus();
