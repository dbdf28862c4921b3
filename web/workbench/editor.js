// The grammar's text box, with line numbers beside it and marks beneath its text.
//
// A text box has one colour. So its own text is invisible, and a coloured copy of the lines in view lies just beneath it.

/** @import {Diagnostic, Place} from "./types.js" */

import { piecesOf } from "./colours.js";
import { byId, make } from "./dom.js";

export const box = /** @type {HTMLTextAreaElement} */ (byId("grammar-text"));
const lineHeight = () => parseFloat(getComputedStyle(box).lineHeight);
/** @type {Diagnostic[]} */
let faults = [];
/** @type {Place[]} */
let lit = [];
let lines = [""];

/**
 * A place as its line's text before it, and its own. The server counts characters, and not UTF-16 units.
 * @param {Place} place
 */
function cut({ line, column, length }) {
  const characters = [...(lines[(line ?? 1) - 1] ?? "")];
  const start = (column ?? 1) - 1;
  return [characters.slice(0, start).join(""), characters.slice(start, start + (length || 1)).join("")];
}

/**
 * @param {Place} place
 * @param {string} className
 */
function mark(place, className) {
  const [before, own] = cut(place);
  const row = make("div", "", before, make("mark", className, own || " "));
  row.style.top = `${((place.line ?? 1) - 1) * lineHeight()}px`;
  return row;
}

function drawMarks() {
  const placed = faults.filter((fault) => fault.line);
  byId("underlay").replaceChildren(...placed.map((fault) => mark(fault, fault.severity)), ...lit.map((place) => mark(place, "")));
}

function colour() {
  const first = Math.max(0, Math.floor(box.scrollTop / lineHeight()) - 1);
  const inView = lines.slice(first, first + Math.ceil(box.clientHeight / lineHeight()) + 3);
  const pieces = inView.flatMap((line) => piecesOf(line).map(({ kind, text }) => (kind ? make("span", kind, text) : text)).concat("\n"));
  byId("colours").replaceChildren(...pieces);
  byId("colours").style.translate = `${-box.scrollLeft}px ${first * lineHeight() - box.scrollTop}px`;
}

function scrollAlong() {
  colour();
  byId("underlay").style.translate = `${-box.scrollLeft}px ${-box.scrollTop}px`;
  byId("line-numbers").style.translate = `0 ${-box.scrollTop}px`;
}

/** Follows the text. The marks belong to the text as it was, so they go. */
export function refresh() {
  lines = box.value.split("\n");
  byId("line-numbers").textContent = lines.map((_, index) => index + 1).join("\n");
  byId("gutter").style.width = `calc(${Math.max(2, String(lines.length).length)}ch + 12px)`;
  [faults, lit] = [[], []];
  drawMarks();
  scrollAlong();
}

/** @param {Diagnostic[]} diagnostics */
export function showFaults(diagnostics) {
  faults = diagnostics;
  drawMarks();
}

/** @param {Place} place */
function scrollTo(place) {
  const top = ((place.line ?? 1) - 1) * lineHeight();
  if (top < box.scrollTop || top > box.scrollTop + box.clientHeight - 2 * lineHeight()) box.scrollTop = top - box.clientHeight / 2;
  // Tabs and wide characters make a line's width hard to reckon, so a mark is laid out and measured.
  const row = byId("underlay").appendChild(mark(place, ""));
  const { offsetLeft: left, offsetWidth: width } = /** @type {HTMLElement} */ (row.lastChild);
  row.remove();
  if (left < box.scrollLeft || left + width > box.scrollLeft + box.clientWidth - lineHeight()) box.scrollLeft = left - box.clientWidth / 4;
}

/** @param {Place[]} places */
export function light(places) {
  lit = places.filter((place) => place.line && place.line <= lines.length);
  drawMarks();
  if (lit.length) scrollTo(lit[0]);
}

/**
 * One edit is all that is typed in one place. The next begins with the first key after the cursor has been moved.
 * @param {() => unknown} action
 */
export function whenEditBegins(action) {
  let cursor = -1;
  box.addEventListener("beforeinput", () => (box.selectionStart === cursor && box.selectionEnd === cursor) || action());
  box.addEventListener("input", () => (cursor = box.selectionEnd));
  box.addEventListener("blur", () => (cursor = -1));
}

/** @param {Place} place */
export function select(place) {
  const [before, own] = cut(place);
  const start = lines.slice(0, (place.line ?? 1) - 1).reduce((sum, line) => sum + line.length + 1, before.length);
  box.focus();
  box.setSelectionRange(start, start + own.length);
  scrollTo(place);
}

/** A new message below the editor makes it lower. That must not hide the line that is being typed. */
function keepCursorInView() {
  if (document.activeElement !== box) return;
  const line = box.value.slice(0, box.selectionEnd).split("\n").length;
  const hidden = (line + 1) * lineHeight() - (box.scrollTop + box.clientHeight);
  if (hidden > 0) box.scrollTop += hidden;
}

box.addEventListener("scroll", scrollAlong);
new ResizeObserver(() => {
  keepCursorInView();
  colour();
}).observe(box);
