// The explorer: the decisions so far, and what they leave of the forest.

/** @import {Decision, Explored, Found, Span} from "./types.js" */

import { ask, current, reasonOf } from "./api.js";
import { showChoices } from "./choices.js";
import { button, byId, enable, make, onClick } from "./dom.js";
import { percent, quoted, short } from "./numbers.js";
import { decisions, history, keep, kept, tell } from "./store.js";
import { offer } from "./takeaway.js";
import { isPublic } from "./transport.js";
import { showFragments, showTree } from "./tree.js";
import { showSelection, showWords, whenSelected } from "./words.js";

/** @type {Explored} */
let explored = { tokens: [], error: null, found: null };

/**
 * @param {string} number
 * @param {number | null} seed
 */
function pick(number, seed) {
  Object.assign(kept, { number, seed });
  keep();
  tell("decisions");
}

/** @param {Decision[]} next */
function decide(next) {
  history().push(next);
  pick("1", null);
}

/** @param {Decision} decision */
function answer(decision) {
  // Until the engine has replied, the questions on the page are those from before the last answer.
  if (byId("study").ariaBusy !== "true") decide([...decisions(), decision]);
}

export function undo() {
  if (history().pop()) pick("1", null);
}

/** @param {Span | null} selection */
function select(selection) {
  const { found, tokens } = explored;
  if (!found || kept.view !== "tree") return;
  showSelection(selection);
  showChoices({ found, tokens, selection, decide: answer });
}

/**
 * @param {Decision} decision
 * @param {string[]} tokens
 */
function chip(decision, tokens) {
  const [sign, kind] = decision.is_yes ? ["✓", "yes"] : ["✗", "no"];
  const words = quoted(tokens, decision, 6);
  const takeBack = () => decide(decisions().filter((other) => other !== decision));
  const element = button(kind, takeBack, make("b", "", `${sign} ${decision.label ?? "phrase"}`), " ", make("i", "", words), " ×");
  element.ariaLabel = `Take back: ${kind} to ${decision.label ?? "a phrase"} ${words}`;
  return make("li", "", element);
}

/** @param {string[]} tokens */
export function showDecisions(tokens) {
  byId("decided").hidden = !history().length;
  byId("decisions").replaceChildren(...decisions().map((decision) => chip(decision, tokens)));
  enable("start-again", decisions().length > 0);
}

/** @param {Found} found */
function showFound(found) {
  const { count, whole_count: whole, tree } = found;
  const narrowed = decisions().length ? ` left of ${short(whole)}` : "";
  const of = found.is_reparsed ? ", from a new parse: no reading fitted these answers" : narrowed;
  byId("count").replaceChildren(make("b", "", short(count)), ` ${count === "1" ? "tree" : "trees"}${of}`);
  byId("count").title = count;
  const name = kept.seed !== null ? "A random tree" : found.has_probabilities && kept.number === "1" ? "The best tree" : `Tree ${short(kept.number)}`;
  const probability = tree?.probability ?? null;
  byId("which-tree").textContent = probability === null ? name : `${name}, probability ${percent(probability)}`;
  enable("previous", kept.seed !== null || kept.number !== "1");
  enable("next", tree !== null && kept.number !== count);
  enable("random", count !== "1");
  showTree(tree);
  select(null);
  offer(found);
}

/** @param {string | null} message */
export function showProblem(message) {
  byId("problem").hidden = message === null;
  // The engine's advice names flags, and the static site has no command line.
  const remark = isPublic && message?.includes(" --") ? " (in the earley command)" : "";
  byId("problem").textContent = message && message[0].toUpperCase() + message.slice(1) + remark;
}

export async function explore() {
  byId("study").ariaBusy = "true";
  const { sentence, number, seed } = kept;
  try {
    const reply = await ask("study", { ask: "explore", grammar: current.id, sentence, decisions: decisions(), number, seed });
    if (!reply) return;
    explored = reply;
  } catch (error) {
    explored = { tokens: [], error: { message: reasonOf(error) }, found: null };
  }
  const { tokens, error, found } = explored;
  // An edit may have left fewer trees than the number of the one that was shown.
  if (found && !found.tree && found.count !== "inf" && number !== "1") return pick("1", null);
  byId("study").ariaBusy = "false";
  showWords(tokens, error?.position);
  showProblem(error?.message ?? null);
  showDecisions(tokens);
  byId("of-a-tree").hidden = !found;
  byId("found").hidden = !found;
  showFragments(explored.fragments ?? null);
  if (found) showFound(found);
  else byId("count").replaceChildren("No tree");
  if (document.activeElement === document.body && found && history().length) byId("choices-title").focus({ preventScroll: true });
}

whenSelected(select);
onClick("all-choices", () => select(null));
onClick("undo", undo);
onClick("start-again", () => decide([]));
onClick("previous", () => pick(kept.seed === null ? String(BigInt(kept.number) - 1n) : kept.number, null));
onClick("next", () => pick(String(BigInt(kept.number) + 1n), null));
onClick("random", () => pick(kept.number, Math.floor(Math.random() * Number.MAX_SAFE_INTEGER)));
