// The bar at the top: the menu of desks, sharing, and opening files.

/** @import {Desk, Papers, Which} from "./types.js" */
/** @import {Document} from "./files.js" */
/** @import {Kept} from "./store.js" */

import { ask, current, reasonOf } from "./api.js";
import { EXAMPLE, OPENED } from "./desks.js";
import { byId, copyFrom, field, make, onClick } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { isReadable } from "./grammar.js";
import { fragmentOf } from "./link.js";
import { decisions, desksInUse, hasEdits, kept, store, when } from "./store.js";
import { isPublic } from "./transport.js";

/** A browser's text box gets slow with more. */
const MOST_BYTES_OPENED = 400_000;
/** Mail and chat programs often cut a longer link. */
const SAFE_LINK_LENGTH = 8000;

/** @typedef {{grammar: Document | null, sentences: Document}} Documents */

/**
 * @param {string} label
 * @param {{title?: string, fragment?: string}[]} desks
 */
function group(label, desks) {
  const options = desks.map(({ title, fragment }) => Object.assign(make("option", "", title ?? ""), { value: fragment }));
  return Object.assign(make("optgroup", "", ...options), { label });
}

/**
 * Many links and files have the same name, so a time tells them apart.
 * @param {Partial<Kept>} desk
 */
function dated(desk) {
  if (!desk.opened && !hasEdits(desk)) return desk;
  const time = new Date(desk.changedAt ?? 0).toLocaleString(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
  return { ...desk, title: `${desk.title} (${hasEdits(desk) ? "edited" : "opened"} ${time})` };
}

export function showMenu() {
  const inUse = desksInUse();
  const examples = EXAMPLES.map(({ id, title }) => dated({ ...inUse.find(({ fragment }) => fragment === EXAMPLE + id), title, fragment: EXAMPLE + id }));
  const others = inUse.filter(({ fragment }) => !fragment?.startsWith(EXAMPLE) && fragment !== kept.fragment);
  const isListed = !kept.fragment || examples.some(({ fragment }) => fragment === kept.fragment);
  const shown = isListed ? [] : [{ ...kept, title: kept.title || "An unknown link" }];
  const own = [{ title: "My own work", fragment: "" }, ...[...shown, ...others].map(dated)];
  byId("desk").replaceChildren(group("In this browser", own), group("Examples", examples));
  field("desk").value = kept.fragment;
}

/** @param {Documents} documents */
function papersOf({ grammar, sentences }) {
  const paper = (/** @type {Document} */ { shortName, text }) => ({ name: shortName, text });
  return { grammar: grammar && paper(grammar), sentences: paper(sentences) };
}

/** @param {Documents} documents */
function whyNoCopy({ grammar, sentences }) {
  if (grammar?.disk.is_too_large || sentences.disk.is_too_large) return "a file here is too large to edit";
  return current.model && current.model !== "english" ? "it would lack this model" : null;
}

/** @param {Documents} documents */
async function share(documents) {
  const { sentence, number, seed, view, scansWords, state } = kept;
  const refusal = whyNoCopy(documents);
  const fragment = refusal ? "" : await fragmentOf({ papers: papersOf(documents), sentence, decisions: decisions(), number, seed, view, scansWords, state });
  // The address of `earley serve` holds the secret that guards the user's files, so it is left out.
  field("link").value = refusal || !isPublic ? fragment : location.href.split("#")[0] + fragment;
  const remarks = [
    (await isReadable()) ? "" : "The grammar cannot be read as it is now, so whoever opens this link will see its errors, and no trees.",
    "The link holds the grammar, the sentences and your choices for this sentence. Nothing is sent anywhere.",
    isPublic ? "" : "This is only its end: put it after the address of any workbench.",
    current.flags.length ? `It does not hold ${current.flags.join(" ")}, so others may get different trees.` : "",
    fragment.length > SAFE_LINK_LENGTH ? "It is long, and some programs may cut it short." : "",
  ];
  byId("link-remarks").textContent = refusal ? `No link can be made, because ${refusal}.` : remarks.filter(Boolean).join(" ");
  byId("link-bar").hidden = Boolean(refusal);
  /** @type {HTMLDialogElement} */ (byId("sharing")).showModal();
  field("link").select();
}

/**
 * The file gets a new desk, with a copy of the other text. So it replaces nothing.
 * @param {Documents} documents
 * @param {Which} which
 * @param {File} file
 */
async function open(documents, which, file) {
  const refuse = (/** @type {string} */ reason) => documents[which]?.show(`${file.name} was not opened. ${reason}`);
  const tooLarge = "It is over 400 kB, which is too large to edit here. Name it on the command line of `earley serve` instead.";
  if (file.size > MOST_BYTES_OPENED) return refuse(tooLarge);
  const refusal = whyNoCopy(documents);
  if (refusal) return refuse(`It needs a copy of this work, and ${refusal}.`);
  try {
    const decoded = await ask("decode", { ask: "decode", bytes: [...new Uint8Array(await file.arrayBuffer())] });
    if (!decoded) return;
    if (decoded.text.length > MOST_BYTES_OPENED) return refuse(tooLarge);
    /** @type {Papers} */
    const opened = { ...papersOf(documents), [which]: { name: file.name, text: decoded.text } };
    const fragment = OPENED + Date.now();
    const title = [opened.grammar?.name ?? "The model", opened.sentences.name].join(" with ");
    if (store(fragment, { title, fragment, opened, changedAt: Date.now() })) location.hash = fragment;
    else refuse("This browser has no room left to keep it. Discard some work first.");
  } catch (error) {
    refuse(error instanceof DOMException ? "It cannot be read." : reasonOf(error));
  }
}

/**
 * @param {Desk} desk
 * @param {Documents} documents
 */
export function startMenu(desk, documents) {
  const showEdits = () => {
    byId("guest").textContent = hasEdits() ? "This is your edited version." : "Your own work is kept, in the menu.";
  };
  showEdits();
  when("edited", showEdits);
  when("edited elsewhere", showEdits);
  byId("guest").hidden = !desk.isGuest;
  byId("share").hidden = false;
  onClick("share", () => share(documents));
  onClick("copy-link", () => copyFrom("link"));
  for (const which of /** @type {Which[]} */ (["grammar", "sentences"])) {
    const picker = field(`${which}-file`);
    onClick(`${which}-open`, () => picker.click());
    picker.addEventListener("change", async () => {
      if (picker.files?.[0]) await open(documents, which, picker.files[0]);
      picker.value = "";
    });
  }
}

byId("desk").addEventListener("change", () => (location.hash = field("desk").value));
