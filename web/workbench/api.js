// Questions to the engine. A newer question in a lane cancels the older one.

import { byId, onClick } from "./dom.js";
import { send, WHEN_UNREACHABLE } from "./transport.js";

/** The engine said no, and the message says why. */
export class Refusal extends Error {}

/** The grammar that answers: the last that compiled. */
export const current = {
  id: /** @type {string | null} */ (null),
  /** The question that compiled it, to be asked again if the engine has forgotten it. */
  source: /** @type {Question | null} */ (null),
  name: "",
  model: /** @type {string | null} */ (null),
  keepsSpaces: false,
  flags: /** @type {string[]} */ ([]),
};

/** @typedef {{ask: string, [field: string]: unknown}} Question */

const [ANSWERED, GRAMMAR_IS_GONE] = [200, 410];
const MILLISECONDS_BEFORE_STOP_SHOWS = 700;
const STOPPED = new Refusal("You stopped this before it was done");
/** @type {Map<string, AbortController>} */
const lanes = new Map();
/** @type {Set<AbortController>} */
const slow = new Set();

/** @param {string} lane */
export const cancel = (lane) => lanes.get(lane)?.abort();

const showStop = () => (byId("working").hidden = !slow.size);

/**
 * The answer; or null if a newer question has taken its place, or the engine cannot be reached.
 * @param {string} lane
 * @param {Question} question
 * @param {{isSlow?: boolean}} hints If the question is known to be slow, Stop shows at once.
 * @returns {Promise<any>}
 */
export async function ask(lane, question, { isSlow = false } = {}) {
  cancel(lane);
  const controller = new AbortController();
  const { signal } = controller;
  lanes.set(lane, controller);
  const offerStop = () => slow.add(controller) && showStop();
  const timer = setTimeout(offerStop, MILLISECONDS_BEFORE_STOP_SHOWS);
  if (isSlow) offerStop();
  let reply;
  try {
    reply = await send(lane, question, signal);
    if (reply.status === GRAMMAR_IS_GONE && current.source) {
      reply = await send(lane, current.source, signal);
      if (reply.status === ANSWERED) reply = await send(lane, question, signal);
    }
  } catch {
    if (signal.reason === STOPPED) throw STOPPED;
    if (!signal.aborted) byId("connection").textContent = WHEN_UNREACHABLE;
    return null;
  } finally {
    clearTimeout(timer);
    slow.delete(controller);
    showStop();
  }
  byId("connection").textContent = "";
  // If the grammar is still gone, it has been replaced meanwhile, and the question is about to be asked again.
  if (signal.aborted || reply.status === GRAMMAR_IS_GONE) return null;
  if (reply.status !== ANSWERED) throw new Refusal(reply.text);
  return JSON.parse(reply.text);
}

/** @param {unknown} error */
export function reasonOf(error) {
  if (!(error instanceof Refusal)) throw error;
  return `${error.message.replace(/^(a|the|this|cannot) /, (word) => word[0].toUpperCase() + word.slice(1))}.`;
}

onClick("stop", () => [...slow].forEach((controller) => controller.abort(STOPPED)));
