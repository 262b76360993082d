const SIDEWAYS_PIXELS = 10;

/** Calls `onPoint({x, y}, isFirst)` while the element is pressed, in pixels from its top left corner. */
export function onDrag(element, onPoint) {
  const report = (event, isFirst) => {
    const { left, top } = element.getBoundingClientRect();
    onPoint({ x: event.clientX - left, y: event.clientY - top }, isFirst);
  };
  // A finger may be starting to scroll the page, so it counts only once it moves sideways or lifts.
  let hasReported = false;
  let pressed;
  const follow = (event) => {
    if (!element.hasPointerCapture(event.pointerId)) return;
    report(event, !hasReported);
    hasReported = true;
  };
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    [hasReported, pressed] = [false, event];
    if (event.pointerType !== "touch") follow(event);
  });
  element.addEventListener("pointermove", (event) => {
    if (hasReported || (pressed && Math.abs(event.clientX - pressed.clientX) > SIDEWAYS_PIXELS)) follow(event);
  });
  element.addEventListener("pointerup", follow);
}

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** An angle brought into 0 to 360. */
export const turned = (degrees) => ((degrees % 360) + 360) % 360;
