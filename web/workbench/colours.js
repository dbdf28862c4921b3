// Cuts a line of a grammar into pieces to colour. It only guides the eye: the engine decides what the line means.

const PIECES = [
  String.raw`(?<comment>(?:#(?!x[0-9A-Fa-f])|//).*)`,
  String.raw`(?<directive>^\s*%\s*\w+|%prec\b)`,
  // A quote straight after a letter belongs to a name, as in N'.
  String.raw`(?<word>(?<![\p{L}\p{N}'])(?:'[^']*'|"[^"]*"))`,
  String.raw`(?<weight>\[\s*[\d.][\d.eE+-]*\s*\])`,
  String.raw`(?<sign>-->|->|→|::=|\|)`,
  String.raw`(?<defined>^\s*[^\s#'"|%\[]+?(?=(?:\[.*\])?\s*(?:-->|->|→|::=)))`,
];
const PIECE = new RegExp(PIECES.join("|"), "gu");
/** Of a longer line, only the start is coloured. */
const MOST_CHARACTERS = 2000;

/**
 * The whole line, piece by piece, each with its kind or with "".
 * @param {string} line
 */
export function piecesOf(line) {
  const pieces = [];
  let end = 0;
  for (const match of line.slice(0, MOST_CHARACTERS).matchAll(PIECE)) {
    const [kind] = Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined) ?? [""];
    pieces.push({ kind: "", text: line.slice(end, match.index) }, { kind, text: match[0] });
    end = match.index + match[0].length;
  }
  return [...pieces, { kind: "", text: line.slice(end) }];
}
