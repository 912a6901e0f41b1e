// The camera of a bulb, and the ways to move it.

import { wordOf } from "./decimal.js";

/** @typedef {import("./api.js").Values} Values */
/** @typedef {number[]} Vector */

const RADIANS = Math.PI / 180;
/** Straight down `up`, the picture would have no top. */
const STEEPEST = 88;
const NEAREST = 1e-11;
const FARTHEST = 100;

/** @type {(a: Vector, b: Vector, times: number) => Vector} */
const plus = (a, b, times) => a.map((value, i) => value + times * b[i]);
/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(a: Vector) => Vector} */
const unit = (a) => a.map((value) => value / Math.hypot(...a));

/**
 * @param {Vector} vector
 * @param {Vector} axis of length 1
 * @param {number} degrees anticlockwise, seen from the axis's tip
 */
function turned(vector, axis, degrees) {
  const along = axis.map((value) => value * dot(axis, vector));
  const across = plus(vector, along, -1);
  return plus(plus(along, across, Math.cos(degrees * RADIANS)), cross(axis, across), Math.sin(degrees * RADIANS));
}

export class BulbCamera {
  /**
   * @param {Values} view
   * @param {import("./api.js").Moment} moment
   * @param {number} [clearance] to the surface ahead, if there is one
   */
  constructor(view, moment, clearance = Infinity) {
    this.target = view["camera.target"].map(Number);
    this.orbit = Number(view["camera.orbit"][0]);
    this.roll = Number(view["camera.roll"][0]);
    this.up = unit((moment.up ?? []).map(Number));
    this.fov = Math.min(moment.fov ?? 45, 120);

    // All before `orbit` turns them. A camera that stands on its target looks along x.
    const arm = plus(view["camera.position"].map(Number), this.target, -1);
    this.distance = Math.max(Math.hypot(...arm), NEAREST);
    this.back = this.distance > NEAREST ? unit(arm) : [-1, 0, 0];
    const right = cross(this.up, this.back);
    this.right = Math.hypot(...right) > 1e-9 ? unit(right) : unit(cross([1, 1, 1], this.back));
    /** How far off the scenery is, which sets the pace of every move. */
    this.room = Math.max(Math.min(clearance, this.distance), NEAREST);
  }

  /** @param {Vector} vector */
  #wordsOf(vector) {
    const places = Math.min(Math.ceil(4 - Math.log10(this.room)), 15);
    return vector.map((value) => wordOf(value, Math.max(places, 3)));
  }

  /**
   * Swings round the target, as if the bulb were dragged by (x, y) half heights.
   * @param {number} x
   * @param {number} y
   * @returns {Values}
   */
  orbiting(x, y) {
    const pace = Math.min(70, (this.fov * 2 * this.room) / this.distance);
    const places = Math.ceil(3 - Math.log10(pace));
    /** @type {Values} */
    const changes = { "camera.orbit": [wordOf(this.orbit - x * pace, places)] };
    if (y === 0) return changes;
    const height = Math.asin(Math.min(Math.max(dot(this.back, this.up), -1), 1)) / RADIANS;
    const rise = Math.min(Math.max(height - y * pace, -STEEPEST), STEEPEST) - height;
    const position = plus(this.target, turned(this.back, this.right, -rise), this.distance);
    return { ...changes, "camera.position": this.#wordsOf(position) };
  }

  /**
   * Carries the camera and its target sideways, as if the picture were dragged.
   * @param {number} x
   * @param {number} y
   * @returns {Values}
   */
  sliding(x, y) {
    const reach = -this.room * Math.tan((this.fov * RADIANS) / 2);
    const right = turned(this.right, this.back, -this.roll);
    const way = plus(plus([0, 0, 0], right, x * reach), cross(this.back, right), y * reach);
    const target = plus(this.target, turned(way, this.up, this.orbit), 1);
    return {
      "camera.target": this.#wordsOf(target),
      "camera.position": this.#wordsOf(plus(target, this.back, this.distance)),
    };
  }

  /**
   * Divides the room ahead by `factor`, so that the camera never enters the surface.
   * @param {number} factor
   */
  dollying(factor) {
    const room = Math.max(this.room / factor, NEAREST);
    const distance = Math.min(this.distance - this.room + room, Math.max(FARTHEST, this.distance));
    return { changes: { "camera.position": this.#wordsOf(plus(this.target, this.back, distance)) }, room };
  }

  /**
   * @param {number} degrees by which the picture turns clockwise
   * @returns {Values}
   */
  turning(degrees) {
    return { "camera.roll": [wordOf(this.roll - degrees, 2)] };
  }
}
