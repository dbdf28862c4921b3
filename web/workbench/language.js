// Questions about all of the grammar's sentences: whether one is ambiguous, and which are the shortest.

/** @import {Finding} from "./types.js" */

import { ask, cancel, current, reasonOf } from "./api.js";
import { button, byId, make, onClick } from "./dom.js";
import * as editor from "./editor.js";
import { isReadable } from "./grammar.js";
import { plural } from "./numbers.js";
import { choose } from "./sentences.js";
import { when } from "./store.js";

/** A search that is stopped tells nothing. So it runs several times, for ever longer, and each run says how far it got. */
const MILLISECONDS_OF_EACH_RUN = [300, 1500, 5000, null];

const panel = byId("language");

/** @param {...(Node | string)} parts */
function show(...parts) {
  panel.replaceChildren(...parts);
  panel.hidden = !parts.length;
}

/** @param {string} sentence */
const opener = (sentence) => button("", () => choose(sentence), make("bdi", "", sentence || "(empty)"));

/** @param {number} searched */
const clearUpTo = (searched) => (searched < 0 ? "No sentence was searched." : `No sentence of up to ${plural(searched, "token")} is ambiguous.`);

/** @param {Finding} finding */
function showFinding({ ambiguity, searched_words: searched, search_ended: ended }) {
  const cleared = clearUpTo(searched);
  if (!ambiguity) return show(ended === "no-more-sentences" ? "No sentence is ambiguous." : `${cleared} Longer ones were not searched.`);
  const rules = new Map(ambiguity.parting?.ways.flatMap((way) => way.rules).map((rule) => [rule.text, rule]));
  const blamed = [...rules.values()].map((rule) => button("", () => editor.select(rule), make("code", "", rule.text), ` on line ${rule.line}`));
  const title = ambiguity.is_shortest ? "A shortest ambiguous sentence:" : `${cleared} This one is, and may not be the shortest:`;
  show(title, opener(ambiguity.sentence), blamed.length ? "The trees differ at" : "", ...blamed);
  choose(ambiguity.sentence);
}

async function findAmbiguity() {
  /** @type {Finding | null} */
  let finding = null;
  try {
    for (const milliseconds of MILLISECONDS_OF_EACH_RUN) {
      /** @type {Finding | null} */
      const next = await ask("language", { ask: "ambiguity", grammar: current.id, milliseconds }, { isSlow: finding !== null });
      if (!next) return;
      finding = next;
      if (next.search_ended !== "limit" || next.ambiguity?.is_shortest) break;
      show(`${clearUpTo(next.searched_words)} Searching on…`);
    }
    if (finding) showFinding(finding);
  } catch (error) {
    if (finding) showFinding(finding);
    else show(clearUpTo(-1));
    panel.prepend(`${reasonOf(error)} `);
  }
}

async function listSentences() {
  try {
    /** @type {{sentences: string[], has_more: boolean} | null} */
    const list = await ask("language", { ask: "sentences", grammar: current.id });
    if (!list) return;
    const count = plural(list.sentences.length, "sentence");
    show(list.has_more ? `The shortest ${count}:` : `The grammar has ${count}.`, ...list.sentences.map(opener));
  } catch (error) {
    show(reasonOf(error));
  }
}

/**
 * The last good grammar is not searched, because its rules may be gone from the editor.
 * @param {() => unknown} action
 */
async function search(action) {
  if (!(await isReadable())) return show("The grammar cannot be read. Mend it, and ask again.");
  show("Searching…");
  action();
}

onClick("find-ambiguity", () => search(findAmbiguity));
onClick("list-sentences", () => search(listSentences));
when("grammar text", () => {
  cancel("language");
  show();
});
