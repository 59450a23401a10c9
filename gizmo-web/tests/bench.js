// `npm run bench`: prints the page's table for docs/performance.md.

import { holdTime, launch, PAGE, RATE, ready } from "./browser.js";

const [ROUNDS, SECONDS] = [5, 10];
const [browser, waits, speeds] = [await launch(), [], []];
// The pad holds its level, so no voice dies away.
const keys = Array.from({ length: 16 }, (_, index) => `${(40 + 3 * index).toString(16)} 64`);
const buffer = Buffer.from(`0 midi 92 ${keys.join(" ")}\n${1000 * SECONDS} end`);

for (let round = 0; round < ROUNDS; round++) {
  const live = await browser.newPage();
  await live.addInitScript(() => {
    const note = () => {
      window.readyAt ??= performance.now();
    };
    new MutationObserver((changes) => changes.some((it) => it.target.id === "play") && note()).observe(
      document,
      { subtree: true, attributeFilter: ["disabled"] },
    );
  });
  await live.goto(PAGE.href);
  await ready(live);
  waits.push(await live.evaluate(() => readyAt));
  await live.close();

  const held = await browser.newPage();
  await held.addInitScript(holdTime, [RATE, SECONDS]);
  await held.goto(PAGE.href);
  await ready(held);
  await held.setInputFiles("#file", { name: "voices.txt", mimeType: "text/plain", buffer });
  await held.click("#audition");
  const [millis, messages] = await held.evaluate(async () => {
    const began = performance.now();
    await rig.finish();
    return [performance.now() - began, rig.output.length];
  });
  if (messages < keys.length) throw new Error(`only ${messages} voices were played`);
  speeds.push((1000 * SECONDS) / millis);
  await held.close();
}
await browser.close();
const [wait, speed] = [Math.round(waits.sort((a, b) => a - b)[ROUNDS >> 1]), Math.round(Math.max(...speeds))];
console.log(`| Measurement | Target | Result |
|---|---|---|
| Ready to play | ≤ 1,000 ms | ${wait <= 1000 ? `${wait} ms` : `**${wait} ms, missed**`} |
| Sixteen voices against real time | ≥ 20 × | ${speed >= 20 ? `${speed} ×` : `**${speed} ×, missed**`} |`);
