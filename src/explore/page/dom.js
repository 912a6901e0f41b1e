// Small helpers for the page's elements. Text is only ever set as text.

/**
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function typed(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`#${id} is not a ${kind.name}`);
  return found;
}

/** @param {string} id */
export const element = (id) => typed(id, HTMLElement);
/** @param {string} id */
export const button = (id) => typed(id, HTMLButtonElement);
/** @param {string} id */
export const input = (id) => typed(id, HTMLInputElement);
/** @param {string} id */
export const select = (id) => typed(id, HTMLSelectElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Leaves unchanged text alone, so that a selection in it lasts.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/**
 * Leaves a field alone while someone types in it.
 * @param {HTMLInputElement} field
 * @param {string} value
 */
export function setValue(field, value) {
  if (field !== document.activeElement || field.type === "range") field.value = value;
}

/**
 * Gives `parent` these children. Those that stay in place keep their focus.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function reconcile(parent, children) {
  const focused = document.activeElement;
  for (const old of [...parent.children]) if (!children.includes(old)) old.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus();
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

/**
 * @param {HTMLElement} surface
 * @param {MouseEvent} event
 * @returns {import("./plane.js").Spot}
 */
export function spotIn(surface, event) {
  const { left, top, width, height } = surface.getBoundingClientRect();
  return { x: (2 * (event.clientX - left) - width) / height, y: 1 - (2 * (event.clientY - top)) / height };
}

/**
 * @typedef {object} Drag
 * @property {(event: PointerEvent) => void} [move]
 * @property {(event: PointerEvent, moved: boolean) => unknown} [end] `moved` is false for a click
 */

/**
 * Follows each press on `surface` to its release.
 * @param {HTMLElement} surface
 * @param {(event: PointerEvent) => Drag} begin
 */
export function onDrag(surface, begin) {
  const SLACK_PIXELS = 3;
  surface.addEventListener("pointerdown", (press) => {
    if (!press.isPrimary) return;
    const drag = begin(press);
    const listening = new AbortController();
    const { signal } = listening;
    let moved = false;
    /** @param {PointerEvent} event */
    const follow = (event) => {
      moved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLACK_PIXELS;
      if (moved && event.isPrimary) drag.move?.(event);
    };
    surface.setPointerCapture(press.pointerId);
    surface.addEventListener("pointermove", follow, { signal });
    surface.addEventListener("pointerup", (event) => drag.end?.(event, moved), { signal });
    surface.addEventListener("lostpointercapture", () => listening.abort(), { signal });
  });
}

/**
 * @param {HTMLElement} surface
 * @param {(factor: number, spot: import("./plane.js").Spot) => void} zoom
 */
export function onWheel(surface, zoom) {
  /** By WheelEvent.deltaMode: pixels, lines and pages. */
  const WHEEL_PIXELS = [1, 33, 400];
  const PIXELS_PER_OCTAVE = 160;
  /** @param {WheelEvent} event */
  const listener = (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as small steps with Ctrl, and Shift turns the wheel sideways.
    const pixels = (event.deltaY || event.deltaX) * WHEEL_PIXELS[event.deltaMode];
    const octaves = (-pixels / PIXELS_PER_OCTAVE) * (event.ctrlKey ? 2.5 : 1) * (event.shiftKey ? 5 : 1);
    zoom(2 ** Math.min(Math.max(octaves, -8), 8), spotIn(surface, event));
  };
  surface.addEventListener("wheel", listener, { passive: false });
}

/**
 * Shows that the page is at work, if this takes more than a moment.
 * @template Result
 * @param {Promise<Result>} work
 */
export function showingWait(work) {
  document.body.classList.add("busy");
  return work.finally(() => document.body.classList.remove("busy"));
}

let toastTimer = 0;

/**
 * A passing message over the picture.
 * @param {string} message
 * @param {"" | "fault"} [kind]
 */
export function toast(message, kind = "") {
  const box = element("toast");
  Object.assign(box, { textContent: message, className: kind, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (box.hidden = true), 2500 + 45 * message.length);
}

/**
 * @param {string} text
 * @param {string} what
 */
export async function copy(text, what) {
  await navigator.clipboard.writeText(text);
  toast(`Copied ${what}.`);
}
