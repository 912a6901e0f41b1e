// The calls to the server. Every value of a scene travels as text, so that no digit is lost.

/** @typedef {Record<string, string[]>} Values  By parameter: one word for a scalar, more for a list. */

/**
 * @typedef {object} Key
 * @property {number} time
 * @property {string} ease
 * @property {Record<string, string>} arrival its ease, path and so on
 * @property {boolean} setsView
 */

/**
 * One revision of the scene.
 * @typedef {object} Scene
 * @property {number} revision
 * @property {string} title
 * @property {string} text
 * @property {string} fractal
 * @property {boolean} solid
 * @property {string[]} steps
 * @property {string} look
 * @property {string[]} layers from the bottom up
 * @property {boolean} hasShader
 * @property {boolean} unskews by `stretch: auto`
 * @property {string} shape equal for revisions that differ in colour at most
 * @property {string[]} bound the parts of the view that follow a formula
 * @property {Values} lastView at the last key
 * @property {{file: string, offset: number, end: number} | null} sound
 * @property {number} width
 * @property {number} height
 * @property {number} fps
 * @property {number} samples
 * @property {number} duration
 * @property {Key[]} keys in the order of the file
 * @property {string[][]} path the course of a Julia constant
 * @property {string[]} warnings
 */

/**
 * The scene at one time.
 * @typedef {object} Moment
 * @property {Values} view
 * @property {string} palette empty unless it is a built-in one
 * @property {number | null} iterations null for `auto`
 * @property {number} [channels] what the look reads from a sample, as bits
 * @property {boolean} [flip]
 * @property {string[]} [up]
 * @property {number} [fov]
 * @property {string[]} [home] where a camera sees the whole bulb
 */

/**
 * @typedef {object} Status
 * @property {string} file
 * @property {string} argument its path, quoted for a shell
 * @property {number} shown the revision that the page last asked for, or that was read in since
 * @property {number} onDisk the file's revision; 0 for none
 * @property {number} opened where a new tab starts
 * @property {number} readings how often an outside edit was read in
 * @property {string} error what is wrong with the file
 * @property {string[]} notes on what could not be carried over from the location that the program was started on
 * @property {string} progress of long work
 * @property {Production} production
 */

/**
 * The newest movie or picture that was asked for.
 * @typedef {object} Production
 * @property {"none" | "running" | "stopped" | "failed" | "done"} phase
 * @property {number} number
 * @property {boolean} isPicture
 * @property {string} preset
 * @property {string} file
 * @property {number} done frames
 * @property {number} total
 * @property {number} resumed
 * @property {number} secondsLeft
 * @property {string} activity
 * @property {string[]} messages
 */

/**
 * A row of the parameter table.
 * @typedef {object} Row
 * @property {string} name
 * @property {"number" | "integer" | "color" | "palette" | "flag" | "choice" | "text"} kind
 * @property {string} help
 * @property {string} unit
 * @property {string} fallback
 * @property {number} least
 * @property {number} most
 * @property {boolean} aboveLeast
 * @property {number} cycle
 * @property {string} unsetWord
 * @property {string[]} choices
 * @property {boolean} keyable
 */

/** @typedef {{at: number, color: string}} Stop */
/** @typedef {{colors: string[], stops: Stop[], isEven: boolean}} Gradient */
/**
 * A row with its value at one time.
 * @typedef {Row & {value: string, formula: string, keyed: boolean, keyHere: boolean, gradient?: Gradient}} Control
 */

/**
 * @typedef {object} Catalog
 * @property {{name: string, solid: boolean}[]} fractals
 * @property {{name: string, help: string}[]} looks
 * @property {{name: string, stops: string[]}[]} palettes
 * @property {string[]} sources of layers
 * @property {Row[]} arrivals
 * @property {{name: string, label: string}[]} presets
 */

/** @typedef {{scene: Scene, isAnother: boolean, view: Values, notes: string[]}} Opened */
/** @typedef {{file: string, width: number, height: number, frames: number, kept: number}} Prospect */

/**
 * The answers of long work.
 * @typedef {object} Findings
 * @property {{period: number, view: Values}} minibrot
 * @property {Prospect & {seconds: number, size: string}} estimate
 * @property {{scene: Scene, summary: string}} discover
 */

