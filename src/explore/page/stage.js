// The large picture. It follows the view at once by moving the pictures it has, until better ones arrive.

import { contextOf, element, setText, typed } from "./dom.js";
import { likelyKeyTime } from "./keyframes.js";
import { Passes } from "./passes.js";
import { currentPlane, hasChanges, isBulb, state, subscribe, update } from "./store.js";

/**
 * @typedef {object} Layer
 * @property {ImageBitmap} bitmap
 * @property {import("./plane.js").Plane | null} plane null for a bulb
 * @property {string} fractal
 * @property {boolean} isMovie whether it shows a moment of the movie, unchanged
 * @property {string} scenery equal for pictures that differ only in their view
 */

/** The server's limits. */
const LONGEST_SIDE = 4096;
const MOST_PIXELS = 3840 * 2160;
/** A picture that is more powers of ten than this from the view tells nothing of it. */
const FARTHEST_DEPTH = 3;
const REST_MILLISECONDS = 200;

export const canvas = typed("picture", HTMLCanvasElement);
const passes = new Passes("stage");
/** From the bottom up. @type {Layer[]} */
let layers = [];
let asked = "";
let askedJourney = "";
let drawPending = false;
let pictureTime = NaN;
/** @type {(() => void)[]} */
let waitingForRest = [];
let restTimer = 0;
let isResting = false;

/** Resolves once the picture is sharp and the hand is still, so that lesser work does not slow them. */
export function whenStageRests() {
  return new Promise((resolve) => (isResting ? resolve(null) : waitingForRest.push(() => resolve(null))));
}

/** The movie's time in the newest picture. */
export const timeOfPicture = () => pictureTime;

/**
 * From a layer's pixels to the canvas's, or null if it is out of sight.
 * @param {Layer} layer
 */
function transformOf({ bitmap, plane, fractal }) {
  if (!plane || fractal !== state.scene.fractal) return null;
  const now = currentPlane();
  if (Math.abs(now.depth - plane.depth) > FARTHEST_DEPTH || now.flip !== plane.flip) return null;
  const scale = 10 ** (now.depth - plane.depth);
  const { x, y } = now.spotOf(plane.center);
  if (!(Math.hypot(x, y) < (1 + scale) * Math.hypot(1, canvas.width / canvas.height))) return null;
  // The canvas has y down.
  const { a, b, c, d } = now.inverse.multiply(plane.matrix);
  return new DOMMatrix()
    .translate((canvas.width + x * canvas.height) / 2, ((1 - y) * canvas.height) / 2)
    .multiply(new DOMMatrix([a, -b, -c, d, 0, 0]))
    .scale((scale * canvas.height) / bitmap.height)
    .translate(-bitmap.width / 2, -bitmap.height / 2);
}

function draw() {
  drawPending = false;
  const context = contextOf(canvas);
  context.resetTransform();
  context.fillRect(0, 0, canvas.width, canvas.height);
  const top = layers.at(-1);
  if (!top) return;
  // The movie goes from frame to frame, as moving a frame would show black edges.
  const standsStill = top.fractal === state.scene.fractal && (!top.plane || (top.isMovie && !hasChanges()));
  const transforms = standsStill ? [] : layers.map(transformOf);
  if (!transforms.some(Boolean)) {
    context.globalAlpha = standsStill ? 1 : 0.35;
    context.drawImage(top.bitmap, 0, 0, canvas.width, canvas.height);
    context.globalAlpha = 1;
  }
  transforms.forEach((transform, index) => {
    if (!transform) return;
    context.setTransform(transform);
    context.drawImage(layers[index].bitmap, 0, 0);
  });
}

function drawSoon() {
  if (!drawPending) requestAnimationFrame(draw);
  drawPending = true;
}

/** @param {Layer} layer */
const detailOf = ({ plane, bitmap }) => (plane?.depth ?? 0) + Math.log10(bitmap.height);

