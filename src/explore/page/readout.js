// The view in figures, which can be copied, and typed or pasted over.

import { Decimal, powerOfTen } from "./decimal.js";
import { button, copy, input, setText, setValue } from "./dom.js";
import { currentPlane, currentView, edit, isBulb, jump, move, state, subscribe } from "./store.js";

/** @param {string} text */
const decimal = (text) => Decimal.parse(text).toString();

/** @param {string} text */
function ordinary(text) {
  const number = Decimal.parse(text.replace("°", ""));
  if (number.log10() > 9) throw new Error(`${text} is too large.`);
  return number.toString();
}

/** @param {string} text */
function zoom(text) {
  const number = Decimal.parse(text);
  if (number.digits <= 0n) throw new Error("The zoom is a number above 0, such as 250 or 1e30.");
  return [powerOfTen(number.log10(), 9)];
}

/** @param {string} text */
function stretch(text) {
  if (Decimal.parse(text).digits <= 0n) throw new Error("The stretch is a number above 0, and 1 for none.");
  return [ordinary(text)];
}

/** @param {string} text */
function vector(text) {
  const words = text.split(/[\s,[\]]+/).filter(Boolean);
  if (words.length !== 3) throw new Error("Type three numbers: x, y, z.");
  return words.map(ordinary);
}

/**
 * By the field's id: its parameter, and how typed text becomes that parameter's words.
 * @type {Record<string, {name: string, read: (text: string) => string[], index?: number}>}
 */
const FIELDS = {
  re: { name: "center", index: 0, read: (text) => [decimal(text), currentView().center[1]] },
  im: { name: "center", index: 1, read: (text) => [currentView().center[0], decimal(text)] },
  zoom: { name: "zoom", read: zoom },
  rotation: { name: "rotation", read: (text) => [ordinary(text)] },
  stretch: { name: "stretch.factor", read: stretch },
  "stretch-angle": { name: "stretch.angle", read: (text) => [ordinary(text)] },
  "c-re": { name: "c", index: 0, read: (text) => [decimal(text), currentView().c[1]] },
  "c-im": { name: "c", index: 1, read: (text) => [currentView().c[0], decimal(text)] },
  position: { name: "camera.position", read: vector },
  target: { name: "camera.target", read: vector },
  orbit: { name: "camera.orbit", read: (text) => [ordinary(text)] },
  roll: { name: "camera.roll", read: (text) => [ordinary(text)] },
  "c-vector": { name: "c", read: vector },
};

/** The view as lines of a scene file. */
function viewAsYaml() {
  const { fractal, steps } = state.scene;
  const lines = [`fractal: ${fractal}`];
  if (steps.length > 0) lines.push(`steps: [${steps.map((step) => JSON.stringify(step)).join(", ")}]`);
  if (state.moment.flip) lines.push("flip: true");
  const view = currentView();
  /** @type {Record<string, string[]>} */
  const sections = {};
  for (const [name, words] of Object.entries(view)) {
    const [section, key] = name.split(".");
    const value = words.length > 1 ? `[${words.join(", ")}]` : words[0];
    if (!key) lines.push(`${name}: ${value}`);
    else (sections[section] ??= [`${section}:`]).push(`  ${key}: ${value}`);
  }
  if (view["stretch.factor"]?.[0] === "1") delete sections.stretch;
  return [...lines, ...Object.values(sections).flat(), ""].join("\n");
}

/**
 * Between keys, the timeline gives more digits than anyone can use.
 * @param {string} name
 * @param {string[]} words
 */
function shown(name, words) {
  if (name === "zoom") return [powerOfTen(Decimal.parse(words[0]).log10(), 5)];
  if (name === "center" || name in state.changes) return words;
  const places = name === "c" && !isBulb() ? Math.max(Math.ceil(currentPlane().depth), 0) + 12 : 4;
  return words.map((word) => Decimal.parse(word).rounded(places).toString());
}

function render() {
  const view = currentView();
  for (const [id, { name, index }] of Object.entries(FIELDS)) {
    const words = name in view ? shown(name, view[name]) : [];
    setValue(input(id), index === undefined ? words.join(", ") : (words[index] ?? ""));
  }
  input("stretch").disabled = input("stretch-angle").disabled = state.scene.unskews;
  button("unskew").ariaPressed = String(state.scene.unskews);
  setText("numbers", state.facts?.numbers ?? "");
}

export function setUpReadout() {
  for (const [id, { name, read }] of Object.entries(FIELDS)) {
    const field = input(id);
    field.onchange = () => (name === "center" || name === "zoom" ? jump : move)({ [name]: read(field.value) });
    field.onblur = render;
  }
  button("unskew").onclick = () => {
    const others = Object.entries(state.changes).filter(([name]) => !name.startsWith("stretch."));
    return edit({ kind: "unskew", automatic: !state.scene.unskews }, { changes: Object.fromEntries(others) });
  };
  button("copy-view").onclick = () => copy(viewAsYaml(), "the view as YAML");
  subscribe(render);
}
