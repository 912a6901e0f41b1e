// The ruler with its keys and playhead, and the playing of a draft.

import { clock } from "./clock.js";
import { button, create, element, onDrag, setText, toast, typed } from "./dom.js";
import { drawFilmstrip } from "./filmstrip.js";
import { lastKeyTime, moveKey, selectedIndex } from "./keyframes.js";
import { drawWaveform, playSound } from "./sound.js";
import { timeOfPicture } from "./stage.js";
import { seek, state, subscribe, update } from "./store.js";

const SHORTEST_SPAN_SECONDS = 10;
const SNAP_PIXELS = 6;
const LABEL_PIXELS = 70;
/** The clock of a draft waits rather than run further ahead of the picture. */
const LONGEST_LAG_SECONDS = 0.6;

const track = element("track");
/** The seconds that the track shows. */
let span = SHORTEST_SPAN_SECONDS;
/** By the key's index. @type {Map<number, HTMLElement>} */
const marks = new Map();
/** The top level of the scene is the key at time 0, unless a keyframe stands there. */
const startMark = create("div", { className: "key start", title: "The first view" });
let playings = 0;

/** @param {number} time */
const shareOf = (time) => `${(100 * Math.min(time, span)) / span}%`;

/** @param {MouseEvent} event */
function timeAt(event) {
  const { left, width } = track.getBoundingClientRect();
  return Math.min(Math.max((event.clientX - left) / width, 0), 1) * span;
}

/** @param {number} time */
const nearestFrame = (time) => Math.round(time * state.scene.fps) / state.scene.fps;

/** @param {MouseEvent} event */
function scrub(event) {
  const time = timeAt(event);
  const reach = (SNAP_PIXELS * span) / track.clientWidth;
  const key = [{ time: 0 }, ...state.scene.keys].find((near) => Math.abs(near.time - time) < reach);
  return seek(key?.time ?? nearestFrame(time));
}

/**
 * @param {PointerEvent} press
 * @returns {import("./dom.js").Drag}
 */
function beginDrag(press) {
  update({ playing: false });
  const [index, mark] = [...marks].find(([, pressed]) => pressed === press.target) ?? [];
  if (press.target === startMark) return { end: () => seek(0) };
  if (index === undefined || !mark) {
    scrub(press);
    return { move: scrub };
  }
  const { time } = state.scene.keys[index];
  /** @param {MouseEvent} event */
  const newTime = (event) => Number(timeAt(event).toFixed(span > 100 ? 0 : 1));
  return {
    move(event) {
      mark.style.left = shareOf(newTime(event));
      mark.dataset.moving = clock(newTime(event), 1);
    },
    end: (event, moved) => (moved ? moveKey(index, newTime(event)).finally(layOut) : seek(time)),
  };
}

function layOutRuler() {
  const least = (span * LABEL_PIXELS) / Math.max(track.clientWidth, 1);
  const interval = [1, 2, 5, 10, 15, 30, 60, 120, 300].find((one) => one >= least) ?? 600 * Math.ceil(least / 600);
  const labels = Array.from({ length: Math.ceil(span / interval - 0.5) }, (_, i) => {
    const label = create("span", {}, clock(i * interval, 0));
    label.style.left = shareOf(i * interval);
    return label;
  });
  element("ruler").replaceChildren(...labels);
}

function layOut() {
  const { keys, duration } = state.scene;
  span = Math.max(SHORTEST_SPAN_SECONDS, 1.2 * Math.max(duration, lastKeyTime()));
  layOutRuler();
  element("extent").style.width = shareOf(duration);

  // Of keys too close to tell apart, one is drawn.
  const columns = track.clientWidth / 3;
  const taken = new Set();
  marks.clear();
  keys.forEach(({ time, ease, setsView }, index) => {
    const column = Math.round((time / span) * columns);
    if (taken.has(column)) return;
    taken.add(column);
    const mark = create("div", { className: setsView ? "key" : "key minor", title: `${clock(time, 2)}, ${ease}` });
    mark.dataset.ease = ease;
    mark.style.left = shareOf(time);
    marks.set(index, mark);
  });
  startMark.hidden = keys[0]?.time === 0;
  element("keys").replaceChildren(startMark, ...marks.values());
  drawFilmstrip(span);
  drawWaveform(typed("waveform", HTMLCanvasElement), span);
  element("no-keys").hidden = keys.length > 0 || duration > 0;
  render();
}

function render() {
  const { time, scene, playing } = state;
  element("playhead").style.left = shareOf(time);
  setText("time", clock(time, 2));
  setText("duration", clock(scene.duration, 2));
  button("play").ariaPressed = String(playing);
  startMark.classList.toggle("selected", time === 0);
  const selected = selectedIndex();
  for (const [index, mark] of marks) mark.classList.toggle("selected", index === selected);
}

/** Plays at the movie's pace, with pictures as fine as can be drawn in time. */
export async function togglePlay() {
  const run = ++playings;
  if (state.playing) return update({ playing: false });
  if (state.scene.duration <= 0) return toast("There is nothing to play yet. Move to another view, and add it as a key.");
  await seek(state.time < state.scene.duration ? state.time : 0);
  const sound = await playSound(state.time);
  update({ playing: true });
  let { time } = state;
  let before = await new Promise(requestAnimationFrame);
  try {
    while (time < state.scene.duration) {
      const now = await new Promise(requestAnimationFrame);
      if (!state.playing || run !== playings) return;
      // Music cannot wait for the picture.
      if (sound) time = sound.time();
      else if (Math.abs(time - timeOfPicture()) < LONGEST_LAG_SECONDS) time += Math.min((now - before) / 1000, 0.25);
      before = now;
      if (nearestFrame(time) !== state.time) await seek(Math.min(nearestFrame(time), state.scene.duration));
    }
  } finally {
    sound?.stop();
  }
  await seek(state.scene.duration);
  update({ playing: false });
}

/** @param {number} frames */
export function stepFrames(frames) {
  update({ playing: false });
  return seek(Math.min(Math.max(nearestFrame(state.time + frames / state.scene.fps), 0), span));
}

export function setUpTimeline() {
  let laidOut = 0;
  subscribe(() => {
    if (laidOut === state.scene.revision) return render();
    laidOut = state.scene.revision;
    layOut();
  });
  new ResizeObserver(layOut).observe(track);
  onDrag(track, beginDrag);
  button("play").onclick = togglePlay;
}
