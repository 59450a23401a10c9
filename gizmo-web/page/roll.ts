// A piano roll that scrolls: what goes in is an outline, and what comes out is lit.

import { byId } from "./dom";
import type { Player } from "./player";
import type { NoteEvent, Report } from "./protocol";

const MICROS_SHOWN = 6e6;
const FEWEST_KEYS = 30;
const COLOURS = ["#ffb238", "#ff6b4a", "#b79cff", "#5fd3bc", "#ff8fc7", "#8fc7ff"];

type Bar = NoteEvent & { end: number };

export class Roll {
  private readonly canvas = byId<HTMLCanvasElement>("roll");
  private bars: Bar[] = [];
  /** The sound's time less the page's, and the keys at the bottom and the top. All three glide. */
  private lead = 0;
  private low = 48;
  private high = 84;
  private isDrawing = false;

  constructor(player: Player) {
    player.listen((report) => this.take(report));
    new ResizeObserver(() => this.wake()).observe(this.canvas);
  }

  private take({ time, notes }: Report): void {
    const lead = time - 1000 * performance.now();
    this.lead += Math.abs(lead - this.lead) > 2e5 ? lead - this.lead : (lead - this.lead) / 20;
    for (const note of notes) {
      for (const bar of this.bars) {
        const isSame = bar.key === note.key && bar.channel === note.channel && bar.isInput === note.isInput;
        if (isSame) bar.end = Math.min(bar.end, note.time);
      }
      if (note.isOn) this.bars.push({ ...note, end: Number.POSITIVE_INFINITY });
    }
    if (notes.length === 0) return;
    this.bars = this.bars.filter((bar) => bar.end > time - MICROS_SHOWN);
    this.wake();
  }

  private wake(): void {
    if (!this.isDrawing) requestAnimationFrame((millis) => this.draw(1000 * millis + this.lead));
    this.isDrawing = true;
  }

  private draw(now: number): void {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const shown = this.bars.filter((bar) => bar.end > now - MICROS_SHOWN);
    this.frame(shown.map((bar) => bar.key));
    const row = height / (this.high - this.low + 1);
    const x = (time: number): number => width * (1 - Math.max(now - time, 0) / MICROS_SHOWN);
    const y = (key: number): number => (this.high - key) * row;

    pen.fillStyle = "#ffffff12";
    for (let key = 0; key < 128; key += 12) pen.fillRect(0, Math.round(y(key) + row), width, 1);
    for (const bar of shown) {
      pen.beginPath();
      pen.roundRect(
        x(bar.time),
        y(bar.key),
        Math.max(x(bar.end) - x(bar.time) - 1, 3),
        Math.max(row - 1, 2),
        2,
      );
      pen.strokeStyle = "#d9d4c866";
      pen.fillStyle = COLOURS[(bar.channel - 1) % COLOURS.length] ?? "";
      if (bar.isInput) pen.stroke();
      else pen.fill();
    }
    this.isDrawing = false;
    if (shown.length > 0) this.wake();
  }

  private frame(keys: number[]): void {
    if (keys.length === 0) return;
    const [low, high] = [keys.reduce((a, b) => Math.min(a, b)), keys.reduce((a, b) => Math.max(a, b))];
    const margin = Math.max((FEWEST_KEYS - high + low) / 2, 2);
    this.low += (low - margin - this.low) / (low < this.low ? 4 : 60);
    this.high += (high + margin - this.high) / (high > this.high ? 4 : 60);
  }
}
