// One running copy of the WebAssembly module. The audio thread has no text codecs, so this deals in bytes.

type Exports = {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  ask(): number;
  switch_on(rate: number): void;
  order(): void;
  render(samples: number): number;
  report(): number;
};

export type Bytes = Uint8Array<ArrayBuffer>;

export class Module {
  readonly exports: Exports;

  constructor(instance: WebAssembly.Instance) {
    this.exports = instance.exports as Exports;
  }

  write(request: Bytes): void {
    this.buffer(request.length).set(request);
  }

  read(length: number): Bytes {
    return this.buffer(length).slice();
  }

  private buffer(length: number): Bytes {
    // The call may grow the memory, so it comes first.
    const address = this.exports.buffer(length);
    return new Uint8Array(this.exports.memory.buffer, address, length);
  }
}