/**
 * What the renderer says of a picture.
 * @typedef {object} Facts
 * @property {number} iterations
 * @property {string} numbers
 * @property {number} milliseconds of the work that grows with the size
 * @property {string} [kind] of a Julia set
 * @property {number} [clearance] from a bulb's camera to the surface ahead
 */

/** @typedef {{bitmap: ImageBitmap, facts: Facts}} Picture */

/**
 * @typedef {object} Answers
 * @property {Status} status
 * @property {Catalog} catalog
 * @property {Scene} scene
 * @property {string} text
 * @property {string[]} strobing where the zoom is too fast
 * @property {Control[]} controls
 * @property {Opened} open
 * @property {{kept: string, status: Status}} settle
 * @property {null} keep
 * @property {{draft: string, written: number}[]} drafts
 * @property {{revision: number, base: number, time: number, changes: Values, typing: string}} restore
 * @property {null} discard
 * @property {Status} render
 * @property {Status} halt
 * @property {Moment} moment
 * @property {Scene} edit
 * @property {{backup: string, status: Status}} save
 * @property {null} stop
 */

/** The server does not answer at all. */
export class Unreachable extends Error {}

/** The file holds work that this tab has not seen. */
export class Conflict extends Error {}

const CONFLICT = 409;
/** The server's limit. */
const LARGEST_UPLOAD_MIB = 256;

/**
 * @param {string} route
 * @param {RequestInit} content
 */
async function send(route, content) {
  const response = await fetch(route, { method: "POST", ...content }).catch(() => {
    throw new Unreachable("The explorer has stopped. Start it again, and it offers back what you had not saved.");
  });
  if (!response.ok) throw new (response.status === CONFLICT ? Conflict : Error)(await response.text());
  return response;
}

/**
 * @param {string} name
 * @param {object} request
 */
export const post = (name, request) => send(`api/${name}`, { body: JSON.stringify(request) });

/**
 * @param {File} file
 * @param {object} request
 * @returns {Promise<Opened>}
 */
export async function upload(file, request) {
  if (file.size > LARGEST_UPLOAD_MIB * 2 ** 20) {
    throw new Error(`${file.name} is larger than ${LARGEST_UPLOAD_MIB} MiB. Name it under YAML instead.`);
  }
  // A header holds only ASCII, and the server's library would decode a percent sign.
  const escape = (/** @type {string} */ letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const header = JSON.stringify({ ...request, name: file.name }).replace(/[^ -~]|%/g, escape);
  const headers = { "X-Request": header, "Content-Type": "application/octet-stream" };
  return (await send("upload", { body: file, headers })).json();
}

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {object} [request]
 * @returns {Promise<Answers[Name]>}
 */
export async function call(name, request = {}) {
  return (await post(name, request)).json();
}

const TAB = Math.random().toString(36).slice(2);
const SUPERSEDED = 204;

/** A line of long work, in which each request cancels the one before. A cancelled one gives null. */
export class Lane {
  #name;
  #serial = 0;

  /** @param {string} name */
  constructor(name) {
    this.#name = `${TAB}/${name}`;
  }

  /** The fields that make a request this lane's newest. */
  ticket() {
    return { lane: this.#name, serial: ++this.#serial };
  }

  /**
   * @param {string} name
   * @param {object} request
   */
  async #send(name, request) {
    const response = await post(name, { ...request, ...this.ticket() });
    return response.status === SUPERSEDED ? null : response;
  }

  /**
   * @param {object} request
   * @returns {Promise<Picture | null>}
   */
  async picture(request) {
    const response = await this.#send("picture", request);
    if (!response) return null;
    const facts = JSON.parse(response.headers.get("X-Picture") ?? "");
    return { bitmap: await createImageBitmap(await response.blob()), facts };
  }

  /**
   * @template {keyof Findings} Name
   * @param {Name} name
   * @param {object} request
   * @returns {Promise<Findings[Name] | null>}
   */
  async find(name, request) {
    return (await this.#send(name, request))?.json() ?? null;
  }

  stop() {
    return call("stop", { lane: this.#name });
  }
}

/** Cancels all that this page has asked for, even as it closes. */
export function stopAllWork() {
  navigator.sendBeacon("api/stop", JSON.stringify({ lane: TAB }));
}
