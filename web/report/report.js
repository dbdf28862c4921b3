"use strict";
// Users' text reaches the page only through text nodes, never as markup.

/**
 * @typedef {{ sentence: string, status: string, count: string | null, entropy?: number, tokens: number, line: number,
 *   place: string, message?: string }} Entry
 * @typedef {Entry & { index: number, size: number, bits: number }} Row
 * @typedef {{ position: number, word: string, label: string, probability: number }} Site
 * @typedef {{ row: number, tokens: string[], position: number, word: string, object: string | null, sites: Site[] }} Doubt
 * @typedef {{ rules: [string, string], sentences: number, probability?: number, example: string }} Rivals
 * @typedef {{ grammar: string, rows: Entry[], attachments?: { summary: string, doubtful: Doubt[] }, rivals: Rivals[],
 *   rivals_in_all: number, unknown: [string, number][], unknown_in_all: number }} Data
 * @typedef {{ cycle?: string, choices: { heading: string, rows: string[][] }[], more_choices?: number, left_out?: string,
 *   attachments?: string, fragments: string, trees: { brackets: string }[] }} Details
 * @typedef {{ fragments: string, choices?: string, forest?: string, is_folded?: boolean }} Drawings
 * @typedef {"index" | "size" | "bits" | "tokens" | "sentence"} Key
 */

const PAGE_SIZE = 200;
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const embedded = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "null");
/** @param {number} number */
const grouped = (number) => number.toLocaleString("en");
/** @type {(number: number, noun: string) => string} */
const plural = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
const sortButtons = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-key]"));
const [sentenceRows] = /** @type {HTMLTableElement} */ (byId("sentences")).tBodies;
/** Keeps the symbols of a rule or a tree in their order, even if they are written from right to left. @param {string} text */
const isolated = (text) => text.replace(/[^\s()]*[\u0590-\u08ff\ufb1d-\ufefc][^\s()]*/gu, "\u2068$&\u2069");

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string | number)} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.map((child) => (typeof child === "number" ? String(child) : child)));
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A count's common logarithm. Counts are strings, because they outgrow every number type. @param {string | null} count */
function magnitude(count) {
  if (count === null) return -2;
  if (count === "0") return -1;
  if (count === "inf") return Number.MAX_VALUE;
  return Math.log10(Number(count.slice(0, 15))) + Math.max(0, count.length - 15);
}

/** @param {string} count */
function shortCount(count) {
  if (count === "inf") return "∞";
  if (count.length <= 9) return grouped(Number(count));
  // Rounding may carry, as from 9.96 to 1.0e1.
  const [digits, carry] = Number(`${count[0]}.${count.slice(1, 15)}`).toExponential(1).split("e");
  return `${digits}e${count.length - 1 + Number(carry)}`;
}

/** @type {Data} */
const data = embedded("data");
const rows = data.rows.map((row, index) => ({
  ...row,
  index,
  size: magnitude(row.count),
  bits: row.entropy ?? -1,
}));
// A sentence whose details passed a limit has the status "limit", but its count is known.
/** @param {Row} row */
const hasTrees = (row) => row.count !== null && row.count !== "0";
const parsed = rows.filter(hasTrees);
const hasEntropy = rows.some((row) => row.entropy !== undefined);
const finite = parsed.filter((row) => row.count !== "inf");
/** @param {number[]} values */
const largest = (values) => values.reduce((a, b) => Math.max(a, b), 1);

function showCoverage() {
  byId("subtitle").textContent = `${plural(rows.length, "sentence")}, parsed with ${data.grammar}`;
  /** @param {string[]} statuses */
  const having = (...statuses) => rows.filter((row) => statuses.includes(row.status)).length;
  /** @type {[string, number][]} */
  const cards = [
    ["parsed", parsed.length],
    ["ambiguous", parsed.filter((row) => row.count !== "1").length],
    ["no parse", having("no-parse")],
    ["unknown words", having("unknown-word")],
    ["over a limit, or refused", having("limit", "refused")],
  ];
  for (const [name, number] of cards) {
    const share = rows.length ? ` · ${Math.round((100 * number) / rows.length)}%` : "";
    byId("coverage").append(make("div", "card", make("b", "", grouped(number)), name + share));
  }
}

