// Imitations of Web MIDI and Web Serial, and a board for their far end.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { PAGE } from "./browser.js";

/** Runs in the page. What is sent to a port is kept in `ports.sent`, and goes to any `toBoard`. */
export function fakePorts() {
  const port = (id, name) => ({ id, name, state: "connected" });
  const [input, output] = [port("in", "<b>Keys</b>"), port("out", "Synth")];
  const access = {
    sysexEnabled: true,
    inputs: new Map([["in", input]]),
    outputs: new Map([["out", output]]),
  };
  const play = (bytes) => input.onmidimessage?.({ data: new Uint8Array(bytes) });
  output.send = (bytes) => {
    if (output.state !== "connected") throw new DOMException("gone", "InvalidStateError");
    ports.sent.push([...bytes]);
    window.toBoard?.([...bytes]).then((answer) => answer.forEach(play));
  };
  navigator.requestMIDIAccess = async () => access;

  const serial = {
    async open({ baudRate }) {
      let stream;
      ports.baud = baudRate;
      this.readable = new ReadableStream({ start: (controller) => (stream = controller) });
      this.writable = new WritableStream({
        async write(bytes) {
          for (const answer of await window.toBoard([...bytes])) stream.enqueue(new Uint8Array(answer));
        },
      });
    },
    async close() {
      ports.isClosed = !this.readable.locked && !this.writable.locked;
    },
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => serial } });

  const plug = (port, isIn) => {
    port.state = isIn ? "connected" : "disconnected";
    access.onstatechange();
  };
  window.ports = { sent: [], input, output, play, plug };
}

/** The device, from the page's own module. Its time passes only when it is spoken to. */
export class Board {
  constructor(memory) {
    const [, packed] = readFileSync(PAGE, "utf8").match(/id="module"[^>]*>([^<]*)/);
    const module = new WebAssembly.Module(gunzipSync(Buffer.from(packed, "base64")));
    this.exports = new WebAssembly.Instance(module).exports;
    this.exports.switch_on(8000);
    for (const order of this.call("ask", { open: "board.toml" }, memory).orders) this.call("order", order);
    this.run(5);
  }

  /** Returns its answers. Its player agrees to whatever it asks. */
  hear(bytes) {
    this.call("order", { midi: bytes });
    const answers = this.run(1);
    if (!this.caption.includes("HOLD SELECT")) return answers;
    for (const isDown of [true, false]) {
      this.call("order", { button: [2, isDown] });
      answers.push(...this.run(1));
    }
    return answers;
  }

  /** Its memory, in the text form. */
  text() {
    this.call("ask", { device: this.state });
    return Buffer.from(this.call("ask", { save: true }).value).toString();
  }

  run(seconds) {
    const output = [];
    for (let block = 0; block < seconds * 100; block++) {
      this.exports.render(80);
      const report = this.read(this.exports.report());
      output.push(...(report?.output ?? []).map(([, bytes]) => bytes));
      this.caption = report?.panel?.caption ?? this.caption;
      this.state = report?.state ?? this.state;
    }
    return output;
  }

  call(name, request, file = "") {
    const bytes = Buffer.from(`${JSON.stringify(request)}\n${file}`);
    this.buffer(bytes.length).set(bytes);
    return this.read(this.exports[name]());
  }

  read(length) {
    return length ? JSON.parse(Buffer.from(this.buffer(length))) : null;
  }

  buffer(length) {
    const address = this.exports.buffer(length);
    return new Uint8Array(this.exports.memory.buffer, address, length);
  }
}
