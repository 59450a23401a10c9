// The main thread's end of the audio thread.

import { byId, say } from "./dom";
import type { Bytes } from "./module";
import type { Order, Report } from "./protocol";

export function encode(request: unknown, file: Bytes = new Uint8Array()): Bytes {
  const line = new TextEncoder().encode(`${JSON.stringify(request)}\n`);
  const bytes = new Uint8Array(line.length + file.length);
  bytes.set(line);
  bytes.set(file, line.length);
  return bytes;
}

export function decode<T>(bytes: Bytes): T {
  return JSON.parse(new TextDecoder().decode(bytes));
}

export class Player {
  private readonly listeners: ((report: Report) => void)[] = [];
  private readonly volume: GainNode;

  private constructor(
    private readonly context: AudioContext,
    private readonly node: AudioWorkletNode,
  ) {
    this.volume = new GainNode(context);
    node.connect(this.volume).connect(context.destination);
    node.onprocessorerror = (): void => say("Gizmo has stopped. Reload the page; its memory is kept", true);
    node.port.onmessage = ({ data }: MessageEvent<Bytes>): void => {
      const report = decode<Report>(data);
      for (const listener of this.listeners) listener(report);
    };
    // A browser lets sound begin only in answer to its user.
    for (const gesture of ["pointerdown", "pointerup", "keydown", "drop"]) {
      addEventListener(gesture, () => void context.resume(), { capture: true });
    }
  }

  static async start(module: Bytes): Promise<Player> {
    const context = new AudioContext({ latencyHint: "interactive" });
    // From a file, a blob's address is refused.
    const source = encodeURIComponent(byId("worklet").textContent ?? "");
    await context.audioWorklet.addModule(`data:text/javascript,${source}`);
    const options = { numberOfInputs: 0, outputChannelCount: [2], processorOptions: module };
    return new Player(context, new AudioWorkletNode(context, "gizmo", options));
  }

  order(order: Order, file?: Bytes): void {
    const bytes = encode(order, file);
    this.node.port.postMessage(bytes, [bytes.buffer]);
  }

  listen(listener: (report: Report) => void): void {
    this.listeners.push(listener);
  }

  setVolume(gain: number): void {
    this.volume.gain.setTargetAtTime(gain, this.context.currentTime, 0.02);
  }
}
