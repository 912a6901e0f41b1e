// Making and changing keys. The key under the playhead is the selected one.

import { clock, secondsOf } from "./clock.js";
import { wordOf } from "./decimal.js";
import { button, create, element, input, setValue, toast } from "./dom.js";
import { Plane } from "./plane.js";
import { applyEdit, currentPlane, hasChanges, inTurn, isBulb, placeView, seek, state, subscribe, viewIsTheScene } from "./store.js";

const SECONDS_PER_OCTAVE = 1;
const SHORTEST_MOVE_SECONDS = 4;

/** @type {Map<string, HTMLSelectElement>} */
const arrivals = new Map();

export const selectedIndex = () => state.scene.keys.findIndex((key) => key.time === state.time);
export const lastKeyTime = () => state.scene.keys.reduce((last, key) => Math.max(last, key.time), 0);

/** After the last key, with as long to get there as the way needs. */
function nextKeyTime() {
  const octaves = isBulb() ? 0 : currentPlane().octavesFrom(new Plane(state.scene.lastView));
  return Math.round(lastKeyTime() + Math.max(octaves * SECONDS_PER_OCTAVE, SHORTEST_MOVE_SECONDS));
}

const playheadKeyTime = () => (selectedIndex() >= 0 ? state.time : Number(state.time.toFixed(3)));

/** Where this view will most likely be keyed. */
export const likelyKeyTime = () => (state.time > 0 && state.time < lastKeyTime() ? playheadKeyTime() : nextKeyTime());

/** What a key cannot hold. */
function noteOnFormulas() {
  const { bound } = state.scene;
  if (bound.length === 0) return "";
  return ` It leaves out ${bound.join(" and ")}, which ${bound.length > 1 ? "follow formulas" : "follows a formula"}.`;
}

/** @param {number} time */
async function keyViewAt(time) {
  const { changes, journey } = state;
  await applyEdit({ kind: "key", from: state.time, changes, time, journey }, { time, changes: {} });
  toast(`This view is the key at ${clock(time, 2)}.${noteOnFormulas()}`);
}

export function appendKey() {
  return inTurn(async () => {
    if (state.scene.keys.length > 0 || state.time > 0 || hasChanges()) return keyViewAt(nextKeyTime());
    toast("The movie starts with this view already. Move to where it should go next, and add that.");
  });
}

export const keyAtPlayhead = () => (state.time > 0 ? inTurn(() => keyViewAt(playheadKeyTime())) : startHere());

function startHere() {
  return inTurn(async () => {
    if (state.time > 0 || (hasChanges() && !viewIsTheScene())) return keyViewAt(0);
    await placeView();
    toast(`The movie starts with this view.${noteOnFormulas()}`);
  });
}

/**
 * @param {number} index
 * @param {number} time
 */
export function moveKey(index, time) {
  return inTurn(() => applyEdit({ kind: "move", index, time }, { time }));
}

/** @param {object} change */
function editSelected(change) {
  return inTurn(async () => {
    if (selectedIndex() >= 0) return applyEdit({ ...change, index: selectedIndex() });
    if (state.time === 0) throw new Error("A movie needs its first view. To change it, find another and press Start here.");
    throw new Error("There is no key at the playhead. Click one first.");
  });
}

export const deleteKey = () => editSelected({ kind: "delete" });

/** @param {1 | -1} direction */
export function goToKey(direction) {
  const times = [0, ...state.scene.keys.map((key) => key.time), state.scene.duration];
  const ahead = times.filter((time) => (time - state.time) * direction > 0).sort((a, b) => (a - b) * direction);
  return ahead.length > 0 ? seek(ahead[0]) : toast(`There is no key ${direction > 0 ? "after" : "before"} this.`);
}

function render() {
  const key = state.scene.keys[selectedIndex()];
  element("key-fields").hidden = !key;
  button("set-key").hidden = state.time === 0;
  button("set-key").textContent = key ? "Update key" : "Key at playhead";
  element("unkeyed").hidden = !hasChanges() || viewIsTheScene();
  if (!key) return;
  setValue(input("key-time"), wordOf(key.time, 3));
  for (const [name, list] of arrivals) list.value = key.arrival[name];
}

export function setUpKeyframes() {
  for (const { name, choices, help } of state.catalog.arrivals) {
    const list = create("select", { id: `key-${name}`, title: help }, ...choices.map((word) => create("option", {}, word)));
    list.onchange = () => editSelected({ kind: "arrive", name, value: list.value }).finally(render);
    const label = create("label", { htmlFor: list.id }, name[0].toUpperCase() + name.slice(1));
    // The others shape the way through a plane.
    if (name !== "ease") label.dataset.for = list.dataset.for = "plane";
    element("arrivals").append(label, list);
    arrivals.set(name, list);
  }
  button("add-key").onclick = appendKey;
  button("set-key").onclick = keyAtPlayhead;
  button("start-here").onclick = startHere;
  button("delete-key").onclick = deleteKey;
  button("back-to-movie").onclick = () => seek(state.time);
  input("key-time").onchange = () => moveKey(selectedIndex(), secondsOf(input("key-time").value)).finally(render);
  input("key-time").onblur = render;
  subscribe(render);
}
