// The views of all the trees at once: the forest, and the attachment arcs.

/** @import {Drawn, DrawnPhrase, Fold} from "./types.js" */

import { ask, current, reasonOf } from "./api.js";
import { afterTyping, byId, draw, make } from "./dom.js";
import { showDecisions, showProblem } from "./explorer.js";
import { quoted, short } from "./numbers.js";
import { drawingOf, roomIn, whenResized } from "./pane.js";
import { offerPicture } from "./saving.js";
import { decisions, kept } from "./store.js";
import { lightWords, showSelection, showWords } from "./words.js";
import { showZoomable } from "./zoom.js";

const frame = byId("picture");
/** The question that the picture answers. Folds and zoom last as long as it stays the same. */
let subject = "";
/** @type {Fold[]} */
let folds = [];
/** The room that the engine was asked to draw the forest for. */
let room = [0, 0];

/** @param {DrawnPhrase} phrase */
async function toggle({ label, start, end, is_folded: isFolded }) {
  const isOther = (/** @type {Fold} */ fold) => fold.label !== label || fold.start !== start || fold.end !== end;
  const others = folds.filter(isOther);
  // A second click takes back the first, and so restores the picture as it was.
  folds = others.length < folds.length ? others : [...folds, { label, start, end, is_folded: !isFolded }];
  const phrases = await redraw(true);
  /** @type {NodeListOf<SVGElement>} */ (frame.querySelectorAll(".label"))[phrases.findIndex((phrase) => !isOther(phrase))]?.focus();
}

/**
 * Lets a click on a label, or on a triangle, fold or open its phrase.
 * @param {HTMLElement} drawing
 * @param {DrawnPhrase[]} phrases
 * @param {string[]} tokens
 */
function letFold(drawing, phrases, tokens) {
  const triangles = [...drawing.querySelectorAll(".folded")];
  // A picture's parts are hidden from screen readers, and these labels are buttons.
  drawing.role = "group";
  for (const [place, label] of drawing.querySelectorAll(".label").entries()) {
    const phrase = phrases[place];
    label.addEventListener("pointerenter", () => lightWords(phrase));
    label.addEventListener("pointerleave", () => lightWords(null));
    if (!phrase.is_folded && !phrase.can_fold) {
      if (phrase.end - phrase.start > 1) label.append(draw("title", {}, "This cannot be folded alone. Fold a phrase above it."));
      continue;
    }
    Object.assign(label, { role: "button", tabIndex: 0, ariaExpanded: String(!phrase.is_folded), ariaLabel: `${phrase.label} ${quoted(tokens, phrase, 6)}` });
    label.addEventListener("keydown", (event) => {
      if (!["Enter", " "].includes(/** @type {KeyboardEvent} */ (event).key)) return;
      event.preventDefault();
      toggle(phrase);
    });
    for (const target of [label, phrase.is_folded ? triangles.shift() : null]) {
      target?.addEventListener("click", (event) => /** @type {MouseEvent} */ (event).detail > 1 || toggle(phrase));
    }
  }
}

/** @param {Drawn} drawn */
function showAllButThePicture({ tokens, error, count, caption }) {
  showWords(tokens, error?.position);
  showSelection(null);
  lightWords(null);
  showProblem(error?.message ?? null);
  showDecisions(tokens);
  byId("count").replaceChildren(...(count ? [make("b", "", short(count)), count === "1" ? " tree" : " trees"] : ["No tree"]));
  byId("caption").textContent = caption ?? "";
}

const question = () => ({ ask: "draw", grammar: current.id, sentence: kept.sentence, decisions: decisions(), view: kept.view });
const hasOtherRoom = () => kept.view === "forest" && frame.offsetWidth > 0 && String(roomIn(frame)) !== String(room);

/** @param {boolean} keepsZoom */
async function redraw(keepsZoom) {
  byId("study").ariaBusy = "true";
  /** @type {Drawn | null} */
  let drawn;
  try {
    drawn = await ask("study", { ...question(), room, folds });
    if (!drawn) return [];
  } catch (error) {
    drawn = { tokens: [], error: { message: reasonOf(error) } };
  }
  const { tokens, svg, phrases = [] } = drawn;
  showAllButThePicture(drawn);
  const drawing = svg ? drawingOf(svg) : null;
  if (drawing) drawing.ariaLabel = `The ${kept.view} of the sentence`;
  if (drawing && phrases.length) letFold(drawing, phrases, tokens);
  showZoomable(drawing, keepsZoom);
  offerPicture(svg ? () => svg : null);
  byId("study").ariaBusy = "false";
  return phrases;
}

export async function overview() {
  const isSame = subject === JSON.stringify(question());
  subject = JSON.stringify(question());
  if (!isSame) folds = [];
  frame.hidden = false;
  if (!folds.length) room = roomIn(frame);
  await redraw(isSame);
  // The sentence's words and the caption have just changed, and may have left the frame another size.
  if (!folds.length && hasOtherRoom() && byId("study").ariaBusy === "false") {
    room = roomIn(frame);
    await redraw(isSame);
  }
}

// Once the reader has folded something, the picture must not change under their hands.
whenResized(frame, afterTyping(() => !folds.length && hasOtherRoom() && byId("study").ariaBusy === "false" && overview()));
