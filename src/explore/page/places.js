// Places to go to: each fractal's whole view, the presets, and the nearest minibrot.

import { Lane } from "./api.js";
import { wordOf } from "./decimal.js";
import { button, create, select, toast } from "./dom.js";
import { currentPlace, currentView, edit, isBulb, isMapOfC, jump, state, subscribe } from "./store.js";

/** @typedef {import("./api.js").Values} Values */
/** @typedef {{name: string, fractal: string, view: Values}} Preset */

/** @type {(name: string, re: string, im: string, zoom: string, fractal?: string) => Preset} */
const place = (name, re, im, zoom, fractal = "mandelbrot") => ({
  name,
  fractal,
  view: { center: [re, im], zoom: [zoom] },
});
/** @type {(name: string, re: string, im: string) => Preset} */
const julia = (name, re, im) => ({ name, fractal: "julia", view: { c: [re, im] } });

/** @type {Record<string, Preset[]>} */
const PRESETS = {
  "Mandelbrot set": [
    place("Seahorse valley", "-0.7453", "0.1127", "300"),
    place("Elephant valley", "0.2925", "0.0149", "250"),
    place("Triple spiral valley", "-0.0884", "0.6548", "700"),
    // Two Misiurewicz points, where the same spiral repeats at every depth.
    place(
      "Seahorse tail, at 1e20",
      "-0.775683768009053797469483503934741045728246504615800394794952001400666017222819589894883159368782255028252297",
      "0.136467368294690124733274409617848765197772111592467696407800195400835665974815500875448611244178656625706823",
      "1e20",
    ),
    place(
      "Three-way fork, at 1e100",
      "-0.101096363845622161025785445738622565463805442826253483876931177660780840740470584274821219810516779033404532",
      "0.956286510809141500771096057729977435809833336510529170034314321500524659065716732526978410787339807204344472",
      "1e100",
    ),
  ],
  Minibrots: [
    place("On the needle (period 3)", "-1.7635", "0", "65"),
    place("In the north (period 4)", "-0.1585", "1.0337", "140"),
    place("In seahorse valley (period 998)", "-0.7436438870371588707780645", "0.1318259042053122928210974", "1.4e15"),
  ],
  "Julia sets": [
    julia("Douady's rabbit", "-0.122561", "0.744862"),
    julia("Basilica", "-1", "0"),
    julia("San Marco", "-0.75", "0"),
    julia("Siegel disc", "-0.390541", "-0.586788"),
    julia("Dendrite", "0", "1"),
    julia("Dragons", "-0.8", "0.156"),
    julia("Spirals", "0.285", "0.01"),
    julia("Dust", "0.11", "0.66"),
  ],
  "Burning Ship": [place("The small ship", "-1.7565", "-0.03", "38", "burning_ship")],
};

const search = new Lane("minibrot");
let searching = false;

/** @type {Record<string, string>} */
const LABELS = { mandelbrot: "Mandelbrot set", julia: "Julia set", menger: "Menger sponge" };
/** As the scene's `bounds`, at a power of 2. @type {Record<string, number[]>} */
const BOUNDS = {
  mandelbrot: [-2.2, 1, -1.25, 1.25],
  burning_ship: [-2.2, 1.3, -2, 1],
  tricorn: [-2.2, 1.4, -1.8, 1.8],
  julia: [-1.8, 1.8, -1.3, 1.3],
};
const OTHER_BOUNDS = { squared: [-2.2, 1.4, -1.8, 1.8], higher: [-1.5, 1.5, -1.4, 1.4] };

/**
 * @param {string} fractal
 * @param {string} power
 */
const boundsOf = (fractal, power) => (power === "2" ? (BOUNDS[fractal] ?? OTHER_BOUNDS.squared) : OTHER_BOUNDS.higher);

/**
 * The view of a whole plane fractal.
 * @param {string} fractal
 * @param {string} [power]
 * @param {number} [aspect] of the frame that it must fit in
 * @returns {Values}
 */
export function homeOf(fractal, power = "2", aspect = state.scene.width / state.scene.height) {
  const [left, right, bottom, top] = boundsOf(fractal, power);
  const zoom = 4 / Math.max(top - bottom, (right - left) / aspect);
  return { center: [wordOf((left + right) / 2, 3), wordOf((bottom + top) / 2, 3)], zoom: [wordOf(zoom, 3)] };
}

