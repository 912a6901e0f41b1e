// The movie as a whole: its length, its pace and its music.

import { call } from "./api.js";
import { secondsOf } from "./clock.js";
import { onControls, showControls } from "./controls.js";
import { wordOf } from "./decimal.js";
import { button, element, input, setText, setValue } from "./dom.js";
import { chooseFile } from "./opening.js";
import { advance, edit, edited, inTurn, state, subscribe } from "./store.js";

/** @param {number} seconds */
function retime(seconds) {
  return inTurn(async () => {
    const { keys, duration } = state.scene;
    const selected = keys.findIndex((key) => key.time === state.time);
    const scene = await edited({ kind: "retime", seconds });
    const time = scene.keys[selected]?.time ?? (duration > 0 ? (state.time * seconds) / duration : 0);
    await advance(scene, { time });
  });
}

let shownRevision = 0;
let checkedRevision = 0;

async function warnOfStrobing() {
  const { revision } = state.scene;
  if (state.panel !== "movie" || revision === checkedRevision) return;
  checkedRevision = revision;
  const warnings = await call("strobing", { revision });
  if (revision === checkedRevision) setText("strobing", warnings.join("\n"));
}

function render() {
  const { revision, duration, sound, keys } = state.scene;
  if (revision === shownRevision) return;
  shownRevision = revision;
  setValue(input("length"), wordOf(duration, 2));
  input("pace").checked = keys.some((key) => key.arrival.pace === "auto");
  setText("sound-name", sound?.file ?? "none; drop a file anywhere");
  button("fit-sound").hidden = button("remove-sound").hidden = !sound;
}

export function setUpMovie() {
  const typedLength = () => secondsOf(input("length").value);
  button("retime").onclick = () => retime(typedLength());
  input("length").onkeydown = (event) => void (event.key === "Enter" && retime(typedLength()));
  button("cut").onclick = () => edit({ kind: "end", seconds: typedLength() }, { time: Math.min(state.time, typedLength()) });
  input("pace").onchange = () =>
    edit({ kind: "pace", automatic: input("pace").checked }).finally(() => {
      shownRevision = 0;
      render();
    });
  button("choose-sound").onclick = () => chooseFile("audio/*");
  button("fit-sound").onclick = () => retime(Math.floor((state.scene.sound?.end ?? 0) * 100) / 100);
  button("remove-sound").onclick = () => edit({ kind: "set", name: "video.audio", value: "", time: 0 });
  onControls((controls) => {
    showControls(element("sound-controls"), controls.filter(({ name }) => name.startsWith("video.audio.")));
  });
  subscribe(render);
  subscribe(warnOfStrobing);
}
