// A frame that holds a picture, and scales it to fit.

/** Labels are 15 pixels high, and are hard to read below 10. */
export const LEAST_SCALE = 0.68;
const MOST_SCALE = 1.7;
const BORDERS = 3;

/** @param {string} svg */
export function drawingOf(svg) {
  const drawing = document.importNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, true);
  drawing.querySelector("title")?.remove();
  return drawing;
}

/** @param {Element} drawing */
export const sizeOf = (drawing) => ["width", "height"].map((side) => Number(drawing.getAttribute(side)));

/**
 * The width and height of the largest drawing that can be read in a frame.
 * @param {HTMLElement} frame
 */
export const roomIn = (frame) => [frame.offsetWidth, frame.offsetHeight].map((side) => Math.floor((side - BORDERS) / LEAST_SCALE));

/**
 * The largest scale at which all of a drawing is inside a frame.
 * @param {HTMLElement} frame
 * @param {Element} drawing
 */
export function scaleToFit(frame, drawing) {
  const [width, height] = sizeOf(drawing);
  return Math.min((frame.offsetWidth - BORDERS) / width, (frame.offsetHeight - BORDERS) / height, MOST_SCALE);
}

/**
 * @param {HTMLElement} frame
 * @param {HTMLElement} drawing
 * @param {number} scale
 */
export function showAt(frame, drawing, scale) {
  const [width, height] = sizeOf(drawing);
  Object.assign(drawing.style, { width: `${scale * width}px`, height: `${scale * height}px` });
  if (drawing.parentNode !== frame) frame.replaceChildren(drawing);
}

/**
 * @param {HTMLElement} frame
 * @param {() => unknown} action
 */
export const whenResized = (frame, action) => new ResizeObserver(() => requestAnimationFrame(action)).observe(frame, { box: "border-box" });
