// Runs the engine on a thread of its own, so that the page stays alive while it works.

import load, { Engine } from "./engine.js";

const MODEL = "english";
const MODEL_FILES = ["model.json", "grammar.pcfg", "features.txt", "lemmas.txt", "weights.safetensors"];
const REFUSED = 409;

/** @type {Engine | null} */
let engine = null;

/** @param {string} path */
async function bytesOf(path) {
  const response = await fetch(path).catch(() => null);
  if (!response?.ok) throw new Error(`cannot fetch ${path} from this site; check the connection, and reload the page`);
  return new Uint8Array(await response.arrayBuffer());
}

/** @param {{ask: string}} question */
async function answer(question) {
  if (!engine) {
    await load({ module_or_path: await bytesOf("engine_bg.wasm") });
    engine = Engine.start();
  }
  if (question.ask !== "model") return engine.answer(JSON.stringify(question));
  if (!engine.has_model()) {
    const files = await Promise.all(MODEL_FILES.map((name) => bytesOf(`${MODEL}/${name}`)));
    for (const [place, name] of MODEL_FILES.entries()) engine.add_model_file(name, files[place]);
  }
  return engine.use_model(MODEL);
}

addEventListener("message", async (event) => {
  try {
    const reply = await answer(event.data);
    postMessage({ status: reply.status, text: reply.text, isBroken: false });
    reply.free();
  } catch (error) {
    // Rust stops with a trap when it can get no more memory, and the engine cannot go on after one.
    const isOutOfMemory = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const reason = isOutOfMemory ? "the browser ran out of memory for this, but your text is kept" : /** @type {Error} */ (error).message;
    postMessage({ status: REFUSED, text: reason, isBroken: true });
  }
});