/**
 * A coarse new picture goes under the finer ones of the same scenery, and over the rest.
 * @param {Layer} layer
 * @param {boolean} sharp
 */
function addLayer(layer, sharp) {
  const kept = sharp || layer.isMovie || !layer.plane ? [] : layers.filter(transformOf);
  const finer = kept.filter((old) => old.scenery === layer.scenery && detailOf(old) > detailOf(layer) + 0.1);
  const next = [...kept.filter((old) => !finer.includes(old)).slice(-1), layer, ...finer.slice(-1)];
  for (const old of layers) if (!next.includes(old)) old.bitmap.close();
  layers = next;
}

/**
 * @param {"waiting" | "coarse" | "sharp" | "failed"} phase
 * @param {string} [fault]
 */
function setPhase(phase, fault = "") {
  element("stage").dataset.phase = phase;
  element("picture-fault").hidden = !fault;
  setText("picture-fault", fault);
  isResting = false;
  clearTimeout(restTimer);
  if (phase !== "sharp" && phase !== "failed") return;
  restTimer = window.setTimeout(() => {
    isResting = true;
    for (const resume of waitingForRest) resume();
    waitingForRest = [];
  }, REST_MILLISECONDS);
}

/** Gives the canvas the movie's shape, and one pixel for each of the screen's. */
function fit() {
  const room = element("room").getBoundingClientRect();
  const aspect = state.scene.width / state.scene.height;
  const height = Math.max(Math.floor(Math.min(room.height, room.width / aspect)), 1);
  const width = Math.max(Math.round(height * aspect), 1);
  Object.assign(element("frame").style, { width: `${width}px`, height: `${height}px` });
  const limit = Math.min(LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  const density = Math.min(devicePixelRatio, limit);
  const size = { width: Math.floor(width * density) || 1, height: Math.floor(height * density) || 1 };
  if (size.width === canvas.width && size.height === canvas.height) return;
  Object.assign(canvas, size);
  draw();
}

function refresh() {
  const { scene, time, changes, journey, playing } = state;
  const subject = { revision: scene.revision, time, changes, journey };
  const size = { width: canvas.width, height: canvas.height, samples: scene.samples };
  const forEveryLook = state.panel === "look" && !isBulb();
  const wanted = JSON.stringify([subject, size, playing, forEveryLook]);
  if (wanted === asked) return;
  asked = wanted;
  if (journey + scene.fractal !== askedJourney) passes.expectAnything();
  askedJourney = journey + scene.fractal;

  const plane = isBulb() ? null : currentPlane();
  const scenery = JSON.stringify([scene.revision, time, journey, changes.c, changes.power]);
  const isMovie = !hasChanges();
  setPhase("waiting");
  if (!playing) drawSoon();
  passes.request({
    subject,
    ...size,
    draft: playing,
    atRest: isMovie || isBulb() ? {} : { keyTime: likelyKeyTime() },
    view: isBulb() ? "" : JSON.stringify([scene.shape, time, changes, size]),
    channels: state.moment.channels,
    forEveryLook,
    show({ bitmap, facts }, sharp) {
      const isCurrent = wanted === asked;
      addLayer({ bitmap, plane, fractal: scene.fractal, isMovie, scenery }, sharp && isCurrent);
      pictureTime = time;
      draw();
      if (isCurrent) setPhase(sharp ? "sharp" : "coarse");
      // The clearance of a camera that has moved on would let it dolly into the surface.
      update({ facts: isCurrent ? facts : { ...facts, clearance: state.facts?.clearance } });
    },
    fail(error) {
      if (wanted === asked) setPhase("failed", error.message);
      if (state.playing) update({ playing: false });
    },
  });
}

export function setUpStage() {
  let fitted = 0;
  subscribe(() => {
    if (fitted !== state.scene.revision) fit();
    fitted = state.scene.revision;
    refresh();
  });
  new ResizeObserver(() => {
    fit();
    refresh();
  }).observe(element("room"));
}
