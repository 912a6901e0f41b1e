// Rendering the movie and saving pictures, and showing what came of it.

import { call, Lane } from "./api.js";
import { roughly } from "./clock.js";
import { button, copy, create, element, setText, toast, typed } from "./dom.js";
import { applyTyping } from "./editor.js";
import { likelyKeyTime } from "./keyframes.js";
import { whenStageRests } from "./stage.js";
import { currentPlace, hasChanges, inTurn, placeView, state, subscribe, update } from "./store.js";

const estimates = new Lane("estimate");
const pictures = new Lane("still");
const film = typed("film", HTMLVideoElement);
const photo = typed("photo", HTMLImageElement);

let preset = "draft";
let estimated = "";
let isEstimating = false;
let keptFrames = 0;
/** The production that this tab waits for. */
let awaited = 0;

const isRunning = () => state.status.production.phase === "running";
/** @param {number} number */
const counted = (number) => number.toLocaleString("en");

async function estimate() {
  const { revision, duration } = state.scene;
  const isWanted = state.panel === "render" && !isRunning();
  const subject = isWanted ? JSON.stringify([revision, preset, state.status.production.number]) : "";
  if (subject === estimated) return;
  estimated = subject;
  if (!isWanted) return isEstimating ? estimates.stop() : undefined;
  keptFrames = 0;
  if (duration <= 0) return setText("estimate", "This scene is a still. Add a key, and it becomes a movie.");
  setText("estimate", "Working out how long it will take…");
  await whenStageRests();
  if (subject !== estimated) return;
  isEstimating = true;
  const found = await estimates.find("estimate", { revision, preset }).catch((/** @type {Error} */ error) => error);
  if (subject !== estimated || !found) return;
  isEstimating = false;
  if (found instanceof Error) return setText("estimate", found.message);
  const { file, width, height, frames, kept, seconds, size } = found;
  const lines = [
    `${width} × ${height}, ${counted(frames)} frames${kept > 0 ? `, of which ${counted(kept)} are done` : ""}`,
    `About ${roughly(seconds * (1 - kept / frames))}, and ${size}`,
    `To ${file}`,
  ];
  setText("estimate", lines.join("\n"));
  keptFrames = kept;
  render();
}

/** @param {boolean} picture */
function begin(picture) {
  return inTurn(async () => {
    if (!(await applyTyping())) throw new Error("The YAML has a fault. Mend it first.");
    if (!picture && state.scene.duration <= 0) throw new Error("This scene is a still. Add a key first, or save a picture.");
    if (!picture) await placeView();
    const view = { ...currentPlace(), journey: state.journey, keyTime: likelyKeyTime(), ...pictures.ticket() };
    const status = await call("render", { ...view, preset, picture });
    awaited = status.production.number;
    if (!picture && hasChanges()) toast("This view is not in the movie, as it is not a key.");
    closeScreen();
    update({ status });
  });
}

function showMade() {
  const { number, isPicture } = state.status.production;
  film.hidden = isPicture;
  photo.hidden = !isPicture;
  (isPicture ? photo : film).src = `made/${number}`;
  element("screen").hidden = false;
  update({ playing: false });
  // A browser that wants a click first shows its own button.
  if (!isPicture) film.play().catch(() => {});
}

export function closeScreen() {
  film.pause();
  element("screen").hidden = true;
}

/** @param {import("./api.js").Production} production */
function noteOn({ phase, isPicture, done, total, resumed, secondsLeft, activity }) {
  const frames = `${counted(done)} of ${counted(total)} frames`;
  if (phase === "done") return "Finished, and saved beside the scene.";
  if (phase === "failed") return "It failed.";
  if (phase === "stopped") return isPicture || done === 0 ? "Cancelled." : `Cancelled at ${frames}. Resume goes on from there.`;
  if (isPicture || total === 0) return activity || "Drawing…";
  return `${frames}${resumed > 0 ? ` (${counted(resumed)} were kept)` : ""}; ${activity || `${roughly(secondsLeft)} left`}`;
}

function render() {
  const { production, argument } = state.status;
  const { phase, number, file, done, total, messages } = production;
  const isStill = state.scene.duration <= 0;
  setText("command", isStill ? `mandelreel still ${argument} -o still.png` : `mandelreel render ${argument}`);
  setText("render", keptFrames > 0 ? "Resume" : "Render");
  button("render").disabled = button("save-picture").disabled = isRunning();
  setText("busy", isRunning() && state.panel !== "render" ? `${file}: ${noteOn(production)}` : "");

  element("production").hidden = phase === "none";
  element("production").dataset.phase = phase;
  setText("made-name", file);
  setText("made-note", noteOn(production));
  setText("made-messages", messages.join("\n"));
  const bar = typed("made-share", HTMLProgressElement);
  if (isRunning() && total === 0) bar.removeAttribute("value");
  else bar.value = phase === "done" ? 1 : done / (total || 1);
  button("halt").hidden = !isRunning();
  button("show-made").hidden = element("download").hidden = phase !== "done";
  Object.assign(element("download"), { href: `made/${number}`, download: file });

  if (number !== awaited || isRunning()) return;
  awaited = 0;
  if (phase === "failed") toast(messages.at(-1) ?? "", "fault");
  else if (phase === "done" && state.panel === "render") showMade();
  else if (phase === "done") toast(`${file} is finished. It is under Render.`);
}

export function setUpProduction() {
  for (const { name, label } of state.catalog.presets) {
    const radio = create("input", { type: "radio", name: "preset", value: name, checked: name === preset });
    radio.onchange = () => {
      preset = name;
      update({});
    };
    element("render-presets").append(create("label", {}, radio, ` ${label}`));
  }
  button("render").onclick = () => begin(false);
  button("save-picture").onclick = () => begin(true);
  button("halt").onclick = async () => update({ status: await call("halt") });
  button("show-made").onclick = showMade;
  button("close-screen").onclick = closeScreen;
  button("copy-command").onclick = () => copy(element("command").textContent ?? "", "the command");
  film.onerror = () => toast("This browser cannot play that kind of movie. The file is beside the scene.", "fault");
  let shown = "";
  subscribe(() => {
    // Whoever goes on working wants to see the scene.
    const place = JSON.stringify(currentPlace());
    if (place !== shown) closeScreen();
    shown = place;
    estimate();
    render();
  });
}
