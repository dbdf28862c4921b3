// Questions about all of the grammar's sentences: whether one is ambiguous, and which are the shortest.

/** @import {Finding} from "./types.js" */

import { ask, cancel, current, reasonOf } from "./api.js";
import { button, byId, make, onClick } from "./dom.js";
import * as editor from "./editor.js";
import { plural } from "./numbers.js";
import { choose } from "./sentences.js";
import { when } from "./store.js";

const panel = byId("language");

/** @param {...(Node | string)} parts */
function show(...parts) {
  panel.replaceChildren(...parts);
  panel.hidden = !parts.length;
}

/** @param {string} sentence */
const opener = (sentence) => button("", () => choose(sentence), make("bdi", "", sentence || "(empty)"));

/** @param {Finding} finding */
function showFinding({ ambiguity, searched_words: searched, search_ended: ended }) {
  const cleared = searched < 0 ? "No sentence was searched." : `No sentence of up to ${plural(searched, "token")} is ambiguous.`;
  if (!ambiguity) return show(ended === "no-more-sentences" ? "No sentence is ambiguous." : `${cleared} Longer ones were not searched.`);
  const rules = new Map(ambiguity.parting?.ways.flatMap((way) => way.rules).map((rule) => [rule.text, rule]));
  const blamed = [...rules.values()].map((rule) => button("", () => editor.select(rule), make("code", "", rule.text), ` on line ${rule.line}`));
  const title = ambiguity.is_shortest ? "A shortest ambiguous sentence:" : `${cleared} This one is, and may not be the shortest:`;
  show(title, opener(ambiguity.sentence), blamed.length ? "The trees differ at" : "", ...blamed);
  choose(ambiguity.sentence);
}

/** @param {{sentences: string[], has_more: boolean}} list */
function showSentences({ sentences, has_more: hasMore }) {
  const count = plural(sentences.length, "sentence");
  show(hasMore ? `The shortest ${count}:` : `The grammar has ${count}.`, ...sentences.map(opener));
}

/**
 * @param {string} question
 * @param {(answer: any) => void} showAnswer
 */
async function search(question, showAnswer) {
  if (!current.id) return;
  show("Searching…");
  try {
    const answer = await ask("language", { ask: question, grammar: current.id });
    if (answer) showAnswer(answer);
  } catch (error) {
    show(reasonOf(error));
  }
}

onClick("find-ambiguity", () => search("ambiguity", showFinding));
onClick("list-sentences", () => search("sentences", showSentences));
when("grammar", () => {
  cancel("language");
  show();
});
