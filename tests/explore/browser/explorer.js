// Starts `mandelreel explore` in a scratch folder, and drives its page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";

/** @type {typeof import("playwright-core")} */
const { chromium } = createRequire(new URL("../../../tools/web/", import.meta.url))("playwright-core");

const PROGRAM = path.resolve(process.env.MANDELREEL ?? "build/mandelreel");
const PATIENCE_MILLISECONDS = 60_000;

/** CHROMIUM names the browser, if it is not on the path. */
export function launchBrowser() {
  const onPath = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(fs.existsSync);
  assert(executablePath, "there is no chromium on the path; `tools/setup ci` installs it");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Playwright's own waitForFunction needs eval, which the page's policy forbids.
 * @template Value
 * @param {() => Promise<Value>} read
 * @param {Value} wanted
 */
export async function eventually(read, wanted) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while ((await read()) !== wanted && Date.now() < deadline) await setTimeout(20);
  assert.equal(await read(), wanted);
}

export class Explorer {
  /**
   * Ends with the test, which fails if a page reported a fault of its own or left its origin.
   * @param {import("node:test").TestContext} test
   * @param {import("playwright-core").Browser} browser
   * @param {string} text of the file that it is started on
   * @param {string} [name] of that file
   */
  static async open(test, browser, text, name = "scene.yaml") {
    const context = await browser.newContext({ viewport: { width: 1000, height: 560 } });
    const explorer = new Explorer(context, fs.mkdtempSync(path.join(os.tmpdir(), "mandelreel-browser-")));
    explorer.write(text, name);
    test.after(async () => {
      await context.close();
      await explorer.stop("SIGKILL");
      fs.rmSync(explorer.folder, { recursive: true });
      assert.deepEqual(explorer.faults, []);
    });
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await explorer.start(name);
    return explorer;
  }

  /**
   * @param {import("playwright-core").BrowserContext} context
   * @param {string} folder
   */
  constructor(context, folder) {
    this.context = context;
    this.page = context.pages()[0];
    this.folder = folder;
    const own = path.join(folder, ".home");
    this.options = { cwd: folder, env: { ...process.env, XDG_STATE_HOME: own, XDG_CACHE_HOME: own } };
    this.url = "";
    /** @type {import("node:child_process").ChildProcess | null} */
    this.server = null;
    /** @type {string[]} */
    this.faults = [];
  }

  /** Starts the program, and opens its page in a new tab. */
  async start(name = "scene.yaml") {
    const server = (this.server = spawn(PROGRAM, ["explore", name, "--no-browser"], this.options));
    const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    [this.url] = await once(createInterface(server.stdout), "line", { signal });
    await this.openTab();
  }

  /** @param {NodeJS.Signals} signal */
  async stop(signal) {
    const { server } = this;
    this.server = null;
    if (server?.kill(signal)) await once(server, "exit");
  }

  async openTab() {
    const { faults, url } = this;
    const page = (this.page = await this.context.newPage());
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("request", (request) => {
      if (!request.url().startsWith(url) && !request.url().startsWith("data:")) faults.push(`asked for ${request.url()}`);
    });
    await page.goto(url);
    await this.sharp();
  }

  /** Another tab of the same program. */
  async twin() {
    const twin = Object.assign(new Explorer(this.context, this.folder), { url: this.url, faults: this.faults });
    await twin.openTab();
    return twin;
  }

  /** @param {string} text */
  write(text, name = "scene.yaml") {
    fs.writeFileSync(path.join(this.folder, "next"), text);
    fs.renameSync(path.join(this.folder, "next"), path.join(this.folder, name));
  }

