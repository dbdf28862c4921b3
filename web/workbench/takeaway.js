// Taking the work away: the tree as a file, and the decisions as a command.

/** @import {Found} from "./types.js" */

import { current } from "./api.js";
import { byId, copyFrom, download, enable, field, onClick } from "./dom.js";
import { kept, when } from "./store.js";

/** @type {Found["tree"]} */
let tree = null;

/** @param {string} word */
const forShell = (word) => (/^[\w./=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function labelCommand() {
  byId("command-label").textContent = kept.drafts.grammar ? "Save, then run" : "Command";
}

/** @param {Found} found */
export function offer(found) {
  tree = found.tree;
  const source = current.model ? ["-m", current.model, "--min-probability", "0"] : ["-g", current.name];
  const which = kept.seed === null && kept.number !== "1" ? ["--nth", kept.number] : [];
  // After a space, a sentence that starts with a dash would be taken for a flag.
  const sentence = found.marked.startsWith("-") ? [`--sentence=${found.marked}`] : ["-s", found.marked];
  const words = ["earley", "parse", ...source, ...current.flags, ...which, "--brackets", ...sentence];
  labelCommand();
  byId("command-label").title = current.model ? "" : `The command reads the grammar from a file named ${current.name}.`;
  field("command").value = words.map(forShell).join(" ");
  enable("save-brackets", Boolean(tree));
  enable("save-latex", Boolean(tree?.latex));
}

when("edited", labelCommand);
onClick("save-brackets", () => download("tree.mrg", `${tree?.brackets}\n`));
onClick("save-latex", () => download("tree.tex", tree?.latex ?? ""));
onClick("copy", () => copyFrom("command"));
