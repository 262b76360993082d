// Moving about the page. The address's fragment holds the design, so links to steps must not change it.

import { byId } from "../lib/dom.js";

/** Opens whatever hides the element, and goes there. */
export function reveal(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  element.dispatchEvent(new Event("reveal", { bubbles: true }));
  const isControl = element.matches("input, select");
  element.scrollIntoView({ block: isControl ? "center" : "start" });
  (element.querySelector("summary, [tabindex='-1']") ?? element).focus({ preventScroll: true });
}

function markStepInView() {
  const links = [...document.querySelectorAll(".step-bar li a")];
  const mark = (entries) => {
    const step = entries.findLast((entry) => entry.isIntersecting)?.target;
    if (step) for (const link of links) link.ariaCurrent = link.hash === `#${step.id}` ? "step" : null;
  };
  const middleOfTheScreen = new IntersectionObserver(mark, { rootMargin: "-40% 0px -59% 0px" });
  for (const link of links) middleOfTheScreen.observe(byId(link.hash.slice(1)));
}

export function startNavigation() {
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    const target = link && byId(link.hash.slice(1));
    if (!target) return;
    event.preventDefault();
    reveal(target);
  });
  markStepInView();
}
