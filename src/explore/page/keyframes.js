// Making and changing keys. The key under the playhead is the selected one.

import { call } from "./api.js";
import { wordOf } from "./decimal.js";
import { button, element, input, select, setValue } from "./dom.js";
import { Plane } from "./plane.js";
import { applyEdit, currentPlane, hasChanges, inTurn, isBulb, seek, state, subscribe } from "./store.js";

const SECONDS_PER_OCTAVE = 1;
const SHORTEST_MOVE_SECONDS = 4;

export const selectedIndex = () => state.scene.keys.findIndex((key) => key.time === state.time);
export const lastKeyTime = () => state.scene.keys.reduce((last, key) => Math.max(last, key.time), 0);

/** @param {number} time */
function keyViewAt(time) {
  return applyEdit({ kind: "key", from: state.time, changes: state.changes, time }, { time, changes: {} });
}

/** After the last key, with as long to get there as the way needs. */
export function appendKey() {
  return inTurn(async () => {
    if (state.scene.keys.length === 0 && state.time === 0 && !hasChanges()) return keyViewAt(0);
    const time = lastKeyTime();
    const start = await call("moment", { revision: state.scene.revision, time });
    const octaves = isBulb() ? 0 : currentPlane().octavesFrom(new Plane(start.view));
    return keyViewAt(Math.round(time + Math.max(octaves * SECONDS_PER_OCTAVE, SHORTEST_MOVE_SECONDS)));
  });
}

export function keyAtPlayhead() {
  return inTurn(() => keyViewAt(selectedIndex() >= 0 ? state.time : Number(state.time.toFixed(3))));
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
    if (selectedIndex() >= 0) await applyEdit({ ...change, index: selectedIndex() });
  });
}

export const deleteKey = () => editSelected({ kind: "delete" });

/** @param {1 | -1} direction */
export function goToKey(direction) {
  const times = [0, ...state.scene.keys.map((key) => key.time), state.scene.duration];
  const ahead = times.filter((time) => (time - state.time) * direction > 0).sort((a, b) => (a - b) * direction);
  if (ahead.length > 0) return seek(ahead[0]);
}

/** @param {string} text seconds or m:ss */
function secondsOf(text) {
  const parts = /^(?:(\d+):)?(\d+\.?\d*|\.\d+)\s*s?$/.exec(text.trim());
  if (!parts) throw new Error("Type a time in seconds, such as 12.5, or as 1:30.");
  return 60 * Number(parts[1] ?? 0) + Number(parts[2]);
}

function render() {
  const key = state.scene.keys[selectedIndex()];
  element("key-fields").hidden = !key;
  button("set-key").textContent = key ? "Update key" : "Key at playhead";
  button("set-key").disabled = Boolean(key) && !hasChanges();
  element("unkeyed").hidden = !hasChanges() || state.scene.keys.length === 0;
  if (!key) return;
  setValue(input("key-time"), wordOf(key.time, 3));
  select("key-ease").value = key.ease;
  input("key-fly").checked = key.fly;
}

export function setUpKeyframes() {
  button("add-key").onclick = appendKey;
  button("set-key").onclick = keyAtPlayhead;
  button("delete-key").onclick = deleteKey;
  button("back-to-movie").onclick = () => seek(state.time);
  input("key-time").onchange = () => moveKey(selectedIndex(), secondsOf(input("key-time").value)).finally(render);
  input("key-time").onblur = render;
  select("key-ease").onchange = () => editSelected({ kind: "ease", ease: select("key-ease").value }).finally(render);
  input("key-fly").onchange = () => editSelected({ kind: "fly", fly: input("key-fly").checked }).finally(render);
  subscribe(render);
}
