// The box itself: its display, its buttons and its pots.

import { byId, make, whileHeld, whileKeyHeld } from "./dom";
import type { Player } from "./player";
import type { PanelReport } from "./protocol";

const DOTS = 16 * 8;
const BUTTON_KEYS = ["Digit1", "Digit2", "Digit3"];
/** How many of a pot's positions a pixel of dragging is. */
const GEARING = 4;

export function showPanel(player: Player): void {
  const dots = Array.from({ length: DOTS }, () => make("i"));
  byId("display").append(...dots);
  player.listen(({ panel }) => panel && draw(panel, dots));

  const buttons = [...document.querySelectorAll<HTMLElement>(".cap")];
  for (const [index, element] of buttons.entries()) {
    whileHeld(element, (isDown) => player.order({ button: [index, isDown] }));
  }
  whileKeyHeld((code, isDown) => {
    const index = BUTTON_KEYS.indexOf(code);
    buttons[index]?.classList.toggle("down", isDown);
    if (index >= 0) player.order({ button: [index, isDown] });
  });
  for (const [index, pot] of [...document.querySelectorAll<HTMLElement>(".pot")].entries()) {
    wirePot(pot, (position) => player.order({ pot: [index, position] }));
  }
}

function draw({ dots, caption, leds }: PanelReport, elements: HTMLElement[]): void {
  for (const [index, element] of elements.entries()) {
    const look = ["", "blinks", "lit"][dots[index] ?? 0] ?? "";
    if (element.className !== look) element.className = look;
  }
  if (byId("caption").textContent !== caption) byId("caption").textContent = caption;
  byId("led-in").classList.toggle("lit", leds[0]);
  byId("led-out").classList.toggle("lit", leds[1]);
}

/** The slider in it is for the keyboard and for screen readers. */
function wirePot(pot: HTMLElement, turn: (position: number) => void): void {
  const slider = pot.querySelector("input") as HTMLInputElement;
  const follow = (): void => {
    pot.style.setProperty("--turn", String(slider.valueAsNumber / Number(slider.max)));
    turn(slider.valueAsNumber);
  };
  slider.addEventListener("input", follow);
  let anchor = 0;
  pot.addEventListener("pointerdown", (event) => {
    pot.setPointerCapture(event.pointerId);
    anchor = slider.valueAsNumber - GEARING * (event.clientX - event.clientY);
  });
  pot.addEventListener("pointermove", (event) => {
    if (!pot.hasPointerCapture(event.pointerId)) return;
    slider.valueAsNumber = anchor + GEARING * (event.clientX - event.clientY);
    follow();
  });
}
