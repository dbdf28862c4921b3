// Links. One holds a grammar, its sentences and the choices made, in its fragment, which a browser sends to no server.

/** @import {Decision, Papers, Shared} from "./types.js" */

export const LINK = "#link=";
/** A later release may add fields. It raises this only if an earlier one would misread them. */
const FORMAT = 1;
/** A short link can unpack to any size, so unpacking stops here. */
const MOST_BYTES = 4 << 20;
const VIEWS = ["tree", "forest", "attachments", "chart"];

/** A link cannot be read, and the message says why. */
export class BadLink extends Error {}

/** @param {Shared} shared */
export async function fragmentOf(shared) {
  const packed = new Blob([JSON.stringify({ format: FORMAT, ...shared })]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return LINK + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} fragment */
async function unpacked(fragment) {
  const base64 = fragment.slice(LINK.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MOST_BYTES) throw new BadLink("This link holds more text than the workbench can edit.");
    parts.push(part.value);
  }
  return JSON.parse(await new Blob(parts).text());
}

const isText = (/** @type {unknown} */ value) => typeof value === "string";
const isPosition = (/** @type {any} */ value) => Number.isInteger(value) && value >= 0 && value < 2 ** 31;

/** @param {any} decision */
const isDecision = ({ start, end, label, is_yes: isYes }) =>
  isPosition(start) && isPosition(end) && start < end && (label === null || isText(label)) && typeof isYes === "boolean";

/**
 * Anyone can make a link, so each field is checked, and only the known ones are taken.
 * @param {any} found
 * @returns {Shared}
 */
function checked({ papers, sentence, decisions, number, seed, view, scansWords, state }) {
  /** @type {Papers} */
  const { grammar, sentences } = papers;
  const isSound =
    [sentences, ...(grammar === null ? [] : [grammar])].every(({ name, text }) => isText(name) && isText(text)) &&
    (sentence === null || isText(sentence)) &&
    decisions.every(isDecision) &&
    isText(number) &&
    /^[1-9]\d*$/.test(number) &&
    (seed === null || (Number.isSafeInteger(seed) && seed >= 0)) &&
    VIEWS.includes(view) &&
    isPosition(state);
  if (!isSound) throw new TypeError("a field has the wrong form");
  // A name ends up in the command that the page shows, and on a downloaded file.
  const paper = (/** @type {{name: string, text: string}} */ { name, text }) => ({ name: name.replace(/[^\p{L}\p{N}_. -]|^[-.]/gu, "_").slice(-80), text });
  return {
    papers: { grammar: grammar && paper(grammar), sentences: paper(sentences) },
    sentence,
    decisions: decisions.map((/** @type {Decision} */ { start, end, label, is_yes }) => ({ start, end, label, is_yes })),
    number,
    seed,
    view,
    scansWords: scansWords === true,
    state,
  };
}

/** @param {string} fragment */
export async function readLink(fragment) {
  try {
    const found = await unpacked(fragment);
    if (found.format > FORMAT) throw new BadLink("This link was made by a later release of the workbench.");
    return checked(found);
  } catch (error) {
    throw error instanceof BadLink ? error : new BadLink("This link is damaged. It may have been cut short; ask for it again.");
  }
}
