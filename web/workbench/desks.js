// Finds what the address names: one's own work, an example, a link, or files that were opened.

/** @import {Contents, Desk, Paper, Papers, Which} from "./types.js" */

import { ask, reasonOf } from "./api.js";
import { EXAMPLES } from "./examples.js";
import { BadLink, LINK, readLink } from "./link.js";
import { hasEdits, kept, keyOf } from "./store.js";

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

/**
 * A file that cannot be read stands as an empty one, so that the page opens and can wait for it.
 * @param {Which} which
 * @param {string} name
 * @returns {Promise<Contents | null>}
 */
async function read(which, name) {
  try {
    return await ask(which, { ask: "read", which });
  } catch (error) {
    return { ...contentsOf({ name, text: "" }), is_file: true, whyUnread: reasonOf(error) };
  }
}

async function ownDesk() {
  const versions = await ask("versions", { ask: "versions" });
  if (!versions) return null;
  const [grammar, sentences] = await Promise.all([read("grammar", versions.grammar_name), read("sentences", versions.sentences_name)]);
  if (!grammar || !sentences) return null;
  return { isGuest: false, grammar: versions.has_model ? null : grammar, sentences };
}

/** @param {string} fragment */
async function linkedDesk(fragment) {
  const { papers, decisions, ...choices } = await readLink(fragment);
  // A link opens as it was shared, unless its reader has edited it. Undo brings back any answers that they gave before.
  if (!hasEdits()) {
    Object.assign(kept, choices);
    const history = (kept.histories[keyOf(choices.sentence ?? "")] ??= []);
    if (JSON.stringify(history.at(-1) ?? []) !== JSON.stringify(decisions)) history.push(decisions);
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
