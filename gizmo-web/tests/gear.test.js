import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch } from "./browser.js";
import { Board, fakePorts } from "./ports.js";
import { hex, visit } from "./visit.js";

const browser = await launch();
after(() => browser.close());

const slot = (number, steps) => `[slot.${number}]\nkind = "sequence"\ntracks.1 = "${steps}"\n`;

async function connected(t, board) {
  const visitor = await visit(browser, t, async (page) => {
    await page.addInitScript(fakePorts);
    if (board) await page.exposeFunction("toBoard", (bytes) => board.hear(bytes));
  });
  await visitor.tab("Gear");
  await visitor.press("Connect MIDI");
  await visitor.page.selectOption(board ? "#from-board" : "#keyboard", { label: "<b>Keys</b>" });
  await visitor.page.selectOption(board ? "#to-board" : "#synth", { label: "Synth" });
  return visitor;
}

const ENDINGS = {
  "unplugging the keyboard": () => ports.plug(ports.input, false),
  "plugging the synth in again": () => [false, true].map((isIn) => ports.plug(ports.output, isIn)),
  "closing the page": () => dispatchEvent(new Event("pagehide")),
};
for (const [name, ending] of Object.entries(ENDINGS)) {
  test(`a keyboard plays a synth, and ${name} ends the note, the pedal and the bend`, async (t) => {
    const { page, playUntil } = await connected(t);
    const sent = async () => (await page.evaluate(() => ports.sent.splice(0))).map(hex);
    await page.evaluate(() => ports.play([0x92, 60, 100, 0xb2, 64, 127, 0xe2, 0, 0]));
    await playUntil(0.1);
    assert.deepEqual(await sent(), ["92 3C 64", "B2 40 7F", "E2 00 00"]);
    await page.evaluate(ending);
    await playUntil(0.2);
    assert.match((await sent()).join(" "), /^(82 3C 00 B2 40 00 E2 00 40 ?)+$/);
  });
}

test("without MIDI the page says so, and still plays", async (t) => {
  const { tab, press, says, playUntil, notes } = await visit(browser, t, (page) =>
    page.addInitScript(() => {
      navigator.requestMIDIAccess = () => Promise.reject(new DOMException("no", "NotAllowedError"));
    }),
  );
  await tab("Gear");
  await press("Connect MIDI");
  await says("MIDI can't be used");
  await press("Play");
  await playUntil(0.45);
  assert.equal((await notes()).length, 4);
});

for (const link of ["midi", "usb"]) {
  test(`a board is backed up, edited and restored over ${link}`, async (t) => {
    const board = new Board(`version = 1\n[options]\ntempo = 77\n${slot(2, "C3 . G3")}${slot(5, "D4")}`);
    const before = board.text();
    const { page, tab, press, says } = await connected(t, board);
    await page.selectOption("#link", link);
    await press("Back up to this page");
    await says("This is now the board's memory");
    await tab("Files");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Save the memory as text")]);
    assert.equal(readFileSync(await download.path(), "utf8"), before);
    assert.match(before, /tempo = 77.*C3 \. G3/s);

    await tab("Slots");
    await press("slot 5");
    await press("Erase");
    await press("slot 2");
    await press("1, step 2");
    await tab("Gear");
    const answers = link === "midi" ? ["Leave it as it is", "Restore"] : ["Restore"];
    for (const answer of answers) {
      await press("Restore from this page");
      await page.getByRole("dialog").waitFor();
      assert.deepEqual(await page.locator("#changes li").allTextContents(), [
        "replace slot 2",
        "erase slot 5",
      ]);
      assert.equal(board.text(), before);
      await press(answer);
      await says(answer === "Restore" ? "The board is restored" : "The board is as it was");
    }
    assert.equal(board.text(), before.replace("C3 . G3", "C3 C4 G3").replace(/\n\[slot\.5\].*/s, ""));
    if (link === "usb") await page.waitForFunction(() => ports.isClosed && ports.baud === 31_250);
  });
}
