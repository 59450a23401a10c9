// Keyboards and synths, through Web MIDI.

import { byId, offer, say } from "./dom";
import type { Player } from "./player";
import type { Report } from "./protocol";

/** How many milliseconds messages are held, so that they leave as evenly as they were played. */
const LATENCY = 25;
/** A report as old as this has had all of its messages sent. */
const SENT_BY = 200;

export class Gear {
  access: MIDIAccess | null = null;
  /** While a board is being spoken to, no music goes in or out. */
  private isPaused = false;
  private keyboard: MIDIInput | undefined;
  private synth: MIDIOutput | undefined;
  /** The page's time less the sound's, in milliseconds. */
  private lag = Number.POSITIVE_INFINITY;
  private latest = 0;
  /** The port that was chosen in each list, even while it is unplugged. */
  private readonly chosen = new Map<string, string>();
  /** The endings that each synth missed while it was unplugged. */
  private readonly owed = new Map<string, number[]>();
  private endings: [time: number, bytes: number[]][] = [];

  constructor(private readonly player: Player) {
    byId("connect").addEventListener("click", () => void this.connect());
    for (const list of document.querySelectorAll<HTMLSelectElement>(".needs-midi select")) {
      list.addEventListener("change", () => {
        this.chosen.set(list.id, list.value);
        this.plug();
      });
    }
    player.listen((report) => this.send(report));
    addEventListener("pagehide", () => this.hush());
  }

  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.plug();
  }

  private async connect(): Promise<void> {
    try {
      if (!navigator.requestMIDIAccess) throw new Error("this browser has no Web MIDI");
      this.access = await navigator
        .requestMIDIAccess({ sysex: true })
        .catch(() => navigator.requestMIDIAccess());
    } catch (error) {
      return say(`MIDI can't be used, but all else still plays: ${(error as Error).message}`, true);
    }
    this.access.onstatechange = (): void => this.list();
    this.list();
    byId("connect").hidden = true;
    for (const element of document.querySelectorAll<HTMLElement>(".needs-midi")) element.hidden = false;
    byId("keyboard").focus();
  }

  private list(): void {
    const { inputs, outputs } = this.access as MIDIAccess;
    const lists = { keyboard: inputs, synth: outputs, "from-board": inputs, "to-board": outputs };
    for (const [id, ports] of Object.entries(lists)) {
      const there = [...ports.values()].filter((port) => port.state === "connected");
      const names = there.map((port): [string, string] => [port.id, port.name ?? port.id]);
      offer(byId(id), [["", "none"], ...names], this.chosen.get(id) ?? "");
    }
    const before = [this.keyboard, this.synth];
    this.plug();
    const lost = before.find((port) => port?.state === "disconnected");
    const found = [this.keyboard, this.synth].find((port) => port && !before.includes(port));
    if (lost) say(`${lost.name} has been unplugged`, true);
    else if (found) say(`${found.name} is back`);
  }

  private plug(): void {
    const chosen = (id: string): string => (this.isPaused ? "" : byId<HTMLSelectElement>(id).value);
    const [keyboard, synth] = [
      this.access?.inputs.get(chosen("keyboard")),
      this.access?.outputs.get(chosen("synth")),
    ];
    if (keyboard !== this.keyboard) {
      if (this.keyboard) this.keyboard.onmidimessage = null;
      if (keyboard)
        keyboard.onmidimessage = ({ data }): void => this.player.order({ midi: [...(data ?? [])] });
      this.player.order("unplug");
    }
    if (synth !== this.synth) this.hush();
    [this.keyboard, this.synth] = [keyboard, synth];
    const owed = synth && this.owed.get(synth.id);
    if (owed && this.owed.delete(synth.id)) this.transmit(owed, 0);
  }

  private send({ time, output, endings }: Report): void {
    const now = performance.now();
    // The promptest report tells best. Creeping upwards follows a sound card whose clock is slow.
    const lag = now - time / 1000;
    this.lag = lag - this.lag > SENT_BY ? lag : Math.min(lag, this.lag + 0.01);
    if (output.length === 0) return;
    const recent = this.endings.findIndex(([at]) => at > now - SENT_BY);
    this.endings = [...this.endings.slice(recent < 0 ? -1 : Math.max(recent - 1, 0)), [now, endings]];
    for (const [micros, bytes] of output) {
      this.latest = Math.max(this.latest, micros / 1000 + this.lag + LATENCY);
      this.transmit(bytes, this.latest);
    }
  }

  /** Messages that are waiting may still leave, or may be dropped with the page. So it is done twice. */
  private hush(): void {
    const all = [...new Set(this.endings.map(([, bytes]) => bytes.join()))].join().split(",");
    const bytes = all.filter((byte) => byte !== "").map(Number);
    if (bytes.length === 0) return;
    if (this.synth?.state === "disconnected") this.owed.set(this.synth.id, bytes);
    else for (const time of [0, this.latest]) this.transmit(bytes, time);
  }

  private transmit(bytes: number[], time: number): void {
    try {
      this.synth?.send(bytes, time);
    } catch {
      // The port has just gone, or SysEx was not allowed.
    }
  }
}
