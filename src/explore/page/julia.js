// The link between the Mandelbrot set and its Julia sets: a preview in one, a map in the other, and paths of c.

import { Decimal } from "./decimal.js";
import { button, element, onDrag, onWheel, setText, spotIn, toast, typed } from "./dom.js";
import { Passes } from "./passes.js";
import { homeOf, openFractal, warnOfLostKeys } from "./places.js";
import { Plane, pointOf } from "./plane.js";
import { canvas as stage } from "./stage.js";
import { currentPlane, currentView, edit, isMapOfC, move, state, subscribe, update } from "./store.js";
import { paint } from "./thumbnails.js";

/** @typedef {import("./plane.js").Spot} Spot */

const PICTURE = { width: 300, height: 180 };
const TOOLS = /** @type {const} */ (["move", "julia", "path"]);
const PATH_SECONDS = 12;
/** Of a drawn path, in half heights. Keys this far apart smooth the hand's tremor away. */
const KEY_SPACING = 0.16;
const MOST_PATH_KEYS = 40;
/** Places of c beyond those of the zoom: finer than a pixel. */
const SPARE_PLACES = 4;

const canvas = typed("julia-picture", HTMLCanvasElement);
const passes = new Passes("julia");
let previewed = ["-0.8", "0.156"];
let previewedKind = "";
let asked = "";

/** Null for the whole set. @type {import("./api.js").Values | null} */
let mapView = null;

/** @param {string} fractal */
function wholeOf(fractal) {
  const isOwn = fractal === "mandelbrot" && state.scene.steps.length > 0;
  return homeOf(isOwn ? "" : fractal, currentView().power[0], PICTURE.width / PICTURE.height);
}

const mapPlane = () => new Plane(mapView ?? wholeOf("mandelbrot"));

/**
 * Zooming out ends on the whole set.
 * @param {number} factor
 * @param {Spot} spot that stays in place
 */
function zoomMap(factor, spot) {
  if (state.scene.fractal !== "julia") return;
  const map = mapPlane();
  const zoomed = map.with(map.zooming(factor));
  const isWhole = zoomed.depth <= new Plane(wholeOf("mandelbrot")).depth;
  mapView = isWhole ? null : { ...zoomed.view, ...zoomed.placing(map.pointAt(spot), spot) };
  render();
}

/**
 * About c, for the keyboard.
 * @param {number} factor
 */
export function zoomMapAtConstant(factor) {
  if (state.scene.fractal !== "julia") throw new Error("Only a Julia set has a map of c.");
  zoomMap(factor, mapPlane().spotOf(pointOf(currentView().c)));
}

/**
 * @param {Plane} plane
 * @param {Spot} spot
 */
const constantAt = (plane, spot) => plane.wordsOf(plane.pointAt(spot), SPARE_PLACES);

/**
 * The marks over a picture count in hundredths of its half height, from its middle.
 * @param {string} id of a polyline
 * @param {Spot[]} spots
 */
function setLine(id, spots) {
  typed(id, SVGPolylineElement).setAttribute("points", spots.map(({ x, y }) => `${100 * x},${-100 * y}`).join(" "));
}

/** @param {string[]} c */
function open(c) {
  return openFractal("julia", { c, ...ownPower() }, true);
}

/** @returns {import("./api.js").Values} */
function ownPower() {
  const { power } = currentView();
  return power[0] === "2" ? {} : { power };
}

/** @param {Spot} spot on the Mandelbrot set */
export function openJuliaAt(spot) {
  return open(constantAt(currentPlane(), spot));
}

export function openPreviewedJulia() {
  if (!isMapOfC()) throw new Error("Julia sets are picked from the Mandelbrot set and its relatives.");
  return open(previewed);
}

/**
 * In steps that shrink as the view deepens.
 * @param {number} re
 * @param {number} im
 */
export function nudge(re, im) {
  if (state.scene.fractal !== "julia") throw new Error("W, A, S and D move the c of a Julia set.");
  const c = pointOf(currentView().c);
  const exponent = -3 - Math.max(Math.floor(currentPlane().depth), Math.floor(mapPlane().depth), 0);
  const moved = [c.re.plus(new Decimal(BigInt(re), exponent)), c.im.plus(new Decimal(BigInt(im), exponent))];
  move({ c: moved.map(String) });
}

/**
 * Spots at even steps along a stroke, with both its ends.
 * @param {Spot[]} stroke
 */
function evenly(stroke) {
  const lengths = stroke.slice(1).map((spot, i) => Math.hypot(spot.x - stroke[i].x, spot.y - stroke[i].y));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const count = Math.min(Math.max(Math.round(total / KEY_SPACING), 3), MOST_PATH_KEYS);
  let index = 0;
  let passed = 0;
  return Array.from({ length: count + 1 }, (_, key) => {
    const way = (total * key) / count;
    while (index < lengths.length - 1 && passed + lengths[index] < way) passed += lengths[index++];
    const share = (way - passed) / lengths[index] || 0;
    const [from, to] = stroke.slice(index);
    return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
  });
}

