// Opens the built page in Chromium, from its file.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const PAGE = new URL("../../target/web/index.html", import.meta.url);
export const RATE = 48_000;
const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = `--disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync`;

export function launch() {
  const places = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((it) => join(folder, it)));
  const executablePath = process.env.CHROMIUM ?? places.find((it) => existsSync(it));
  if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its program");
  return chromium.launch({ executablePath, args: FLAGS.split(/\s+/) });
}

export async function ready(page) {
  await page.locator("#play:enabled").waitFor();
}

/**
 * Runs in the page before its own script. The sound card becomes one that plays only when it is told to,
 * so that no test depends on how fast the machine is.
 */
export function holdTime([rate, seconds]) {
  const rig = { output: [] };
  let context, port, rendered, answer;
  window.rig = rig;
  window.AudioContext = class extends OfflineAudioContext {
    constructor() {
      super(2, rate * seconds, rate);
      context = this;
    }
    async resume() {}
  };
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...all) {
      super(...all);
      port = this.port;
      port.addEventListener("message", (event) => {
        const report = JSON.parse(new TextDecoder().decode(event.data));
        rig.output.push(...report.output);
        if (!report.notice?.includes("are you there")) return;
        event.stopImmediatePropagation();
        answer();
      });
    }
  };
  // Orders are obeyed in turn, so the complaint about this one comes after all that went before.
  const settle = () =>
    new Promise((resolve) => {
      answer = resolve;
      port.postMessage(new TextEncoder().encode('"are you there"'));
    });
  const go = () => {
    if (rendered) OfflineAudioContext.prototype.resume.call(context);
    else rendered = context.startRendering();
  };
  rig.playUntil = async (time) => {
    await settle();
    const stopped = context.suspend(time);
    go();
    await stopped;
    await settle();
  };
  rig.finish = async () => {
    await settle();
    go();
    rig.sound = await rendered;
    await settle();
  };
}
