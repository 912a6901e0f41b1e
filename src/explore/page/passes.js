// Asks for a picture in passes, from quick to sharp, and drops the passes that a newer wish makes stale.

import { Lane } from "./api.js";

/** @typedef {import("./api.js").Picture} Picture */

/**
 * @typedef {object} Wish
 * @property {object} subject the request, but for its size
 * @property {number} width
 * @property {number} height
 * @property {number} samples
 * @property {object} [atRest] more of the request, for the passes of full size
 * @property {string} [view] equal for wishes whose samples are the same
 * @property {number} [channels] what this one reads from them, as bits
 * @property {boolean} [forEveryLook] have the server make them ready for any other look, once it is sharp
 * @property {boolean} [draft] the first pass is enough
 * @property {(picture: Picture, sharp: boolean) => void} show
 * @property {(error: Error) => void} fail
 */

// In milliseconds:
const FIRST_PASS = 60;
const LATER_PASS = 300;
/** A first pass may finish though it is stale, or a long drag would never get a picture. */
const GRACE = 250;
/** Without a newer wish for this long, the hand has come to rest. */
const REST = 60;

const FEWEST_ROWS = 54;
const EVERY_CHANNEL = ~0;

/** @param {Wish} wish */
function ladderOf({ width, height, samples }) {
  const ladder = [8, 5.6, 4, 2.8, 2, 1.4]
    .map((divisor) => Math.round(height / divisor))
    .filter((rows) => rows >= FEWEST_ROWS)
    .map((rows) => ({ width: Math.ceil((width * rows) / height), height: rows, samples: 1 }));
  ladder.push({ width, height, samples: 1 });
  if (samples > 1) ladder.push({ width, height, samples });
  return ladder;
}

/** @param {{width: number, height: number, samples: number}} pass */
const samplesOf = (pass) => pass.width * pass.height * pass.samples;

export class Passes {
  #lane;
  /** @type {Wish | null} */
  #waiting = null;
  /** The one being worked on. @type {Wish | null} */
  #running = null;
  #graceEnds = 0;
  #timer = 0;
  #millisecondsPerSample = Infinity;
  /** The finest pass whose samples the server holds. */
  #held = { view: "", rung: 0, channels: 0 };

  /** @param {string} name */
  constructor(name) {
    this.#lane = new Lane(name);
  }

  /** @param {Wish} wish */
  request(wish) {
    this.#waiting = wish;
    clearTimeout(this.#timer);
    const wait = this.#graceEnds - performance.now();
    if (wait <= 0) this.#next();
    else if (!wish.draft) this.#timer = window.setTimeout(() => this.#next(), Math.min(wait, GRACE));
  }

  /** Forgets the pace of the last pictures, as the next may be far slower. */
  expectAnything() {
    this.#millisecondsPerSample = Infinity;
  }

  #next() {
    clearTimeout(this.#timer);
    const wish = this.#waiting;
    if (!wish) return;
    this.#waiting = null;
    this.#running = wish;
    this.#run(wish).catch((error) => {
      if (this.#running !== wish) return;
      this.#graceEnds = 0;
      wish.fail(error);
      this.#next();
    });
  }

  /** @param {Wish} wish */
  async #run(wish) {
    const ladder = ladderOf(wish);
    /** @param {number} budget */
    const rungWithin = (budget) =>
      ladder.filter((pass) => samplesOf(pass) * this.#millisecondsPerSample < budget).length - 1;
    this.#graceEnds = wish.draft ? Infinity : performance.now() + GRACE;

    const { view = "", channels = 0 } = wish;
    const recolors = view !== "" && view === this.#held.view && (channels & ~this.#held.channels) === 0;
    /** @param {number} rung */
    const requestAt = (rung) => ({
      ...wish.subject,
      ...(ladder[rung].height === wish.height && wish.atRest),
      ...ladder[rung],
    });

    const first = recolors ? this.#held.rung : Math.max(rungWithin(FIRST_PASS), 0);
    for (let rung = first, isFirst = true; ; isFirst = false) {
      const started = performance.now();
      const picture = await this.#lane.picture({ ...requestAt(rung), unpacked: recolors && isFirst });
      if (!recolors || !isFirst) {
        const pace = (picture?.facts.milliseconds ?? performance.now() - started) / samplesOf(ladder[rung]);
        this.#millisecondsPerSample = picture ? pace : Math.max(pace, this.#millisecondsPerSample);
        if (picture) this.#held = { view, rung, channels };
      }
      if (this.#running !== wish) return picture?.bitmap.close();

      this.#graceEnds = 0;
      const sharp = rung === ladder.length - 1;
      if (picture) wish.show(picture, sharp);
      if (this.#waiting) return this.#next();
      if (sharp && wish.forEveryLook && this.#held.channels !== EVERY_CHANNEL) {
        await new Promise((resolve) => setTimeout(resolve, GRACE));
        const ready = this.#running === wish && (await this.#lane.picture({ ...requestAt(rung), everyLook: true }));
        if (ready) this.#held = { view, rung, channels: EVERY_CHANNEL };
        return ready ? ready.bitmap.close() : undefined;
      }
      if (!picture || sharp || wish.draft) return;
      if (isFirst) await new Promise((resolve) => setTimeout(resolve, REST));
      if (this.#running !== wish) return;

      // Passes of nearly the same size would only repeat work.
      const worthwhile = ladder.findIndex((pass) => samplesOf(pass) > 3.5 * samplesOf(ladder[rung]));
      const full = ladder.findIndex((pass) => pass.height === wish.height);
      rung = Math.max(rung + 1, worthwhile < 0 ? full : Math.min(worthwhile, full), rungWithin(LATER_PASS));
    }
  }
}
