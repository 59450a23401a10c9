// The boot ROM's flash routines, which rp2040js lacks. They take a W25Q16JV's typical times.

import { after, chip, fail, report } from "./chip";

const [PAGE, PAGE_MICROS] = [256, 400];
const [SECTOR, SECTOR_MICROS] = [4096, 45_000];
const ROUTINES = ["look up", "IF", "EX", "FC", "CX", "RE", "RP"];
const [LOOK_UP_POINTER, FIRST_ROUTINE] = [0x18, 0x100];
const [BREAKPOINT, RETURN] = [0xbe00, 0x4770];
const BOOT2_IN_RAM = 0x2004_1f00;

const { flash, flashView, core } = chip;
const shut = new Proxy(
  {},
  {
    get: (_, key): number =>
      key === "length" ? flash.length : fail("read the flash while it could not be read"),
  },
);
let job: "none" | "running" | "done" = "none";
let isWornOut = false;

export function wearOut(): void {
  isWornOut = true;
}

/** Does what the ROM does at power-up. Each routine is a breakpoint and a return. */
export function boot(): void {
  const rom = new DataView(chip.bootrom.buffer);
  rom.setUint16(LOOK_UP_POINTER, addressOf("look up"), true);
  for (const index of ROUTINES.keys())
    rom.setUint32(FIRST_ROUTINE + 4 * index, (RETURN << 16) | BREAKPOINT | index, true);
  chip.onBreak = (index: number): void => call(ROUTINES[index]);
  chip.sram.set(flash.subarray(0, PAGE), BOOT2_IN_RAM - 0x2000_0000);
  [core.PC, core.SP, core.LR] = [BOOT2_IN_RAM, BOOT2_IN_RAM, 0];
}

function addressOf(name: string): number {
  if (!ROUTINES.includes(name)) fail(`wanted the ROM's routine ${name}`);
  return FIRST_ROUTINE + 4 * ROUTINES.indexOf(name) + 1;
}

function call(routine: string | undefined): void {
  const [first = 0, second = 0, third = 0] = core.registers;
  if (routine === "look up") core.registers[0] = addressOf(String.fromCharCode(second & 0xff, second >> 8));
  else if (routine === "EX") Object.assign(chip, { flash: shut, flashView: shut });
  else if (routine === "CX") Object.assign(chip, { flash, flashView });
  else if (routine === "RE") wait(first, second, SECTOR, SECTOR_MICROS, erase);
  else if (routine === "RP")
    wait(first, third, PAGE, PAGE_MICROS, (offset) => program(offset, second + offset - first));
}

/** The caller sleeps on its breakpoint, where interrupts can come, until every piece is done. */
function wait(
  start: number,
  length: number,
  piece: number,
  micros: number,
  work: (offset: number) => void,
): void {
  if (job === "done") {
    job = "none";
    return;
  }
  [core.PC, core.waiting] = [core.PC - 2, true];
  if (job === "running") return;
  if (chip.flash === flash) fail("wrote the flash while it could be read");
  if (start % piece !== 0 || length % piece !== 0 || length === 0) fail("wrote part of a page or sector");
  job = "running";
  for (let count = 1; count <= length / piece; count++) {
    after(count * micros, () => {
      if (!isWornOut) work(start + (count - 1) * piece);
      if (count * piece === length) [job, core.waiting] = ["done", false];
    });
  }
}

function erase(offset: number): void {
  flash.fill(0xff, offset, offset + SECTOR);
  report("flash", offset, flash.subarray(offset, offset + SECTOR));
}

function program(offset: number, source: number): void {
  const page = flash.subarray(offset, offset + PAGE);
  page.set(page.map((old, index) => old & chip.readUint8(source + index)));
  report("flash", offset, page);
}
