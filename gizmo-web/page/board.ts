// Backing up and restoring a board. The desk speaks the protocol, and this carries its bytes.

import type { Desk } from "./desk";
import { byId, download, make, say } from "./dom";
import type { Gear } from "./gear";
import type { Preview, Pumped, Request } from "./protocol";

const MIDI_BAUD = 31_250;
/** For how many milliseconds to wait for bytes before seeing whether a request has timed out. */
const PATIENCE = 20;

type Cable = {
  resetsBoard: boolean;
  send(bytes: number[]): Promise<void> | void;
  close(): Promise<void> | void;
};

export class Board {
  private received: number[] = [];
  private wake: () => void = () => {};
  private isCancelled = false;

  constructor(
    private readonly desk: Desk,
    private readonly gear: Gear,
  ) {
    byId("backup").addEventListener("click", () =>
      this.withCable((cable) => this.run(cable, { backup: cable.resetsBoard })),
    );
    byId("restore").addEventListener("click", () => this.withCable((cable) => this.restore(cable)));
    byId("cancel").addEventListener("click", () => {
      this.isCancelled = true;
    });
  }

  private async withCable(work: (cable: Cable) => Promise<unknown>): Promise<void> {
    const controls = byId<HTMLFieldSetElement>("board");
    const focused = document.activeElement as HTMLElement | null;
    let cable: Cable | undefined;
    try {
      cable = byId<HTMLSelectElement>("link").value === "usb" ? await this.serial() : this.midi();
      [controls.disabled, byId("transfer").hidden, this.isCancelled] = [true, false, false];
      byId("cancel").focus();
      await work(cable);
    } catch (error) {
      say(`The board can't be reached: ${(error as Error).message}`, true);
    } finally {
      await cable?.close();
      [controls.disabled, byId("transfer").hidden] = [false, true];
      focused?.focus();
    }
  }

  /** Shows what would change, and again if the board has changed meanwhile. */
  private async restore(cable: Cable): Promise<void> {
    let preview = await this.run(cable, { restore: [cable.resetsBoard, null] });
    while (preview && (await agreesTo(preview)))
      preview = await this.run(cable, { restore: [false, preview.changes] });
    if (preview) say("The board is as it was");
  }

  private async run(cable: Cable, request: Request): Promise<Preview | null> {
    const [began, progress] = [performance.now(), byId<HTMLProgressElement>("progress")];
    this.desk.ask(request);
    while (!this.isCancelled) {
      const step = this.desk.ask<Pumped>(
        { pump: performance.now() - began },
        new Uint8Array(this.received.splice(0)),
      );
      for (const message of step?.send ?? []) await cable.send(message);
      if (!step || step.isOver) return step?.preview ?? null;
      if (byId("doing").textContent !== step.doing) byId("doing").textContent = step.doing;
      if (step.percent === null) progress.removeAttribute("value");
      else progress.value = step.percent;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, this.received.length > 0 ? 0 : PATIENCE);
      });
    }
    say("Stopped. Each of the board's records is whole, old or new");
    return null;
  }

  private take(bytes: Iterable<number>): void {
    for (const byte of bytes) this.received.push(byte);
    this.wake();
  }

  private midi(): Cable {
    const { access } = this.gear;
    const input = access?.inputs.get(byId<HTMLSelectElement>("from-board").value);
    const output = access?.outputs.get(byId<HTMLSelectElement>("to-board").value);
    if (!input || !output) throw new Error("connect MIDI, and choose both of its ports");
    if (!access?.sysexEnabled) throw new Error("the browser has not been allowed to use SysEx");
    this.gear.pause(true);
    input.onmidimessage = ({ data }): void => this.take(data ?? []);
    const close = (): void => {
      input.onmidimessage = null;
      this.gear.pause(false);
    };
    return { resetsBoard: false, send: (bytes) => output.send(bytes), close };
  }

  private async serial(): Promise<Cable> {
    if (!navigator.serial) throw new Error("this browser has no Web Serial");
    const port = await navigator.serial.requestPort();
    await port.open({ baudRate: MIDI_BAUD });
    const writer = port.writable?.getWriter();
    let [reader, isOpen] = [port.readable?.getReader(), true];
    const reading = (async (): Promise<void> => {
      while (reader && isOpen) {
        // A board's reset can cause a framing error, after which the port has a new stream.
        const chunk = await reader.read().catch(() => null);
        if (chunk?.done) break;
        if (chunk) this.take(chunk.value);
        else reader = port.readable?.locked ? undefined : port.readable?.getReader();
      }
      reader?.releaseLock();
    })();
    const close = async (): Promise<void> => {
      isOpen = false;
      await Promise.allSettled([reader?.cancel(), reading]);
      writer?.releaseLock();
      await port.close().catch(() => {});
    };
    return { resetsBoard: true, send: (bytes) => writer?.write(new Uint8Array(bytes)), close };
  }
}

function agreesTo({ board, changes }: Preview): Promise<boolean> {
  const dialog = byId<HTMLDialogElement>("preview");
  byId("changes").replaceChildren(...changes.map((change) => make("li", {}, change)));
  byId("keep-copy").onclick = (): void => download("before-restore.bin", board);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = (): void => resolve(dialog.returnValue === "restore");
  });
}