/**
 * A stroke on the Mandelbrot set, which becomes the keys of a Julia movie.
 * @param {HTMLCanvasElement} surface
 * @param {Plane} plane that it shows
 * @param {PointerEvent} press
 * @returns {import("./dom.js").Drag}
 */
export function drawPath(surface, plane, press) {
  const line = surface === stage ? "stroke" : "map-stroke";
  const stroke = [spotIn(surface, press)];
  return {
    move(event) {
      stroke.push(spotIn(surface, event));
      setLine(line, stroke);
    },
    async end(_, moved) {
      setLine(line, []);
      if (!moved) return;
      const hadKeys = state.scene.keys.length > 0;
      const points = evenly(stroke).map((spot) => constantAt(plane, spot));
      await edit({ kind: "path", points, seconds: PATH_SECONDS }, { time: 0, changes: {} });
      update({ tool: "move" });
      if (hadKeys) warnOfLostKeys();
      else toast(`c now follows the path in ${PATH_SECONDS} seconds. Space plays it.`);
    },
  };
}

/** @param {import("./store.js").State["tool"]} tool */
export function toggleTool(tool) {
  if (state.scene.solid) throw new Error("A path of c is drawn in the plane.");
  update({ tool: state.tool === tool ? "move" : tool });
}

function askForPicture() {
  const { power } = currentView();
  const isMap = state.scene.fractal === "julia";
  const aside = isMap ? "mandelbrot" : "julia";
  const changes = isMap ? { ...mapPlane().view, power } : { ...wholeOf("julia"), power, c: previewed };
  const wanted = JSON.stringify([changes, state.moment.palette, state.scene.fractal, state.scene.steps]);
  if (wanted === asked) return;
  asked = wanted;
  const density = Math.min(devicePixelRatio, 2);
  passes.request({
    subject: { revision: state.scene.revision, aside, changes },
    width: Math.round(PICTURE.width * density),
    height: Math.round(PICTURE.height * density),
    samples: 4,
    show({ bitmap, facts }) {
      paint(canvas, bitmap);
      bitmap.close();
      previewedKind = facts.kind ?? "";
      showFacts();
    },
    fail: (error) => toast(error.message, "fault"),
  });
}

/** @param {string} digits */
function shortened(digits) {
  return digits.length > 11 ? `${digits.slice(0, 10)}…` : digits;
}

function showFacts() {
  const isMap = state.scene.fractal === "julia";
  const [re, im] = isMap ? currentView().c : previewed;
  setText("julia-c", `${shortened(re)} ${im.startsWith("-") ? "−" : "+"} ${shortened(im.replace(/^-/, ""))}i`);
  setText("julia-kind", isMap ? (state.facts?.kind ?? "") : previewedKind);
}

function render() {
  const { fractal, path } = state.scene;
  const isMap = fractal === "julia";
  const isShown = !state.scene.solid;
  if (!isMap) mapView = null;
  if (state.tool !== "move" && (!isShown || (isMap && state.tool === "julia"))) return update({ tool: "move" });
  document.body.dataset.tool = state.tool;
  for (const tool of TOOLS) button(`tool-${tool}`).ariaPressed = String(state.tool === tool);
  button("map-path").ariaPressed = String(state.tool === "path");
  element("julia").hidden = !isShown;
  if (!isShown || state.panel !== "view") return;
  showFacts();
  askForPicture();
  if (!isMap) return;
  const map = mapPlane();
  /** @param {string[]} c */
  const spotOf = (c) => {
    const { x, y } = map.spotOf(pointOf(c));
    // Far out of sight, where SVG's numbers would overflow.
    return Math.hypot(x, y) < 1e6 ? { x, y } : { x: 1e6, y: 0 };
  };
  const spot = spotOf(currentView().c);
  const course = path.map(spotOf);
  setLine("map-course", course);
  typed("map-marker", SVGElement).setAttribute("transform", `translate(${100 * spot.x} ${-100 * spot.y})`);
}

export function setUpJulia() {
  subscribe(render);
  for (const tool of TOOLS) button(`tool-${tool}`).onclick = () => update({ tool });
  button("map-path").onclick = () => toggleTool("path");
  stage.addEventListener("pointermove", (event) => {
    if (!isMapOfC() || (event.buttons !== 0 && state.tool !== "path")) return;
    previewed = constantAt(currentPlane(), spotIn(stage, event));
    render();
  });
  onWheel(canvas, zoomMap);
  onDrag(canvas, (press) => {
    if (state.scene.fractal !== "julia") return { end: openPreviewedJulia };
    if (state.tool === "path") return drawPath(canvas, mapPlane(), press);
    if (press.shiftKey) {
      const held = mapPlane().pointAt(spotIn(canvas, press));
      return {
        move(event) {
          mapView = { ...mapPlane().view, ...mapPlane().placing(held, spotIn(canvas, event)) };
          render();
        },
      };
    }
    /** @param {PointerEvent} event */
    const follow = (event) => move({ c: constantAt(mapPlane(), spotIn(canvas, event)) });
    follow(press);
    return { move: follow };
  });
}
