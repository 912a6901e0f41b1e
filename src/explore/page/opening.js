// Opening what is dropped, pasted or chosen.

import { call, upload } from "./api.js";
import { button, input, showingWait, toast } from "./dom.js";
import { advance, inTurn, jump, state } from "./store.js";

/** @param {(request: object) => Promise<import("./api.js").Opened>} ask */
function open(ask) {
  return inTurn(async () => {
    const request = { revision: state.scene.revision, time: state.time };
    const { scene, isAnother, view, notes } = await showingWait(ask(request));
    if (isAnother) await advance(scene, { time: scene.keys.at(-1)?.time ?? 0, changes: {} });
    else if (scene.revision !== state.scene.revision) await advance(scene);
    if (Object.keys(view).length > 0) jump(view);
    toast(notes.join("\n") || "This is the view that you pasted.");
  });
}

/** @param {FileList} files */
async function openFiles(files) {
  // A place replaces the scene, so it comes before the sound or palette that was dropped with it.
  const isPlace = (/** @type {File} */ file) => Number(/\.(kfr|toml|ini|ya?ml|mp4|mov|mkv|webm)$/i.test(file.name));
  for (const file of [...files].sort((a, b) => isPlace(b) - isPlace(a))) await open((request) => upload(file, request));
}

/** @param {DataTransfer | null} data */
function openTransfer(data) {
  if (data?.files.length) return openFiles(data.files);
  const text = data?.getData("text/plain");
  if (!text) throw new Error("There is no text or file in that.");
  return open((request) => call("open", { ...request, text }));
}

/** @param {string} [accept] as the attribute */
export function chooseFile(accept = "") {
  Object.assign(input("chosen"), { accept, value: "" }).click();
}

export function setUpOpening() {
  if (state.status.onDisk === 0 && state.status.notes.length > 0) toast(state.status.notes.join("\n"));
  button("open").onclick = () => chooseFile();
  input("chosen").onchange = () => openFiles(input("chosen").files ?? new DataTransfer().files);
  /** @param {Event} event */
  const isTyping = ({ target }) => target instanceof Element && target.closest("input:not([type]), #editor");
  document.addEventListener("paste", (event) => {
    // Several lines are more than a field can want.
    const isWhole = /:.*\n.*:/s.test(event.clipboardData?.getData("text/plain") ?? "");
    if (isTyping(event) && !(isWhole && event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (event.target instanceof HTMLInputElement) event.target.blur();
    return openTransfer(event.clipboardData);
  });
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  /** @param {DragEvent} event */
  const onDrop = (event) => {
    document.body.classList.remove("dropping");
    if (isTyping(event) && !event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    return openTransfer(event.dataTransfer);
  };
  document.addEventListener("drop", onDrop, { capture: true });
}
