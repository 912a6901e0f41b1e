// Small pictures, drawn one after another once the large one has had its turn.

import { Lane } from "./api.js";
import { contextOf } from "./dom.js";
import { whenStageRests } from "./stage.js";

/** @typedef {{request: object, show: (bitmap: ImageBitmap) => void}} Thumbnail */

export class Thumbnails {
  #lane;
  #subject = "";
  #run = 0;
  #isBusy = false;

  /** @param {string} name */
  constructor(name) {
    this.#lane = new Lane(name);
  }

  /**
   * Drops those that are under way, unless they are of the same `subject`.
   * @param {string} subject
   * @param {() => Thumbnail[]} list
   */
  async draw(subject, list) {
    if (subject === this.#subject) return;
    this.#subject = subject;
    const run = ++this.#run;
    if (this.#isBusy) await this.#lane.stop();
    for (const { request, show } of run === this.#run ? list() : []) {
      await whenStageRests();
      if (run !== this.#run) return;
      this.#isBusy = true;
      // The large picture tells of a scene that cannot be drawn.
      const picture = await this.#lane.picture(request).catch(() => null);
      this.#isBusy = false;
      if (picture && run === this.#run) show(picture.bitmap);
      picture?.bitmap.close();
    }
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {ImageBitmap} bitmap which gives it its size
 */
export function paint(canvas, bitmap) {
  Object.assign(canvas, { width: bitmap.width, height: bitmap.height });
  contextOf(canvas).drawImage(bitmap, 0, 0);
}