/**
 * The sentence with one of its tokens highlighted. It stands as it was typed, unless some token is spelt otherwise there.
 * @param {Doubt} doubt
 */
function pointedOut({ row, tokens, position }) {
  const { sentence } = rows[row];
  // A preposition's position counts from 1.
  const [before, word, after] = [tokens.slice(0, position - 1), tokens[position - 1], tokens.slice(position)];
  let end = 0;
  for (const token of [...before, word]) {
    const start = sentence.indexOf(token, end);
    const isNext = start >= 0 && !sentence.slice(end, start).trim();
    if (!isNext) return [`${before.join(" ")} `, make("mark", "", word), ` ${after.join(" ")}`];
    end = start + token.length;
  }
  return [sentence.slice(0, end - word.length), make("mark", "", word), sentence.slice(end)];
}

/**
 * Makes a button open and close a sentence's details, below the line of a table that it is in.
 * @param {HTMLElement} button
 * @param {HTMLTableRowElement} line
 * @param {Row} row
 */
function letOpen(button, line, row) {
  button.ariaExpanded = "false";
  button.addEventListener("click", () => {
    const wasOpen = button.ariaExpanded === "true";
    button.ariaExpanded = String(!wasOpen);
    if (wasOpen) return line.nextSibling?.remove();
    const detail = make("td", "", ...opened(row));
    detail.colSpan = line.cells.length;
    line.after(make("tr", "detail", detail));
  });
}

/**
 * A site as `earley attachments` writes it. It has its position if the word alone does not say which it is.
 * @param {Site} site
 * @param {string[]} tokens
 */
function described({ position, word, label, probability }, tokens) {
  const place = tokens.indexOf(word) === tokens.lastIndexOf(word) ? "" : `, word ${position}`;
  return `${word} (${label}${place}) ${probability < 0.005 ? "<1" : Math.round(100 * probability)}%`;
}

function showAttachments() {
  if (!data.attachments) return byId("attachments").remove();
  const { summary, doubtful } = data.attachments;
  byId("attachment-totals").textContent = summary;
  if (!doubtful.length) return;
  /** @param {Doubt} doubt */
  const line = (doubt) => {
    const { row, tokens, word, object, sites } = doubt;
    const texts = [object === null ? word : `${word} … ${object}`, sites.map((site) => described(site, tokens)).join(", ")];
    const button = make("button", "doubt", ...pointedOut(doubt));
    const made = make("tr", "", make("td", "number muted", rows[row].line), ...texts.map((text) => make("td", "", isolated(text))), make("td", "", button));
    letOpen(button, made, rows[row]);
    return made;
  };
  const headers = ["Preposition", "May attach to", "Sentence"].map((header) => make("th", "", header));
  byId("doubtful").before(make("h3", "", "The most doubtful"));
  byId("doubtful").append(make("table", "", make("tr", "", make("th", "number", "Line"), ...headers), ...doubtful.map(line)));
}

function showSpread() {
  /** @param {Row} row */
  const digits = (row) => row.count?.length ?? 0;
  const step = Math.ceil(largest(finite.map(digits)) / 8);
  const bins = new Map([["0", rows.filter((row) => row.count === "0").length], ["1", 0]]);
  /** @param {number} bin */
  const name = (bin) => {
    const [low, high] = [bin * step, (bin + 1) * step];
    if (high > 6) return `${low ? `1e${low}` : 2} to 1e${high}`;
    return `${grouped(Math.max(2, 10 ** low))} to ${grouped(10 ** high - 1)}`;
  };
  /** @param {Row} row */
  const binOf = (row) => Math.floor((digits(row) - 1) / step);
  for (let bin = 0, last = largest(finite.map(binOf)); bin <= last; bin++) bins.set(name(bin), 0);
  for (const row of parsed) {
    const key = row.count === "inf" ? "∞" : row.count === "1" ? "1" : name(binOf(row));
    bins.set(key, (bins.get(key) ?? 0) + 1);
  }
  const table = make("table", "bars", make("tr", "muted", make("td", "number", "Trees"), make("td", "number", "Sentences")));
  for (const [label, number] of bins) {
    const bar = make("div", "bar");
    bar.style.width = `${(100 * number) / largest([...bins.values()])}%`;
    table.append(make("tr", "", make("td", "number", label), make("td", "number", grouped(number)), make("td", "", bar)));
  }
  table.rows[0].append(make("td", ""));
  byId("spread").append(table);
}

