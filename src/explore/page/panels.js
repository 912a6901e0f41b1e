// The panels beside the picture: one at a time, or none.

import { element } from "./dom.js";
import { state, subscribe, update } from "./store.js";

const tabs = [...element("tabs").querySelectorAll("button")];
const names = tabs.map((tab) => tab.dataset.panel ?? "");

/** @param {number} index */
export function togglePanel(index) {
  update({ panel: state.panel === names[index] ? "" : names[index] });
}

export function setUpPanels() {
  tabs.forEach((tab, index) => {
    tab.title = `Open or close this panel (${index + 1})`;
    tab.onclick = () => togglePanel(index);
  });
  subscribe(() => {
    names.forEach((name, index) => {
      tabs[index].ariaPressed = String(name === state.panel);
      element(`${name}-panel`).hidden = name !== state.panel;
    });
  });
}
