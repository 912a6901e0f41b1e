// Finishing a movie in the page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { after, test } from "node:test";

import { assertNear, difference, eventually, Explorer, launchBrowser } from "./explorer.js";

const browser = await launchBrowser();
after(() => browser.close());

const SMALL = "quality: {samples: 1}\nvideo: {size: 320x180, fps: 10}\n";
const PLACE = "Re: -0.7453\r\nIm: 0.1127\r\nZoom: 300\r\nIterations: 500\r\n";

test("a dropped location gets a look, music and keys, and ends as an MP4 that plays", async (t) => {
  const explorer = await Explorer.open(t, browser, SMALL);
  const { page } = explorer;
  await explorer.drop("valley.kfr", PLACE);
  await explorer.holds("zoom", "300");

  await explorer.panel("look");
  await page.click("[data-look=gold][aria-busy=false]");
  await explorer.sees("#look-name", "gold");
  await page.selectOption("#add-layer", "angle");
  await explorer.set("color.layers.angle.opacity", "0.25");
  await page.click("[data-name='color.layers.angle.opacity'] .pin");
  await page.waitForSelector("[data-name='color.layers.angle.opacity'] .pin[aria-pressed=true]");
  await page.click("[data-layer=angle] [title='Move down']");
  await page.waitForSelector(".layer:nth-child(2)[data-layer=angle]");
  await page.click("[data-name='color.palette'] >> text=Add stop");
  await explorer.sees("[data-name='color.palette']", "custom");

  const tone = execFileSync("ffmpeg", "-v error -f lavfi -i sine=220:d=3 -f flac -".split(" "));
  await explorer.drop("tone.flac", tone);
  await page.waitForSelector("#waveform");
  await explorer.panel("movie");
  await page.click("#fit-sound");
  await explorer.sees("#duration", /0:0(3\.00|2\.99)/);
  await page.keyboard.press("+");
  await page.click("#add-key");
  await explorer.hasKeys(2);
  await explorer.enter("length", "2");
  await explorer.sees("#duration", "0:02.00");
  await page.check("#pace");
  await eventually(() => page.inputValue("#key-pace"), "auto");
  await page.keyboard.press(",");
  await explorer.sees("#time", "0:01.90");
  await explorer.sharp();
  const shown = await explorer.picture();

  await explorer.panel("render");
  await page.check("[name=preset][value=scene]");
  await explorer.sees("#estimate", /320 × 180, 20 frames\sAbout/);
  await page.click("#render");
  await page.waitForSelector("#production[data-phase=done]");
  await eventually(() => page.$eval("video", (film) => film.ended), true);
  assert.equal(await page.$eval("video", (film) => film.videoWidth), 320);

  const run = (/** @type {string} */ program, /** @type {string} */ words) =>
    execFileSync(program, ["-v", "error", ...words.split(" ")], { cwd: explorer.folder, encoding: "utf8" });
  assert.equal(run("ffprobe", "-show_entries stream=codec_name -of csv=p=0 scene.mp4"), "h264\naac\n");
  run("ffmpeg", "-ss 1.85 -i scene.mp4 -frames:v 1 last.png");
  assertNear(difference(shown, explorer.thumbnail("last.png")), 0, 6);
  await explorer.save();
  assert.equal(Number(explorer.plan(2).zoom), 600);
  assert.match(explorer.read(), /audio: tone\.flac/);
});

test("a location is opened by name and left alone; its render is cancelled and resumed", async (t) => {
  const explorer = await Explorer.open(t, browser, PLACE, "valley.kfr");
  const { page } = explorer;
  await explorer.holds("zoom", "300");
  await explorer.panel("movie");
  await page.click("[data-section=video] summary");
  await explorer.set("video.size", "128x72");
  // So long that no machine finishes it before the click.
  await explorer.enter("length", "3000");
  await explorer.sees("#duration", "50:00.00");

  await explorer.panel("render");
  await page.click("#render");
  await explorer.sees("#made-note", /^\d+,\d{3} of 90,000 frames/);
  await page.click("#halt");
  await page.click("#render:text('Resume')");
  await explorer.sees("#made-note", /\([\d,]{3,} were kept\)/);
  await page.click("#halt");
  await page.waitForSelector("#production[data-phase=stopped]");

  await page.check("[name=preset][value=scene]");
  await page.click("#save-picture");
  await page.waitForSelector("#photo");
  await explorer.save();
  explorer.mandelreel("still", "valley.yaml", "--time", "end", "-o", "end.png");
  assert.equal(difference(explorer.thumbnail("valley.png"), explorer.thumbnail("end.png")), 0);
  assert.equal(explorer.read("valley.kfr"), PLACE);
});

