// Obeys a line at a time: a word, a number, and bytes in hexadecimal. After `wait` it prints the events
// so far, and an empty line. `../src/pico` is the other end.

import { createInterface } from "node:readline";
import { GPIOPinState } from "rp2040js";
import { chip, clock, events, fail, report } from "./chip";
import { boot, wearOut } from "./flash";
import { addresses, wireI2c } from "./i2c";
import { FRAMING_ERROR, Uart } from "./uart";
import { Usb } from "./usb";

const CYCLE_NANOS = 8;
const HARD_FAULT = 3;
/** What RAM holds until it is written. */
const PAINT = 0xa5;

const [uart, usb] = [new Uart(chip, "UART0"), new Usb(chip, "USB")];
Object.assign(chip.peripherals, { 262196: uart, 327952: usb });
chip.usbCtrl.DPRAMUpdated = (): void => {};
chip.sram.fill(PAINT);
wireI2c();
usb.poll();
for (const [number, pin] of chip.gpio.entries()) {
  pin.addListener((state, old) => {
    if (state === GPIOPinState.High || old === GPIOPinState.High) report("pin", number, [state & 1]);
  });
}

function runUntil(nanos: number): void {
  const { core } = chip;
  while (clock.nanos < nanos) {
    if (core.waiting) clock.tick(Math.min(clock.nanosToNextAlarm, nanos - clock.nanos));
    else clock.tick(CYCLE_NANOS * core.executeInstruction());
    if (core.IPSR === HARD_FAULT) fail("faulted, as it does after a panic");
  }
}

/** The longest run of RAM that has never been written, and how much lies above it. */
function reportRam(): void {
  let [longest, end, run] = [0, 0, 0];
  for (const [address, byte] of chip.sram.entries()) {
    run = byte === PAINT ? run + 1 : 0;
    if (run > longest) [longest, end] = [run, address + 1];
  }
  report("untouched", longest);
  report("stack", chip.sram.length - end);
}

const COMMANDS: Record<string, (value: number, bytes: Buffer) => unknown> = {
  flash: (offset, bytes) => chip.flash.set(bytes, offset),
  boot,
  "wear-out": wearOut,
  midi: (isGarbled, bytes) => [...bytes].map((byte) => uart.play(isGarbled ? byte | FRAMING_ERROR : byte)),
  pin: (number, [isHigh]) => chip.gpio[number]?.setInputValue(Boolean(isHigh)),
  adc: (channel, bytes) => chip.adc.channelValues.splice(channel, 1, bytes.readUint16LE()),
  i2c: (address, [isThere]) => (isThere ? addresses.add(address) : addresses.delete(address)),
  plug: (isIn) => usb.plug(Boolean(isIn)),
  read: (isReading) => Object.assign(usb, { isReading: Boolean(isReading) }),
  usb: (_, packets) => usb.send(packets),
  ask: (_, setup) => usb.ask(setup),
  ram: reportRam,
  wait(nanos: number): void {
    runUntil(nanos);
    process.stdout.write(`${[...events.splice(0), ""].join("\n")}\n`);
  },
};

createInterface(process.stdin).on("line", (line: string): void => {
  const [word = "", value, hex = ""] = line.split(" ");
  const command = COMMANDS[word];
  if (!command) throw new Error(`there is no command ${word}`);
  command(Number(value), Buffer.from(hex, "hex"));
});
