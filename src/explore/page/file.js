// The scene file: saving it, following outside edits, and showing its text.

import { call, Unreachable } from "./api.js";
import { button, copy, element, setText, toast, typed } from "./dom.js";
import { adopt, applyEdit, canStep, hasChanges, inTurn, state, step, subscribe, update } from "./store.js";

const POLL_MILLISECONDS = 500;

/** A scene with no keys is a still, and its view is wherever the user stands. */
const viewIsTheScene = () => hasChanges() && state.scene.keys.length === 0;
const isUnsaved = () => state.scene.revision !== state.status.onDisk || viewIsTheScene();

export function save() {
  return inTurn(async () => {
    if (viewIsTheScene()) await applyEdit({ kind: "place", changes: state.changes }, { changes: {} });
    const { backup, status } = await call("save", { revision: state.scene.revision });
    update({ status });
    const notes = [
      `Saved ${status.file}.`,
      backup && `The earlier text, with its comments, is in ${backup}.`,
      hasChanges() && "This view is not in it, as it is not a key yet.",
    ];
    toast(notes.filter(Boolean).join(" "));
  });
}

async function readStatus() {
  const status = await call("status");
  if (status.readings !== state.status.readings) {
    const lost = isUnsaved() && canStep("undo") ? " Undo brings back what you had here." : "";
    await adopt(status.onDisk);
    toast(`${status.file} changed, and was read again.${lost}`);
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

function showText() {
  setText("scene-text", state.scene.text);
  typed("text-dialog", HTMLDialogElement).showModal();
}

function render() {
  const { scene, status } = state;
  const title = `${isUnsaved() ? "• " : ""}${status.file} – Mandelreel`;
  if (document.title !== title) document.title = title;
  setText("file", status.file);
  setText("title", scene.title);
  setText("saved", !isUnsaved() ? "saved" : status.onDisk === 0 ? "not saved yet" : "edited");
  element("saved").classList.toggle("pending", isUnsaved());
  const isStill = scene.duration <= 0;
  setText("command", `mandelreel ${isStill ? "still" : "render"} ${status.argument}${isStill ? " -o still.png" : ""}`);
  setText("progress", status.progress);
  setText("file-fault", status.error);
  element("file-fault").hidden = !status.error;
  setText("warnings", scene.warnings.join("\n"));
  element("warnings").hidden = scene.warnings.length === 0;
  button("undo").disabled = !canStep("undo");
  button("redo").disabled = !canStep("redo");
}

export function setUpFile() {
  button("save").onclick = save;
  button("undo").onclick = () => step("undo");
  button("redo").onclick = () => step("redo");
  button("show-text").onclick = showText;
  button("copy-command").onclick = () => copy(element("command").textContent ?? "", "the command");
  subscribe(render);
  setTimeout(watch, POLL_MILLISECONDS);
}
