// Finds what the address names: one's own work, an example, a link, or files that were opened.

/** @import {Contents, Desk, Paper, Papers} from "./types.js" */

import { ask } from "./api.js";
import { EXAMPLES } from "./examples.js";
import { BadLink, LINK, readLink } from "./link.js";
import { isNew, kept, keyOf } from "./store.js";

export const EXAMPLE = "#example=";
export const OPENED = "#opened=";

/**
 * @param {Paper} paper
 * @returns {Contents}
 */
const contentsOf = ({ name, text }) => ({ name, text, version: "", is_file: false, is_too_large: false });

/**
 * @param {string} title
 * @param {Papers} papers
 * @returns {Desk}
 */
function guestDesk(title, { grammar, sentences }) {
  kept.title = title;
  return { isGuest: true, grammar: grammar && contentsOf(grammar), sentences: contentsOf(sentences) };
}

async function ownDesk() {
  const read = (/** @type {string} */ which) => ask(which, { ask: "read", which });
  const [grammar, sentences, versions] = await Promise.all([read("grammar"), read("sentences"), ask("versions", { ask: "versions" })]);
  if (!grammar || !sentences || !versions) return null;
  return { isGuest: false, grammar: versions.has_model ? null : grammar, sentences };
}

/** @param {string} fragment */
async function linkedDesk(fragment) {
  const { papers, decisions, ...choices } = await readLink(fragment);
  // A reader who comes back to a link finds their own edits and choices, and not the sender's.
  if (isNew) {
    Object.assign(kept, choices);
    kept.histories[keyOf(choices.sentence ?? "")] = decisions.length ? [decisions] : [];
  }
  return guestDesk(`Link: ${(papers.grammar ?? papers.sentences).name}`, papers);
}

/** @returns {Promise<Desk | null>} It is null if the engine cannot be reached. */
export async function openDesk() {
  const { fragment, opened } = kept;
  if (!fragment) return ownDesk();
  if (fragment.startsWith(LINK)) return linkedDesk(fragment);
  if (opened) return guestDesk(kept.title, opened);
  const example = EXAMPLES.find(({ id }) => EXAMPLE + id === fragment);
  if (example) return guestDesk(example.title, example.papers);
  if (fragment.startsWith(OPENED)) throw new BadLink("This address names files that were opened in another browser. Ask for a link made with Share.");
  throw new BadLink("This address names nothing that the workbench knows.");
}
