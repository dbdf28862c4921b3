// A text and its file: saving, and following changes on disk.

/** @import {Contents, Which} from "./types.js" */

import { ask, reasonOf, Refusal } from "./api.js";
import { button, byId, download, enable, make, onClick } from "./dom.js";
import { keepDrafts, kept, tell, when } from "./store.js";

export class Document {
  /**
   * @param {Which} which
   * @param {Contents} disk
   * @param {() => unknown} onLoad Is called when the text has been replaced by the file's.
   * @param {() => unknown} onSave
   */
  constructor(which, disk, onLoad, onSave) {
    this.which = which;
    this.disk = disk;
    this.onLoad = onLoad;
    this.onSave = onSave;
    this.isSaving = false;
    onClick(`${which}-save`, () => this.save());
    when("edited elsewhere", () => {
      this.show();
      this.onLoad();
    });
    this.show();
  }

  get isEdited() {
    return Boolean(kept.drafts[this.which]);
  }

  get text() {
    return kept.drafts[this.which]?.text ?? this.disk.text;
  }

  set text(text) {
    const version = kept.drafts[this.which]?.version ?? this.disk.version;
    kept.drafts[this.which] = text === this.disk.text ? undefined : { text, version };
    keepDrafts();
    tell("edited");
    this.show();
  }

  /** @param {string} [trouble] */
  show(trouble) {
    const draft = kept.drafts[this.which];
    const { name, is_file: isFile, is_too_large: isTooLarge, version, whyUnread } = this.disk;
    const label = byId(`${this.which}-name`);
    label.textContent = `${draft ? "• " : ""}${this.shortName}`;
    label.title = draft ? `${name} has unsaved changes` : name;
    byId(`${this.which}-save`).textContent = isFile ? "Save" : "Download";
    const isOvertaken = isFile && !whyUnread && draft && draft.version !== version;
    enable(`${this.which}-save`, !isTooLarge && !isOvertaken && !whyUnread && (Boolean(draft) || !isFile));

    const message = isOvertaken ? `${this.shortName} has been changed outside, so saving is off.` : (trouble ?? whyUnread);
    const notice = byId(`${this.which}-notice`);
    notice.hidden = !message;
    notice.replaceChildren(make("p", "", message ?? ""));
    if (draft && isFile) notice.append(button("", () => download(this.shortName, this.text), "Download mine"));
    if (isOvertaken) notice.append(button("", () => this.takeDisk(), "Drop mine, and load the file"));
  }

  get shortName() {
    return this.disk.name.split(/[\\/]/).at(-1) ?? "";
  }

  takeDisk() {
    this.text = this.disk.text;
    this.onLoad();
  }

  /** Says whether the text was written. If it was not, the notice says why. */
  async save() {
    const draft = kept.drafts[this.which];
    if (!this.disk.is_file) {
      download(this.shortName, this.text);
      return true;
    }
    if (!draft || this.isSaving) return false;
    this.isSaving = true;
    try {
      const saved = await ask(`save ${this.which}`, { ask: "save", which: this.which, ...draft });
      if (!saved) throw new Refusal("It was not saved, because earley serve has stopped");
      // The user may have typed on while the text was saved.
      const latest = this.text;
      this.disk = { ...this.disk, text: draft.text, version: saved.version };
      kept.drafts[this.which] = undefined;
      this.text = latest;
      this.onSave();
      return true;
    } catch (error) {
      this.show(reasonOf(error));
      return false;
    } finally {
      this.isSaving = false;
    }
  }

  /** @param {string | null} version The file's version a moment ago, or null if it cannot be read. */
  async follow(version) {
    if ((version === this.disk.version && !this.disk.whyUnread) || this.isSaving) return;
    const known = this.disk;
    try {
      const disk = await ask(`read ${this.which}`, { ask: "read", which: this.which });
      if (!disk || this.isSaving || this.disk !== known) return;
      this.disk = disk;
      if (disk.version !== known.version && this.text === disk.text) this.takeDisk();
      else this.show();
    } catch (error) {
      if (this.disk.whyUnread === reasonOf(error)) return;
      this.disk = { ...this.disk, whyUnread: reasonOf(error) };
      this.show();
    }
  }
}

/**
 * What Ctrl-S does, wherever the cursor is: it saves each edited text, and says what came of that.
 * @param {Document[]} documents
 */
export async function saveEdited(documents) {
  const edited = documents.filter((document) => document.isEdited);
  const files = edited.filter((document) => document.disk.is_file);
  const outcomes = [];
  // A download is no use beside a saved file, and would come again with every Ctrl-S.
  for (const document of files.length ? files : edited) {
    const done = document.disk.is_file ? "Saved" : "Downloaded";
    outcomes.push((await document.save()) ? `${done} ${document.shortName}.` : `${document.shortName} was not saved.`);
  }
  byId("saved").textContent = outcomes.join(" ") || "There are no edits to save.";
}

when("edited", () => byId("saved").replaceChildren());
