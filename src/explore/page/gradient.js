// The control of a palette: a bar of stops to add, drag and colour, and the built-in palettes.

import { wordOf } from "./decimal.js";
import { create, onDrag, reconcile, setValue } from "./dom.js";
import { state } from "./store.js";

/** @typedef {import("./api.js").Stop} Stop */

const KEY_STEP = 0.01;

/** @param {string[]} colors */
const blend = (colors) => `linear-gradient(90deg, ${colors.join()})`;
/** @param {number} share */
const held = (share) => Math.min(Math.max(share, 0), 1);

/**
 * @param {import("./api.js").Control} control
 * @param {import("./controls.js").Setter} set
 * @returns {import("./controls.js").Widget}
 */
export function gradientEditor(control, set) {
  /** In no order, so that each keeps its handle as it passes another. @type {Stop[]} */
  let stops = [];
  /** @type {string[]} */
  let colors = [];
  /** @type {HTMLButtonElement[]} */
  const handles = [];
  let isEven = true;
  let selected = 0;
  let isDragging = false;

  const inOrder = () => [...stops].sort((a, b) => a.at - b.at);

  function draw() {
    stops.forEach(({ at, color }, index) => {
      handles[index] ??= create("button", { onfocus: () => select(index), onkeydown: onKey });
      Object.assign(handles[index].style, { left: `${100 * at}%`, background: color });
      handles[index].ariaLabel = `${color} at ${wordOf(at, 2)}`;
      handles[index].ariaPressed = String(index === selected);
    });
    reconcile(bar, handles.slice(0, stops.length));
    setValue(well, stops[selected]?.color ?? "#000000");
  }

  /** @param {number} index */
  function select(index) {
    selected = index;
    draw();
  }

  function commit() {
    draw();
    const items = inOrder().map(({ at, color }) => (isEven ? `"${color}"` : `[${wordOf(at, 3)}, "${color}"]`));
    return set(`[${items.join(", ")}]`);
  }

  /** @param {number} at */
  function moveTo(at) {
    stops[selected].at = held(at);
    isEven = false;
    return commit();
  }

  /** @param {number} at */
  function add(at) {
    selected = stops.push({ at, color: colors[Math.round(at * (colors.length - 1))] }) - 1;
    return moveTo(at);
  }

  function remove() {
    if (stops.length <= 2) throw new Error("A gradient needs two stops or more.");
    stops.splice(selected, 1);
    selected = Math.min(selected, stops.length - 1);
    isEven = false;
    return commit();
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[event.key];
    if (!step && event.key !== "Delete" && event.key !== "Backspace") return;
    event.stopPropagation();
    return step ? moveTo(stops[selected].at + step) : remove();
  }

  const bar = create("div", { className: "bar", title: "Click to add a stop, and drag one to move it" });
  onDrag(bar, (press) => {
    const { left, width } = bar.getBoundingClientRect();
    const shareAt = (/** @type {PointerEvent} */ event) => held((event.clientX - left) / width);
    const pressed = handles.findIndex((handle) => handle === press.target);
    isDragging = true;
    if (pressed >= 0) select(pressed);
    else add(shareAt(press));
    return { move: (event) => moveTo(shareAt(event)) };
  });
  bar.addEventListener("lostpointercapture", () => (isDragging = false));

  const well = create("input", { type: "color", ariaLabel: "The colour of the stop" });
  well.oninput = () => {
    stops[selected].color = well.value;
    return commit();
  };
  function addAfterSelected() {
    const { at } = stops[selected];
    return add((at + (inOrder().find((stop) => stop.at > at)?.at ?? (at < 1 ? 1 : 0.8))) / 2);
  }
  /** @type {(label: string, onclick: () => unknown) => HTMLElement} */
  const link = (label, onclick) => create("button", { className: "link", onclick }, label);
  const tools = create("div", { className: "row" }, well, link("Add stop", addAfterSelected), link("Remove", remove));
  // Only a layer's palette has no default.
  if (!control.fallback) tools.append(link("Use the scene's", () => set("")));

  const swatches = state.catalog.palettes.map(({ name, stops: shown }) => {
    const swatch = create("button", { title: name, ariaLabel: name, onclick: () => set(name) });
    swatch.style.backgroundImage = blend(shown);
    return swatch;
  });
  const name = create("span", { className: "quiet wide", tabIndex: -1 });
  const list = create("div", { className: "swatches" }, ...swatches);

  return {
    parts: [name, create("div", { className: "gradient full", role: "group" }, bar, tools, list)],
    show({ value, gradient }) {
      name.textContent = !value ? "the scene's" : /^[[{]/.test(value) ? "custom" : value;
      for (const swatch of swatches) swatch.ariaPressed = String(swatch.title === value);
      bar.hidden = tools.hidden = !gradient;
      if (!gradient) return;
      colors = gradient.colors;
      bar.style.backgroundImage = blend(colors);
      const spell = (/** @type {Stop[]} */ all) => all.map(({ at, color }) => wordOf(at, 3) + color).join();
      if (isDragging || spell(inOrder()) === spell(gradient.stops)) return;
      stops = structuredClone(gradient.stops);
      isEven = gradient.isEven;
      select(Math.min(selected, stops.length - 1));
    },
  };
}