test("typed steps and a stretch move as the command line draws them", async (t) => {
  const view = "center: [-0.5, 0.3]\nzoom: 2\nrotation: 20\nstretch: {factor: 2, angle: 30}\niterations: 60\n";
  const explorer = await Explorer.open(t, browser, view + SMALL);
  await explorer.enter("steps", "mandelbrot, wobble");
  await explorer.sees("#toast", "wobble");
  await explorer.enter("steps", "mandelbrot, absx absy sqr");
  await explorer.sees("#saved", "edited");
  const [from, to] = [await explorer.pixel("#picture", 0.6, 0.3), await explorer.pixel("#picture", 0.5, 0.5)];
  await explorer.drag(from, to);
  await explorer.save();

  /** @type {(point: number[], degrees: number) => number[]} */
  const turned = ([x, y], degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
    return [x * cos - y * sin, x * sin + y * cos];
  };
  const [along, across] = turned([from.right - to.right, from.up - to.up], -30);
  const [re, im] = turned([2 * along, across / 2], 30 + 20);
  const { center } = explorer.plan(0);
  assertNear(center[0], -0.5 + re, 1e-5);
  assertNear(center[1], 0.3 + im, 1e-5);
  assert.match(explorer.read(), /steps: \[mandelbrot, "?absx absy sqr"?\]/);
});

test("a discovered dive starts at this view, and keeps the look", async (t) => {
  const explorer = await Explorer.open(t, browser, `center: [-0.1, 0.95]\nzoom: 10\ncolor: {look: ink}\n${SMALL}`);
  const { page } = explorer;
  await page.evaluate(() => void (Math.random = () => 0.5));
  await explorer.panel("discover");
  await explorer.enter("depth", "1e10");
  await page.click("#discoveries .card");
  await explorer.sees("#toast", "This dive is now the scene");
  await explorer.save();
  assert.deepEqual(explorer.plan(0).center, ["-0.1", "0.95"]);
  const { period } = JSON.parse(explorer.mandelreel("find", "scene.yaml", "--time", "end"));
  assert.match(explorer.read(), new RegExp(`look: ink[^]*pace: auto[^]*period ${period}\\b`));
});

test("the tutorial's hybrid is unskewed, dressed and cut as it says", async (t) => {
  const tutorial = fs.readFileSync(new URL("../../../docs/tutorial-studio.md", import.meta.url), "utf8");
  const [, location, colors] = /```toml\n([^]*?)```[^]*?`(#[^`]*)`/.exec(tutorial) ?? assert.fail("no location");
  const explorer = await Explorer.open(t, browser, SMALL);
  const { page } = explorer;
  await explorer.drop("hybrid.f3.toml", location);
  await explorer.holds("steps", "sqr, sqr, absx absy sqr");
  await page.click("#unskew");
  await page.waitForSelector("#unskew[aria-pressed=true]");
  await explorer.panel("look");
  await page.click("[data-look=neon]");
  await explorer.sees("#look-name", "neon");
  await page.evaluate((text) => navigator.clipboard.writeText(text), colors);
  await page.keyboard.press("Control+v");
  await explorer.sees("#toast", "now the palette");
  await explorer.panel("movie");
  await explorer.enter("length", "15");
  await explorer.sees("#strobing", "strobe");
  await explorer.panel("view");
  await explorer.enter("zoom", "1e11");
  await page.click("#start-here");
  await explorer.hasKeys(2);
  await explorer.save();
  assert.match(explorer.read(), /stretch: auto/);
  assert.equal(Number(explorer.plan(0).zoom), 1e11);
  assert.deepEqual(explorer.plan(0).center, explorer.plan(15).center);
});
