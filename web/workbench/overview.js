// The views of all the trees at once: the forest, and the attachment arcs.

/** @import {Drawn} from "./types.js" */

import { ask, current, reasonOf } from "./api.js";
import { byId, make, onClick } from "./dom.js";
import { showDecisions, showProblem } from "./explorer.js";
import { short } from "./numbers.js";
import { drawingOf, LEAST_SCALE, scaleToFit, showAt, whenResized } from "./pane.js";
import { offerPicture } from "./saving.js";
import { decisions, kept } from "./store.js";
import { lightWords, showSelection, showWords } from "./words.js";

const frame = byId("picture");
/** @type {HTMLElement | null} */
let drawing = null;
let isEnlarged = false;

function fit() {
  if (!drawing || !frame.offsetWidth) return;
  const scale = scaleToFit(frame, drawing);
  byId("enlarge").hidden = scale >= LEAST_SCALE;
  showAt(frame, drawing, isEnlarged && scale < LEAST_SCALE ? 1 : scale);
}

export async function overview() {
  byId("study").ariaBusy = "true";
  /** @type {Drawn | null} */
  let drawn;
  try {
    drawn = await ask("study", { ask: "draw", grammar: current.id, sentence: kept.sentence, decisions: decisions(), view: kept.view });
    if (!drawn) return;
  } catch (error) {
    drawn = { tokens: [], error: { message: reasonOf(error) } };
  }
  const { tokens, error, count, svg, caption } = drawn;
  showWords(tokens, error?.position);
  showSelection(null);
  lightWords(null);
  showProblem(error?.message ?? null);
  showDecisions(tokens);
  byId("count").replaceChildren(...(count ? [make("b", "", short(count)), count === "1" ? " tree" : " trees"] : ["No tree"]));
  byId("caption").textContent = caption ?? "";
  frame.hidden = byId("enlarge").hidden = !svg;
  drawing = svg ? drawingOf(svg) : null;
  if (drawing) drawing.ariaLabel = `The ${kept.view} of the sentence`;
  fit();
  offerPicture(svg ? () => svg : null);
  byId("study").ariaBusy = "false";
}

whenResized(frame, fit);
onClick("enlarge", () => {
  isEnlarged = !isEnlarged;
  byId("enlarge").ariaPressed = String(isEnlarged);
  fit();
  // The top corners of a forest are blank, and its words are at the bottom.
  frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, frame.scrollHeight);
});
