// Each way in which work could be lost.

import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";

import { assertNear, difference, Explorer, launchBrowser } from "./explorer.js";

const browser = await launchBrowser();
after(() => browser.close());

const SMALL = "quality: {samples: 1}\nvideo: {size: 320x180, fps: 10}\n";
const SCENE = `# Mine\nzoom: 2   # why\nrotation: 10\n${SMALL}`;

test("two tabs that save keep both their versions", async (t) => {
  const first = await Explorer.open(t, browser, SCENE);
  const second = await first.twin();
  await second.enter("rotation", "77");
  await first.enter("zoom", "5");
  await first.save();

  await second.page.keyboard.press("Control+s");
  await second.sees("#theirs mark", "zoom: 5");
  await second.sees("#mine mark", "rotation: 77");
  assert.equal(first.read(), SCENE.replace("zoom: 2", "zoom: 5"));
  await second.page.click("#keep-mine");
  await second.sees("#toast", "scene.theirs.yaml");
  assert.equal(first.read(), SCENE.replace("rotation: 10", "rotation: 77"));
  assert.equal(first.read("scene.theirs.yaml"), SCENE.replace("zoom: 2", "zoom: 5"));
  await first.holds("rotation", "77");
});

test("an outside edit leaves unsaved edits alone", async (t) => {
  const explorer = await Explorer.open(t, browser, SCENE);
  await explorer.enter("zoom", "5");
  const theirs = `${SCENE}title: From an editor\n`;
  explorer.write(theirs);
  await explorer.page.click("#compare");
  await explorer.holds("zoom", "5");
  await explorer.page.click("#take-theirs");
  await explorer.sees("#title", "From an editor");
  assert.equal(explorer.read(), theirs);
  assert.equal(explorer.read("scene.mine.yaml"), SCENE.replace("zoom: 2", "zoom: 5"));
});

test("Ctrl-C, a crash and a closed tab leave a draft that is offered back", async (t) => {
  const explorer = await Explorer.open(t, browser, SCENE);
  await explorer.enter("zoom", "50");
  await explorer.page.click("#add-key");
  await explorer.hasKeys(1);
  for (const [ending, angle] of /** @type {const} */ ([["SIGINT", "21"], ["SIGKILL", "22"], [null, "23"]])) {
    await explorer.enter("rotation", angle);
    await explorer.drafted();
    if (ending) await explorer.stop(ending);
    await explorer.page.close();
    await (ending ? explorer.start() : explorer.openTab());
    await explorer.page.click("#drafts >> text=Restore");
    await explorer.hasKeys(1);
    await explorer.holds("rotation", angle);
    await explorer.page.waitForSelector("#drafts", { state: "hidden" });
  }
  assert.equal(explorer.read(), SCENE);
  await explorer.page.click("#set-key");
  await explorer.save();
  await explorer.drafted();
  assert(explorer.read().startsWith(SCENE));
  assertNear(explorer.plan(Number(await explorer.page.inputValue("#key-time"))).rotation, 23, 0);
  assert.deepEqual(fs.readdirSync(`${explorer.folder}/.home/mandelreel/drafts`), []);
});

test("typed YAML shows its faults at their lines, is never saved with them, and outlives a crash", async (t) => {
  const explorer = await Explorer.open(t, browser, SCENE);
  await explorer.panel("text");
  await explorer.page.click(".CodeMirror");
  await explorer.page.keyboard.press("Control+End");
  await explorer.page.keyboard.insertText("power: <b>");
  await explorer.sees("#fault-list", /^Line 6: .*<b>/);
  await explorer.page.keyboard.press("Control+s");
  await explorer.sees("#toast", "Nothing was saved");
  await explorer.drafted();
  await explorer.stop("SIGKILL");
  await explorer.page.close();

  await explorer.start();
  const { page } = explorer;
  await page.click("#drafts >> text=Restore");
  await explorer.sees(".remark", "<b>");
  await page.click("#fault-list button");
  await page.keyboard.press("Shift+End");
  await page.keyboard.insertText("3 # cubic");
  await explorer.save();
  assert.equal(explorer.read(), `${SCENE}power: 3 # cubic`);
});

test("a key keeps the view's colours, says what it leaves out, and a copied view can be pasted", async (t) => {
  const text = `center: [-0.7453, 0.1127]\nrotation: =0*t\ncolor: {look: default}\n${SMALL}`;
  const explorer = await Explorer.open(t, browser, text);
  const { page } = explorer;
  for (const zoom of ["200", "40000"]) {
    await page.keyboard.press("PageUp");
    await page.keyboard.press("+");
    await explorer.holds("zoom", zoom);
    await explorer.sharp();
    const before = await explorer.picture();
    await page.click("#add-key");
    await explorer.hasKeys(zoom === "200" ? 1 : 2);
    await explorer.sees("#toast", "leaves out rotation");
    await explorer.sharp();
    assertNear(difference(before, await explorer.picture()), 0, 3);
  }
  await page.keyboard.press("e");
  await page.click("#add-key");
  await explorer.sees("#toast", "rotation follows a formula");

  await page.click("#copy-view");
  await explorer.sees("#toast", "Copied");
  await page.click(".key.start");
  await explorer.holds("zoom", "1");
  await page.keyboard.press("Control+v");
  await explorer.holds("zoom", "40000");
});
