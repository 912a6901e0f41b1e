// The view of a plane fractal, and the ways to move it.

import { Decimal, powerOfTen, wordOf } from "./decimal.js";

/** @typedef {import("./api.js").Values} Values */
/** @typedef {{x: number, y: number}} Spot  On the screen: from the middle, y up, in half heights. */
/** @typedef {{re: Decimal, im: Decimal}} Point  In the plane. */

export const MIDDLE = { x: 0, y: 0 };
const SHALLOWEST = -2;
const DEEPEST = 1_000_000;
/** Places beyond those of the zoom. They leave a thousandth of a pixel at 8K. */
const SPARE_PLACES = 7;

/**
 * @param {string[]} words
 * @returns {Point}
 */
export function pointOf([re, im]) {
  return { re: Decimal.parse(re), im: Decimal.parse(im) };
}

export class Plane {
  /**
   * @param {Values} view
   * @param {boolean} [flip]
   */
  constructor(view, flip = false) {
    this.view = view;
    this.flip = flip;
    this.center = pointOf(view.center);
    /** log₁₀ of the zoom */
    this.depth = Decimal.parse(view.zoom[0]).log10();
    this.rotation = Number(view.rotation?.[0] ?? 0);
  }

  /** @param {Values} changes */
  with(changes) {
    return new Plane({ ...this.view, ...changes }, this.flip);
  }

  get #turn() {
    const angle = (this.rotation * Math.PI) / 180;
    return { cos: Math.cos(angle), sin: Math.sin(angle), up: this.flip ? -1 : 1 };
  }

  /**
   * From the centre to a spot.
   * @param {Spot} spot
   * @returns {Point}
   */
  #offsetOf({ x, y }) {
    const { cos, sin, up } = this.#turn;
    return {
      re: Decimal.scaled(2 * (x * cos - up * y * sin), -this.depth),
      im: Decimal.scaled(2 * (x * sin + up * y * cos), -this.depth),
    };
  }

  /**
   * @param {Spot} spot
   * @returns {Point}
   */
  pointAt(spot) {
    const offset = this.#offsetOf(spot);
    return { re: this.center.re.plus(offset.re), im: this.center.im.plus(offset.im) };
  }

  /**
   * @param {Point} point
   * @returns {Spot}
   */
  spotOf(point) {
    const re = point.re.minus(this.center.re).toNumber(this.depth) / 2;
    const im = point.im.minus(this.center.im).toNumber(this.depth) / 2;
    const { cos, sin, up } = this.#turn;
    return { x: re * cos + im * sin, y: up * (im * cos - re * sin) };
  }

  /**
   * With no more digits than this view can tell apart.
   * @param {Point} point
   * @param {number} [sparePlaces]
   */
  wordsOf(point, sparePlaces = SPARE_PLACES) {
    const places = Math.max(Math.ceil(this.depth), 0) + sparePlaces;
    return [point.re.rounded(places).toString(), point.im.rounded(places).toString()];
  }

  /**
   * The change that brings `point` to `spot`.
   * @param {Point} point
   * @param {Spot} spot
   * @returns {Values}
   */
  placing(point, spot) {
    const offset = this.#offsetOf(spot);
    return { center: this.wordsOf({ re: point.re.minus(offset.re), im: point.im.minus(offset.im) }) };
  }

  /**
   * About the centre, which keeps every digit.
   * @param {number} factor
   * @returns {Values}
   */
  zooming(factor) {
    return { zoom: [powerOfTen(Math.min(Math.max(this.depth + Math.log10(factor), SHALLOWEST), DEEPEST), 6)] };
  }

  /**
   * @param {number} degrees by which the picture turns clockwise
   * @returns {Values}
   */
  turning(degrees) {
    return { rotation: [wordOf(this.rotation + (this.flip ? -degrees : degrees), 2)] };
  }

  /**
   * The doublings and halvings of the zoom on the way here, pulling out as far as it takes to see both ends.
   * @param {Plane} start
   */
  octavesFrom(start) {
    const gaps = [this.center.re.minus(start.center.re), this.center.im.minus(start.center.im)];
    const top = Math.min(this.depth, start.depth, ...gaps.map((gap) => Math.log10(2) - gap.log10()));
    return (this.depth + start.depth - 2 * top) / Math.log10(2);
  }
}
