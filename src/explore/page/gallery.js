// This view in each of the built-in looks.

import { create, element, setText, typed } from "./dom.js";
import { edit, state, subscribe } from "./store.js";
import { paint, Thumbnails } from "./thumbnails.js";

const CARD = { width: 96, height: 54 };

export function setUpGallery() {
  const thumbnails = new Thumbnails("gallery");
  const section = typed("gallery-section", HTMLDetailsElement);
  const cards = state.catalog.looks.map(({ name, help }) => {
    const canvas = create("canvas");
    const card = create("button", { className: "card", title: help }, canvas, create("span", {}, name.replaceAll("_", " ")));
    card.dataset.look = name;
    card.onclick = () => edit({ kind: "dress", look: name });
    return { name, card, canvas };
  });
  element("gallery").append(...cards.map(({ card }) => card));

  function render() {
    const { scene, time, changes, journey, playing } = state;
    setText("look-name", scene.look);
    for (const { name, card } of cards) card.ariaPressed = String(name === scene.look);
    if (state.panel !== "look" || !section.open || playing) return thumbnails.draw("", () => []);
    const density = Math.min(devicePixelRatio, 2);
    const size = { width: Math.round(CARD.width * density), height: Math.round(CARD.height * density), samples: 4 };
    const view = { revision: scene.revision, time, changes, journey, everyLook: true, ...size };
    return thumbnails.draw(JSON.stringify([scene.shape, time, changes]), () =>
      cards.map(({ name, card, canvas }) => {
        card.ariaBusy = "true";
        /** @param {ImageBitmap} bitmap */
        const show = (bitmap) => {
          paint(canvas, bitmap);
          card.ariaBusy = "false";
        };
        return { request: { ...view, look: name }, show };
      }),
    );
  }
  section.ontoggle = render;
  subscribe(render);
}
