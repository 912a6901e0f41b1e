// Dives invented from this view, to choose from.

import { Lane } from "./api.js";
import { button, contextOf, create, element, input, setText, toast } from "./dom.js";
import { advance, currentPlace, inTurn, state, subscribe } from "./store.js";

const CHOICES = 3;
/** Each dive is shown at these shares of its length. */
const MOMENTS = [0.35, 0.7, 1];
const TILE = { width: 100, height: 75 };

const lane = new Lane("discover");
/** The number of the search that is under way; 0 for none. */
let running = 0;
let searches = 0;
/** @type {Map<HTMLElement, number>} */
const revisions = new Map();

/** @param {import("./api.js").Scene} scene */
function choose(scene) {
  return inTurn(async () => {
    await advance(scene, { time: scene.duration, changes: {} });
    toast("This dive is now the scene. Space plays it, and Undo brings back the one before.");
  });
}

/**
 * @param {import("./api.js").Findings["discover"]} dive
 * @param {number} search
 */
async function offer({ scene, summary }, search) {
  const [width, height] = [TILE.width, TILE.height].map((side) => Math.round(side * Math.min(devicePixelRatio, 2)));
  const canvas = create("canvas", { width: width * MOMENTS.length, height });
  const words = summary.replace(/^.*?: /, "").replace("a minibrot at zoom ", "");
  const card = create("button", { className: "card", title: summary }, canvas, create("span", {}, words));
  card.onclick = () => choose(scene);
  revisions.set(card, scene.revision);
  element("discoveries").prepend(card);
  for (const [index, share] of MOMENTS.entries()) {
    if (running !== search) return;
    const time = share * scene.duration;
    const picture = await lane.picture({ revision: scene.revision, time, width, height, samples: 4 });
    if (picture) contextOf(canvas).drawImage(picture.bitmap, index * width, 0);
    picture?.bitmap.close();
  }
}

/**
 * @param {number} search
 * @param {string} note
 */
function setRunning(search, note) {
  running = search;
  setText("discover", search ? "Stop" : "Discover");
  setText("discover-note", note);
}

async function discover() {
  if (running) {
    setRunning(0, "Stopped.");
    return lane.stop();
  }
  const search = ++searches;
  const start = { ...currentPlace(), depth: input("depth").value.trim() };
  const firstSeed = 1 + Math.floor(Math.random() * 99_999);
  let note = "Click one to make it the scene.";
  try {
    for (let index = 0; index < CHOICES; ++index) {
      setRunning(search, `Looking for dive ${index + 1} of ${CHOICES}…`);
      const dive = await lane.find("discover", { ...start, seed: firstSeed + index });
      if (dive) await offer(dive, search);
      if (running !== search) return;
    }
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    note = error.message;
  }
  if (running === search) setRunning(0, note);
}

export function setUpDiscover() {
  button("discover").onclick = discover;
  input("depth").onkeydown = (event) => void (event.key === "Enter" && !running && discover());
  subscribe(() => {
    for (const [card, revision] of revisions) card.ariaPressed = String(revision === state.scene.revision);
  });
}