function showScatter() {
  const [left, right, top, bottom] = [80, 468, 10, 230];
  /** @param {number} most */
  const stride = (most) => [1, 2, 5].flatMap((n) => [0, 1, 2, 3, 4, 5, 6].map((p) => n * 10 ** p)).sort((a, b) => a - b).find((s) => most / s <= 7) ?? most;
  /** @param {number} most */
  const axis = (most) => ({ step: stride(most), most: Math.ceil(most / stride(most)) * stride(most) });
  const [across, up] = [axis(largest(finite.map((row) => row.tokens))), axis(largest(finite.map((row) => row.size)))];
  /** @param {number} tokens */
  const x = (tokens) => left + ((right - left) * tokens) / across.most;
  /** @param {number} size */
  const y = (size) => bottom - ((bottom - top) * size) / up.most;
  /** @type {(text: string, attributes: Record<string, string | number>) => Element} */
  const label = (text, attributes) => shape("text", { fill: "#5f5f5f", "text-anchor": "middle", ...attributes }, text);
  const plot = shape("svg", { viewBox: "0 0 480 275", role: "img", "aria-label": "Trees against sentence length" });
  for (let power = 0; power <= up.most; power += up.step) {
    plot.append(shape("line", { x1: left, x2: right, y1: y(power), y2: y(power), stroke: "#ddd" }));
    plot.append(label(up.most < 6 ? grouped(10 ** power) : `1e${power}`, { x: left - 6, y: y(power) + 4, "text-anchor": "end" }));
  }
  for (let tokens = 0; tokens <= across.most; tokens += across.step) plot.append(label(grouped(tokens), { x: x(tokens), y: bottom + 20 }));
  plot.append(label("tokens", { x: (left + right) / 2, y: 270 }), label("trees, log scale", { transform: `translate(12 ${bottom / 2}) rotate(-90)` }));
  // Sentences that fall on one spot share a dot.
  const dots = new Map(finite.map((row) => [`${Math.round(x(row.tokens) / 2)} ${Math.round(y(row.size) / 2)}`, row]));
  for (const row of dots.values()) {
    const tip = shape("title", {}, `${row.sentence}: ${shortCount(row.count ?? "0")}`);
    plot.append(shape("circle", { cx: x(row.tokens), cy: y(row.size), r: 3.5, fill: "#0072b2", opacity: 0.55 }, tip));
  }
  const missing = rows.length - finite.length;
  byId("scatter").append(plot, missing ? make("p", "muted", `Not plotted: ${plural(missing, "sentence")} with no trees or no finite count.`) : "");
}

/**
 * A table whose first column is a number of sentences.
 * @param {string} id
 * @param {string[]} headers
 * @param {[number, ...Node[]][]} entries
 * @param {number} inAll
 * @param {string} noun
 */
function showRanked(id, headers, entries, inAll, noun) {
  if (!entries.length) return byId(id).append(make("p", "muted", "None."));
  const head = make("tr", "", make("th", "number", "Sentences"), ...headers.map((header) => make("th", "", header)));
  const body = entries.map(([number, ...cells]) => make("tr", "", make("td", "number", grouped(number)), ...cells));
  byId(id).append(make("table", "", head, ...body));
  if (inAll > entries.length) byId(id).after(make("p", "muted", `The first ${entries.length} of ${plural(inAll, noun)}.`));
}

/** @param {string} source */
function picture(source) {
  const drawing = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const frame = make("div", "picture fitted", document.importNode(drawing, true));
  const button = make("button", "action", "Full size");
  const toggle = () => {
    const isFitted = frame.classList.toggle("fitted");
    button.ariaPressed = String(!isFitted);
  };
  button.ariaPressed = "false";
  for (const element of [frame, button]) element.addEventListener("click", toggle);
  // Only a picture that is wider than the page has been made smaller.
  const width = Number(drawing.getAttribute("width"));
  new ResizeObserver(() => (button.hidden = width <= frame.clientWidth)).observe(frame);
  return make("div", "", button, frame);
}

