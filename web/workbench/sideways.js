// A tree on its side, with the root at the left and the words down the right.
//
// Upright, 25 words need about 1,500 pixels of width. On their side they need 400 of height, and so fit a small screen.

/** @import {OutlineNode} from "./types.js" */

import { draw, svgText, widthOf } from "./dom.js";

const FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const [ROW, GAP, MARGIN] = [18, 13, 4];
/** The way from the middle of a line of text down to its base. */
const TO_BASE = 5;

/** @typedef {OutlineNode & {width: number, x: number, y: number, children: Placed[]}} Placed */

/**
 * Each node starts just after its parent, and stands halfway between its first child and its last.
 * @param {OutlineNode[]} outline
 */
function placed(outline) {
  /** @type {Placed[]} */
  const path = [];
  const nodes = outline.map((node) => {
    const parent = path[node.depth - 1];
    const text = node.text.trim() || "␣";
    const width = widthOf(text, `${node.is_word ? "italic" : "600"} 15px ${FAMILY}`);
    path[node.depth] = { ...node, text, width, x: parent ? parent.x + parent.width + GAP : MARGIN, y: 0, children: [] };
    parent?.children.push(path[node.depth]);
    return path[node.depth];
  });
  const leaves = nodes.filter((node) => !node.children.length);
  leaves.forEach((leaf, row) => (leaf.y = MARGIN + ROW * (row + 0.5)));
  for (const node of nodes.toReversed()) {
    if (node.children.length) node.y = (node.children[0].y + node.children[node.children.length - 1].y) / 2;
  }
  return { nodes, rows: leaves.length };
}

/** @param {OutlineNode[]} outline */
export function sideways(outline) {
  const { nodes, rows } = placed(outline);
  const words = nodes.filter((node) => node.is_word);
  // The words stand in one column, so that the sentence can be read down it.
  const column = Math.max(...nodes.map((node) => (node.is_word ? node.x : node.x + node.width + GAP)));
  for (const word of words) word.x = column;
  const parts = nodes.flatMap(({ x, y, width, text, is_word: isWord, children }) => {
    const look = isWord ? { class: "word", "font-style": "italic" } : { class: "label", "font-weight": 600 };
    const fork = x + width + GAP / 2;
    const branches = children.map((child) => {
      const dots = child.is_word ? { "stroke-dasharray": "2 3" } : {};
      return draw("path", { d: `M${x + width + 2} ${y}H${fork}V${child.y}H${child.x - 2}`, stroke: "#6b7480", .../** @type {object} */ (dots) });
    });
    return [...branches, draw("text", { x, y: y + TO_BASE, fill: "#1a1f27", .../** @type {object} */ (look) }, text)];
  });
  return svgText(column + Math.max(0, ...words.map((word) => word.width)) + MARGIN, ROW * rows + 2 * MARGIN, FAMILY, parts);
}
