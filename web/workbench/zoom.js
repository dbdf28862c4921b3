// Zooming and panning a picture in its frame, with buttons, keys, the wheel and the mouse.

import { byId, enable, onClick } from "./dom.js";
import { scaleToFit, showAt, whenResized } from "./pane.js";

const STEP = 1.25;
const MOST_SCALE = 3;
/** A mouse that moves less than this many pixels has clicked, and not dragged. */
const LEAST_DRAG = 5;
/** One notch of a wheel is about 100, and so about one step. */
const WHEEL_FOR_A_STEP = 100;

const frame = byId("picture");
/** @type {HTMLElement | null} */
let drawing = null;
/** @type {number | null} The scale that the user chose. While it is null, the whole picture is shown. */
let chosen = null;
let hasDragged = false;

const wholeScale = () => (drawing ? scaleToFit(frame, drawing) : 1);
const scale = () => chosen ?? wholeScale();

function fit() {
  if (!drawing || !frame.offsetWidth) return;
  showAt(frame, drawing, scale());
  byId("scale").textContent = `${Math.round(100 * scale())}%`;
  enable("zoom-in", scale() < MOST_SCALE);
  for (const id of ["zoom-out", "zoom-fit"]) enable(id, chosen !== null);
  frame.classList.toggle("zoomed", chosen !== null);
}

/**
 * Zooms so that the part of the picture at a point of the window stays there.
 * @param {number} factor
 * @param {{clientX: number, clientY: number}} [point] By default, the middle of the frame.
 */
function zoom(factor, point) {
  if (!drawing) return;
  const outer = frame.getBoundingClientRect();
  const { clientX, clientY } = point ?? { clientX: outer.x + outer.width / 2, clientY: outer.y + outer.height / 2 };
  const before = drawing.getBoundingClientRect();
  const wanted = Math.min(scale() * factor, MOST_SCALE);
  // Steps in and out again may miss the first scale by a rounding error.
  chosen = wanted > 1.001 * wholeScale() ? wanted : null;
  fit();
  const after = drawing.getBoundingClientRect();
  const growth = after.width / before.width;
  frame.scrollBy(after.x + (clientX - before.x) * growth - clientX, after.y + (clientY - before.y) * growth - clientY);
}

/**
 * @param {HTMLElement | null} next
 * @param {boolean} keepsZoom
 */
export function showZoomable(next, keepsZoom) {
  const { scrollLeft, scrollTop } = frame;
  drawing = next;
  if (!keepsZoom) chosen = null;
  frame.hidden = byId("zoom").hidden = !drawing;
  fit();
  frame.scrollTo(scrollLeft, scrollTop);
}

whenResized(frame, fit);
onClick("zoom-in", () => zoom(STEP));
onClick("zoom-out", () => zoom(1 / STEP));
onClick("zoom-fit", () => zoom(0));
addEventListener("keydown", (event) => {
  const factor = { "+": STEP, "=": STEP, "-": 1 / STEP, 0: 0 }[event.key];
  const isTaken = event.altKey || event.ctrlKey || event.metaKey || document.activeElement?.matches("input, textarea, select, dialog *");
  if (factor !== undefined && !isTaken && frame.offsetWidth) zoom(factor);
});
// A pinch on a touchpad arrives as the wheel with Ctrl. The wheel alone scrolls, as everywhere.
frame.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(STEP ** (-event.deltaY / WHEEL_FOR_A_STEP), event);
});

// A finger scrolls the frame by itself, so only the mouse needs this.
frame.addEventListener("mousedown", (down) => {
  hasDragged = false;
  if (down.button !== 0 || down.target === frame) return;
  const { scrollLeft, scrollTop } = frame;
  const drag = new AbortController();
  const move = (/** @type {MouseEvent} */ { clientX, clientY }) => {
    hasDragged ||= Math.hypot(clientX - down.clientX, clientY - down.clientY) >= LEAST_DRAG;
    if (hasDragged) frame.scrollTo(scrollLeft + down.clientX - clientX, scrollTop + down.clientY - clientY);
  };
  addEventListener("mousemove", move, { signal: drag.signal });
  addEventListener("mouseup", () => drag.abort(), { signal: drag.signal });
});
// A drag that ends on a label must not fold its phrase.
frame.addEventListener("click", (event) => hasDragged && event.stopPropagation(), { capture: true });
