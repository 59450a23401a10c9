// A visit to the page, as a test makes it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { holdTime, PAGE, RATE, ready } from "./browser.js";

const PROGRAM = fileURLToPath(new URL("../../target/debug/gizmo", import.meta.url));

export function gizmo(args, input) {
  return execFileSync(PROGRAM, args.split(" "), { input, encoding: "utf8" });
}

export function hex(bytes) {
  return bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}

/** `prepare` gets the page before it loads. The test fails if the page throws or asks for anything. */
export async function visit(browser, test, prepare = async () => {}) {
  const [page, faults] = [await browser.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on(
    "request",
    (it) => /^(data|blob):/.test(it.url()) || it.url() === PAGE.href || faults.push(it.url()),
  );
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(holdTime, [RATE, 9]);
  await prepare(page);
  await page.goto(PAGE.href);
  await ready(page);

  const output = () => page.evaluate(() => rig.output);
  return {
    page,
    output,
    tab: (name) => page.getByRole("tab", { name }).click(),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    choose: (label, value) => page.getByLabel(label, { exact: true }).selectOption(value),
    playUntil: (seconds) => page.evaluate((time) => rig.playUntil(time), seconds),
    says: (words) => page.locator("#status").getByText(words).waitFor(),
    kept: () => page.evaluate(() => localStorage.getItem("gizmo.memory")),
    open: (name, contents) =>
      page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(contents) }),
    /** Each as its millisecond and its key. */
    notes: async () =>
      (await output())
        .filter(([, [status, , velocity]]) => status >> 4 === 9 && velocity > 0)
        .map(([micros, [, key]]) => [micros / 1000, key]),
    /** The left side. It ends the playing. */
    sound: (seconds) =>
      page.evaluate(async (samples) => {
        await rig.finish();
        return [...rig.sound.getChannelData(0).subarray(0, samples)];
      }, seconds * RATE),
  };
}

/** The key whose pitch is the strongest in a tenth of a second of sound. */
export function keyHeard(sound, seconds) {
  const samples = sound.slice(Math.round(seconds * RATE)).slice(0, RATE / 10);
  const strengths = Array.from({ length: 100 }, (_, key) => {
    const turn = (2 * Math.PI * 440 * 2 ** ((key - 69) / 12)) / RATE;
    const along = (wave) => samples.reduce((sum, sample, index) => sum + sample * wave(turn * index), 0);
    return Math.hypot(along(Math.cos), along(Math.sin));
  });
  return strengths.indexOf(Math.max(...strengths));
}

/** A type 0 MIDI file, at 96 ticks a beat, with a quarter note for each key. */
export function song(name, keys) {
  const notes = keys.flatMap((key) => [0, 0x90, key, 100, 96, 0x80, key, 0]);
  const track = [0, 0xff, 3, name.length, ...Buffer.from(name), ...notes, 0, 0xff, 0x2f, 0];
  const header = [...Buffer.from("MThd"), 0, 0, 0, 6, 0, 0, 0, 1, 0, 96];
  return Buffer.from([...header, ...Buffer.from("MTrk"), 0, 0, 0, track.length, ...track]);
}
