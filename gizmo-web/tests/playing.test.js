import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch, RATE } from "./browser.js";
import { gizmo, hex, keyHeard, visit } from "./visit.js";

const browser = await launch();
after(() => browser.close());

test("a chord on the computer's keys is heard as an arpeggio, in tune and in time", async (t) => {
  const { page, choose, playUntil, notes, sound } = await visit(browser, t);
  await choose("speed", "1/4");
  await page.selectOption("#app", "arp");
  await page.locator("h1").click();
  for (const key of "adg") await page.keyboard.down(key);
  await playUntil(1.9);
  for (const key of "adg") await page.keyboard.up(key);
  await playUntil(3);
  const expected = [60, 64, 67, 60].map((key, step) => [500 * step, key]);
  assert.deepEqual(await notes(), expected);
  const heard = await sound(5);
  for (const [millis, key] of expected) {
    assert.equal(keyHeard(heard, millis / 1000 + 0.1), key);
    if (millis > 0) assert.notEqual(keyHeard(heard, millis / 1000 - 0.1), key);
  }
  assert.ok(heard.slice(4 * RATE).every((sample) => Math.abs(sample) < 1e-3));
});

test("a note begins on its own sample, wherever that is in a block", async (t) => {
  const onsets = [];
  for (const millis of [100, 101.25]) {
    const { open, press, sound } = await visit(browser, t);
    await open("note.txt", `${millis} midi 90 45 64\n400 end`);
    await press("Play it through Gizmo");
    onsets.push((await sound(0.2)).findIndex((sample) => sample !== 0) - (millis * RATE) / 1000);
  }
  // A note starts from silence, so its first sample may be 0.
  assert.ok(onsets[0] === onsets[1] && [0, 1].includes(onsets[0]), `${onsets}`);
});

test("the output is that of gizmo run", async (t) => {
  const played = readFileSync(new URL("../patches/two-hands.txt", import.meta.url), "utf8");
  const lines = played.split("\n").filter((line) => Number.parseFloat(line) < 3500);
  const script = `${lines.join("\n")}\n3500 midi B0 7B 00\n8000 end\n`;
  const settings = { "effects.chain": "arp,humanize,echo", "arp.pattern": "random", swing: "33" };
  const flags = Object.entries(settings).map(([key, value]) => `--set ${key}=${value}`);
  const expected = gizmo(`run - --app effects ${flags.join(" ")}`, script)
    .trim()
    .split("\n");

  const { page, open, says, press, playUntil, output } = await visit(browser, t);
  const options = Object.entries(settings).map(([key, value]) => `"${key}" = "${value}"`);
  await open("patch.toml", `version = 1\n[options]\n${options.join("\n")}`);
  await says("Opened patch.toml");
  await page.selectOption("#app", "effects");
  await playUntil(0.008);
  await open("keys.txt", script);
  await press("Play it through Gizmo");
  await playUntil(8.5);
  assert.ok(expected.length > 100);
  assert.deepEqual(
    (await output()).map(([micros, bytes]) => `${((micros - 8000) / 1000).toFixed(3)} midi ${hex(bytes)}`),
    expected.map((line) => line.replace(/ +#.*/, "")),
  );
});

test("one click starts a demo, each patch plays without clipping, and Stop ends every note", async (t) => {
  const { page, press, playUntil, notes, output, sound } = await visit(browser, t);
  const patches = await page.locator("#patches button").allTextContents();
  let count = 0;
  for (const [index, name] of ["Play", ...patches.slice(1)].entries()) {
    await press(name);
    await playUntil(index + 1);
    assert.ok((await notes()).length >= count + 2, name);
    count = (await notes()).length;
  }
  await press("Stop");
  const heard = await sound(9);
  const loudest = heard.reduce((most, sample) => Math.max(most, Math.abs(sample)));
  assert.ok(loudest > 0.1 && loudest < 0.9, `${loudest}`);
  const sounding = new Set();
  for (const [, [status, key, velocity]] of await output()) {
    if (status >> 5 === 4)
      sounding[status >> 4 === 9 && velocity > 0 ? "add" : "delete"](`${status & 15} ${key}`);
  }
  assert.deepEqual([...sounding], []);
});

test("the panel's buttons work the device, from the keyboard too", async (t) => {
  const { page, playUntil } = await visit(browser, t);
  await playUntil(2);
  for (const [time, press] of [
    [2, (way) => page.keyboard[way]("3")],
    [2.5, (way) => page.hover(".cap:text('Select')").then(() => page.mouse[way]())],
  ]) {
    await press("down");
    await playUntil(time + 0.1);
    await press("up");
    await playUntil(time + 0.5);
  }
  assert.equal(await page.inputValue("#app"), "arp");
  assert.ok((await page.locator("#display .lit").count()) > 5);
});

test("every control has a name, and nothing is wider than a phone", async (t) => {
  const { page, press } = await visit(browser, t);
  await page.setViewportSize({ width: 360, height: 740 });
  for (const patch of ["Sequence", "Wandering"]) await press(patch);
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    const tree = await page.locator("body").ariaSnapshot();
    assert.doesNotMatch(tree, /- (button|combobox|slider|textbox|img)(?! ")/);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
});
