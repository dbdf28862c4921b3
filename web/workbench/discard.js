// Discarding a desk's edits, and taking that back; and the warnings about edits that may be lost.

import { byId, onClick } from "./dom.js";
import { discardDrafts, forget, hasDiscarded, hasEdits, hasUnsavedWork, kept, restoreDrafts, when } from "./store.js";
import { isPublic } from "./transport.js";

/** Every browser on an iPhone or iPad has Safari's engine, and with it Safari's limit on storage. */
const IS_SAFARI = navigator.userAgent.includes("AppleWebKit/") && !navigator.userAgent.includes("Chrome/");

/** Whether the page is loading itself again, which loses no edit. */
let isReloading = false;

function reload() {
  isReloading = true;
  location.reload();
}

function show() {
  byId("discard").hidden = !hasEdits() && !kept.opened;
  byId("discard").textContent = hasEdits() ? "Discard" : "Close files";
  byId("undo-discard").hidden = hasEdits() || !hasDiscarded();
  byId("short-lived").hidden = !(IS_SAFARI && isPublic && hasEdits());
}

export function startDiscarding() {
  show();
  when("edited", show);
  when("edited elsewhere", show);
}

onClick("discard", () => {
  if (!confirm(hasEdits() ? "Drop your unsaved edits here?" : "Close these files? This cannot be undone.")) return;
  if (hasEdits()) {
    discardDrafts();
    reload();
  } else {
    forget();
    location.hash = "";
  }
});
onClick("undo-discard", restoreDrafts);
when("closed elsewhere", () => (location.hash = ""));

// The fragment names the desk. Opening the address that is open already gives no hashchange, but it does give a popstate.
for (const kind of ["hashchange", "popstate"]) addEventListener(kind, reload);
addEventListener("beforeunload", (event) => {
  const isUnkept = !byId("unkept").hidden;
  // The next run of `earley serve` has another address, and so cannot find this one's drafts.
  if (isUnkept || (!isPublic && !isReloading && hasUnsavedWork())) event.preventDefault();
});
