// How questions reach the engine on the static site: by messages to Web Workers. It replaces the server's transport.js.

/** @typedef {{status: number, text: string}} Reply */
/** @typedef {{question: object, signal: AbortSignal, resolve: (reply: Reply) => void, reject: (reason: unknown) => void}} Job */

/** Whether the page's address is one that other people can open. */
export const isPublic = true;
export const WHEN_UNREACHABLE = "The engine could not be started. Reload the page; your edits are kept.";

const ANSWERED = 200;
/** A new worker must compile the grammar again, so a job that nobody waits for gets a moment to end by itself. */
const MILLISECONDS_OF_GRACE = 300;
/** @type {Record<string, string>} */
const FIRST_FILES = { grammar: "example.cfg", sentences: "example.txt" };

/** One worker, and the questions that wait for it. A worker cannot be interrupted, so it is stopped by being replaced. */
class Queue {
  /** @type {Worker | null} */
  worker = null;
  /** @type {Job | null} */
  running = null;
  /** @type {Job[]} */
  waiting = [];

  /** @param {Job} job */
  add(job) {
    job.signal.addEventListener("abort", () => {
      job.reject(job.signal.reason);
      this.waiting = this.waiting.filter((other) => other !== job);
      setTimeout(() => this.running === job && this.finish(true), MILLISECONDS_OF_GRACE);
    });
    this.waiting.push(job);
    this.runNext();
  }

  runNext() {
    if (this.running) return;
    this.running = this.waiting.shift() ?? null;
    if (!this.running) return;
    this.worker ??= this.startWorker();
    this.worker.postMessage(this.running.question);
  }

  startWorker() {
    const worker = new Worker("worker.js", { type: "module" });
    worker.addEventListener("message", ({ data }) => {
      if (worker !== this.worker) return;
      this.running?.resolve(data);
      this.finish(data.isBroken);
    });
    worker.addEventListener("error", (error) => {
      if (worker !== this.worker) return;
      this.running?.reject(error);
      this.finish(true);
    });
    return worker;
  }

  /** @param {boolean} replacesWorker */
  finish(replacesWorker) {
    if (replacesWorker) {
      this.worker?.terminate();
      this.worker = null;
    }
    this.running = null;
    this.runNext();
  }
}

/** Counting a long list and searching for an ambiguity have workers of their own, so that clicks need not wait for them. */
const queues = new Map([["count", new Queue()], ["language", new Queue()]]);
const forOtherLanes = new Queue();

/** @param {object} answer */
const answered = (answer) => ({ status: ANSWERED, text: JSON.stringify(answer) });

/**
 * @param {string} lane
 * @param {{ask: string, which?: string}} question
 * @param {AbortSignal} signal
 * @returns {Promise<Reply>}
 */
export async function send(lane, question, signal) {
  signal.throwIfAborted();
  // There are no files here, so one's own work starts as the example.
  if (question.ask === "versions") return answered({ grammar: "", sentences: "", has_model: false });
  if (question.ask === "read") {
    const name = FIRST_FILES[question.which ?? ""];
    const response = await fetch(name, { signal });
    if (!response.ok) throw new Error(response.statusText);
    return answered({ name, version: "", text: await response.text(), is_file: false, is_too_large: false });
  }
  return new Promise((resolve, reject) => (queues.get(lane) ?? forOtherLanes).add({ question, signal, resolve, reject }));
}
