// The sentences' panel: each with its count, and how that has changed since the grammar was opened or saved.

/** @import {Contents, Counted} from "./types.js" */

import { ask, cancel, current, reasonOf } from "./api.js";
import { afterTyping, button, byId, field, make, onClick } from "./dom.js";
import { Document } from "./files.js";
import { plural, short } from "./numbers.js";
import { keep, kept, keyOf, tell, when } from "./store.js";

const MOST_SENTENCES = 2000;
/** The first counts show at once, and later ones come in larger parts. */
const FIRST_PART = 8;
/** A longer line may be slow to count, so the lines before it do not wait for it. */
const LONGEST_QUICK_LINE = 200;

/** @type {{line: string, counted: Counted | null, row: HTMLElement}[]} */
let entries = [];
let leftOut = 0;

/** @param {string} sentence */
export function choose(sentence) {
  Object.assign(kept, { sentence, number: "1", seed: null, state: 0 });
  keep();
  for (const { counted, row } of entries) row.children[0].ariaCurrent = String(counted?.sentence === sentence);
  tell("sentence");
}

/** @param {Counted} counted */
function earlierCount({ sentence, count }) {
  const first = kept.firstCounts[keyOf(sentence)];
  return count !== null && first !== undefined && first !== count ? first : null;
}

/** @param {Counted} counted */
function described(counted) {
  const { sentence, expected, passed, count, error } = counted;
  const earlier = earlierCount(counted);
  const now = count === null ? "?" : short(count);
  const trees = earlier === null ? make("span", `trees ${error && !passed ? "bad" : ""}`, now) : make("span", "trees changed", `${short(earlier)} → ${now}`);
  const text = make("bdi", "", sentence);
  const parts = [trees, make("span", "", expected === "0" ? "* " : "", text, passed ? make("span", "passed", " ✓") : "")];
  if (passed === false) parts.push(make("small", "bad", `✗ expected ${expected === null ? "a parse" : short(expected)}`));
  if (error && !passed) parts.push(Object.assign(make("small", "muted", error.message), { title: error.message }));
  const row = button("", () => choose(sentence), ...parts);
  row.ariaCurrent = String(sentence === kept.sentence);
  return row;
}

function showTally() {
  const counted = entries.flatMap((entry) => entry.counted ?? []);
  const changed = counted.filter((one) => earlierCount(one) !== null).length;
  const failed = counted.filter((one) => one.passed === false).length;
  const tally = byId("tally");
  tally.replaceChildren();
  if (changed) tally.append(make("span", "changed", `${plural(changed, "count")} changed`), " ");
  if (failed) tally.append(make("span", "bad", `✗ ${failed} not as expected`), " ");
  if (leftOut) tally.append(`Only the first ${plural(entries.length, "sentence")} are shown.`);
}

/**
 * @param {(typeof entries)[number]} entry
 * @param {Counted} counted
 */
function update(entry, counted) {
  entry.counted = counted;
  if (counted.count !== null) kept.firstCounts[keyOf(counted.sentence)] ??= counted.count;
  const hadFocus = entry.row.contains(document.activeElement);
  const row = described(counted);
  entry.row.replaceChildren(row);
  if (hadFocus) row.focus();
}

async function countAll() {
  cancel("count");
  if (!current.id) return;
  const all = entries;
  for (let start = 0; start < all.length; ) {
    const next = all.slice(start, start + Math.min(100, FIRST_PART + start));
    const firstLong = next.findIndex(({ line }, place) => place > 0 && line.length > LONGEST_QUICK_LINE);
    const part = firstLong < 0 ? next : next.slice(0, firstLong);
    /** @type {Counted[] | null} */
    let counts = null;
    try {
      counts = await ask("count", { ask: "count", grammar: current.id, lines: part.map((entry) => entry.line) });
    } catch (error) {
      byId("tally").textContent = `Not all were counted. ${reasonOf(error)}`;
    }
    if (!counts) return;
    counts.forEach((counted, index) => update(part[index], counted));
    if (kept.sentence === null) choose(counts[0].sentence);
    showTally();
    start += part.length;
  }
  keep();
}

/** @param {string[]} lines */
function list(lines) {
  const sentences = lines.filter((line) => line.trim() && !line.trimStart().startsWith("#"));
  leftOut = Math.max(0, sentences.length - MOST_SENTENCES);
  const known = new Map(entries.map((entry) => [entry.line, entry.counted]));
  entries = sentences.slice(0, MOST_SENTENCES).map((line) => {
    const counted = known.get(line) ?? null;
    // If counting is stopped, a line must still open. Its count or its star is no part of the sentence.
    const waiting = button("", () => choose(line.replace(/^\s*(\d+\s*:|\*)\s*/, "")), make("span", "trees muted", "…"), make("bdi", "", line));
    return { line, counted, row: make("li", "", counted ? described(counted) : waiting) };
  });
  byId("list").replaceChildren(...entries.map((entry) => entry.row));
  showTally();
  countAll();
}

/** @param {Contents} disk */
export function openSentences(disk) {
  const box = field("list-text");
  const load = () => {
    box.value = file.text;
    box.readOnly = file.disk.is_too_large;
    list(file.text.split("\n"));
  };
  const file = new Document("sentences", disk, load, () => {});
  const listSoon = afterTyping(() => list(file.text.split("\n")));
  box.addEventListener("input", () => {
    file.text = box.value;
    listSoon();
  });
  onClick("edit-list", () => {
    box.hidden = !box.hidden;
    byId("edit-list").ariaPressed = String(!box.hidden);
    if (!box.hidden) box.focus();
  });
  byId("add").addEventListener("submit", (event) => {
    event.preventDefault();
    const sentence = field("new-sentence").value.trim();
    if (!sentence) return;
    field("new-sentence").value = "";
    if (!file.disk.is_too_large && !entries.some((entry) => entry.counted?.sentence === sentence)) {
      file.text += `${/(^|\n)$/.test(file.text) ? "" : "\n"}${sentence}\n`;
      load();
      byId("list").scrollTop = byId("list").scrollHeight;
    }
    choose(sentence);
  });
  when("grammar", countAll);
  when("grammar saved", () => {
    kept.firstCounts = {};
    countAll();
  });
  load();
  return file;
}
