// Iterations, power and steps.

import { wordOf } from "./decimal.js";
import { button, element, input, setText, setValue } from "./dom.js";
import { applyEdit, currentView, edit, inTurn, isBulb, move, state, subscribe } from "./store.js";

/** Only whole powers are fast at depth, so the plane's slider keeps to them. The field takes any. */
const SLIDERS = { plane: { min: "2", max: "12", step: "1" }, bulb: { min: "1.5", max: "16", step: "0.05" } };

/**
 * @param {string} name
 * @param {() => string} valueOf is asked in turn, so that quick presses add up
 */
function setLook(name, valueOf) {
  return inTurn(() => applyEdit({ kind: "look", name, value: valueOf(), time: state.time }));
}

/** @param {number} factor */
export function scaleIterations(factor) {
  if (!state.facts) throw new Error("The iterations are not known until there is a picture.");
  const automatic = state.facts.iterations;
  return setLook("iterations", () => String(Math.ceil((state.moment.iterations ?? automatic) * factor)));
}

/** @param {number} step along the list */
export function cyclePalette(step) {
  const names = state.catalog.palettes.map(({ name }) => name);
  return setLook("color.palette", () => names.at((names.indexOf(state.moment.palette) + step) % names.length) ?? "");
}

let shownSteps = "";

function render() {
  const { iterations } = state.moment;
  setText("iterations", (iterations ?? state.facts?.iterations)?.toLocaleString("en") ?? "");
  button("automatic").ariaPressed = String(iterations === null);
  // Steps with a fault stay in the field, to be mended.
  const steps = state.scene.steps.join(", ");
  if (steps !== shownSteps) input("steps").value = shownSteps = steps;

  element("power-row").hidden = !currentView().power;
  const power = wordOf(Number(currentView().power?.[0] ?? 2), 3);
  setValue(Object.assign(input("power-slider"), SLIDERS[isBulb() ? "bulb" : "plane"]), power);
  setValue(input("power"), power);
}

export function setUpFormula() {
  button("halve").onclick = () => scaleIterations(0.5);
  button("double").onclick = () => scaleIterations(2);
  button("automatic").onclick = () => {
    const isAutomatic = state.moment.iterations === null;
    return isAutomatic ? scaleIterations(1) : setLook("iterations", () => "auto");
  };
  input("power-slider").oninput = () => move({ power: [input("power-slider").value] });
  input("power").onchange = () => {
    const power = Number(input("power").value);
    if (!(power > 1 && power <= 64)) throw new Error("The power is a number above 1, up to 64.");
    move({ power: [String(power)] });
  };
  input("power").onblur = render;
  input("steps").onchange = () => {
    const steps = input("steps").value.replace(/["'[\]]/g, "").split(/[,;]/);
    return edit({ kind: "steps", steps: steps.map((step) => step.trim()).filter(Boolean) });
  };
  subscribe(render);
}
