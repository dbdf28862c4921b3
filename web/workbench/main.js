// Starts the panels, and ties them together.

/** @import {View} from "./types.js" */

import { ask, cancel, current, reasonOf } from "./api.js";
import { openDesk } from "./desks.js";
import { startDiscarding } from "./discard.js";
import { byId, onClick } from "./dom.js";
import { explore, showProblem, undo } from "./explorer.js";
import { saveEdited } from "./files.js";
import { openGrammar, openModel } from "./grammar.js";
import "./language.js";
import { teach } from "./lesson.js";
import { BadLink } from "./link.js";
import { showMenu, startMenu } from "./menu.js";
import { overview } from "./overview.js";
import { offerPicture } from "./saving.js";
import { openSentences } from "./sentences.js";
import { keep, kept, when } from "./store.js";
import { showWords } from "./words.js";

const MILLISECONDS_BETWEEN_LOOKS = 1000;
/** @type {Record<View, () => unknown>} */
const VIEWS = { tree: explore, forest: overview, attachments: overview, chart: teach };

function showStudy() {
  const isReady = current.id !== null && kept.sentence !== null;
  const shown = isReady ? VIEWS[kept.view] : null;
  for (const view of Object.keys(VIEWS)) byId(`show-${view}`).ariaPressed = String(view === kept.view);
  byId("words").classList.toggle("numbered", kept.view === "chart");
  byId("explorer").hidden = shown !== explore;
  byId("overview").hidden = shown !== overview;
  byId("lesson").hidden = shown !== teach;
  byId("takeaway").hidden = !shown;
  byId("of-a-tree").hidden = shown !== explore;
  if (!shown || shown === teach) byId("decided").hidden = true;
  offerPicture(null);
  if (shown) return shown();
  cancel("study");
  showWords([]);
  showProblem(null);
  byId("study").ariaBusy = null;
  byId("count").textContent = current.id ? "Type a sentence to begin." : "";
}

/** @param {{grammar: import("./files.js").Document | null, sentences: import("./files.js").Document}} documents */
function followFiles({ grammar, sentences }) {
  setInterval(async () => {
    const versions = document.hidden ? null : await ask("versions", { ask: "versions" }).catch(() => null);
    if (!versions) return;
    grammar?.follow(versions.grammar);
    sentences.follow(versions.sentences);
  }, MILLISECONDS_BETWEEN_LOOKS);
}

async function start() {
  const desk = await openDesk().finally(showMenu);
  if (!desk) return;
  byId("panels").hidden = false;
  for (const change of /** @type {const} */ (["grammar", "sentence", "decisions"])) when(change, showStudy);
  const grammar = desk.grammar ? openGrammar(desk.grammar, desk.isGuest) : null;
  if (!grammar) openModel(desk.isGuest);
  const sentences = openSentences(desk.sentences, !grammar);
  startMenu(desk, { grammar, sentences });
  startDiscarding();
  showStudy();

  for (const view of /** @type {View[]} */ (Object.keys(VIEWS))) {
    onClick(`show-${view}`, () => {
      kept.view = view;
      keep();
      showStudy();
    });
  }
  onClick("widen", () => (byId("widen").ariaPressed = String(byId("panels").classList.toggle("wide"))));
  addEventListener("keydown", (event) => {
    const isTyping = document.activeElement?.matches("textarea, input");
    if (!event.ctrlKey && !event.metaKey) return;
    if (event.key.toLowerCase() === "s") {
      event.preventDefault();
      saveEdited(grammar ? [grammar, sentences] : [sentences]);
    } else if (event.key === "z" && !isTyping && kept.view !== "chart") {
      event.preventDefault();
      undo();
    }
  });
  if (!desk.isGuest) followFiles({ grammar, sentences });
}

start().catch((error) => (byId("connection").textContent = error instanceof BadLink ? `${error.message} Your own work is in the menu.` : reasonOf(error)));
