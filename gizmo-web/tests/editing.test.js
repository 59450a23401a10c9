import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch, ready } from "./browser.js";
import { gizmo, keyHeard, song, visit } from "./visit.js";

const browser = await launch();
after(() => browser.close());

test("a step is heard as soon as it is painted, can be undone, and outlives a reload", async (t) => {
  const { page, tab, press, playUntil, notes, sound } = await visit(browser, t);
  await tab("Slots");
  await press("New sequence");
  await press("Play it");
  await playUntil(0.2);
  await page.getByLabel("Paint with").fill("A4");
  await press("1, step 5");
  await page.getByLabel("Paint with").fill("C5");
  await press("1, step 9");
  await playUntil(1.5);
  await press("Undo");
  await playUntil(3.5);
  assert.deepEqual((await notes()).flat(), [500, 69, 1000, 72, 2500, 69]);
  assert.equal(keyHeard(await sound(1), 0.51), 69);

  await page.reload();
  await ready(page);
  await tab("Slots");
  assert.deepEqual(await page.locator(".cell[aria-pressed=true]").allTextContents(), ["A4"]);
});

test("every setting has a control, with its help", async (t) => {
  const { page, choose } = await visit(browser, t);
  const shown = new Map();
  for (const family of await page.locator("#family option").allTextContents()) {
    await page.selectOption("#family", family);
    const [keys, helps] = await Promise.all(
      ["label", "small"].map((tag) => page.locator(`#setting-list ${tag}`).allTextContents()),
    );
    for (const [index, key] of keys.entries()) shown.set(key, helps[index]);
  }
  const listed = [...gizmo("settings").matchAll(/^(\S+) .*\n +(.*)/gm)];
  assert.equal(shown.size, listed.length);
  for (const [, key, help] of listed) assert.ok(shown.get(key).startsWith(help), key);
  await page.selectOption("#family", "options");
  await choose("out", "5");
  assert.deepEqual(await page.locator("#setting-list .changed label").allTextContents(), ["out"]);
});

test("the order of the chain is heard, and a scene brings it back", async (t) => {
  const { page, open, says, tab, press, playUntil, notes } = await visit(browser, t);
  const options = `"effects.chain" = "scale,triad"\n"scale.kind" = "major"\n"triad.kind" = "major"`;
  await open("chain.toml", `version = 1\n[options]\n${options}\n"triad.bass" = "off"`);
  await says("Opened");
  await tab("Effects");
  await press("Play through it");
  let [time, count] = [0, 0];
  const chordOnD = async () => {
    await playUntil(++time);
    await page.keyboard.press("s");
    await playUntil(++time);
    const keys = (await notes()).slice(count).map(([, key]) => key);
    count += keys.length;
    return keys.sort();
  };
  assert.deepEqual(await chordOnD(), [62, 66, 69]);
  await tab("Scenes");
  await press("Save scene 4");
  await tab("Effects");
  await press("Move triad earlier");
  assert.ok(!(await chordOnD()).includes(66));
  await tab("Scenes");
  await press("Recall scene 4");
  assert.deepEqual(await chordOnD(), [62, 66, 69]);
});

test("a dropped song goes into a slot, and its names are only text", async (t) => {
  const { page, press, says } = await visit(browser, t);
  const bytes = [...song("<img src=x>", [60, 62, 64, 65])];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "<b>tune</b>.mid"));
    return transfer;
  }, bytes);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await says("Opened <b>tune</b>.mid");
  assert.match(await page.textContent("#part"), /<img src=x>/);
  await press("Put it there");
  await says("Slot 0 is now a sequence of 16 steps on 1 track");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Save the memory as text")]);
  const text = readFileSync(await download.path(), "utf8");
  assert.ok(text.includes('1 = "C4 ~ ~ ~ | D4 ~ ~ ~ | E4 ~ ~ ~ | F4 ~ ~ ~"'), text);
});

test("a bad file gets its cause, and changes nothing", async (t) => {
  const { open, says, choose, kept } = await visit(browser, t);
  await choose("out", "5");
  const before = await kept();
  for (const [name, contents, cause] of [
    ["a.toml", "version = 1\n[options]\nswing = 5\ntempo = 0", /a\.toml: line 4: .*1-999/],
    ["b.bin", Buffer.alloc(1000), /b\.bin: .*1,?000 bytes/],
    ["c.mid", song("", [60]).subarray(0, 10), /c\.mid: .*header/],
    ["d.mid", Buffer.alloc(4 << 20), /d\.mid: .*limit of 2 MiB/],
    ["e.hex", before.replace(/^(:.{8})../, "$1EE"), /e\.hex: line 1: .*checksum/],
  ]) {
    await open(name, contents);
    await says(cause);
    assert.equal(await kept(), before);
  }
});

test("a browser that stores nothing is reported, and still edits", async (t) => {
  const refuse = () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  };
  const { page, choose, says } = await visit(browser, t, (page) => page.addInitScript(refuse));
  await choose("out", "5");
  await says("won't keep the memory");
  assert.equal(await page.getByLabel("out", { exact: true }).inputValue(), "5");
});

test("new drums are a kit, a typo can be mended, and Play starts them again", async (t) => {
  const { page, tab, press, says, playUntil, output } = await visit(browser, t);
  await tab("Slots");
  await press("New drums");
  const steps = page.getByRole("textbox", { name: "steps" });
  await steps.fill("x.o.");
  await steps.press("Enter");
  await says("'o' is no step");
  assert.equal(await steps.inputValue(), "x.o.");
  await steps.fill("x...");
  await steps.press("Enter");
  assert.equal(await page.textContent("#status"), "");
  for (const [index, name] of ["Play it", "Stop", "Play"].entries()) {
    await press(name);
    await playUntil(0.4 * (index + 1));
  }
  const hits = (await output()).filter(([, [status]]) => status >> 4 === 9);
  assert.deepEqual(
    hits.flatMap(([micros, [status, key]]) => [micros, status, key]),
    [0, 0x99, 36, 800_000, 0x99, 36],
  );
});

test("keys change neither a slot that is playing nor the list that has the focus", async (t) => {
  const { page, open, says, tab, press, playUntil, notes } = await visit(browser, t);
  await open("a.toml", 'version = 1\n[slot.0]\nkind = "sequence"\nlayout = 16\ntracks.1 = "C3"');
  await says("Opened");
  await tab("Slots");
  await press("Play it");
  await playUntil(1);
  await page.focus("#app");
  await page.keyboard.press("g");
  await playUntil(2.2);
  assert.deepEqual(
    (await notes()).map(([, key]) => key),
    [48, 67, 48],
  );
});

test("work on the panel is dropped only after a warning", async (t) => {
  const { page, tab, press, says, playUntil } = await visit(browser, t);
  await page.selectOption("#app", "sequencer");
  await playUntil(0.2);
  await page.keyboard.press("a");
  await playUntil(0.4);
  await tab("Scenes");
  await press("Save scene 0");
  await says("First save");
  for (const [time, app] of [
    [0.6, "sequencer"],
    [0.8, ""],
  ]) {
    await press("Stop");
    await playUntil(time);
    await says("never saved");
    assert.equal(await page.inputValue("#app"), app);
  }
});

test("a patch that is edited is kept whole", async (t) => {
  const { page, press, choose } = await visit(browser, t);
  await press("Echoes");
  await choose("in", "2");
  await page.reload();
  await ready(page);
  assert.deepEqual(await page.locator("#setting-list .changed label").allTextContents(), ["in", "out"]);
});
