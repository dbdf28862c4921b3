// The textbook's chart, a state at a time, with the states that it was made from lit.

/** @import {Chart, State} from "./types.js" */

import { ask, current, reasonOf } from "./api.js";
import { byId, enable, field, make, onClick } from "./dom.js";
import { showProblem } from "./explorer.js";
import { chartPicture } from "./lesson-picture.js";
import { quoted } from "./numbers.js";
import { whenResized } from "./pane.js";
import { offerPicture } from "./saving.js";
import { keep, kept } from "./store.js";
import { lightWords, showSelection, showWords } from "./words.js";

/** In pixels. The first is for a projector, and the last can just be read. */
const FONT_SIZES = [19, 17, 15, 14, 13, 12];

/** @type {Chart} */
let chart = { tokens: [], accepted: false, states: [] };
/** @type {HTMLElement[]} */
let rows = [];

/** @param {State} state */
function dotted({ lhs, rhs, dot }) {
  const pieces = [lhs, "→", ...rhs.slice(0, dot), "•", ...rhs.slice(dot)];
  return quoted(pieces, { start: 0, end: pieces.length }, Infinity);
}

/**
 * A state may be made again later, in another way. Those sources have not been reached yet.
 * @param {State} state
 */
const sourcesSoFar = (state) => state.sources.filter((source, index) => !index || source.every((id) => id < state.id));

/** @param {State} state */
function reason(state) {
  const named = (/** @type {number} */ id) => make("mark", "", `S${id}`);
  const [first, second] = state.sources[0] ?? [];
  const word = quoted(chart.tokens, { start: chart.states[first]?.end ?? state.start, end: state.end }, 10);
  if (first === undefined) return ["The chart begins with what a whole sentence needs."];
  if (state.operation === "predict" || state.operation === "start") return [named(first), ` awaits ${state.lhs} at position ${state.start}, so this rule may start there.`];
  if (state.operation === "scan") return [named(first), ` can use the next word, “${word}”, so the dot moves over it.`];
  return [named(second), ` has finished ${chart.states[second].lhs}, which `, named(first), " awaited, so the dot moves over it."];
}

/** @param {number} wanted */
function step(wanted) {
  const last = chart.states.length - 1;
  kept.state = Math.max(0, Math.min(wanted, last));
  keep();
  const state = chart.states[kept.state];
  if (!state) return;
  const sources = new Set(sourcesSoFar(state).flat());
  rows.forEach((row, id) => {
    row.hidden = id > state.id;
    row.className = id === state.id ? "current" : sources.has(id) ? "source" : "";
    row.classList.toggle("used", state.id === last && chart.states[id].used);
  });
  for (const table of byId("sets").querySelectorAll("table")) table.hidden = Boolean(table.rows[0].hidden);
  const operation = state.operation[0].toUpperCase() + state.operation.slice(1);
  const ending = chart.accepted ? " The chart is whole, and the states in bold make its parses." : " No state is left to add, so there is no parse.";
  const otherWays = sourcesSoFar(state).length > 1 ? " The other highlighted states make it too." : "";
  byId("why").replaceChildren(make("b", "", `${operation}: ${dotted(state)}`), make("br", ""), ...reason(state), otherWays, state.id === last ? ending : "");
  byId("count").replaceChildren("State ", make("b", "", String(state.id)), ` of ${last}`);
  field("state").value = String(state.id);
  enable("state-before", state.id > 0);
  enable("state-after", state.id < last);
  lightWords(state);
  rows[state.id].scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** Takes the largest letters in which the whole chart fits, so that nothing moves while it is stepped through. */
function fit() {
  const sets = byId("sets");
  if (!sets.offsetWidth || !rows.length) return;
  const tables = [...sets.querySelectorAll("table")];
  for (const part of [...tables, ...rows]) part.hidden = false;
  for (const size of FONT_SIZES) {
    sets.style.fontSize = `${size}px`;
    sets.style.columnWidth = `${Math.max(...tables.map((table) => table.rows[0].offsetWidth))}px`;
    if (sets.scrollWidth <= sets.clientWidth) break;
  }
  step(kept.state);
}

/** @param {State} state */
const cellsOf = (state) => [`S${state.id}`, dotted(state), `[${state.start},${state.end}]`];

/** @param {State} state */
const stateRow = (state) => make("tr", "", ...cellsOf(state).map((text) => make("td", "", text)));

/** @param {number} end */
const titleOf = (end) => (end ? `Position ${end}, after “${chart.tokens[end - 1]}”` : "Position 0");

/** @param {State[]} states */
const endsOf = (states) => [...new Set(states.map((state) => state.end))];

/** The chart as far as it has been stepped through. */
function pictureSoFar() {
  const states = chart.states.slice(0, kept.state + 1);
  const isWhole = states.length === chart.states.length;
  const row = (/** @type {State} */ state) => ({ cells: cellsOf(state), isBold: isWhole && state.used });
  return chartPicture(endsOf(states).map((end) => ({ title: titleOf(end), rows: states.filter((state) => state.end === end).map(row) })));
}

export async function teach() {
  byId("study").ariaBusy = "true";
  let problem = null;
  try {
    const answer = await ask("study", { ask: "chart", grammar: current.id, sentence: kept.sentence, scans_words: kept.scansWords });
    if (!answer) return;
    chart = answer;
  } catch (error) {
    problem = reasonOf(error);
    chart = { tokens: [], accepted: false, states: [] };
  }
  byId("study").ariaBusy = "false";
  showProblem(problem);
  field("scans-words").checked = kept.scansWords;
  showWords(chart.tokens);
  showSelection(null);
  byId("lesson").hidden = problem !== null;
  byId("count").replaceChildren();
  rows = chart.states.map(stateRow);
  const tables = endsOf(chart.states).map((end) => {
    return make("table", "", make("caption", "", titleOf(end)), make("tbody", "", ...rows.filter((_, id) => chart.states[id].end === end)));
  });
  offerPicture(chart.states.length ? pictureSoFar : null);
  byId("sets").replaceChildren(...tables);
  field("state").max = String(chart.states.length - 1);
  step(kept.state);
  fit();
}

whenResized(byId("sets"), fit);
field("scans-words").addEventListener("change", () => {
  kept.scansWords = field("scans-words").checked;
  teach();
});
field("state").addEventListener("input", () => step(Number(field("state").value)));
// A presenter's remote sends these keys, so they step the chart wherever the focus is, except where they have another use.
addEventListener("keydown", (event) => {
  const steps = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity, End: Infinity }[event.key];
  const isTaken = event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || document.activeElement?.matches("textarea, select, dialog *");
  if (!steps || isTaken || byId("lesson").hidden) return;
  event.preventDefault();
  step(kept.state + steps);
});
onClick("state-before", () => step(kept.state - 1));
onClick("state-after", () => step(kept.state + 1));
