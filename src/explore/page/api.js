// The calls to the server. Every value of a scene travels as text, so that no digit is lost.

/** @typedef {Record<string, string[]>} Values  By parameter: one word for a scalar, more for a list. */
/** @typedef {{time: number, ease: string, fly: boolean}} Key */

/**
 * One revision of the scene.
 * @typedef {object} Scene
 * @property {number} revision
 * @property {string} title
 * @property {string} text
 * @property {string} fractal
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
 * @property {number} readings how often an outside edit was read in
 * @property {string} error what is wrong with the file
 * @property {string} progress of long work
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
 * @property {{name: string, stops: string[]}[]} palettes
 * @property {Scene} scene
 * @property {Moment} moment
 * @property {Scene} edit
 * @property {{backup: string, status: Status}} save
 * @property {null} stop
 */

/** The server does not answer at all. */
export class Unreachable extends Error {}

/**
 * @param {string} name
 * @param {object} request
 */
async function post(name, request) {
  const response = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Unreachable("The explorer has stopped. Start it again in the terminal, and open the new address.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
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

  /**
   * @param {string} name
   * @param {object} request
   */
  async #send(name, request) {
    const response = await post(name, { ...request, lane: this.#name, serial: ++this.#serial });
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
   * @param {object} request
   * @returns {Promise<{period: number, view: Values} | null>}
   */
  async minibrot(request) {
    return (await this.#send("minibrot", request))?.json() ?? null;
  }

  stop() {
    return call("stop", { lane: this.#name });
  }
}

/** Cancels all that this page has asked for, even as it closes. */
export function stopAllWork() {
  navigator.sendBeacon("api/stop", JSON.stringify({ lane: TAB }));
}
