// The scene's YAML, to type in. It becomes the scene as soon as it is free of faults.

import { call } from "./api.js";
import { button, create, element, typed } from "./dom.js";
import { advance, edited, inTurn, state, subscribe, update } from "./store.js";

/** @typedef {{line: number, column: number, message: string}} Fault  The line is 0 if it is not in this text. */

/**
 * What is used of CodeMirror 5.
 * @typedef {object} Mirror
 * @property {() => string} getValue
 * @property {(text: string, from: object, to: object, origin: string) => void} replaceRange
 * @property {(index: number) => object} posFromIndex
 * @property {(event: string, listener: (mirror: Mirror, change: {origin: string}) => void) => void} on
 * @property {(line: number, where: string, name: string) => object} addLineClass
 * @property {(line: object, where: string, name: string) => void} removeLineClass
 * @property {(line: number, node: HTMLElement) => {clear: () => void}} addLineWidget
 * @property {(line: number, column: number) => void} setCursor
 * @property {() => number} lastLine
 * @property {() => void} focus
 * @property {() => void} refresh
 */

const PAUSE_MILLISECONDS = 400;

const box = typed("scene-text", HTMLTextAreaElement);
/** Null until it is loaded, and where the system lacks it. @type {Mirror | null} */
let mirror = null;
/** @type {(() => void)[]} */
let erasers = [];
let timer = 0;
let wasOpen = false;
let isLoading = false;

/**
 * @param {string} report lines of "file:line:column: message", each followed by the line that it quotes
 * @returns {Fault[]}
 */
function faultsIn(report) {
  const lines = report.split("\n").filter((line) => !/^ *\d+ \| /.test(line));
  return lines.map((text) => {
    const [, file, line, column, message] = /^(.*?):(\d+):(\d+): (.*)$/.exec(text) ?? [];
    if (!file?.endsWith(state.status.file)) return { line: 0, column: 0, message: text };
    return { line: Number(line), column: Number(column), message };
  });
}

/** @param {Fault} fault */
function goTo({ line, column }) {
  (mirror ?? box).focus();
  const offset = box.value.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  if (mirror) mirror.setCursor(line - 1, column - 1);
  else box.setSelectionRange(offset, offset);
}

/** @param {Fault[]} faults */
function showFaults(faults) {
  for (const erase of erasers) erase();
  erasers = faults.flatMap(({ line, message }) => {
    if (!mirror || line === 0) return [];
    const row = Math.min(line - 1, mirror.lastLine());
    const marked = mirror.addLineClass(row, "background", "faulty");
    const remark = mirror.addLineWidget(row, create("div", { className: "remark" }, message));
    return [() => remark.clear(), () => mirror?.removeLineClass(marked, "background", "faulty")];
  });
  const links = faults.map((fault) => {
    const text = fault.line > 0 ? `Line ${fault.line}: ${fault.message}` : fault.message;
    return create("button", { className: "link", onclick: () => fault.line > 0 && goTo(fault) }, text);
  });
  element("fault-list").replaceChildren(...links);
  element("text-faults").hidden = faults.length === 0;
}

/** Makes what was typed the scene, and returns whether it could. Call it in turn. */
export async function applyTyping() {
  const text = state.typing;
  if (text === null) return true;
  try {
    const scene = await edited({ kind: "text", text });
    // A view that was typed should be seen.
    const { view } = await call("moment", { revision: scene.revision, time: state.time });
    await advance(scene, JSON.stringify(view) === JSON.stringify(state.moment.view) ? {} : { changes: {} });
  } catch (error) {
    if (state.typing === text) showFaults(faultsIn(error instanceof Error ? error.message : String(error)));
    return false;
  }
  showFaults([]);
  if (state.typing === text) update({ typing: null });
  return true;
}

/** @param {string} text */
function onTyped(text) {
  update({ typing: text });
  clearTimeout(timer);
  timer = window.setTimeout(() => inTurn(applyTyping), PAUSE_MILLISECONDS);
}

/** Replaces only what differs, so that the cursor and the scrolling stay. */
function showText() {
  const [old, text] = [mirror?.getValue() ?? box.value, state.typing ?? state.scene.text];
  if (old === text) return;
  if (state.typing === null) showFaults([]);
  else inTurn(applyTyping);
  if (!mirror) return void (box.value = text);
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) ++head;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) ++tail;
  const [from, to] = [mirror.posFromIndex(head), mirror.posFromIndex(old.length - tail)];
  mirror.replaceRange(text.slice(head, text.length - tail), from, to, "scene");
}

/** @param {HTMLElement} part */
function load(part) {
  return new Promise((resolve) => {
    Object.assign(part, { onload: () => resolve(true), onerror: () => resolve(false) });
    document.head.prepend(part);
  });
}

async function loadMirror() {
  isLoading = true;
  const isThere =
    (await load(create("link", { rel: "stylesheet", href: "codemirror/lib/codemirror.css" }))) &&
    (await load(create("script", { src: "codemirror/lib/codemirror.js" }))) &&
    (await load(create("script", { src: "codemirror/mode/yaml/yaml.js" })));
  if (!isThere) return;
  // YAML takes no tabs, and the key is better left to move the focus.
  const extraKeys = { Tab: false, "Shift-Tab": false };
  const options = { mode: "yaml", lineNumbers: true, lineWrapping: true, extraKeys, screenReaderLabel: box.ariaLabel };
  const made = /** @type {Mirror} */ (Reflect.get(window, "CodeMirror").fromTextArea(box, options));
  made.on("change", (_, { origin }) => origin !== "scene" && onTyped(made.getValue()));
  mirror = made;
  await inTurn(applyTyping);
}

export function setUpEditor() {
  box.oninput = () => onTyped(box.value);
  button("revert-text").onclick = () => update({ typing: null });
  subscribe(() => {
    const isOpen = state.panel === "text";
    if (isOpen) showText();
    if (isOpen && !wasOpen) mirror?.refresh();
    if (isOpen && !isLoading) loadMirror();
    wasOpen = isOpen;
  });
}
