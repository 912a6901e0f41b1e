// The movie as a row of small pictures, under the keys.

import { contextOf, typed } from "./dom.js";
import { state } from "./store.js";
import { Thumbnails } from "./thumbnails.js";

const canvas = typed("filmstrip", HTMLCanvasElement);
const thumbnails = new Thumbnails("filmstrip");
let drawnLayout = "";

/** @param {number} span the seconds that the track shows */
export function drawFilmstrip(span) {
  const { revision, duration, width: across, height: down } = state.scene;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  const layout = JSON.stringify([width, height, span, duration]);
  // Pictures in older colours are better than none, until the new ones come.
  if (layout !== drawnLayout) Object.assign(canvas, { width, height });
  drawnLayout = layout;

  const length = (width * duration) / span;
  const count = Math.ceil(length / Math.max((height * across) / down, height));
  return thumbnails.draw(layout + revision, () => {
    canvas.ariaBusy = String(count > 0);
    return Array.from({ length: count }, (_, index) => {
      const [left, right] = [index, index + 1].map((edge) => Math.round((edge * length) / count));
      const time = (duration * (index + 0.5)) / count;
      return {
        request: { revision, time, width: Math.max(right - left, 1), height, samples: 2 },
        show(bitmap) {
          contextOf(canvas).drawImage(bitmap, left, 0);
          canvas.ariaBusy = String(index < count - 1);
        },
      };
    });
  });
}
