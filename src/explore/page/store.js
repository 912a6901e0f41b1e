// What the page shows, and every way to change it. The panels subscribe, and hold no state of the scene.

import { call } from "./api.js";
import { Plane } from "./plane.js";

/** @typedef {import("./api.js").Values} Values */
/** @typedef {{revision: number, time: number, changes: Values}} Place  All that undo restores. */

/**
 * @typedef {object} State
 * @property {import("./api.js").Scene} scene
 * @property {import("./api.js").Status} status
 * @property {number} time
 * @property {import("./api.js").Moment} moment
 * @property {Values} changes how the user has moved away from the movie's view at `time`
 * @property {string} journey names a run of moves, over which automatic colours stay steady
 * @property {import("./api.js").Facts | null} facts of the newest picture
 * @property {"move" | "julia" | "path"} tool
 * @property {boolean} playing
 */

/** Moves that follow each other faster than this are one step of undo. */
const PAUSE_MILLISECONDS = 500;

/** `start` fills in the rest before anything subscribes. */
export const state = /** @type {State} */ ({ time: 0, changes: {}, facts: null, tool: "move", playing: false });

/** @type {(() => void)[]} */
const listeners = [];
/** @type {{undo: Place[], redo: Place[]}} */
const steps = { undo: [], redo: [] };
let lastMove = -Infinity;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** @type {number | null} */
let wantedTime = null;

/** @param {() => void} listener called now, and after each change */
export function subscribe(listener) {
  listeners.push(listener);
  listener();
}

/** @param {Partial<State>} patch */
export function update(patch) {
  Object.assign(state, patch);
  for (const listener of listeners) listener();
}

/** @param {string} fractal */
export const isSolid = (fractal) => ["mandelbulb", "juliabulb", "mandelbox", "menger"].includes(fractal);
export const isBulb = () => isSolid(state.scene.fractal);
export const hasChanges = () => Object.keys(state.changes).length > 0;
export const currentView = () => ({ ...state.moment.view, ...state.changes });
export const currentPlane = () => new Plane(currentView(), state.moment.flip);
/** @returns {Place} */
export const currentPlace = () => ({ revision: state.scene.revision, time: state.time, changes: state.changes });
/** @param {"undo" | "redo"} way */
export const canStep = (way) => steps[way].length > 0;

const newJourney = () => Math.random().toString(36).slice(2);

function remember() {
  steps.undo.push(currentPlace());
  steps.redo = [];
  lastMove = -Infinity;
}

/**
 * Runs `task` after those before it, so that each starts from the other's result.
 * @template Result
 * @param {() => Promise<Result>} task
 */
export function inTurn(task) {
  const result = queue.then(task);
  queue = result.catch(() => {});
  return result;
}

/** @param {Place} place */
async function stateAt({ revision, time, changes }) {
  const [scene, moment] = await Promise.all([call("scene", { revision }), call("moment", { revision, time })]);
  return { scene, moment, time, changes, journey: newJourney(), playing: false };
}

/** @param {Place | null} earlier where this tab was before it was reloaded */
export async function start(earlier) {
  const status = await call("status");
  const place = earlier?.revision === status.shown ? earlier : { revision: status.shown, time: 0, changes: {} };
  update({ status, ...(await stateAt(place)) });
}

/** @param {Values} changes one step of a gesture */
export function move(changes) {
  if (performance.now() - lastMove > PAUSE_MILLISECONDS) remember();
  lastMove = performance.now();
  update({ changes: { ...state.changes, ...changes }, playing: false });
}

/** @param {Values} changes to somewhere else altogether */
export function jump(changes) {
  remember();
  update({ changes: { ...state.changes, ...changes }, journey: newJourney(), playing: false });
}

/** @param {number} time at which to show the movie's own view */
export function seek(time) {
  wantedTime = time;
  return inTurn(async () => {
    const newest = wantedTime;
    wantedTime = null;
    if (newest === null) return;
    const moment = await call("moment", { revision: state.scene.revision, time: newest });
    if (hasChanges()) remember();
    update({ time: newest, moment, changes: {} });
  });
}

/**
 * Changes the scene. Call it in turn.
 * @param {object} change see `edited` in api.cpp
 * @param {{time?: number, changes?: Values}} [then] where to stand afterwards, if not in the same place
 */
export async function applyEdit(change, then = {}) {
  const scene = await call("edit", { revision: state.scene.revision, edit: change });
  const moment = await call("moment", { revision: scene.revision, time: then.time ?? state.time });
  remember();
  update({ scene, moment, ...then });
}

/** @type {typeof applyEdit} */
export const edit = (change, then) => inTurn(() => applyEdit(change, then));

/** @param {number} revision which was read from the file. Call it in turn. */
export async function adopt(revision) {
  const next = await stateAt({ revision, time: state.time, changes: {} });
  remember();
  update(next);
}

/** @param {"undo" | "redo"} way */
export function step(way) {
  return inTurn(async () => {
    const place = steps[way].pop();
    if (!place) return;
    const next = await stateAt(place);
    steps[way === "undo" ? "redo" : "undo"].push(currentPlace());
    lastMove = -Infinity;
    update(next);
  });
}
