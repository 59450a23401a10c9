// The scenes, each with what it holds.

import type { Desk } from "./desk";
import { button, byId, make, redraw } from "./dom";

export function showScenes(desk: Desk): void {
  let drawn = "";
  desk.watch(({ scenes }) => {
    if (drawn === JSON.stringify(scenes)) return;
    drawn = JSON.stringify(scenes);
    const rows = scenes.map((words, number) => {
      const action = (verb: string, act: () => void, needsOne: boolean): HTMLElement =>
        button(verb, act, { "aria-label": `${verb} scene ${number}`, disabled: needsOne && words === null });
      return make(
        "li",
        {},
        make("b", {}, `${number}`),
        make("span", { class: words === null && "hint" }, words ?? "empty"),
        action("Recall", () => desk.player.order({ recall: number }), true),
        action("Save", () => desk.ask({ saveScene: number }), false),
        action("Delete", () => desk.ask({ deleteScene: number }), true),
      );
    });
    redraw(byId("scene-list"), make("ul", { class: "scenes" }, ...rows));
  });
}
