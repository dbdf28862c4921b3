// Questions to the server. A newer question in a lane cancels the older one.

import { byId } from "./dom.js";
import { kept } from "./store.js";

/** The server said no, and the message says why. */
export class Refusal extends Error {}

/** The grammar that answers: the last that compiled. */
export const current = {
  id: /** @type {string | null} */ (null),
  name: "",
  model: /** @type {string | null} */ (null),
  keepsSpaces: false,
  flags: /** @type {string[]} */ ([]),
};

const GRAMMAR_IS_GONE = 410;
/** @type {Map<string, AbortController>} */
const lanes = new Map();

/** @param {string} lane */
export const cancel = (lane) => lanes.get(lane)?.abort();

/**
 * @param {object} question
 * @param {AbortSignal} signal
 */
const post = (question, signal) => fetch("api", { method: "POST", body: JSON.stringify(question), signal });

/**
 * The answer; or null if a newer question has taken its place, or the server has gone.
 * @param {string} lane
 * @param {object} question
 * @returns {Promise<any>}
 */
export async function ask(lane, question) {
  cancel(lane);
  const controller = new AbortController();
  lanes.set(lane, controller);
  let response, text;
  try {
    response = await post(question, controller.signal);
    if (response.status === GRAMMAR_IS_GONE) {
      await post({ ask: "compile", text: kept.goodGrammar }, controller.signal);
      response = await post(question, controller.signal);
    }
    text = await response.text();
  } catch {
    if (!controller.signal.aborted) byId("connection").textContent = "earley serve has stopped. Your edits are still here.";
    return null;
  }
  byId("connection").textContent = "";
  if (controller.signal.aborted) return null;
  if (!response.ok) throw new Refusal(text || response.statusText);
  return JSON.parse(text);
}

/** @param {unknown} error */
export function reasonOf(error) {
  if (!(error instanceof Refusal)) throw error;
  return `${error.message.replace(/^(the|this|cannot) /, (word) => word[0].toUpperCase() + word.slice(1))}.`;
}
