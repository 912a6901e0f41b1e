// The keyboard, and the help that lists it.

import { button, create, element, typed } from "./dom.js";
import { save } from "./file.js";
import { cyclePalette, scaleIterations } from "./formula.js";
import { nudge, openPreviewedJulia, toggleTool, zoomMapAtConstant } from "./julia.js";
import { appendKey, deleteKey, goToKey, keyAtPlayhead } from "./keyframes.js";
import { push, turn, zoom } from "./navigation.js";
import { chooseFile } from "./opening.js";
import { togglePanel } from "./panels.js";
import { findMinibrot, goHome } from "./places.js";
import { closeScreen } from "./production.js";
import { step, update } from "./store.js";
import { stepFrames, togglePlay } from "./timeline.js";

/** @typedef {(shift: boolean) => unknown} Action */
/** @typedef {{label: string, help: string, keys?: Record<string, Action>}} Shortcut */

/** @type {(x: number, y: number) => Action} */
const pushing = (x, y) => (shift) => push(x * (shift ? 0.02 : 0.2), y * (shift ? 0.02 : 0.2));
/** @type {(re: number, im: number) => Action} */
const nudging = (re, im) => (shift) => nudge(re * (shift ? 10 : 1), im * (shift ? 10 : 1));

function backToMoving() {
  closeScreen();
  update({ tool: "move" });
}

const showHelp = () => typed("help-dialog", HTMLDialogElement).showModal();

/** Keys are in lower case, and "^" stands for Ctrl or ⌘. @type {Record<string, Shortcut[]>} */
const SHORTCUTS = {
  Move: [
    { label: "Drag", help: "Pan, or orbit a solid" },
    { label: "Shift+drag", help: "Rotate, or slide a solid's camera" },
    { label: "Wheel", help: "Zoom or dolly; faster with Shift" },
    {
      label: "← ↑ ↓ →",
      help: "Pan or orbit; finer with Shift",
      keys: { arrowleft: pushing(1, 0), arrowright: pushing(-1, 0), arrowup: pushing(0, -1), arrowdown: pushing(0, 1) },
    },
    { label: "+ −", help: "Zoom by 2", keys: { "+": () => zoom(2), "=": () => zoom(2), "-": () => zoom(1 / 2) } },
    { label: "PgUp PgDn", help: "Zoom by 100", keys: { pageup: () => zoom(100), pagedown: () => zoom(1 / 100) } },
    {
      label: "Q E",
      help: "Rotate; finer with Shift",
      keys: { q: (shift) => turn(shift ? -1 : -15), e: (shift) => turn(shift ? 1 : 15) },
    },
    { label: "H", help: "The whole fractal", keys: { h: goHome, home: goHome } },
    { label: "M", help: "Find the minibrot here", keys: { m: findMinibrot } },
  ],
  Timeline: [
    { label: "K", help: "Add the view as the last key", keys: { k: (shift) => (shift ? keyAtPlayhead() : appendKey()) } },
    { label: "Shift+K", help: "Key the view at the playhead" },
    { label: "Delete", help: "Delete the selected key", keys: { delete: deleteKey, backspace: deleteKey } },
    { label: "Space", help: "Play a draft", keys: { " ": togglePlay } },
    { label: ", .", help: "One frame back or on", keys: { ",": () => stepFrames(-1), ".": () => stepFrames(1) } },
    { label: "< >", help: "The key before or after", keys: { "<": () => goToKey(-1), ">": () => goToKey(1) } },
  ],
  Scene: [
    {
      label: "1…6",
      help: "Open or close a panel",
      keys: Object.fromEntries([0, 1, 2, 3, 4, 5].map((index) => [index + 1, () => togglePanel(index)])),
    },
    { label: "Ctrl+O", help: "Open a place, palette or sound", keys: { "^o": () => chooseFile() } },
    { label: "Ctrl+V", help: "Paste one, or a copied view" },
    { label: "Ctrl+S", help: "Save", keys: { "^s": save } },
    {
      label: "Ctrl+Z",
      help: "Undo; redo with Shift",
      keys: { "^z": (shift) => step(shift ? "redo" : "undo"), "^y": () => step("redo") },
    },
    { label: "?", help: "This list", keys: { "?": showHelp } },
    {
      label: "[ ]",
      help: "Halve or double the iterations",
      keys: { "[": () => scaleIterations(0.5), "]": () => scaleIterations(2) },
    },
    { label: "P", help: "Next palette; back with Shift", keys: { p: (shift) => cyclePalette(shift ? -1 : 1) } },
  ],
  "Julia sets": [
    { label: "J", help: "Open the one under the pointer", keys: { j: openPreviewedJulia } },
    {
      label: "W A S D",
      help: "Nudge c; further with Shift",
      keys: { w: nudging(0, 1), a: nudging(-1, 0), s: nudging(0, -1), d: nudging(1, 0) },
    },
    { label: "Z", help: "Zoom the map of c; out with Shift", keys: { z: (shift) => zoomMapAtConstant(shift ? 1 / 2 : 2) } },
    { label: "T", help: "Draw a path for c", keys: { t: () => toggleTool("path") } },
    { label: "Esc", help: "Back to moving", keys: { escape: backToMoving } },
  ],
};

const ACTIONS = new Map(
  Object.values(SHORTCUTS).flatMap((group) => group.flatMap(({ keys }) => Object.entries(keys ?? {}))),
);

/**
 * Whether the focused control has its own use for a key.
 * @param {EventTarget | null} control
 * @param {string} key
 */
function keeps(control, key) {
  if (control instanceof HTMLSelectElement || control instanceof HTMLVideoElement) return !/^(\^|escape)/.test(key);
  if (control instanceof HTMLTextAreaElement) return key !== "^s";
  if (control instanceof HTMLInputElement && control.type === "text") return key !== "^s";
  if (control instanceof HTMLInputElement && /^(arrow|home|page)/.test(key)) return control.type !== "checkbox";
  return key === " " && control !== document.body;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (document.querySelector("dialog[open]")) return;
  // AltGr, which many keyboards need for brackets, may come as Ctrl and Alt.
  const isCommand = event.metaKey || (event.ctrlKey && !event.altKey);
  const key = (isCommand ? "^" : "") + event.key.toLowerCase();
  const { target } = event;
  if (target instanceof HTMLInputElement && ["enter", "escape", "^s"].includes(key)) target.blur();
  if (target instanceof HTMLTextAreaElement && key === "escape") target.blur();
  const action = ACTIONS.get(key);
  if (!action || keeps(event.target, key) || (event.altKey && !"[]".includes(key))) return;
  event.preventDefault();
  action(event.shiftKey);
}

export function setUpShortcuts() {
  for (const [heading, group] of Object.entries(SHORTCUTS)) {
    const rows = group.flatMap(({ label, help }) => [
      create("dt", {}, ...label.split(" ").map((key) => create("kbd", {}, key))),
      create("dd", {}, help),
    ]);
    element("shortcuts").append(create("section", {}, create("h3", {}, heading), create("dl", {}, ...rows)));
  }
  button("help").onclick = showHelp;
  document.addEventListener("keydown", onKey);
  // A button that kept the focus after a click would take the space bar.
  document.addEventListener("click", (event) => {
    const focused = document.activeElement;
    if (event.detail > 0 && focused instanceof HTMLElement && focused.matches("button, summary")) focused.blur();
  });
}