/**
 * Each row is a side of the choice. Then come its trees, their share of all, and its probability. Any of those may be missing.
 * @param {string[][]} sides
 */
function choiceTable(sides) {
  const isCount = (/** @type {string} */ text) => /^(\d+|inf)$/.test(text);
  /** @param {string} text */
  const header = (text) => {
    if (isCount(text)) return make("th", "number", "Trees");
    return make("th", "number", text.startsWith("probability") ? "Probability" : "Of all");
  };
  const figure = (/** @type {string} */ text) => make("td", "number", isCount(text) ? shortCount(text) : text.replace("probability ", ""));
  const head = make("tr", "muted", make("td", ""), ...sides[0].slice(1).map(header));
  return make("table", "choice", head, ...sides.map(([side, ...figures]) => make("tr", "", make("td", "", side), ...figures.map(figure))));
}

/** @param {Details} details */
function choices(details) {
  /** @type {Node[]} */
  const parts = details.cycle ? [make("p", "", `There are infinitely many trees, through the cycle ${details.cycle}.`)] : [];
  for (const choice of details.choices) {
    parts.push(make("h4", "", choice.heading), choiceTable(choice.rows));
  }
  if (details.more_choices) parts.push(make("p", "muted", `${plural(details.more_choices, "more choice")}; earley explain lists all.`));
  if (details.left_out) parts.push(make("p", "muted", `Left out: ${details.left_out}.`));
  return parts.length ? parts : [make("p", "muted", "There is one tree, and so no choice.")];
}

/** @param {Row} row */
function opened(row) {
  /** @type {Node[]} */
  const parts = row.message ? [make("p", "", hasTrees(row) ? `The trees were counted, but for the rest ${row.message}.` : row.message)] : [];
  /** @type {[Details | null, Drawings | null]} */
  const [details, drawings] = [embedded(`details-${row.index}`), embedded(`drawings-${row.index}`)];
  if (!hasTrees(row)) {
    if (drawings) parts.push(make("h3", "", "Fragments"), picture(drawings.fragments));
    else if (details) parts.push(make("h3", "", "Fragments"), make("p", "rule", isolated(details.fragments)));
    return parts;
  }
  /** @param {string} text */
  const note = (text) => make("p", "muted", text);
  const leftOut = row.status === "ok" ? "Left out to keep the page small" : "Left out at that limit";
  if (details?.attachments) parts.push(make("h3", "", "Attachments"), make("p", "columns", isolated(details.attachments)));
  /** @type {(string | null)[]} */
  const [arcs, trees] = [embedded(`arcs-${row.index}`), embedded(`trees-${row.index}`)];
  if (arcs) parts.push(picture(arcs));
  parts.push(make("h3", "", "Choices"), ...(details ? choices(details) : [note(`${leftOut}; earley explain gives them.`)]));
  if (drawings?.choices) {
    parts.push(picture(drawings.choices), note("The whole forest would be a tangle; earley forest draws it."));
  } else {
    parts.push(make("h3", "", "Forest"));
    if (drawings?.is_folded) parts.push(note("Unambiguous phrases are folded into triangles."));
    parts.push(drawings?.forest ? picture(drawings.forest) : note(`${drawings ? "It is too large" : leftOut}; earley forest draws it.`));
  }
  parts.push(make("h3", "", row.count === "1" ? "Tree" : "First trees"));
  if (trees) parts.push(picture(trees));
  else if (details) parts.push(...details.trees.map((tree) => make("p", "rule", isolated(tree.brackets))));
  else parts.push(note(`${leftOut}; earley parse gives them.`));
  return parts;
}

/** @param {Row} row */
function sentenceRow(row) {
  const button = make("button", "sentence", row.sentence || "(empty)");
  const trees = row.status === "ok" ? make("td", "number", shortCount(row.count ?? "0")) : make("td", "number failed", row.status.replace("-", " "));
  const line = make("tr", "", make("td", "number muted", row.line), make("td", "", button), make("td", "number", row.tokens), trees);
  if (hasEntropy) line.append(make("td", "number", row.entropy?.toFixed(2) ?? ""));
  [line.cells[0].title, trees.title] = [row.place, row.count ?? ""];
  letOpen(button, line, row);
  return line;
}

