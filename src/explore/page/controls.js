// A control for each row of the parameter table, so that a new key of the scene appears here by itself.

import { call } from "./api.js";
import { create, element, reconcile, setValue } from "./dom.js";
import { gradientEditor } from "./gradient.js";
import { adjust, edit, state, subscribe } from "./store.js";

/** @typedef {import("./api.js").Control} Control */
/** @typedef {{parts: HTMLElement[], show: (control: Control) => void}} Widget */
/** @typedef {(value: string) => Promise<void>} Setter */

/** Where the sections of the scene go; the rest belong to the look. @type {Record<string, string>} */
const PANELS = { "": "view", video: "movie", quality: "movie", overlay: "movie", title: "movie" };
/** @type {Record<string, string>} */
const HEADINGS = { "": "Shape", color: "Colour", "color.uniforms": "Shader", camera: "Lens", overlay: "Text" };
/** These have better controls of their own. */
const ELSEWHERE = ["iterations", "video.duration"];
/** A solid accepts these, so that it can wear any look, but does not read them. */
const ONLY_IN_THE_PLANE = ["color.period", "color.inside", "color.relief", "color.light_angle"];
const ACRONYMS = /^(fps|crf|hdr|fov)$/;
/** The powers of ten that a slider spans for a number with no natural size. */
const DECADES = { least: -2, most: 4 };

/** @type {Map<string, {row: HTMLElement, kind: string, show: (control: Control) => void}>} */
const built = new Map();
/** @type {((controls: Control[]) => void)[]} */
const listeners = [];
/** @type {Control[]} */
let controls = [];
let loaded = "";
let isLoading = false;

/**
 * The part of a range that people want.
 * @param {Control} control
 */
function sliderScale({ least, most, aboveLeast, cycle, fallback, kind }) {
  if (aboveLeast && least === 0 && most > 1000) return { ...DECADES, isLogarithmic: true };
  if (cycle > 1) return { least: -cycle / 2, most: cycle / 2 };
  if (cycle === 1) return { least: 0, most: 1 };
  const reach = most - least <= 400 && (most !== 100 || kind === "integer") ? most : Math.max(4 * Math.abs(Number(fallback) || 0), 2);
  return { least: Math.max(least, -reach), most: Math.min(most, reach) };
}

/**
 * @param {Control} control
 * @param {Setter} set
 */
function textField(control, set) {
  const field = create("input", { spellcheck: false, placeholder: control.fallback });
  field.onchange = () => set(field.value.trim());
  return field;
}

/** @type {Record<Control["kind"], (control: Control, set: Setter) => Widget>} */
const WIDGETS = {
  number(control, set) {
    const scale = sliderScale(control);
    const step = control.kind === "integer" ? "1" : String((scale.most - scale.least) / 200);
    const slider = create("input", { type: "range", min: String(scale.least), max: String(scale.most), step });
    const field = textField(control, set);
    slider.oninput = () => {
      const number = "isLogarithmic" in scale ? 10 ** slider.valueAsNumber : slider.valueAsNumber;
      const lowest = control.aboveLeast ? control.least + Number(step) / 10 : control.least;
      field.value = String(Number(Math.max(number, lowest).toPrecision(3)));
      return set(field.value);
    };
    return {
      parts: [slider, field],
      show({ value, formula }) {
        setValue(field, formula || value);
        slider.hidden = formula !== "";
        field.classList.toggle("wide", slider.hidden);
        const number = Number.isFinite(Number(value)) ? Number(value) : 0;
        if (slider.matches(":active")) return;
        if ("isLogarithmic" in scale) return void (slider.value = String(Math.log10(number || 30)));
        // A value from beyond the usual range widens it.
        if (number > Number(slider.max)) slider.max = String(Math.min(2 * number, control.most));
        if (number < Number(slider.min)) slider.min = String(Math.max(2 * number, control.least));
        slider.value = String(number);
      },
    };
  },
  integer: (control, set) => WIDGETS.number(control, set),
  text(control, set) {
    const field = Object.assign(textField(control, set), { className: "wide" });
    return { parts: [field], show: ({ value, formula }) => setValue(field, formula || value) };
  },
  color(control, set) {
    const well = create("input", { type: "color", oninput: () => set(well.value) });
    const field = textField(control, set);
    return {
      parts: [well, field],
      show({ value }) {
        setValue(field, value);
        if (value.startsWith("#")) setValue(well, value);
      },
    };
  },
  flag(_, set) {
    const box = create("input", { type: "checkbox", className: "wide", onchange: () => set(String(box.checked)) });
    return { parts: [box], show: ({ value }) => (box.checked = value === "true") };
  },
  choice({ choices }, set) {
    const list = create("select", { className: "wide" }, ...choices.map((word) => create("option", {}, word)));
    list.onchange = () => set(list.value);
    return { parts: [list], show: ({ value }) => (list.value = value) };
  },
  palette: gradientEditor,
};

