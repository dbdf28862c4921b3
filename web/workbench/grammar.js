// The grammar's panel: compiles as one types, and keeps the last good grammar answering.

/** @import {Compiled, Contents, Diagnostic, Place} from "./types.js" */
/** @import {Question} from "./api.js" */

import { ask, current, reasonOf } from "./api.js";
import { afterTyping, button, byId, make } from "./dom.js";
import * as editor from "./editor.js";
import { Document } from "./files.js";
import { plural } from "./numbers.js";
import { keep, kept, tell } from "./store.js";
import { isPublic } from "./transport.js";

/** Whether the editor holds the text of the grammar that answers, so that its rules' places are right. */
let isInStep = false;
/** Compiles the editor's text without waiting for a pause. Under a model there is no text, and this is null. */
let compileNow = /** @type {(() => Promise<void>) | null} */ (null);

/** Whether the grammar that answers is the one in the editor, even if it was typed a moment ago. */
export async function isReadable() {
  if (!compileNow) return true;
  if (!isInStep) await compileNow();
  return isInStep;
}

/** @param {Place[]} places */
export const showRules = (places) => editor.light(isInStep ? places : []);

/** @param {Diagnostic} fault */
function listed(fault) {
  const isBad = ["error", "fault"].includes(fault.severity);
  const where = make("b", isBad ? "bad" : "muted", fault.line ? `Line ${fault.line} ` : "");
  return make("li", "", button("", () => editor.select(fault), where, fault.message));
}

/**
 * @param {Compiled} compiled
 * @param {Question} source
 */
function adopt(compiled, source) {
  current.source = source;
  if (compiled.id === current.id) return;
  current.id = compiled.id;
  current.flags = compiled.flags ?? [];
  current.model = compiled.model ?? null;
  current.keepsSpaces = compiled.keeps_spaces ?? false;
  tell("grammar");
}

/**
 * @param {Document} file
 * @param {boolean} isGuest
 */
async function compile(file, isGuest) {
  const isTooLarge = file.disk.is_too_large;
  const text = isTooLarge ? null : file.text;
  const source = { ask: "compile", text, is_guest: isGuest };
  const state = byId("grammar-state");
  /** @type {Compiled | null} */
  let compiled;
  try {
    compiled = await ask("compile", source);
  } catch (error) {
    compiled = { id: null, diagnostics: [{ severity: "error", message: reasonOf(error) }] };
  }
  if (!compiled || (!isTooLarge && text !== file.text)) return;
  editor.showFaults(compiled.diagnostics);
  byId("faults").replaceChildren(...compiled.diagnostics.map(listed));
  isInStep = Boolean(compiled.id);
  state.className = compiled.id ? "" : "bad";
  if (compiled.id) {
    const size = `${plural(compiled.rules ?? 0, "rule")}, ${plural(compiled.words ?? 0, "word")}${compiled.notation === "standard" ? "" : `, read as ${compiled.notation}`}.`;
    state.textContent = isTooLarge ? `${size} Only its start is shown: it is too large to edit here, but changes on disk are picked up.` : size;
    kept.goodGrammar = text;
    keep();
    return adopt(compiled, source);
  }
  // After a reload, the last good grammar has to be sent again.
  const earlierSource = { ...source, text: kept.goodGrammar };
  const earlier = current.id || kept.goodGrammar === null ? null : await ask("earlier grammar", earlierSource).catch(() => null);
  if (earlier?.id && !current.id) adopt(earlier, earlierSource);
  if (!current.id) byId("count").textContent = "Mend the grammar to begin.";
  state.textContent = current.id ? "This cannot be read. The last good grammar still answers." : "This cannot be read yet.";
}

/** @param {boolean} isGuest */
export async function openModel(isGuest) {
  byId("panels").classList.add("with-model");
  byId("grammar-title").textContent = "Model";
  const state = byId("grammar-state");
  state.textContent = "Loading the model…";
  const source = { ask: "model", is_guest: isGuest };
  try {
    const compiled = await ask("compile", source);
    if (!compiled) return;
    state.textContent = `The model “${compiled.model}” parses these sentences, with one tree for each reading. To ask for a phrase that no reading has, select its words.`;
    byId("credits").hidden = !["english", "english-large"].includes(compiled.model);
    if (isPublic) {
      const command = make("code", "", "earley serve -m english-large");
      state.append(" The more accurate english-large is not on this site, because it needs 500 MB. To use it, run ", command, ".");
    }
    adopt(compiled, source);
  } catch (error) {
    Object.assign(state, { className: "bad", textContent: reasonOf(error) });
  }
}

function followText() {
  isInStep = false;
  editor.refresh();
  tell("grammar text");
}

/**
 * @param {Contents} disk
 * @param {boolean} isGuest
 */
export function openGrammar(disk, isGuest) {
  const load = () => {
    editor.box.value = file.text;
    editor.box.readOnly = file.disk.is_too_large;
    followText();
    compile(file, isGuest);
  };
  const replace = () => {
    tell("new edit");
    load();
  };
  const file = new Document("grammar", disk, replace, () => tell("new edit"));
  const compileSoon = afterTyping(() => compile(file, isGuest));
  compileNow = compileSoon.now;
  editor.whenEditBegins(() => tell("new edit"));
  editor.box.addEventListener("input", () => {
    file.text = editor.box.value;
    followText();
    compileSoon();
  });
  current.name = disk.name;
  load();
  return file;
}
