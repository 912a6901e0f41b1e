// What a person does in the page, checked against the saved file, the command line and the decoded movie.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { assertNear, difference, Explorer, launchBrowser } from "./explorer.js";

const browser = await launchBrowser();
after(() => browser.close());

const SMALL = "video: {size: 320x180, fps: 10}\n";

/**
 * A plain decimal, less `whole`, times 10^`power`: exact arithmetic that shares nothing with the page's.
 * @param {string} decimal
 * @param {bigint} whole
 * @param {number} power
 */
function magnified(decimal, whole, power) {
  const [mantissa, exponent = "0"] = decimal.split("e");
  const [before, places = ""] = mantissa.split(".");
  const scale = places.length - Number(exponent);
  return Number(`${BigInt(before + places) - whole * 10n ** BigInt(scale)}e${power - scale}`);
}

test("a dive past 1e20 is keyed and saved, and the movie shows what the page showed", async (t) => {
  const explorer = await Explorer.open(t, browser, `center: [0, 1]\n${SMALL}`);
  const { page } = explorer;
  await page.click("#add-key");
  await explorer.sees("#toast", "starts with this view already");
  const start = await explorer.picture();

  for (let i = 0; i < 11; ++i) await page.keyboard.press("PageUp");
  const pointer = await explorer.pixel("#picture", 0.6, 0.4);
  await page.mouse.move(pointer.x, pointer.y);
  await page.mouse.wheel(0, -160);
  await explorer.holds("zoom", "2e22");
  await page.keyboard.press("e");
  await explorer.panel("look");
  await page.click(".swatches [title=fire]");
  await explorer.sees("[data-name='color.palette']", "fire");
  await explorer.panel("render");
  await page.click("#add-key");
  await explorer.hasKeys(1);
  await explorer.enter("key-time", "20");
  await explorer.sees("#duration", "0:20.00");
  await explorer.save();

  // Doubling the zoom about the pointer takes the centre half way there.
  const end = explorer.plan(20);
  assertNear(magnified(end.center[0], 0n, 22), pointer.right, 1e-5);
  assertNear(magnified(end.center[1], 1n, 22), pointer.up, 1e-5);
  assertNear(end.rotation, 15, 0);

  await page.keyboard.press(",");
  await explorer.sees("#time", "0:19.90");
  await explorer.sharp();
  const shown = await explorer.picture();
  const [program, ...words] = (await page.innerText("#command")).split(" ");
  assert.equal(program, "mandelreel");
  explorer.mandelreel(...words, "--frames", "199:200", "-o", "last.mp4", "--quiet");
  explorer.mandelreel(...words, "--frames", "198:199", "-o", "before.mp4", "--quiet");
  const [same, earlier] = ["last.mp4", "before.mp4"].map((name) => difference(shown, explorer.thumbnail(name)));
  t.diagnostic(`the page is off its frame by ${same.toFixed(2)}, and the one before by ${earlier.toFixed(2)}`);
  assert(same < 4 && earlier > 3 * same && difference(shown, start) > 20);

  // Scrub, play to the end, then drag, ease and delete the last key.
  const track = (/** @type {number} */ seconds) => explorer.pixel("#track", seconds / 24, 0.7);
  await explorer.drag(await track(5), await track(19));
  await explorer.sees("#time", "0:19.00");
  await page.keyboard.press("Space");
  await explorer.sees("#time", "0:20.00");
  await explorer.drag(await track(20), await track(12));
  await explorer.holds("key-time", "12");
  await page.selectOption("#key-ease", "in-out");
  await page.waitForSelector(".key[data-ease=in-out]");
  await explorer.save();
  assert.match(explorer.read(), /time: 12\b[^]*ease: in-out/);
  assert.match(explorer.read(), /path: dive/);
  assert.deepEqual(explorer.plan(12).center, end.center);
  await page.click("#delete-key");
  await explorer.hasKeys(0);
  await page.keyboard.press("Control+z");
  await explorer.hasKeys(1);
});

test("a view beyond the range of doubles moves at once, and keeps every digit", async (t) => {
  const explorer = await Explorer.open(t, browser, `center: [0, 1]\nzoom: 1e400\nquality: {samples: 1}\n${SMALL}`);
  const { page } = explorer;
  const before = await explorer.picture();

  // With the server's pictures held back, only the page can move the old one.
  /** @type {import("playwright-core").Route[]} */
  const held = [];
  await page.route("**/api/picture", (route) => held.push(route));
  const [from, to] = [await explorer.pixel("#picture", 0.5, 0.5), await explorer.pixel("#picture", 0.55, 0.45)];
  await explorer.drag(from, to);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const moved = await explorer.picture();
  await page.unroute("**/api/picture");
  await Promise.allSettled(held.map((route) => route.continue()));
  await explorer.sharp();
  const drawn = await explorer.picture();
  const middleOf = (/** @type {Buffer} */ pixels) => pixels.filter((_, i) => i % 240 > 30 && i < 240 * 40);
  const [error, change] = [moved, before].map((one) => difference(middleOf(one), middleOf(drawn)));
  assert(error < 2 && change > 5 * error, `${error} and ${change}`);

  await page.click("#copy-view");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  const [, re, im] = /center: \[(.*), (.*)\]/.exec(copied) ?? assert.fail(copied);
  assertNear(magnified(re, 0n, 400), -2 * (to.right - from.right), 1e-5);
  assertNear(magnified(im, 1n, 400), -2 * (to.up - from.up), 1e-5);
  await explorer.save();
  assert.equal(explorer.plan(0).center[1], im);
});

