// The phrases that are left to decide, or what the selected words can be.

/** @import {Decision, Found, Phrase, Span} from "./types.js" */

import { button, byId, make, onClick } from "./dom.js";
import { percent, quoted, short } from "./numbers.js";
import { lightWords } from "./words.js";

const CHOICES_AT_A_TIME = 20;
const MOST_WORDS_QUOTED = 10;

/** @typedef {{found: Found, tokens: string[], selection: Span | null, decide: (decision: Decision) => unknown}} View */

/** @type {View | null} */
let view = null;
let most = CHOICES_AT_A_TIME;

/**
 * @param {View} view
 * @param {Span} span
 * @param {string | null} label
 */
function answers({ tokens, decide }, { start, end }, label) {
  return [true, false].map((isYes) => {
    const word = isYes ? "Yes" : "No";
    const answer = button(word.toLowerCase(), () => decide({ start, end, label, is_yes: isYes }), word);
    answer.ariaLabel = `${word}: ${label ?? "any phrase"} ${quoted(tokens, { start, end }, MOST_WORDS_QUOTED)}`;
    return answer;
  });
}

/**
 * @param {View} view
 * @param {Phrase} phrase
 */
function row(view, phrase) {
  const { found, tokens } = view;
  const words = quoted(tokens, phrase, MOST_WORDS_QUOTED);
  const hasTwin = found.phrases.some((other) => other !== phrase && other.label === phrase.label && quoted(tokens, other, MOST_WORDS_QUOTED) === words);
  const place = hasTwin ? make("span", "muted", ` (from word ${phrase.start + 1})`) : "";
  const name = make("span", "phrase", make("b", "", phrase.label), " ", make("i", "", words), place);
  const trees = found.count === "inf" ? `${short(phrase.trees)} trees` : `${short(phrase.trees)} of ${short(found.count)}`;
  const figure = found.has_probabilities ? percent(phrase.share ?? 0) : trees;
  const share = make("span", "share", phrase.is_open ? figure : "in every tree");
  share.title = found.has_probabilities ? "Its probability" : "The trees that have it";
  share.style.setProperty("--share", `${100 * (phrase.share ?? 0)}%`);
  const item = make("li", "", name, share, ...(phrase.is_open ? answers(view, phrase, phrase.label) : []));
  for (const kind of ["pointerenter", "focusin"]) item.addEventListener(kind, () => lightWords(phrase));
  for (const kind of ["pointerleave", "focusout"]) item.addEventListener(kind, () => lightWords(null));
  return item;
}

/**
 * @param {View} view
 * @param {Phrase[]} phrases
 */
function heading({ found, selection }, phrases) {
  if (selection && phrases.length) return ["These words can be", ""];
  if (selection) return ["These words are no phrase", found.lacks_phrases ? "At least, not in any likely tree." : "No tree that is left has them as one."];
  if (phrases.length) return ["Is this a phrase?", "Answer one, or drag over the words."];
  if (found.whole_count === "1") return ["There is one tree", "The sentence is not ambiguous."];
  if (found.count === "1") return ["One tree is left", "There is nothing more to decide."];
  return ["No phrase is left to decide", "The trees differ in other ways, such as their features. Step through them."];
}

function draw() {
  if (!view) return;
  const { found, selection } = view;
  const isSelected = (/** @type {Phrase} */ phrase) => phrase.start === selection?.start && phrase.end === selection.end;
  const phrases = found.phrases.filter((phrase) => (selection ? isSelected(phrase) : phrase.is_open));
  [byId("choices-title").textContent, byId("choices-hint").textContent] = heading(view, phrases);
  const rows = phrases.slice(0, most).map(row.bind(null, view));
  if (selection && phrases.every((phrase) => phrase.is_open) && (phrases.length > 1 || found.lacks_phrases)) {
    rows.push(make("li", "", make("span", "", "Any phrase at all"), ...answers(view, selection, null)));
  }
  byId("choices").replaceChildren(...rows);
  byId("all-choices").hidden = !selection;
  byId("more-choices").hidden = phrases.length <= most;
  byId("more-choices").textContent = `Show more of the ${phrases.length.toLocaleString("en")}`;
}

/** @param {View} next */
export function showChoices(next) {
  // The button that was pressed is about to go, so the keyboard goes on from the top of the new list.
  const hadFocus = byId("choice-side").contains(document.activeElement);
  [view, most] = [next, CHOICES_AT_A_TIME];
  draw();
  byId("choices").scrollTop = 0;
  if (hadFocus) byId("choices-title").focus({ preventScroll: true });
}

onClick("more-choices", () => {
  most += CHOICES_AT_A_TIME;
  draw();
});
