// The tree that is shown. Pointing at a node shows its words and its rule.

/** @import {Constituent, Tree} from "./types.js" */

import { byId, make, onClick } from "./dom.js";
import { showRules } from "./grammar.js";
import { lightWords } from "./words.js";

const [LEAST_SCALE, MOST_SCALE] = [0.45, 1.7];
const frame = byId("tree");
/** @type {Constituent[]} */
let constituents = [];
/** @type {Element[]} */
let labels = [];
let pointed = -1;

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

/** @param {string} svg */
function drawingOf(svg) {
  const drawing = document.importNode(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, true);
  drawing.querySelector("title")?.remove();
  return drawing;
}

/** @param {string | null} svg */
export function showFragments(svg) {
  byId("fragments").hidden = !svg;
  if (!svg) return;
  const drawing = drawingOf(svg);
  drawing.ariaLabel = "The fewest phrases that cover the sentence";
  byId("fragments").replaceChildren(make("p", "muted", "The fewest phrases that cover it:"), drawing);
}

/** @param {Tree | null} tree */
export function showTree(tree) {
  constituents = tree?.constituents ?? [];
  if (tree?.svg) {
    const drawing = drawingOf(tree.svg);
    drawing.ariaLabel = tree.brackets;
    // The tree is scaled to its frame, but no further than stays good to read. A larger one scrolls.
    for (const side of ["width", "height"]) {
      const size = Number(drawing.getAttribute(side));
      drawing.style.setProperty(`min-${side}`, `${LEAST_SCALE * size}px`);
      drawing.style.setProperty(`max-${side}`, `${MOST_SCALE * size}px`);
    }
    frame.replaceChildren(drawing);
    frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
  } else {
    frame.replaceChildren(make("p", "", tree?.brackets ?? "All further trees go round a cycle."));
  }
  labels = [...frame.querySelectorAll(".label")];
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
onClick("zoom", () => (byId("zoom").ariaPressed = String(frame.classList.toggle("full"))));