test("a minibrot, a Julia set with its path, and a bulb", async (t) => {
  const text = `center: [-1.76, 0.01]\nzoom: 40\niterations: 100\nquality: {samples: 1}\n${SMALL}`;
  const explorer = await Explorer.open(t, browser, text);
  const { page } = explorer;
  await page.click("#minibrot");
  await explorer.sees("#toast", "period 3");
  assertNear(await page.inputValue("#re"), -1.7548776662466927, 1e-6);
  await page.keyboard.press("]");
  await explorer.sees("#iterations", "200");

  await page.click("#home");
  const [outside, inside] = [await explorer.pixel("#picture", 0.9, 0.2), await explorer.pixel("#picture", 0.58, 0.45)];
  await page.mouse.move(outside.x, outside.y);
  await explorer.sees("#julia-kind", "dust");
  await page.click("#tool-julia");
  await page.mouse.move(inside.x, inside.y);
  await explorer.sees("#julia-kind", "solid");
  await page.mouse.click(inside.x, inside.y);
  await explorer.holds("fractal", "julia");
  await page.keyboard.press("Shift+D");
  await explorer.save();
  assertNear(explorer.plan(0).c[0], -0.6 + (inside.right * 2) / 1.6 + 0.01, 1e-4);
  assertNear(explorer.plan(0).c[1], (inside.up * 2) / 1.6, 1e-4);

  await page.click("#map-path");
  await page.locator("#julia-picture").scrollIntoViewIfNeeded();
  const ends = [await explorer.pixel("#julia-picture", 0.4, 0.3), await explorer.pixel("#julia-picture", 0.7, 0.2)];
  await explorer.drag(...ends);
  await explorer.sees("#duration", "0:12.00");
  await explorer.save();
  assertNear(explorer.plan(6).c[0], -0.6 + (ends[0].right + ends[1].right) / 1.6, 1e-3);
  assertNear(explorer.plan(12).c[1], (ends[1].up * 2) / 1.6, 1e-3);

  await page.selectOption("#fractal", "mandelbulb");
  await page.waitForSelector("#orbit");
  const distance = async () => Math.hypot(...(await page.inputValue("#position")).split(",").map(Number));
  const far = await distance();
  await explorer.drag(await explorer.pixel("#picture", 0.5, 0.5), await explorer.pixel("#picture", 0.4, 0.55));
  assertNear(await distance(), far, 0.01);
  await page.keyboard.press("+");
  assert((await distance()) < 0.9 * far);
  await page.fill("#power-slider", "4");
  await explorer.save();
  await explorer.sharp();
  assert.match(explorer.read(), /orbit: [1-9]/);
  assertNear(explorer.plan(0).power, 4, 0);
  const size = await page.$eval("canvas", (canvas) => `${canvas.width}x${canvas.height}`);
  explorer.mandelreel("still", "scene.yaml", "-o", "bulb.png", "--set", `video.size=${size}`);
  assertNear(difference(await explorer.picture(), explorer.thumbnail("bulb.png")), 0, 0.5);
});

test("a Mandelbox and a sponge are opened, approached and saved", async (t) => {
  const explorer = await Explorer.open(t, browser, `fractal: mandelbox\nscale: -2\nquality: {samples: 1}\n${SMALL}`);
  const { page } = explorer;
  const distance = async () => Math.hypot(...(await page.inputValue("#position")).split(",").map(Number));
  for (const fractal of ["menger", "mandelbox"]) {
    await page.selectOption("#fractal", fractal);
    await page.waitForSelector(`body[data-fractal=${fractal}]`);
    await explorer.sharp();
    assert(await page.isHidden("#power"));
    const far = await distance();
    await page.keyboard.press("+");
    await explorer.save();
    await explorer.sharp();
    assert((await distance()) < 0.9 * far);
    assert.equal(explorer.plan(0).fractal, fractal);
    const size = await page.$eval("canvas", (canvas) => `${canvas.width}x${canvas.height}`);
    explorer.mandelreel("still", "scene.yaml", "-o", "solid.png", "--set", `video.size=${size}`);
    assertNear(difference(await explorer.picture(), explorer.thumbnail("solid.png")), 0, 0.5);
  }
});

test("outside edits are followed, faults and titles are shown as text, and a reload loses nothing", async (t) => {
  const explorer = await Explorer.open(t, browser, `quality: {samples: 1}\n${SMALL}`);
  const { page } = explorer;
  explorer.write("fractal: <b>bold</b>\n");
  await explorer.sees("#file-fault", /scene\.yaml:1:10:.*<b>bold<\/b>/);

  const text = `title: <i>mine</i>\nzoom: 3 # closer\ncolor: {relief: 0.5}\n${SMALL}`;
  explorer.write(text);
  await explorer.holds("zoom", "3");
  await page.waitForSelector("#file-fault", { state: "hidden" });
  await explorer.sees("#title", "<i>mine</i>");
  await explorer.enter("zoom", "much");
  await explorer.sees("#toast", "not a number");

  await page.keyboard.press("+");
  await page.reload();
  await explorer.holds("zoom", "6");
  await explorer.save();
  assert.equal(explorer.read(), text.replace("zoom: 3", "zoom: 6"));
  await explorer.panel("text");
  await explorer.sees(".CodeMirror", "title: <i>mine</i>");
  assert.equal(await page.locator("b, i").count(), 0);
});