/** @param {Control} control */
function build(control) {
  const { name, kind } = control;
  /** @type {Setter} */
  const set = (value) =>
    adjust(name, { kind: "set", name, value, time: state.time }).catch((error) => {
      showAll();
      throw error;
    });
  const { parts, show } = WIDGETS[kind](control, set);
  const key = name.slice(name.lastIndexOf(".") + 1);
  const words = key.replaceAll("_", " ").replace("color", "colour").replace(ACRONYMS, (word) => word.toUpperCase());
  for (const part of parts) part.ariaLabel = name;
  const row = create("div", { className: "control" }, create("label", { onclick: () => parts[0].focus() }, words), ...parts);
  row.dataset.name = name;
  const pin = create("button", { className: "pin", ariaLabel: `Key ${name}`, hidden: !control.keyable });
  pin.onclick = () => edit({ kind: "pin", name, time: state.time });
  row.append(pin);
  return {
    row,
    kind,
    /** @param {Control} now */
    show(now) {
      show(now);
      const formula = now.keyable && kind === "number" ? " It takes a formula too, such as =bass or =t/10." : "";
      row.title = `${name}${now.unit && `, in ${now.unit}`}: ${now.help}${formula}`;
      pin.title = now.keyHere ? "Remove its key at the playhead" : "Key it at the playhead";
      pin.ariaPressed = String(now.keyHere);
      pin.classList.toggle("keyed", now.keyed);
    },
  };
}

/**
 * Makes `holder` hold these controls, and keeps those that it has, with their focus.
 * @param {HTMLElement} holder
 * @param {Control[]} wanted
 */
export function showControls(holder, wanted) {
  const rows = wanted.map((control) => {
    const known = built.get(control.name);
    const entry = known?.kind === control.kind ? known : build(control);
    built.set(control.name, entry);
    entry.show(control);
    return entry.row;
  });
  reconcile(holder, rows);
}

/** @param {Control} control */
const sectionOf = ({ name }) => (name === "title" ? "overlay" : name.slice(0, Math.max(name.lastIndexOf("."), 0)));

/** @type {Map<string, HTMLDetailsElement>} */
const sections = new Map();

/** @param {string} section */
function sectionElement(section) {
  const heading = HEADINGS[section] ?? section[0].toUpperCase() + section.slice(1);
  const made =
    sections.get(section) ??
    create("details", { open: section.startsWith("color") }, create("summary", {}, heading), create("div"));
  sections.set(section, made);
  made.dataset.section = section;
  return made;
}

function showAll() {
  const { layers, hasShader, solid } = state.scene;
  /** @param {Control} control */
  const isIdle = ({ name }) =>
    solid ? ONLY_IN_THE_PLANE.includes(name) : name === "color.mode" && (layers.length > 0 || hasShader);
  const plain = controls.filter((one) => !ELSEWHERE.includes(one.name) && !isIdle(one));
  const names = [...new Set(plain.map(sectionOf))].filter((name) => !/^(color\.layers|video\.audio)/.test(name));
  for (const panel of ["view", "look", "movie"]) {
    const own = names.filter((name) => (PANELS[name] ?? "look") === panel);
    for (const name of own) {
      const holder = /** @type {HTMLElement} */ (sectionElement(name).lastElementChild);
      holder.className = "controls";
      showControls(holder, plain.filter((one) => sectionOf(one) === name));
    }
    reconcile(element(`${panel}-controls`), own.map(sectionElement));
  }
  for (const listener of listeners) listener(controls);
}

async function load() {
  const request = { revision: state.scene.revision, time: state.time };
  if (isLoading || state.playing || loaded === JSON.stringify(request)) return;
  if (!["view", "look", "movie"].includes(state.panel)) return;
  loaded = JSON.stringify(request);
  isLoading = true;
  controls = await call("controls", request).finally(() => (isLoading = false));
  if (request.revision === state.scene.revision) showAll();
  else loaded = "";
  await load();
}

/** @param {(controls: Control[]) => void} listener for those that a panel places itself */
export const onControls = (listener) => listeners.push(listener);

export const setUpControls = () => subscribe(load);
