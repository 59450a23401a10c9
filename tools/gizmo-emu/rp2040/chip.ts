// The chip, and the record of what it does.

import { RP2040, Simulator } from "rp2040js";

export const { clock } = new Simulator();
export const chip = new RP2040(clock);
export const events: string[] = [];

/** An event is a line: its nanosecond, its kind, a number, and bytes in hexadecimal. */
export function report(kind: string, value: number, bytes: Iterable<number> = []): void {
  events.push(`${Math.round(clock.nanos)} ${kind} ${value} ${Buffer.from([...bytes]).toString("hex")}`);
}

export function after(micros: number, act: () => void): void {
  clock.createAlarm(act).schedule(1000 * micros);
}

export function fail(fault: string): never {
  throw new Error(`after ${clock.nanos / 1e9} s, near 0x${chip.core.PC.toString(16)}, the firmware ${fault}`);
}

chip.logger = {
  debug(): void {},
  info(): void {},
  warn(part: string, message: string): void {
    // It has no model of some registers that make no difference here.
    if (part === "RP2040" || part === "CortexM0Core") fail(message);
  },
  error: (_: string, message: string): void => fail(message),
};
