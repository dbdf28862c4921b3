// The sentence's words in a row, over which one drags.

/** @import {Span} from "./types.js" */

import { byId, make } from "./dom.js";

/** Of a longer sentence, only the first words are shown. */
const MOST_WORDS = 1000;
const row = byId("words");
/** @type {HTMLButtonElement[]} */
let buttons = [];
let shown = "";
let anchor = 0;
let isDragging = false;
/** @type {(span: Span | null) => unknown} */
let onSelect = () => {};

/** @param {(span: Span | null) => unknown} action */
export function whenSelected(action) {
  onSelect = action;
}

/**
 * @param {Span | null} span
 * @param {number} position
 */
const covers = (span, position) => span !== null && span.start <= position && position < span.end;

/** @param {Span | null} span */
export function lightWords(span) {
  buttons.forEach((word, position) => word.classList.toggle("lit", covers(span, position)));
}

/** @param {Span | null} span */
export function showSelection(span) {
  buttons.forEach((word, position) => (word.ariaPressed = String(covers(span, position))));
}

/**
 * @param {string[]} tokens
 * @param {number} [stop] Where a parse that failed stopped.
 */
export function showWords(tokens, stop = Infinity) {
  const key = JSON.stringify([tokens, stop]);
  if (key === shown) return;
  shown = key;
  buttons = tokens.slice(0, MOST_WORDS).map((token, position) => {
    const word = make("button", position === stop ? "stop" : position > stop ? "unreached" : "", token.trim() || "␣");
    word.tabIndex = position ? -1 : 0;
    return word;
  });
  row.replaceChildren(...buttons);
  if (stop === tokens.length) row.append(make("span", "stop", "\u00a0…\u00a0"));
}

/** @param {number} position */
function reach(position) {
  onSelect({ start: Math.min(anchor, position), end: Math.max(anchor, position) + 1 });
}

/** @param {PointerEvent} event */
const positionAt = (event) => buttons.findIndex((word) => word === document.elementFromPoint(event.clientX, event.clientY));

row.addEventListener("pointerdown", (event) => {
  const position = positionAt(event);
  if (position < 0) return;
  if (!event.shiftKey) anchor = position;
  isDragging = true;
  reach(position);
});
row.addEventListener("pointermove", (event) => {
  if (isDragging && positionAt(event) >= 0) reach(positionAt(event));
});
for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, () => (isDragging = false));

row.addEventListener("keydown", (event) => {
  const from = buttons.findIndex((word) => word === event.target);
  /** @type {Record<string, number>} */
  const moves = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: buttons.length - 1, Enter: from, " ": from };
  if (event.key === "Escape") return onSelect(null);
  const to = moves[event.key];
  if (!buttons[to]) return;
  event.preventDefault();
  buttons.forEach((word, position) => (word.tabIndex = position === to ? 0 : -1));
  buttons[to].focus();
  if (!event.shiftKey) anchor = to;
  else if (buttons[from].ariaPressed !== "true") anchor = from;
  if (event.shiftKey || to === from) reach(to);
});
