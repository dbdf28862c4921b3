// Taking the work away: the tree as a file, and the decisions as a command.

/** @import {Found} from "./types.js" */

import { current } from "./api.js";
import { download, enable, field, onClick } from "./dom.js";

/** @type {Found["tree"]} */
let tree = null;

/** @param {string} word */
const forShell = (word) => (/^[\w./=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** @param {Found} found */
export function offer(found) {
  tree = found.tree;
  const source = current.model ? ["-m", current.model, "--min-probability", "0"] : ["-g", current.name];
  const words = ["earley", "parse", ...source, ...current.flags, "--brackets", "-s", found.marked];
  field("command").value = words.map(forShell).join(" ");
  enable("save-svg", Boolean(tree?.svg));
  enable("save-brackets", Boolean(tree));
  enable("save-latex", Boolean(tree?.latex));
}

onClick("save-svg", () => download("tree.svg", tree?.svg ?? ""));
onClick("save-brackets", () => download("tree.mrg", `${tree?.brackets}\n`));
onClick("save-latex", () => download("tree.tex", tree?.latex ?? ""));
onClick("copy", () => {
  field("command").select();
  // If the browser refuses, the text stays selected for the user to copy.
  navigator.clipboard.writeText(field("command").value).catch(() => {});
});
