// The effects chain, as a card for each stage.

import type { Desk } from "./desk";
import { button, byId, make, offer, redraw } from "./dom";
import { type Control, controlFor, familyOf } from "./settings";

export function showChain(desk: Desk): void {
  const adder = byId<HTMLSelectElement>("new-stage");
  offer(adder, desk.catalog.stages, "echo");
  let [chain, controls]: [string[] | null, Control[]] = [null, []];
  byId("add-stage").addEventListener("click", () => desk.ask({ chain: [...(chain ?? []), adder.value] }));
  byId("run-chain").addEventListener("click", () => desk.ask({ launch: "effects" }));

  desk.watch((view) => {
    if (view.chain.join() !== chain?.join()) {
      [chain, controls] = [view.chain, []];
      const cards = chain.map((_, place, all) => card(desk, all, place, controls));
      const empty = make("p", { class: "hint" }, "The chain is empty, so notes pass unchanged.");
      redraw(byId("stages"), cards.length > 0 ? make("ol", { class: "stages" }, ...cards) : empty);
    }
    for (const control of controls) control.show(view);
    byId<HTMLButtonElement>("add-stage").disabled = view.chain.length >= desk.catalog.mostStages;
    byId("run-chain").hidden = view.running.app === "effects";
  });
}

/** Adds its controls to `controls`. */
function card(desk: Desk, chain: string[], place: number, controls: Control[]): HTMLElement {
  const name = chain[place] ?? "";
  const move = (from: number, to: number): void =>
    void desk.ask({ chain: chain.toSpliced(from, 1).toSpliced(to, 0, chain[from] ?? "") });
  const mover = (sign: string, way: string, to: number): HTMLElement =>
    button(sign, () => move(place, to), { "aria-label": `Move ${name} ${way}`, disabled: !(to in chain) });
  const remove = (): void => void desk.ask({ chain: chain.toSpliced(place, 1) });
  const heading = make(
    "header",
    { draggable: "true" },
    make("h3", {}, name),
    mover("←", "earlier", place - 1),
    mover("→", "later", place + 1),
    button("×", remove, { "aria-label": `Remove ${name}` }),
  );
  // The drum sequencer has the same name as the effect that doubles a drum track, which has no settings.
  const settings = desk.catalog.settings.filter((it) => familyOf(it) === name && name !== "drums");
  const own = settings.map((setting) => controlFor(setting, desk));
  controls.push(...own);

  const element = make("li", {}, heading, ...own.map((control) => control.element));
  heading.addEventListener("dragstart", ({ dataTransfer }) =>
    dataTransfer?.setData("text/x-stage", `${place}`),
  );
  element.addEventListener("drop", ({ dataTransfer }) => {
    if (dataTransfer?.types.includes("text/x-stage"))
      move(Number(dataTransfer.getData("text/x-stage")), place);
  });
  return element;
}
