// Moving about by pointer and keys, in the plane and round a bulb.

import { BulbCamera } from "./bulb_camera.js";
import { onDrag, onWheel, spotIn } from "./dom.js";
import { drawPath, openJuliaAt } from "./julia.js";
import { MIDDLE } from "./plane.js";
import { canvas } from "./stage.js";
import { currentPlane, currentView, isBulb, isMapOfC, move, state } from "./store.js";

/** @typedef {import("./plane.js").Spot} Spot */

/**
 * The point under a resting pointer. It keeps its digits, so that zooming out and in again comes back.
 * @type {{spot: Spot, point: import("./plane.js").Point, center: string[]} | null}
 */
let pivot = null;

const currentCamera = () => new BulbCamera(currentView(), state.moment, state.facts?.clearance);

/**
 * @param {number} factor
 * @param {Spot} [spot] that stays in place
 */
export function zoom(factor, spot = MIDDLE) {
  if (isBulb()) {
    const { changes, room } = currentCamera().dollying(Math.sqrt(factor));
    if (state.facts?.clearance) state.facts.clearance = room;
    return move(changes);
  }
  const plane = currentPlane();
  const zoomed = plane.zooming(factor);
  if (spot === MIDDLE) return move(zoomed);
  const rested = pivot?.center === plane.view.center && pivot.spot.x === spot.x && pivot.spot.y === spot.y;
  const point = pivot && rested ? pivot.point : plane.pointAt(spot);
  const { center } = plane.with(zoomed).placing(point, spot);
  pivot = { spot, point, center };
  move({ ...zoomed, center });
}

/** @param {number} degrees by which the picture turns clockwise */
export function turn(degrees) {
  pivot = null;
  move((isBulb() ? currentCamera() : currentPlane()).turning(degrees));
}

/**
 * As if the picture were dragged this far.
 * @param {number} x
 * @param {number} y
 */
export function push(x, y) {
  if (isBulb()) return move(currentCamera().orbiting(x, y));
  const plane = currentPlane();
  move(plane.placing(plane.center, { x, y }));
}

/**
 * @param {PointerEvent} press
 * @returns {import("./dom.js").Drag}
 */
function beginDrag(press) {
  const isSecondary = press.shiftKey || press.button === 2;
  if (state.tool === "path" && isMapOfC() && !isSecondary) {
    return drawPath(canvas, currentPlane(), press);
  }
  let last = spotIn(canvas, press);
  return {
    move(event) {
      const spot = spotIn(canvas, event);
      const [x, y] = [spot.x - last.x, spot.y - last.y];
      if (!isSecondary) push(x, y);
      else if (isBulb()) move(currentCamera().sliding(x, y));
      else turn((Math.atan2(spot.x * last.y - spot.y * last.x, spot.x * last.x + spot.y * last.y) * 180) / Math.PI);
      last = spot;
    },
    end(event, moved) {
      if (!moved && state.tool === "julia" && !isSecondary) openJuliaAt(spotIn(canvas, event));
    },
  };
}

export function setUpNavigation() {
  onDrag(canvas, beginDrag);
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", (event) => {
    if (state.tool === "move") zoom(event.shiftKey ? 1 / 4 : 4, spotIn(canvas, event));
  });
  onWheel(canvas, zoom);
}
