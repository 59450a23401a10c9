// UART0 with its FIFOs off, at the speed of a MIDI cable. The one in rp2040js sends in no time.

import { BasePeripheral } from "rp2040js";
import { after, chip, clock, fail, report } from "./chip";

const IRQ = 20;
const [DATA, FLAGS, INTEGER, FRACTION, FORMAT, CONTROL, MASK, CLEAR] = [
  0, 0x18, 0x24, 0x28, 0x2c, 0x30, 0x38, 0x44,
];
const [RECEIVED, HAS_ROOM] = [1 << 4, 1 << 5];
const [NOTHING_RECEIVED, IS_FULL] = [1 << 4, 1 << 5];
export const FRAMING_ERROR = 1 << 8;
const OVERRUN = 1 << 11;
const EIGHT_BITS_NO_FIFOS = 0x60;
const BIT_MICROS = 32;

export class Uart extends BasePeripheral {
  private readonly registers = new Map<number, number>();
  private interrupts = 0;
  private received: number | undefined;
  private hasOverrun = false;
  private waiting: number | undefined;
  private isSending = false;
  private readonly cable: number[] = [];

  /** Sends a byte to MIDI In as soon as the cable is free. It may have `FRAMING_ERROR` added. */
  play(byte: number): void {
    if (this.cable.push(byte) === 1) this.startArriving();
  }

  override readUint32(offset: number): number {
    if (offset === FLAGS) {
      return (
        (this.received === undefined ? NOTHING_RECEIVED : 0) | (this.waiting === undefined ? 0 : IS_FULL)
      );
    }
    if (offset !== DATA) return this.register(offset);
    const word = this.received ?? 0;
    this.received = undefined;
    this.flag(RECEIVED, false);
    return word;
  }

  override writeUint32(offset: number, value: number): void {
    this.registers.set(offset, value);
    this.flag(offset === CLEAR ? value : 0, false);
    if (offset !== DATA) return;
    if (this.waiting !== undefined) fail("wrote to a full UART");
    if (!this.isSetUp()) fail("sent before the UART was at 31,250 baud, 8N1, with no FIFOs");
    this.waiting = value & 0xff;
    this.flag(HAS_ROOM, false);
    if (this.isSending) return;
    // The data sheet doesn't say how soon a byte starts, so it waits for a bit's edge, which is the worst.
    this.isSending = true;
    after(BIT_MICROS - (clock.micros % BIT_MICROS), () => this.startSending());
  }

  private startSending(): void {
    this.isSending = this.waiting !== undefined;
    if (this.waiting === undefined) return;
    report("out", this.waiting);
    this.waiting = undefined;
    this.flag(HAS_ROOM, true);
    after(10 * BIT_MICROS, () => this.startSending());
  }

  /** The port has a byte in the middle of its stop bit. */
  private startArriving(): void {
    const word = this.cable[0];
    if (word === undefined) return;
    report("in", word & 0xff);
    after(9.5 * BIT_MICROS, () => this.receive(word));
    after(10 * BIT_MICROS, () => {
      this.cable.shift();
      this.startArriving();
    });
  }

  private receive(word: number): void {
    if (!this.isSetUp()) return;
    const isLost = this.received !== undefined;
    if (isLost) report("overrun", word & 0xff);
    else this.received = word | (this.hasOverrun ? OVERRUN : 0);
    this.hasOverrun = isLost;
    this.flag(RECEIVED, true);
  }

  private isSetUp(): boolean {
    const baud = chip.clkPeri / 16 / (this.register(INTEGER) + this.register(FRACTION) / 64);
    return (
      baud === 31_250 && this.register(FORMAT) === EIGHT_BITS_NO_FIFOS && (this.register(CONTROL) & 1) === 1
    );
  }

  private register(offset: number): number {
    return this.registers.get(offset) ?? 0;
  }

  private flag(bits: number, isSet: boolean): void {
    this.interrupts = isSet ? this.interrupts | bits : this.interrupts & ~bits;
    chip.setInterrupt(IRQ, (this.interrupts & this.register(MASK)) !== 0);
  }
}
