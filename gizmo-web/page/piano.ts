// A piano for the mouse, for touch and for the computer's keys.

import type { Desk } from "./desk";
import { byId, make, whileKeyHeld } from "./dom";

const KEYS = 37;
const BLACK = [1, 3, 6, 8, 10];
const VELOCITY = 100;
/** From the C that is an octave above the lowest key. */
const LETTERS = [..."AWSEDFTGYHUJKOLP"];

export class Piano {
  /** Told of each key that is struck. */
  onStrike: (name: string) => void = () => {};
  private lowest = 48;
  private readonly keys: HTMLElement[];
  /** The key that each pointer or letter has down. */
  private readonly fingers = new Map<string | number, number>();

  constructor(private readonly desk: Desk) {
    this.keys = Array.from({ length: KEYS }, (_, place) => {
      const look = { type: "button", class: BLACK.includes(place % 12) ? "black" : "white" };
      return make("button", {
        ...look,
        tabindex: place === 12 ? 0 : -1,
        "data-letter": LETTERS[place - 12] ?? "",
      });
    });
    byId("piano").append(...this.keys);
    this.shift(0);
    byId("octave-down").addEventListener("click", () => this.shift(-12));
    byId("octave-up").addEventListener("click", () => this.shift(12));
    byId("pedal").addEventListener("click", () => this.pedal(byId("pedal").ariaPressed !== "true"));
    this.wirePointers();
    this.wireKeys();
    desk.player.listen(({ notes }) => {
      for (const { key, isOn, isInput } of notes) {
        this.keys[key - this.lowest]?.classList.toggle(isInput ? "down" : "sounds", isOn);
      }
    });
  }

  private wirePointers(): void {
    const piano = byId("piano");
    const slide = ({ pointerId, clientX, clientY }: PointerEvent): void =>
      this.move(pointerId, this.keys.indexOf(document.elementFromPoint(clientX, clientY) as HTMLElement));
    piano.addEventListener("pointerdown", (event) => {
      piano.setPointerCapture(event.pointerId);
      slide(event);
    });
    piano.addEventListener(
      "pointermove",
      (event) => piano.hasPointerCapture(event.pointerId) && slide(event),
    );
    piano.addEventListener("lostpointercapture", ({ pointerId }) => this.move(pointerId, -1));
    piano.addEventListener("contextmenu", (event) => event.preventDefault());
  }

  private wireKeys(): void {
    whileKeyHeld((code, isDown) => {
      const place = LETTERS.indexOf(code.replace(/^Key/, ""));
      const focused = this.keys.indexOf(document.activeElement as HTMLElement);
      if (place >= 0) this.move(code, isDown ? place + 12 : -1);
      else if (code === "Space" || code === "Enter") this.move(code, isDown ? focused : -1);
      else if (code === "KeyC") this.pedal(isDown);
      else if (isDown && (code === "KeyZ" || code === "KeyX")) this.shift(code === "KeyZ" ? -12 : 12);
      else if (isDown && focused >= 0 && /^Arrow(Left|Right)$/.test(code)) {
        this.keys[focused + (code === "ArrowLeft" ? -1 : 1)]?.focus();
      }
    });
  }

  /** Puts a finger on the key at this place, or with -1 lifts it. */
  private move(finger: string | number, place: number): void {
    const [old, key] = [this.fingers.get(finger), place < 0 ? undefined : this.lowest + place];
    if (old === key) return;
    this.fingers.delete(finger);
    const isHeld = (which: number): boolean => [...this.fingers.values()].includes(which);
    if (old !== undefined && !isHeld(old)) this.desk.player.order({ key: [old, 0] });
    if (key === undefined) return;
    if (!isHeld(key)) this.desk.player.order({ key: [key, VELOCITY] });
    this.fingers.set(finger, key);
    this.onStrike(this.desk.catalog.notes[key] ?? "");
  }

  private pedal(isDown: boolean): void {
    byId("pedal").ariaPressed = String(isDown);
    this.desk.player.order({ pedal: isDown });
  }

  private shift(semitones: number): void {
    this.lowest = Math.min(Math.max(this.lowest + semitones, 0), 84);
    for (const [place, key] of this.keys.entries()) {
      key.ariaLabel = this.desk.catalog.notes[this.lowest + place] ?? "";
      key.textContent = place % 12 === 0 ? key.ariaLabel : "";
      key.classList.remove("down", "sounds");
    }
  }
}
