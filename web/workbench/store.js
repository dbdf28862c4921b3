// What the user has done, kept so that closing the tab loses nothing; and the events by which the panels tell each other.
//
// Work is kept by *desk*. One's own work has a desk, and so does each example, link and opened file. The address's fragment
// names the desk, so opening one can never overwrite another.

/** @import {Decision, Papers, View, Which} from "./types.js" */

import { byId } from "./dom.js";

/**
 * @typedef {object} Kept
 * @property {string} title
 * @property {string} fragment
 * @property {Papers | null} opened For a desk that was made by opening a file, the texts that it began with.
 * @property {Partial<Record<Which, {text: string, version: string}>>} drafts Unsaved text, and the version it began as.
 * @property {number} changedAt When the desk was last edited, or its files were opened, in milliseconds. It is 0 if neither has happened.
 * @property {string | null} goodGrammar The last text that compiled.
 * @property {Record<string, {before: string, now: string, at: number}>} counts Each sentence's count before the latest edit and now, and when it last changed.
 * @property {string | null} sentence
 * @property {Record<string, Decision[][]>} histories For each sentence, its decisions after each step.
 * @property {string} number
 * @property {number | null} seed
 * @property {View} view
 * @property {boolean} scansWords
 * @property {number} state
 */

const PREFIX = `earley ${location.pathname.replace(/index\.html$/, "")} `;

/**
 * A link's fragment is long, so a hash of it names the desk. It is FNV-1a, with 64 bits.
 * @param {string} fragment
 */
function keyFor(fragment) {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(fragment)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return PREFIX + hash.toString(16);
}

const FRAGMENT = location.hash;
const KEY = keyFor(FRAGMENT);
/** Drafts have a key of their own, which only an edit writes. So a second tab that is merely used never stores older text over them. */
const DRAFTS = " drafts";
/** The drafts that were last discarded wait here, in case that was a slip. */
const DISCARDED = " discarded";

/**
 * @param {string} key
 * @returns {Partial<Kept> | null}
 */
function stored(key) {
  // A browser may refuse storage, and the page works without it.
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** @param {string} key */
const storedDesk = (key) => ({ ...stored(key), ...stored(key + DRAFTS) });

/**
 * @param {string} key
 * @param {Partial<Kept>} part
 */
function write(key, part) {
  try {
    localStorage.setItem(key, JSON.stringify(part));
    return true;
  } catch {
    return false;
  }
}

/**
 * @param {string} fragment
 * @param {Partial<Kept>} desk
 */
export const store = (fragment, desk) => write(keyFor(fragment), desk);

/** @type {Kept} */
export const kept = {
  title: "",
  fragment: FRAGMENT,
  opened: null,
  drafts: {},
  changedAt: 0,
  goodGrammar: null,
  counts: {},
  sentence: null,
  histories: {},
  number: "1",
  seed: null,
  view: "tree",
  scansWords: false,
  state: 0,
  ...storedDesk(KEY),
};

export const hasEdits = (desk = /** @type {Partial<Kept>} */ (kept)) => Boolean(desk.drafts?.grammar || desk.drafts?.sentences);

/** Whether this desk, or one's own, has edits that are in no file. */
export const hasUnsavedWork = () => hasEdits() || hasEdits(storedDesk(keyFor("")));

let isForgotten = false;

export function keep() {
  if (!isForgotten) write(KEY, { ...kept, drafts: {} });
}

export function keepDrafts() {
  kept.changedAt = Date.now();
  keep();
  const isSafe = isForgotten || write(KEY + DRAFTS, { drafts: kept.drafts, changedAt: kept.changedAt }) || !hasEdits();
  byId("unkept").hidden = isSafe;
}

/** Sets the drafts aside, with all that came of them. The page must then be loaded again. */
export function discardDrafts() {
  const { drafts } = kept;
  Object.assign(kept, { drafts: {}, goodGrammar: null, counts: {}, sentence: null });
  keepDrafts();
  write(KEY + DISCARDED, { drafts });
}

export const hasDiscarded = () => hasEdits(stored(KEY + DISCARDED) ?? {});

export function restoreDrafts() {
  kept.drafts = stored(KEY + DISCARDED)?.drafts ?? {};
  keepDrafts();
  write(KEY + DISCARDED, {});
  tell("edited elsewhere");
}

/** Drops all that is kept of this desk. */
export function forget() {
  isForgotten = true;
  try {
    for (const key of [KEY, KEY + DRAFTS, KEY + DISCARDED]) localStorage.removeItem(key);
  } catch {
    // Where there is no storage, there is nothing to drop.
  }
}

/** The desks that hold some work of the user's, other than their own, with the latest first. */
export function desksInUse() {
  try {
    const desks = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map(storedDesk);
    return desks.filter((desk) => desk.fragment && (desk.opened || hasEdits(desk))).sort((a, b) => (b.changedAt ?? 0) - (a.changedAt ?? 0));
  } catch {
    return [];
  }
}

/**
 * A key that no sentence can share with a property of every object.
 * @param {string} sentence
 */
export const keyOf = (sentence) => `:${sentence}`;

export const history = () => (kept.histories[keyOf(kept.sentence ?? "")] ??= []);
export const decisions = () => history().at(-1) ?? [];

/** @typedef {"grammar" | "grammar text" | "new edit" | "sentence" | "decisions" | "edited" | "edited elsewhere" | "closed elsewhere"} Change */
const changes = new EventTarget();

/**
 * @param {Change} change
 * @param {() => unknown} action
 */
export const when = (change, action) => changes.addEventListener(change, action);

/** @param {Change} change */
export const tell = (change) => changes.dispatchEvent(new Event(change));

// Another tab may have the same desk open. This tab follows its edits, so that both go on from the same text.
addEventListener("storage", (event) => {
  if (event.key === KEY && event.newValue === null && kept.opened) {
    forget();
    return tell("closed elsewhere");
  }
  const drafts = event.key === KEY + DRAFTS ? stored(event.key)?.drafts : undefined;
  if (!drafts || JSON.stringify(drafts) === JSON.stringify(kept.drafts)) return;
  kept.drafts = drafts;
  tell("edited elsewhere");
});
