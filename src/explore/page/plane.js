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

/**
 * By columns. DOMMatrix's own `scale` may round to single precision.
 * @param {number[]} entries
 */
const linear = (...entries) => new DOMMatrix([...entries, 0, 0]);

/** @param {number} degrees */
function turnBy(degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  return linear(cos, sin, -sin, cos);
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
    this.stretch = { factor: Number(view["stretch.factor"]?.[0] ?? 1), angle: Number(view["stretch.angle"]?.[0] ?? 0) };
    const { factor, angle } = this.stretch;
    /** From the screen to the plane, but for the zoom: mirrored, then stretched, then turned. */
    this.matrix = turnBy(this.rotation + angle)
      .multiply(linear(factor, 0, 0, 1 / factor))
      .multiply(turnBy(-angle))
      .multiply(linear(1, 0, 0, flip ? -1 : 1));
  }

  /** @param {Values} changes */
  with(changes) {
    return new Plane({ ...this.view, ...changes }, this.flip);
  }

  /** The inverse of `matrix`, by its known determinant, which a strong stretch would lose to rounding. */
  get inverse() {
    const { a, b, c, d } = this.matrix;
    return this.flip ? linear(-d, b, c, -a) : linear(d, -b, -c, a);
  }

  /**
   * From the centre to a spot.
   * @param {Spot} spot
   * @returns {Point}
   */
  #offsetOf({ x, y }) {
    const { a, b, c, d } = this.matrix;
    const [re, im] = [a * x + c * y, b * x + d * y].map((part) => Decimal.scaled(2 * part, -this.depth));
    return { re, im };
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
    const { a, b, c, d } = this.inverse;
    return { x: a * re + c * im, y: b * re + d * im };
  }

  /**
   * With no more digits than this view can tell apart.
   * @param {Point} point
   * @param {number} [sparePlaces]
   */
  wordsOf(point, sparePlaces = SPARE_PLACES) {
    const places = Math.max(Math.ceil(this.depth + Math.abs(Math.log10(this.stretch.factor))), 0) + sparePlaces;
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
    const turn = Number(wordOf(this.flip ? -degrees : degrees, 2));
    const rotation = [wordOf(this.rotation + turn, 10)];
    // A stretch keeps its direction in the plane, so on the screen it turns with the picture.
    return this.stretch.factor === 1 ? { rotation } : { rotation, "stretch.angle": [wordOf(this.stretch.angle - turn, 10)] };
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
