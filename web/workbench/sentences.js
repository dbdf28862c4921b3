// The sentences' panel: each with its count, and how that has changed with the latest edit of the grammar.

/** @import {Contents, Counted} from "./types.js" */

import { ask, cancel, current, reasonOf } from "./api.js";
import { beginEdit, earlierCount, keepCountsOf, noteCount } from "./changes.js";
import { afterTyping, button, byId, field, make, onClick } from "./dom.js";
import { Document } from "./files.js";
import { plural, short } from "./numbers.js";
import { keep, kept, tell, when } from "./store.js";

const MOST_SENTENCES = 2000;
/** The first counts show at once, and later ones come in larger parts. */
const FIRST_PART = 8;
/** A longer line may be slow to count, so the lines before it do not wait for it. */
const LONGEST_QUICK_LINE = 200;

/** @type {{line: string, counted: Counted | null, row: HTMLElement}[]} */
let entries = [];
let leftOut = 0;
/** As in the command, a line that starts with `#` is a comment, but a model takes `#MeToo` for a word. */
let comment = /^\s*#/;

const isSentence = (/** @type {string} */ line) => line.trim() !== "" && !comment.test(line);

/**
 * A line without its count or its star. The engine has the last word on that, but a line must open before it is counted.
 * @param {string} line
 */
function sentenceOf(line) {
  const expectation = /^\s*((\d+|inf)\s*:|\*)/;
  return expectation.test(line) ? line.replace(expectation, "").trim() : line;
}

/** @param {(typeof entries)[number]} entry */
const sentenceIn = ({ line, counted }) => counted?.sentence ?? sentenceOf(line);

/** @param {string | null} sentence */
export function choose(sentence) {
  Object.assign(kept, { sentence, number: "1", seed: null, state: 0 });
  keep();
  for (const entry of entries) entry.row.children[0].ariaCurrent = String(sentenceIn(entry) === sentence);
  tell("sentence");
}

/** @param {Counted} counted */
const changedFrom = ({ sentence, count }) => (count === null ? null : earlierCount(sentence));

/** @param {Counted} counted */
function described(counted) {
  const { sentence, expected, passed, count, error } = counted;
  const earlier = changedFrom(counted);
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
  const changed = counted.filter((one) => changedFrom(one) !== null).length;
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
  const isOpenAsGuessed = !entry.counted && sentenceOf(entry.line) === kept.sentence;
  entry.counted = counted;
  if (isOpenAsGuessed && counted.sentence !== kept.sentence) choose(counted.sentence);
  const hadFocus = entry.row.contains(document.activeElement);
  const row = described(counted);
  // A click is lost if its button is replaced while the mouse is down.
  if (row.isEqualNode(entry.row.firstChild)) return;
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
    for (const { sentence, count } of counts) if (count !== null) noteCount(sentence, count);
    counts.forEach((counted, index) => update(part[index], counted));
    if (kept.sentence === null) choose(counts[0].sentence);
    showTally();
    start += part.length;
  }
  keepCountsOf(all.map(sentenceIn));
  keep();
}

/** @param {string[]} lines */
function list(lines) {
  const sentences = lines.filter(isSentence);
  leftOut = Math.max(0, sentences.length - MOST_SENTENCES);
  const isOpen = (/** @type {(typeof entries)[number]} */ entry) => sentenceIn(entry) === kept.sentence;
  const openPlace = entries.findIndex(isOpen);
  const known = new Map(entries.map((entry) => [entry.line, entry.counted]));
  entries = sentences.slice(0, MOST_SENTENCES).map((line) => {
    const counted = known.get(line) ?? null;
    const waiting = button("", () => choose(sentenceOf(line)), make("span", "trees muted", "…"), make("bdi", "", line));
    return { line, counted, row: make("li", "", counted ? described(counted) : waiting) };
  });
  byId("list").replaceChildren(...entries.map((entry) => entry.row));
  // If the open sentence has been changed or deleted, the line that now has its place opens.
  if (openPlace >= 0 && !entries.some(isOpen)) {
    const heir = entries[openPlace] ?? entries.at(-1);
    choose(heir ? sentenceIn(heir) : null);
  }
  showTally();
  countAll();
}

function startAfresh() {
  beginEdit();
  for (const entry of entries) if (entry.counted && entry.row.querySelector(".changed")) update(entry, entry.counted);
  showTally();
}

/**
 * Adds the lines of the box below the list, and opens the first. One that is listed already is not added again.
 * @param {Document} file
 */
function add(file) {
  const box = field("new-sentence");
  const lines = box.value.split("\n").map((line) => line.trim()).filter(Boolean);
  const listed = new Set(entries.flatMap((entry) => [entry.line.trim(), sentenceIn(entry).trim()]));
  const fresh = lines.filter((line) => !listed.has(line));
  if (file.disk.is_too_large && lines.length > 1) return file.show("This list is too large to add to. Type one sentence at a time.");
  box.value = "";
  box.setAttribute("rows", "1");
  if (fresh.length && !file.disk.is_too_large) {
    file.text += `${/(^|\n)$/.test(file.text) ? "" : "\n"}${fresh.join("\n")}\n`;
    file.onLoad();
    byId("list").scrollTop = byId("list").scrollHeight;
  }
  const first = lines.find(isSentence);
  if (first) choose(sentenceOf(first));
}

/** @param {Document} file */
function startAdding(file) {
  const MOST_ROWS = 5;
  const box = field("new-sentence");
  box.addEventListener("input", () => box.setAttribute("rows", String(Math.min(box.value.split("\n").length, MOST_ROWS))));
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    add(file);
  });
  byId("add").addEventListener("submit", (event) => {
    event.preventDefault();
    add(file);
  });
}

/**
 * @param {Contents} disk
 * @param {boolean} hasModel
 */
export function openSentences(disk, hasModel) {
  if (hasModel) comment = /^\s*#(?![\p{L}\p{N}])/u;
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
  startAdding(file);
  when("grammar", countAll);
  when("new edit", startAfresh);
  load();
  // A link or an earlier visit may have opened a sentence far down the list.
  const open = entries.find((entry) => sentenceIn(entry) === kept.sentence);
  if (open) byId("list").scrollTop = open.row.getBoundingClientRect().top - byId("list").getBoundingClientRect().top;
  return file;
}
