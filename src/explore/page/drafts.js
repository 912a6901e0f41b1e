// What is not saved is kept by the server as a draft, and offered back after a stop, a crash or a closed tab.

import { call, Unreachable } from "./api.js";
import { create, element, setText, toast } from "./dom.js";
import { adopt, currentWork, inTurn, state, subscribe, update } from "./store.js";

const SHORTEST_GAP_MILLISECONDS = 150;
const MOST_OFFERS = 3;

/** Left by this tab as it was reloaded. It is taken away, or a duplicate of the tab would share its draft. */
export const carried = /** @type {{draft: string, work: import("./store.js").Work} | null} */ (
  JSON.parse(sessionStorage.getItem(location.pathname) ?? "null")
);
sessionStorage.removeItem(location.pathname);

/** The name of this tab's draft. */
export const DRAFT = carried?.draft ?? Math.random().toString(36).slice(2);

let kept = "";
/** @type {Promise<unknown>} */
let writing = Promise.resolve();
let timer = 0;

const request = () => ({ ...currentWork(), typing: state.typing ?? "", tab: DRAFT });
/** Scrubbing alone is not work. */
const substance = () => JSON.stringify({ ...request(), time: 0 });

/** Resolves to whether the draft is on the disk. */
export function keepDraft() {
  const written = writing.then(async () => {
    kept = substance();
    const fault = await call("keep", request()).then(
      () => "",
      (error) => (error instanceof Unreachable ? null : `No draft can be kept, so save often: ${error.message}`),
    );
    setText("draft-fault", fault ?? "");
    element("draft-fault").hidden = !fault;
    document.body.dataset.kept = String(fault === "" && kept === substance());
    return fault === "";
  });
  writing = written;
  return written;
}

function keepSoon() {
  if (substance() === kept) return;
  document.body.dataset.kept = "false";
  timer ||= window.setTimeout(async () => {
    await keepDraft();
    timer = 0;
    keepSoon();
  }, SHORTEST_GAP_MILLISECONDS);
}

/** @param {string} draft */
function restore(draft) {
  return inTurn(async () => {
    const work = await call("restore", { revision: state.scene.revision, draft });
    await adopt({ ...work, typing: work.typing || null });
    if (work.typing) update({ panel: "text" });
    if (await keepDraft()) await call("discard", { draft });
    toast("Your unsaved work is back.");
  });
}

async function offerDrafts() {
  const drafts = (await call("drafts")).filter(({ draft }) => draft !== DRAFT);
  const offers = drafts.slice(0, MOST_OFFERS).map(({ draft, written }) => {
    const when = new Date(written * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    /** @type {(label: string, act: () => Promise<unknown>) => HTMLElement} */
    const link = (label, act) => create("button", { className: "link", onclick: () => act().finally(offerDrafts) }, label);
    const choices = [link("Restore", () => restore(draft)), link("Discard", () => call("discard", { draft }))];
    return create("p", {}, `Unsaved work on this scene, from ${when}.`, ...choices);
  });
  const later = create("button", { className: "link", onclick: () => (element("drafts").hidden = true) }, "Later");
  offers[0]?.append(later);
  element("drafts").replaceChildren(...offers);
  element("drafts").hidden = offers.length === 0;
}

export function setUpDrafts() {
  subscribe(keepSoon);
  // Another tab may have taken or discarded this one's draft meanwhile.
  window.addEventListener("focus", keepDraft);
  window.addEventListener("pagehide", () => {
    sessionStorage.setItem(location.pathname, JSON.stringify({ draft: DRAFT, work: currentWork() }));
    if (substance() !== kept) navigator.sendBeacon("api/keep", JSON.stringify(request()));
  });
  window.addEventListener("beforeunload", (event) => {
    if (!element("draft-fault").hidden) event.preventDefault();
  });
  return offerDrafts();
}
