// The textbook's chart as a picture: a table for each position, as on the page.

import { draw, svgText, widthOf } from "./dom.js";

const FAMILY = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
const [ROW, GAP, MARGIN] = [21, 28, 16];
/** Tables stand side by side until a row of them is this wide. */
const WIDEST = 1400;

/** @typedef {{title: string, rows: {cells: string[], isBold: boolean}[]}} Table */

const textWidth = (/** @type {string} */ text) => widthOf(text, `bold 15px ${FAMILY}`);

/** @param {Table} table */
function drawn({ title, rows }) {
  const columns = [0];
  for (const column of rows[0].cells.keys()) columns.push(columns[column] + Math.max(...rows.map(({ cells }) => textWidth(`${cells[column]} `))));
  const width = Math.max(textWidth(title), ...columns);
  const parts = [draw("text", { y: 15, fill: "#1a1f27", "font-weight": 700 }, title), draw("path", { d: `M0 ${ROW}H${width}`, stroke: "#6b7480" })];
  for (const [row, { cells, isBold }] of rows.entries()) {
    const look = { y: ROW * (row + 2), "font-weight": isBold ? 700 : 400 };
    parts.push(...cells.map((text, column) => draw("text", { ...look, x: columns[column], fill: column === 1 ? "#1a1f27" : "#566070" }, text)));
  }
  return { parts, width, height: ROW * (rows.length + 1) };
}

/** @param {Table[]} tables */
export function chartPicture(tables) {
  let [x, y, right, bottom] = [MARGIN, MARGIN, 0, 0];
  const groups = tables.map(drawn).map(({ parts, width, height }) => {
    if (x > MARGIN && x + width > WIDEST) [x, y] = [MARGIN, bottom + GAP];
    const group = draw("g", { transform: `translate(${x} ${y})` }, ...parts);
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
    x += width + GAP;
    return group;
  });
  return svgText(right + MARGIN, bottom + MARGIN, FAMILY, groups);
}