  read(name = "scene.yaml") {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** @param {string[]} words */
  mandelreel(...words) {
    return execFileSync(PROGRAM, words, { ...this.options, encoding: "utf8" });
  }

  /**
   * The saved scene at a time, as the command line reads it.
   * @param {number} time
   */
  plan(time) {
    return JSON.parse(this.mandelreel("plan", "scene.yaml", "--time", String(time)));
  }

  /**
   * The RGB bytes of a picture or a movie's first frame, shrunk so that compression and grain count little.
   * @param {string} name
   */
  thumbnail(name) {
    const output = ["-frames:v", "1", "-vf", "scale=80:45:flags=area", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"];
    return execFileSync("ffmpeg", ["-v", "error", "-i", name, ...output], { cwd: this.folder });
  }

  /** The thumbnail of what the page's canvas holds. */
  async picture() {
    const address = await this.page.$eval("canvas#picture", (canvas) => {
      return /** @type {HTMLCanvasElement} */ (canvas).toDataURL();
    });
    fs.writeFileSync(path.join(this.folder, "page.png"), Buffer.from(address.split(",")[1], "base64"));
    return this.thumbnail("page.png");
  }

  async sharp() {
    await this.page.waitForSelector("#stage:is([data-phase=sharp], [data-phase=failed])");
    assert.equal(await this.page.textContent("#picture-fault"), "");
  }

  /**
   * @param {string} selector
   * @param {string | RegExp} hasText
   */
  sees(selector, hasText) {
    // A busy machine might look only once a passing message has been hidden again.
    const state = selector === "#toast" ? "attached" : "visible";
    return this.page.locator(selector, { hasText }).first().waitFor({ state });
  }

  /**
   * Waits for a field to hold this value.
   * @param {string} id
   * @param {string} value
   */
  holds(id, value) {
    return eventually(() => this.page.inputValue(`#${id}`), value);
  }

  /**
   * @param {string} id
   * @param {string} text
   */
  async enter(id, text) {
    await this.page.fill(`#${id}`, text);
    await this.page.keyboard.press("Enter");
  }

  /** @param {number} count */
  hasKeys(count) {
    return eventually(() => this.page.locator(".key:not(.start)").count(), count);
  }

  /**
   * The whole pixel at these shares of an element's width and height, and where it is from the middle, in half
   * heights with y up.
   * @param {string} selector
   * @param {number} across
   * @param {number} down
   */
  async pixel(selector, across, down) {
    const box = await this.page.locator(selector).boundingBox();
    assert(box);
    const [x, y] = [Math.round(box.x + across * box.width), Math.round(box.y + down * box.height)];
    return { x, y, right: (2 * (x - box.x) - box.width) / box.height, up: 1 - (2 * (y - box.y)) / box.height };
  }

  /** @param {{x: number, y: number}[]} pixels */
  async drag(...pixels) {
    const { mouse } = this.page;
    await mouse.move(pixels[0].x, pixels[0].y);
    await mouse.down();
    for (const { x, y } of pixels.slice(1)) await mouse.move(x, y, { steps: 2 });
    await mouse.up();
  }

  /** @param {string} name */
  async panel(name) {
    if (await this.page.isHidden(`#${name}-panel`)) await this.page.click(`[data-panel=${name}]`);
  }

  /**
   * Types into the control of a parameter.
   * @param {string} name
   * @param {string} text
   */
  async set(name, text) {
    await this.page.fill(`[data-name="${name}"] input:not([type])`, text);
    await this.page.keyboard.press("Enter");
  }

  /**
   * @param {string} name
   * @param {Buffer | string} content
   */
  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, base64]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], fileName));
        return transfer;
      },
      [name, Buffer.from(content).toString("base64")],
    );
    await this.page.dispatchEvent("#picture", "drop", { dataTransfer });
  }

  /** Waits until what is not saved is in a draft. */
  async drafted() {
    await this.page.waitForSelector("body[data-kept=true]");
  }

  async save() {
    await Promise.all([this.page.waitForResponse("**/api/save"), this.page.keyboard.press("Control+s")]);
    await this.sees("#saved", /^saved$/);
  }
}

/**
 * The mean difference of two thumbnails, out of 255.
 * @param {Uint8Array} a
 * @param {Uint8Array} b
 */
export function difference(a, b) {
  assert.equal(a.length, b.length);
  return a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / a.length;
}

/**
 * @param {number | string} actual
 * @param {number} expected
 * @param {number} tolerance
 */
export function assertNear(actual, expected, tolerance) {
  assert(Math.abs(Number(actual) - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}