/** @type {{ key: Key, direction: number, matching: Row[], shown: number }} */
const listing = { key: "index", direction: 1, matching: [], shown: 0 };

function showMore() {
  const next = listing.matching.slice(listing.shown, listing.shown + PAGE_SIZE);
  sentenceRows.append(...next.map(sentenceRow));
  listing.shown += next.length;
  byId("more").hidden = listing.shown === listing.matching.length;
  const showing = `Showing ${grouped(listing.shown)} of ${plural(listing.matching.length, "sentence")}`;
  byId("matches").textContent = listing.matching.length ? showing : "No sentence matches";
}

/** A search ignores the case of letters, and whether quotes are curly. @param {string} text */
const plain = (text) => text.toLowerCase().replace(/[‘’]/g, "'").replace(/[“”]/g, '"');

function relist() {
  const [query, { key, direction }] = [plain(/** @type {HTMLInputElement} */ (byId("search")).value.trim()), listing];
  const collator = new Intl.Collator("en");
  /** @type {(a: Row, b: Row) => number} */
  const compare = key === "sentence" ? (a, b) => collator.compare(a[key], b[key]) : (a, b) => a[key] - b[key];
  // A status is matched only by its whole name, or a search for "word" would find every sentence with an unknown one.
  /** @param {Row} row */
  const matches = (row) => plain(row.sentence).includes(query) || (row.status !== "ok" && row.status === query.replace(" ", "-"));
  listing.matching = rows.filter(matches).sort((a, b) => direction * compare(a, b));
  listing.shown = 0;
  for (const button of sortButtons) {
    /** @type {HTMLElement} */ (button.parentElement).ariaSort = button.dataset.key !== key ? "none" : direction > 0 ? "ascending" : "descending";
  }
  sentenceRows.replaceChildren();
  showMore();
}

function showSentences() {
  if (!hasEntropy) byId("entropy").remove();
  const [details, drawings] = ["details", "drawings"].map((kind) => parsed.filter((row) => row.status === "ok" && !byId(`${kind}-${row.index}`)).length);
  const leftOut = ` To stay quick, the page leaves out the pictures of the forests of ${plural(drawings, "sentence")}, and the choices of ${grouped(details)}. Those are the least ambiguous.`;
  byId("left-out").textContent = `Open a sentence for its choices, its forest and its first trees.${details || drawings ? leftOut : ""}`;
  for (const button of sortButtons) {
    button.addEventListener("click", () => {
      listing.direction = listing.key === button.dataset.key ? -listing.direction : 1;
      listing.key = /** @type {Key} */ (button.dataset.key);
      relist();
    });
  }
  byId("search").addEventListener("input", relist);
  byId("more").addEventListener("click", showMore);
  relist();
}

function showRivals() {
  const hasProbabilities = data.rivals.some((it) => it.probability !== undefined);
  /** @type {(rivals: Rivals) => [number, ...Node[]]} */
  const entry = ({ sentences, probability, rules: [rule, rival], example }) => [
    sentences,
    ...(hasProbabilities ? [make("td", "number", probability?.toFixed(2) ?? "")] : []),
    make("td", "rule", isolated(`${rule}\n${rule === rival ? "against itself" : rival}`)),
    make("td", "", example),
  ];
  const order = hasProbabilities
    ? "Sorted by doubt: the probability of the less likely rule, added up over the sentences."
    : "Sorted by the number of sentences in which the two rules compete.";
  if (data.rivals.length) byId("rivals").before(make("p", "muted", order));
  const headers = [...(hasProbabilities ? ["Doubt"] : []), "Rules that compete", "Shortest example"];
  showRanked("rivals", headers, data.rivals.map(entry), data.rivals_in_all, "pair");
}

showCoverage();
showAttachments();
showSpread();
showScatter();
showRivals();
showRanked("unknown", ["Word"], data.unknown.map(([word, number]) => [number, make("td", "", word)]), data.unknown_in_all, "word");
showSentences();
