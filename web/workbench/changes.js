// How the latest edit of the grammar has changed each sentence's count.
//
// The grammar is compiled again after every few keys, so one edit gives several counts. It is the count from before all
// of them that the user wants to compare with.

import { kept, keyOf } from "./store.js";

/** A count that has stood for this long has been seen, so the next change is measured from it. */
const MILLISECONDS_TO_SETTLE = 2000;

/** Makes the present counts the ones to compare with. */
export function beginEdit() {
  for (const change of Object.values(kept.counts)) change.before = change.now;
}

/**
 * @param {string} sentence
 * @param {string} count
 */
export function noteCount(sentence, count) {
  const change = (kept.counts[keyOf(sentence)] ??= { before: count, now: count, at: 0 });
  if (change.now === count) return;
  if (Date.now() - change.at > MILLISECONDS_TO_SETTLE) change.before = change.now;
  change.now = count;
  change.at = Date.now();
}

/**
 * The count before the latest edit, or null if that edit did not change it.
 * @param {string} sentence
 */
export function earlierCount(sentence) {
  const change = kept.counts[keyOf(sentence)];
  return change && change.before !== change.now ? change.before : null;
}

/**
 * Forgets the counts of all other sentences, which would be out of date if those came back.
 * @param {string[]} sentences
 */
export function keepCountsOf(sentences) {
  const keys = new Set(sentences.map(keyOf));
  kept.counts = Object.fromEntries(Object.entries(kept.counts).filter(([key]) => keys.has(key)));
}
