// The scene file: saving it, following outside edits, and settling a conflict with them.

import { call, Conflict, Unreachable } from "./api.js";
import { button, create, element, setText, toast, typed } from "./dom.js";
import { DRAFT, keepDraft } from "./drafts.js";
import { applyTyping } from "./editor.js";
import { adopt, canStep, hasChanges, inTurn, placeView, state, step, subscribe, update, viewIsTheScene } from "./store.js";

const POLL_MILLISECONDS = 500;

const dialog = typed("conflict-dialog", HTMLDialogElement);
/** The revision that this tab began with, if there was no file. */
let untouched = 0;

const hasEdits = () => state.scene.text !== state.base.text || viewIsTheScene() || state.typing !== null;
const isBehind = () => state.status.onDisk !== 0 && state.status.onDisk !== state.base.revision;

/** @param {import("./api.js").Status} status from writing this revision to the file */
function noteSaved(status) {
  update({ status, base: { revision: state.scene.revision, text: state.scene.text } });
  return keepDraft();
}

export function save() {
  return inTurn(async () => {
    if (!(await applyTyping())) {
      update({ panel: "text" });
      throw new Error("Nothing was saved, as the YAML has a fault. Mend it, or go back to the last text that worked.");
    }
    await placeView();
    try {
      const request = { revision: state.scene.revision, base: state.base.revision, tab: DRAFT };
      const { backup, status } = await call("save", request);
      await noteSaved(status);
      const notes = [
        `Saved ${status.file}.`,
        backup && `The earlier text is in ${backup}.`,
        hasChanges() && "This view is not in it, as it is not a key yet.",
      ];
      toast(notes.filter(Boolean).join(" "));
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      update({ status: await call("status") });
      await compare();
    }
  });
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} other in which the marked lines are missing
 */
function showSide(id, text, other) {
  const shared = new Set(other.split("\n"));
  const lines = text.split("\n").map((line) => (shared.has(line) ? `${line}\n` : create("mark", {}, `${line}\n`)));
  element(id).replaceChildren();
  for (const line of lines) element(id).append(line);
}

/** Call it in turn. */
async function compare() {
  await applyTyping();
  await placeView();
  const theirs = await call("text", { revision: state.status.onDisk });
  showSide("mine", state.scene.text, theirs);
  showSide("theirs", theirs, state.scene.text);
  if (!dialog.open) dialog.showModal();
}

/** @param {"mine" | "theirs"} winner */
function settle(winner) {
  dialog.close();
  return inTurn(async () => {
    const { kept, status } = await call("settle", { revision: state.scene.revision, winner });
    if (winner === "mine") await noteSaved(status);
    else await follow(status);
    const note = winner === "mine" ? `Saved ${status.file}. The other version` : `This is now ${status.file}. Your version`;
    toast(`${note} is in ${kept}.`);
  });
}

/** @param {import("./api.js").Status} status */
async function follow(status) {
  const { onDisk } = status;
  const { fractal } = await call("scene", { revision: onDisk });
  const changes = fractal === state.scene.fractal ? state.changes : {};
  await adopt({ revision: onDisk, base: onDisk, time: state.time, changes, typing: state.typing });
  update({ status });
}

async function readStatus() {
  const status = await call("status");
  if (status.onDisk !== 0 && status.onDisk !== state.base.revision) {
    const isFresh = state.scene.revision === untouched && !hasChanges() && state.typing === null;
    if (!hasEdits() || isFresh) {
      await follow(status);
      toast(`${status.file} changed, and was read again.`);
    } else if (status.onDisk !== state.status.onDisk) {
      // Written again, with nothing in it that this tab lacks.
      const text = await call("text", { revision: status.onDisk });
      if (text === state.scene.text || text === state.base.text) update({ base: { revision: status.onDisk, text } });
    }
  }
  if (JSON.stringify(status) !== JSON.stringify(state.status)) update({ status });
}

async function watch() {
  try {
    await inTurn(readStatus);
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
    update({ status: { ...state.status, error: error.message } });
  } finally {
    setTimeout(watch, POLL_MILLISECONDS);
  }
}

function render() {
  const { scene, status } = state;
  const isUnsaved = hasEdits() || isBehind();
  const title = `${isUnsaved ? "• " : ""}${status.file} – Mandelreel`;
  if (document.title !== title) document.title = title;
  setText("file", status.file);
  setText("title", scene.title);
  setText("saved", !isUnsaved ? "saved" : isBehind() ? "in conflict" : status.onDisk === 0 ? "not saved yet" : "edited");
  element("saved").classList.toggle("pending", isUnsaved);
  element("conflict").hidden = !isBehind();
  setText("progress", status.progress);
  setText("file-fault", status.error);
  element("file-fault").hidden = !status.error;
  setText("warnings", scene.warnings.join("\n"));
  element("warnings").hidden = scene.warnings.length === 0;
  button("undo").disabled = !canStep("undo");
  button("redo").disabled = !canStep("redo");
}

export function setUpFile() {
  if (state.status.onDisk === 0) untouched = state.status.opened;
  button("save").onclick = save;
  button("undo").onclick = () => step("undo");
  button("redo").onclick = () => step("redo");
  button("compare").onclick = () => inTurn(compare);
  button("keep-mine").onclick = () => settle("mine");
  button("take-theirs").onclick = () => settle("theirs");
  subscribe(render);
  setTimeout(watch, POLL_MILLISECONDS);
}
