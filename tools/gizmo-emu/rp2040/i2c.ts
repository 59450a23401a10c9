// I2C0 at 400 kHz. It reports each write that is acknowledged, and gizmo-emu has the devices.

import type { RPI2C } from "rp2040js";
import { after, chip, report } from "./chip";

const BYTE_MICROS = 22.5;

export const addresses = new Set<number>();

export function wireI2c(): void {
  const bus = chip.i2c[0] as RPI2C;
  let [listener, bytes] = [0, [] as number[]];
  bus.onConnect = (address: number): void => {
    [listener, bytes] = [address, []];
    after(BYTE_MICROS, () => bus.completeConnect(addresses.has(address)));
  };
  bus.onWriteByte = (byte: number): void => {
    bytes.push(byte);
    after(BYTE_MICROS, () => bus.completeWrite(true));
  };
  bus.onStop = (): void => {
    if (bytes.length > 0) report("i2c", listener, bytes.splice(0));
    bus.completeStop();
  };
}
