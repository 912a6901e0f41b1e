// The list of layers, the top one first.

import { onControls, showControls } from "./controls.js";
import { create, element, reconcile, select, setText } from "./dom.js";
import { edit, state } from "./store.js";

/** @type {Map<string, ReturnType<typeof build>>} */
const entries = new Map();

/** @param {string} name */
function build(name) {
  const summary = create("span", { className: "quiet" });
  const holder = create("div", { className: "controls", hidden: true });
  const opener = create("button", { className: "name", ariaExpanded: "false" }, name, summary);
  const toggle = () => (opener.ariaExpanded = String(!holder.toggleAttribute("hidden")));
  opener.onclick = toggle;
  /** @param {number} by */
  const move = (by) => edit({ kind: "moveLayer", name, index: state.scene.layers.indexOf(name) + by });
  /** @type {(sign: string, title: string, onclick: () => unknown) => HTMLButtonElement} */
  const tool = (sign, title, onclick) => create("button", { title, ariaLabel: `${title}: ${name}`, onclick }, sign);
  const [up, down] = [tool("↑", "Move up", () => move(1)), tool("↓", "Move down", () => move(-1))];
  const tools = create("div", { className: "group" }, up, down, tool("×", "Remove", () => edit({ kind: "removeLayer", name })));
  const box = create("div", { className: "layer" }, create("div", { className: "row" }, opener, tools), holder);
  box.dataset.layer = name;
  return { box, holder, summary, up, down, open: () => holder.hidden && toggle() };
}

/** @param {string} name */
function entryOf(name) {
  const entry = entries.get(name) ?? build(name);
  entries.set(name, entry);
  return entry;
}

/** @param {import("./api.js").Control[]} controls */
function render(controls) {
  const { layers, hasShader } = state.scene;
  const boxes = layers.map((name, index) => {
    const { box, holder, summary, up, down } = entryOf(name);
    const prefix = `color.layers.${name}.`;
    const own = controls.filter((control) => control.name.startsWith(prefix));
    const valueOf = (/** @type {string} */ field) => own.find((control) => control.name === prefix + field)?.value;
    summary.textContent = `${valueOf("source")}, ${valueOf("blend")}`.replaceAll("_", " ");
    up.disabled = index === layers.length - 1;
    down.disabled = index === 0;
    showControls(holder, own);
    return box;
  });
  reconcile(element("layers"), boxes.reverse());
  setText("layers-note", hasShader ? "a shader draws this scene" : layers.length === 0 ? "none yet" : "top first");
}

export function setUpLayers() {
  const adder = select("add-layer");
  adder.append(...state.catalog.sources.map((source) => create("option", {}, source)));
  adder.onchange = async () => {
    const source = adder.value;
    adder.selectedIndex = 0;
    await edit({ kind: "addLayer", source });
    entryOf(state.scene.layers.at(-1) ?? "").open();
  };
  onControls(render);
}
