// The audio thread: it runs the device and the synth.

import { type Bytes, Module } from "./module";

declare const sampleRate: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

class Player extends AudioWorkletProcessor {
  private readonly module: Module;

  constructor(options: { processorOptions: Bytes }) {
    super();
    this.module = new Module(new WebAssembly.Instance(new WebAssembly.Module(options.processorOptions)));
    this.module.exports.switch_on(sampleRate);
    this.port.onmessage = ({ data }: MessageEvent<Bytes>): void => {
      this.module.write(data);
      this.module.exports.order();
      this.report();
    };
    this.report();
  }

  process(_inputs: Float32Array[][], [sides = []]: Float32Array[][]): boolean {
    const { exports } = this.module;
    const samples = sides[0]?.length ?? 0;
    const address = exports.render(samples);
    sides.forEach((side, index) => {
      side.set(new Float32Array(exports.memory.buffer, address + index * side.byteLength, samples));
    });
    this.report();
    return true;
  }

  private report(): void {
    const length = this.module.exports.report();
    if (length > 0) {
      const bytes = this.module.read(length);
      this.port.postMessage(bytes, [bytes.buffer]);
    }
  }
}

registerProcessor("gizmo", Player);
