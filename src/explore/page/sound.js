// The movie's music: its waveform, and its playing along with a draft.

import { post } from "./api.js";
import { contextOf } from "./dom.js";
import { state } from "./store.js";

/** That of the server's copy. */
const RATE = 24_000;

/** @type {{file: string, buffer: Promise<AudioBuffer>} | null} */
let loaded = null;
/** @type {AudioContext | null} */
let output = null;

function music() {
  const { sound, revision } = state.scene;
  if (!sound) return null;
  if (loaded?.file !== sound.file) {
    const bytes = post("sound", { revision }).then((response) => response.arrayBuffer());
    const buffer = bytes.then((wav) => new OfflineAudioContext(1, 1, RATE).decodeAudioData(wav));
    loaded = { file: sound.file, buffer };
  }
  return loaded.buffer;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} span the seconds that it shows
 */
export async function drawWaveform(canvas, span) {
  canvas.hidden = !state.scene.sound;
  const samples = (await music())?.getChannelData(0);
  const { sound, duration } = state.scene;
  if (!samples || !sound) return;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  const levels = Array.from({ length: width }, (_, x) => {
    const [from, to] = [x, x + 1].map((edge) => Math.max(Math.round(((edge * span) / width + sound.offset) * RATE), 0));
    const stride = Math.ceil((to - from) / 400);
    let [sum, count] = [0, 0];
    for (let i = from; i < Math.min(to, samples.length); i += stride, ++count) sum += samples[i] ** 2;
    return count > 0 ? Math.sqrt(sum / count) : -1;
  });
  const loudest = Math.max(...levels, 1e-6);
  const context = contextOf(Object.assign(canvas, { width, height }));
  levels.forEach((level, x) => {
    const bar = level < 0 ? 0 : Math.max((height * level) / loudest, 1);
    context.fillStyle = (x * span) / width < duration ? "#6f9be8" : "#39435a";
    context.fillRect(x, (height - bar) / 2, 1, bar);
  });
}

/**
 * Null for a silent movie.
 * @param {number} from the movie's time
 * @returns {Promise<{time: () => number, stop: () => void} | null>}
 */
export async function playSound(from) {
  const buffer = await music();
  if (!buffer || !state.scene.sound) return null;
  const context = (output ??= new AudioContext());
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  const [began, into] = [performance.now(), from + state.scene.sound.offset];
  source.start(context.currentTime + Math.max(-into, 0), Math.max(into, 0));
  // Not by the sound's own clock, which stands still on a machine without speakers.
  return { time: () => from + (performance.now() - began) / 1000, stop: () => source.stop() };
}
