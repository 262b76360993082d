// Copying a one-time link, and asking before a step that signs someone out.

import "./lib/confirm.js";

document.getElementById("copy-link")?.addEventListener("click", async () => {
  const link = document.getElementById("link");
  const status = document.getElementById("copy-status");
  link.select();
  try {
    await navigator.clipboard.writeText(link.value);
    status.textContent = "Copied.";
  } catch {
    // Browsers offer the clipboard only over HTTPS.
    status.textContent = "The link is selected. Copy it with Ctrl+C or ⌘C.";
  }
});
