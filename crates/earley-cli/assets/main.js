// Starts the panels, and ties them together.

import { ask, current, reasonOf } from "./api.js";
import { byId, onClick } from "./dom.js";
import { explore, undo } from "./explorer.js";
import { openGrammar } from "./grammar.js";
import "./language.js";
import { teach } from "./lesson.js";
import { openSentences } from "./sentences.js";
import { keep, kept, when } from "./store.js";

const MILLISECONDS_BETWEEN_LOOKS = 1000;

function showStudy() {
  const isReady = current.id !== null && kept.sentence !== null;
  byId("show-trees").ariaPressed = String(!kept.showsChart);
  byId("show-chart").ariaPressed = String(kept.showsChart);
  byId("words").classList.toggle("numbered", kept.showsChart);
  byId("explorer").hidden = !isReady || kept.showsChart;
  byId("lesson").hidden = !isReady || !kept.showsChart;
  if (!isReady) byId("count").textContent = current.id ? "Type a sentence to begin." : "Mend the grammar to begin.";
  else if (kept.showsChart) teach();
  else explore();
}

/** @param {boolean} showsChart */
function switchTo(showsChart) {
  kept.showsChart = showsChart;
  keep();
  showStudy();
}

async function start() {
  const [grammarText, sentenceText] = await Promise.all(["grammar", "sentences"].map((which) => ask(which, { ask: "read", which })));
  if (!grammarText || !sentenceText) return;
  when("grammar", showStudy);
  when("sentence", showStudy);
  const grammar = openGrammar(grammarText);
  const sentences = openSentences(sentenceText);
  showStudy();

  onClick("show-trees", () => switchTo(false));
  onClick("show-chart", () => switchTo(true));
  addEventListener("keydown", (event) => {
    const isTyping = document.activeElement?.matches("textarea, input");
    if (!event.ctrlKey && !event.metaKey) return;
    if (event.key === "s") {
      event.preventDefault();
      (byId("sentences").contains(document.activeElement) ? sentences : grammar).save();
    } else if (event.key === "z" && !isTyping && !kept.showsChart) {
      event.preventDefault();
      undo();
    }
  });
  setInterval(async () => {
    const versions = document.hidden ? null : await ask("versions", { ask: "versions" });
    if (!versions) return;
    grammar.follow(versions.grammar);
    sentences.follow(versions.sentences);
  }, MILLISECONDS_BETWEEN_LOOKS);
}

start().catch((error) => (byId("connection").textContent = reasonOf(error)));
