// What the user has done, kept so that a reload loses nothing; and the events by which the panels tell each other.

/** @import {Decision, Which} from "./types.js" */

/**
 * @typedef {object} Kept
 * @property {Partial<Record<Which, {text: string, version: string}>>} drafts Unsaved text, and the version it began as.
 * @property {string | null} goodGrammar The last text that compiled.
 * @property {Record<string, string>} firstCounts Each sentence's count before the grammar was edited.
 * @property {string | null} sentence
 * @property {Record<string, Decision[][]>} histories For each sentence, its decisions after each step.
 * @property {string} number
 * @property {number | null} seed
 * @property {boolean} showsChart
 * @property {boolean} scansWords
 * @property {number} state
 */

const KEY = `earley ${location.pathname}`;

/** @type {Kept} */
export const kept = {
  drafts: {},
  goodGrammar: null,
  firstCounts: {},
  sentence: null,
  histories: {},
  number: "1",
  seed: null,
  showsChart: false,
  scansWords: false,
  state: 0,
};

// A browser may refuse storage, and the page works without it.
try {
  Object.assign(kept, JSON.parse(sessionStorage.getItem(KEY) ?? "{}"));
} catch (error) {
  console.warn(error);
}

export function keep() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(kept));
  } catch (error) {
    console.warn(error);
  }
}

/**
 * A key that no sentence can share with a property of every object.
 * @param {string} sentence
 */
export const keyOf = (sentence) => `:${sentence}`;

/** @typedef {"grammar" | "grammar saved" | "sentence"} Change */
const changes = new EventTarget();

/**
 * @param {Change} change
 * @param {() => unknown} action
 */
export const when = (change, action) => changes.addEventListener(change, action);

/** @param {Change} change */
export const tell = (change) => changes.dispatchEvent(new Event(change));
