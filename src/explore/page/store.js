// What the page shows, and every way to change it. The panels subscribe, and hold no state of the scene.

import { call, Lane } from "./api.js";
import { showingWait } from "./dom.js";
import { Plane } from "./plane.js";

/** @typedef {import("./api.js").Values} Values */
/** @typedef {{revision: number, time: number, changes: Values}} Place  All that undo restores. */

/**
 * @typedef {object} State
 * @property {import("./api.js").Scene} scene
 * @property {import("./api.js").Status} status
 * @property {import("./api.js").Catalog} catalog
 * @property {{revision: number, text: string}} base the file, as this tab last agreed with it
 * @property {string | null} typing YAML in the editor that is not the scene yet
 * @property {string} panel the open one; empty for none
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
Object.assign(state, { typing: null, panel: "view" });

/** @type {(() => void)[]} */
const listeners = [];
/** @type {{undo: Place[], redo: Place[]}} */
const steps = { undo: [], redo: [] };
let lastMove = -Infinity;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** @type {number | null} */
let wantedTime = null;
/** The newest edit of each control that waits for its turn. @type {Map<string, object>} */
const adjustments = new Map();
let lastAdjusted = { control: "", when: -Infinity };
const lane = new Lane("edit");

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

export const isBulb = () => state.scene.solid;
/** Whether the picture is of the plane of c, where each point has a Julia set. */
export const isMapOfC = () => !state.scene.solid && state.scene.fractal !== "julia";
export const hasChanges = () => Object.keys(state.changes).length > 0;
/** With no keys of the view, the scene's view is wherever the user stands. */
export const viewIsTheScene = () => hasChanges() && !state.scene.keys.some((key) => key.setsView);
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
  lastMove = lastAdjusted.when = -Infinity;
}

/**
 * Runs `task` after those before it, so that each starts from the other's result.
 * @template Result
 * @param {() => Promise<Result>} task
 */
export function inTurn(task) {
  const result = queue.then(task);
  queue = result.catch(() => {});
  // A promise of its own, or a failure that nobody awaits would count as handled, and never be shown.
  return result.then((value) => value);
}

/** @param {Place} place */
async function stateAt({ revision, time, changes }) {
  const [scene, moment] = await Promise.all([call("scene", { revision }), call("moment", { revision, time })]);
  return { scene, moment, time, changes, journey: newJourney(), playing: false };
}

/**
 * @param {number} revision
 * @returns {Promise<State["base"]>}
 */
export const baseAt = async (revision) => ({ revision, text: await call("text", { revision }) });

/** @typedef {Place & {base: number, typing: string | null}} Work  All that a tab would lose. */

/** @returns {Work} */
export const currentWork = () => ({ ...currentPlace(), base: state.base.revision, typing: state.typing });

/** @param {Work | null} earlier what this tab had before it was reloaded */
export async function start(earlier) {
  const [status, catalog] = await Promise.all([call("status"), call("catalog")]);
  const work = earlier ?? { revision: status.opened, time: 0, changes: {}, base: status.onDisk, typing: null };
  update({ status, catalog, base: await baseAt(work.base), typing: work.typing, ...(await stateAt(work)) });
  // A dive that is not saved yet comes from a location, and that place is what the user wants to see.
  const last = state.scene.keys.at(-1);
  if (!earlier && status.onDisk === 0 && last) await seek(last.time);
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

/** @typedef {{time?: number, changes?: Values}} Then  Where to stand afterwards, if not in the same place. */

/**
 * Goes on to a new revision. Call it in turn.
 * @param {import("./api.js").Scene} scene
 * @param {Then} [then]
 * @param {boolean} [joinsLastStep] of undo
 */
export async function advance(scene, then = {}, joinsLastStep = false) {
  const moment = await call("moment", { revision: scene.revision, time: then.time ?? state.time });
  if (!joinsLastStep) remember();
  const isElsewhere = scene.fractal !== state.scene.fractal;
  update({ scene, moment, ...(isElsewhere && { changes: {} }), ...then });
}

/** @param {object} change see `edited` in api.cpp */
export const edited = (change) =>
  showingWait(call("edit", { revision: state.scene.revision, edit: change, ...lane.ticket() }));

/**
 * Changes the scene. Call it in turn.
 * @param {object} change
 * @param {Then} [then]
 */
export async function applyEdit(change, then) {
  await advance(await edited(change), then);
}

/** @type {typeof applyEdit} */
export const edit = (change, then) => inTurn(() => applyEdit(change, then));

/**
 * One of a run of edits from a slider or the like. Those that are overtaken are skipped, and a run is one step of undo.
 * @param {string} control
 * @param {object} change
 */
export function adjust(control, change) {
  adjustments.set(control, change);
  return inTurn(async () => {
    const newest = adjustments.get(control);
    if (!newest) return;
    adjustments.delete(control);
    const goesOn = lastAdjusted.control === control && performance.now() - lastAdjusted.when < PAUSE_MILLISECONDS;
    await advance(await edited(newest), {}, goesOn);
    lastAdjusted = { control, when: performance.now() };
  });
}

/** Makes the view part of a scene that has no keys of it. Call it in turn. */
export async function placeView() {
  if (!viewIsTheScene()) return;
  await applyEdit({ kind: "place", changes: state.changes, journey: state.journey }, { changes: {} });
}

/**
 * Takes up work from the file or from a draft. Call it in turn.
 * @param {Work} work
 */
export async function adopt(work) {
  const [next, base] = await Promise.all([stateAt(work), baseAt(work.base)]);
  remember();
  update({ ...next, base, typing: work.typing });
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
