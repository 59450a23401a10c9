// The USB controller as a device, and a computer at the far end of its cable. The controller in rp2040js
// takes every packet at once, and has no way to be unplugged.

import { BasePeripheral } from "rp2040js";
import { after, chip, fail, report } from "./chip";

const IRQ = 5;
const [ADDRESS, SIE_CONTROL, SIE_STATUS, BUFFER_STATUS, STALL_ARM, ENABLED, RAISED] = [
  0, 0x4c, 0x50, 0x58, 0x68, 0x90, 0x98,
];
const PULL_UP = 1 << 16;
const [SUSPENDED, SETUP, BUS_RESET] = [1 << 4, 1 << 17, 1 << 19];
const INTERRUPTS: [status: number, interrupt: number][] = [
  [SUSPENDED, 1 << 14],
  [SETUP, 1 << 16],
  [BUS_RESET, 1 << 12],
];
const BUFFER_INTERRUPT = 1 << 4;
const [LENGTH, AVAILABLE, STALL, DATA1, FULL] = [0x3ff, 1 << 10, 1 << 11, 1 << 13, 1 << 15];
/** Each buffer's number is twice its endpoint's, and one more for the way out of the computer. */
const [CONTROL_IN, CONTROL_OUT, MIDI_IN, MIDI_OUT] = [0, 1, 2, 3];
const TRANSFER = 64;
const SET_ADDRESS = 5;
/** How often the computer tries each endpoint, and how long a quiet bus takes to count as suspended. */
const [POLL_MICROS, SUSPEND_MICROS] = [125, 3000];

export class Usb extends BasePeripheral {
  /** Whether a program on the computer has the port open. */
  isReading = true;
  private readonly registers = new Map<number, number>();
  private isPlugged = false;
  private address = 0;
  private unsent: number[] = [];
  private request: Generator<void, void> | undefined;
  /** Whether each buffer's next packet is to be DATA1. */
  private toggles: boolean[] = [];

  plug(isIn: boolean): void {
    [this.isPlugged, this.unsent, this.toggles, this.address] = [isIn, [], [], 0];
    if (!isIn) after(SUSPEND_MICROS, () => this.raise(SIE_STATUS, SUSPENDED));
    else if (this.register(SIE_CONTROL) & PULL_UP) this.raise(SIE_STATUS, BUS_RESET);
  }

  send(packets: Uint8Array): void {
    this.unsent = this.unsent.concat([...packets]);
  }

  ask(setup: Uint8Array): void {
    this.request = this.control(setup);
  }

  poll(): void {
    after(POLL_MICROS, () => this.poll());
    if (!this.isPlugged || this.register(ADDRESS) !== this.address) return;
    this.request?.next();
    const packets = this.isReading && this.address !== 0 && this.exchange(MIDI_IN);
    if (packets) report("usb", 0, packets);
    if (this.unsent.length > 0 && this.exchange(MIDI_OUT, this.unsent.slice(0, TRANSFER))) {
      report("taken", 0, this.unsent.splice(0, TRANSFER));
    }
  }

  override readUint32(offset: number): number {
    if (offset !== RAISED) return this.register(offset);
    let raised = this.register(BUFFER_STATUS) === 0 ? 0 : BUFFER_INTERRUPT;
    for (const [status, interrupt] of INTERRUPTS) if (this.register(SIE_STATUS) & status) raised |= interrupt;
    return raised & this.register(ENABLED);
  }

  override writeUint32(offset: number, value: number): void {
    const clears = offset === SIE_STATUS || offset === BUFFER_STATUS;
    this.registers.set(offset, clears ? this.register(offset) & ~this.rawWriteValue : value);
    chip.setInterrupt(IRQ, this.readUint32(RAISED) !== 0);
  }

  /** A request that sends no data. It yields whenever it must wait for the device. */
  private *control(setup: Uint8Array): Generator<void, void> {
    const [wanted, answer] = [Buffer.from(setup).readUint16LE(6), [] as number[]];
    chip.usbDPRAM.set(setup);
    this.registers.set(STALL_ARM, 0);
    this.toggles[CONTROL_IN] = this.toggles[CONTROL_OUT] = true;
    this.raise(SIE_STATUS, SETUP);
    for (
      let packet: Uint8Array | undefined;
      !packet || (packet.length === TRANSFER && answer.length < wanted);
    ) {
      yield;
      if (this.register(STALL_ARM) & 1 && this.bufferControl(CONTROL_IN) & STALL) return report("stalled", 0);
      packet = this.exchange(CONTROL_IN);
      answer.push(...(packet ?? []));
    }
    if (setup[1] === SET_ADDRESS) this.address = setup[2] ?? 0;
    do yield;
    while (wanted > 0 && !this.exchange(CONTROL_OUT, []));
    report("answer", 0, answer);
  }

  /** Takes a packet from a buffer, or gives it one. It returns nothing if the device says to wait. */
  private exchange(buffer: number, packet?: number[]): Uint8Array | undefined {
    const [control, memory] = [this.bufferControl(buffer), chip.usbDPRAMView];
    if (!(control & AVAILABLE)) return undefined;
    if (Boolean(control & DATA1) !== Boolean(this.toggles[buffer]))
      fail(`has the wrong toggle in buffer ${buffer}`);
    this.toggles[buffer] = !this.toggles[buffer];
    const start = buffer <= CONTROL_OUT ? 0x100 : memory.getUint16(4 * buffer, true);
    const rest = control & ~(AVAILABLE | FULL | LENGTH);
    chip.usbDPRAM.set(packet ?? [], start);
    memory.setUint32(0x80 + 4 * buffer, packet ? rest | FULL | packet.length : rest, true);
    this.raise(BUFFER_STATUS, 1 << buffer);
    return chip.usbDPRAM.slice(start, start + (control & LENGTH));
  }

  private bufferControl(buffer: number): number {
    return chip.usbDPRAMView.getUint32(0x80 + 4 * buffer, true);
  }

  private register(offset: number): number {
    return this.registers.get(offset) ?? 0;
  }

  private raise(offset: number, bits: number): void {
    this.registers.set(offset, this.register(offset) | bits);
    chip.setInterrupt(IRQ, this.readUint32(RAISED) !== 0);
  }
}
