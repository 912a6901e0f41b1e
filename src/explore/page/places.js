// Places to go to: each fractal's whole view, the presets, and the nearest minibrot.

import { Lane } from "./api.js";
import { button, create, select, toast } from "./dom.js";
import { currentPlace, currentView, edit, isBulb, isSolid, jump, state, subscribe } from "./store.js";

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

/**
 * The view of a whole plane fractal.
 * @param {string} fractal
 * @param {string} [power]
 * @returns {Values}
 */
export function homeOf(fractal, power = "2") {
  if (power === "2" && fractal === "mandelbrot") return { center: ["-0.6", "0"], zoom: ["1.5"] };
  if (power === "2" && fractal === "burning_ship") return { center: ["-0.45", "-0.5"], zoom: ["1.3"] };
  return { center: ["0", "0"], zoom: [fractal === "tricorn" ? "1.1" : "1.5"] };
}

export function warnOfLostKeys() {
  toast("The keys of the earlier view are gone. Undo brings them back.");
}

/**
 * @param {string} fractal
 * @param {Values} [view] over that of the whole fractal
 */
export async function openFractal(fractal, view = {}) {
  const keys = state.scene.keys.length;
  const changes = isSolid(fractal) ? view : { ...homeOf(fractal), ...view };
  await edit({ kind: "fractal", fractal, changes }, { time: 0, changes: {} });
  if (state.scene.keys.length < keys) warnOfLostKeys();
}

export function goHome() {
  if (!isBulb()) return jump({ ...homeOf(state.scene.fractal, currentView().power[0]), rotation: ["0"] });
  const { moment } = state;
  jump({ "camera.position": moment.home ?? [], "camera.target": ["0", "0", "0"], "camera.roll": ["0"] });
}

/** @param {Preset} preset */
function goTo({ fractal, view }) {
  if (fractal !== state.scene.fractal) return openFractal(fractal, view);
  const isTurned = currentView().rotation[0] !== "0";
  const isSquared = currentView().power[0] === "2";
  jump({ ...homeOf(fractal), ...view, ...(isTurned && { rotation: ["0"] }), ...(!isSquared && { power: ["2"] }) });
}

/** @param {boolean} now */
function setSearching(now) {
  searching = now;
  button("minibrot").textContent = now ? "Stop searching" : "Find the minibrot here";
}

export async function findMinibrot() {
  if (searching) return search.stop();
  if (state.scene.fractal !== "mandelbrot") return;
  setSearching(true);
  const found = await search.minibrot(currentPlace()).finally(() => setSearching(false));
  if (!found || state.scene.fractal !== "mandelbrot") return;
  jump(found.view);
  toast(`A minibrot of period ${found.period.toLocaleString("en")}.`);
}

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
  fractals.onchange = () => {
    fractals.blur();
    return openFractal(fractals.value).finally(() => (fractals.value = state.scene.fractal));
  };
  button("minibrot").onclick = findMinibrot;
  button("home").onclick = goHome;
  subscribe(() => {
    if (document.body.dataset.fractal === state.scene.fractal) return;
    fractals.value = document.body.dataset.fractal = state.scene.fractal;
    for (const part of document.querySelectorAll("[data-for]")) {
      const kinds = part.getAttribute("data-for")?.split(" ") ?? [];
      part.toggleAttribute("hidden", !kinds.includes(state.scene.fractal) && !kinds.includes(isBulb() ? "bulb" : "plane"));
    }
  });
}
