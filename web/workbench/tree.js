// The tree that is shown. Pointing at a node shows its words and its rule.

/** @import {Constituent, Tree} from "./types.js" */

import { byId, make, onClick } from "./dom.js";
import { showRules } from "./grammar.js";
import { drawingOf, LEAST_SCALE, scaleToFit, showAt, whenResized } from "./pane.js";
import { offerPicture } from "./saving.js";
import { sideways } from "./sideways.js";
import { lightWords } from "./words.js";

const frame = byId("tree");
/** @type {Constituent[]} */
let constituents = [];
/** @type {Element[]} */
let labels = [];
let pointed = -1;
/** @type {{svg: string, drawing: HTMLElement}[] | null} The tree upright, and on its side. */
let drawings = null;
/** @type {boolean | null} It is null until the user has turned the tree. */
let wantsSideways = null;

/** @param {number} place */
function point(place) {
  labels[pointed]?.classList.remove("lit");
  labels[place]?.classList.add("lit");
  pointed = place;
  const node = constituents[place];
  lightWords(node ?? null);
  showRules(node?.rules ?? []);
  const rule = node?.rules[0];
  if (!rule) return byId("rule").replaceChildren(node ? `${node.label} was given as a tag.` : "Point at a node to see its rule.");
  const weight = rule.weight === null ? "" : ` [${rule.weight}]`;
  byId("rule").replaceChildren(make("code", "", rule.text + weight), rule.line ? ` on line ${rule.line}` : "");
}

/** @param {string | null} svg */
export function showFragments(svg) {
  byId("fragments").hidden = !svg;
  if (!svg) return;
  const drawing = drawingOf(svg);
  drawing.ariaLabel = "The fewest phrases that cover the sentence";
  offerPicture(() => svg);
  byId("fragments").replaceChildren(make("p", "muted", "The fewest phrases that cover it:"), drawing);
}

/** Shows the tree upright, unless that would be too small to read and it fits better on its side. */
function fit() {
  if (!drawings || !frame.offsetWidth) return;
  const [upright, onItsSide] = drawings.map(({ drawing }) => scaleToFit(frame, drawing));
  const isSideways = wantsSideways ?? (upright < LEAST_SCALE && onItsSide > upright);
  const { svg, drawing } = drawings[Number(isSideways)];
  const isNew = drawing.parentNode !== frame;
  showAt(frame, drawing, Math.max(LEAST_SCALE, isSideways ? onItsSide : upright));
  byId("turn").ariaPressed = String(isSideways);
  offerPicture(() => svg);
  if (!isNew) return;
  point(-1);
  labels = [...frame.querySelectorAll(".label")];
}

/** @param {Tree | null} tree */
export function showTree(tree) {
  constituents = tree?.constituents ?? [];
  drawings = tree?.svg ? [tree.svg, sideways(tree.outline)].map((svg) => ({ svg, drawing: drawingOf(svg) })) : null;
  for (const { drawing } of drawings ?? []) drawing.ariaLabel = tree?.brackets ?? "";
  if (drawings) return fit();
  frame.replaceChildren(make("p", "", tree?.brackets ?? "All further trees go round a cycle."));
  offerPicture(null);
  labels = [];
  point(-1);
}

frame.addEventListener("pointerover", (event) => {
  const place = labels.findIndex((label) => label === event.target);
  if (place >= 0) point(place);
});
frame.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(-1));
frame.addEventListener("blur", () => point(-1));
frame.addEventListener("keydown", (event) => {
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (!step || !labels.length) return;
  event.preventDefault();
  point((pointed + step + labels.length) % labels.length);
  labels[pointed].scrollIntoView({ block: "nearest", inline: "nearest" });
});
whenResized(frame, fit);
onClick("turn", () => {
  wantsSideways = byId("turn").ariaPressed !== "true";
  fit();
});