/**
 * What undoes the view's turn and stretch.
 * @returns {Values}
 */
function upright() {
  const view = currentView();
  return {
    ...(view.rotation[0] !== "0" && { rotation: ["0"] }),
    ...(view["stretch.factor"][0] !== "1" && { "stretch.factor": ["1"], "stretch.angle": ["0"] }),
  };
}

export function warnOfLostKeys() {
  toast("The keys of the earlier view are gone. Undo brings them back.");
}

/**
 * @param {string} fractal
 * @param {Values} [view] over that of the whole fractal
 * @param {boolean} [keepsFormula] for the Julia set of the formula at hand
 */
export async function openFractal(fractal, view = {}, keepsFormula = false) {
  const keys = state.scene.keys.length;
  const isSolid = state.catalog.fractals.some(({ name, solid }) => solid && name === fractal);
  const bounds = isSolid ? [] : boundsOf(fractal, view.power?.[0] ?? "2").map(String);
  await edit({ kind: "fractal", fractal, changes: view, bounds, keepsFormula }, { time: 0, changes: {} });
  if (state.scene.keys.length < keys) warnOfLostKeys();
}

export function goHome() {
  const { fractal, steps } = state.scene;
  if (!isBulb()) return jump({ ...homeOf(steps.length > 0 && isMapOfC() ? "" : fractal, currentView().power[0]), ...upright() });
  const { moment } = state;
  jump({ "camera.position": moment.home ?? [], "camera.target": ["0", "0", "0"], "camera.roll": ["0"] });
}

/** @param {Preset} preset */
function goTo({ fractal, view }) {
  if (fractal !== state.scene.fractal || state.scene.steps.length > 0) return openFractal(fractal, view);
  const isSquared = currentView().power[0] === "2";
  jump({ ...homeOf(fractal), ...view, ...upright(), ...(!isSquared && { power: ["2"] }) });
}

/** @param {boolean} now */
function setSearching(now) {
  searching = now;
  button("minibrot").textContent = now ? "Stop searching" : "Find the minibrot here";
}

export async function findMinibrot() {
  if (searching) return search.stop();
  const { fractal } = state.scene;
  if (!isMapOfC()) throw new Error("Minibrots lie in the Mandelbrot set and its relatives, not in Julia sets or solids.");
  setSearching(true);
  const found = await search.find("minibrot", currentPlace()).finally(() => setSearching(false));
  if (!found || state.scene.fractal !== fractal) return;
  jump(found.view);
  toast(`A minibrot of period ${found.period.toLocaleString("en")}.`);
}

const chosenFormula = () => (isMapOfC() && state.scene.steps.length > 0 ? "steps" : state.scene.fractal);

export function setUpPlaces() {
  const presets = select("presets");
  for (const [label, group] of Object.entries(PRESETS)) {
    presets.append(create("optgroup", { label }, ...group.map(({ name }) => create("option", {}, name))));
  }
  presets.onchange = () => {
    const preset = Object.values(PRESETS).flat()[presets.selectedIndex - 1];
    presets.selectedIndex = 0;
    presets.blur();
    return goTo(preset);
  };
  const fractals = select("fractal");
  for (const { name, solid } of state.catalog.fractals) {
    const label = solid ? "Solids" : "In the plane";
    const group = fractals.querySelector(`[label="${label}"]`) ?? fractals.appendChild(create("optgroup", { label }));
    const words = LABELS[name] ?? name.replaceAll("_", " ").replace(/\b\w/g, (letter) => letter.toUpperCase());
    group.append(create("option", { value: name }, words));
  }
  fractals.onchange = () => {
    fractals.blur();
    return openFractal(fractals.value).finally(() => (fractals.value = chosenFormula()));
  };
  button("minibrot").onclick = findMinibrot;
  button("home").onclick = goHome;
  subscribe(() => {
    if (fractals !== document.activeElement) fractals.value = chosenFormula();
    if (document.body.dataset.fractal === state.scene.fractal) return;
    document.body.dataset.fractal = state.scene.fractal;
    for (const part of document.querySelectorAll("[data-for]")) {
      const kinds = part.getAttribute("data-for")?.split(" ") ?? [];
      const own = [state.scene.fractal, isBulb() ? "bulb" : "plane", isMapOfC() ? "map" : ""];
      part.toggleAttribute("hidden", !kinds.some((kind) => own.includes(kind)));
    }
  });
}
