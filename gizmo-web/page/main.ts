// Starts the module on both threads, and puts the page together.

import { Board } from "./board";
import { showChain } from "./chain";
import { Desk } from "./desk";
import { button, byId, make, offer, say } from "./dom";
import { wireFiles } from "./files";
import { Gear } from "./gear";
import { Grids } from "./grids";
import type { Bytes } from "./module";
import { showPanel } from "./panel";
import { Piano } from "./piano";
import { Player } from "./player";
import { Roll } from "./roll";
import { showScenes } from "./scenes";
import { showSettings } from "./settings";

function wireTransport(desk: Desk): void {
  let isPlaying = false;
  const play = (index: number): void => {
    if (desk.ask({ patch: index }) === undefined) return;
    mark(index);
    say(desk.catalog.patches[index]?.[1] ?? "");
  };
  const patches = desk.catalog.patches.map(([name, about], index) =>
    button(name, () => play(index), { title: about, "aria-pressed": false }),
  );
  const mark = (chosen: number): void => {
    for (const [index, patch] of patches.entries()) patch.ariaPressed = String(index === chosen);
  };
  byId("patches").append(...patches);
  byId("play").addEventListener("click", () => {
    mark(-1);
    if (isPlaying) desk.player.order("stop");
    else if (!desk.ask<boolean>("again")) play(0);
  });
  desk.player.listen(({ panel }) => {
    if (!panel || panel.isPlaying === isPlaying) return;
    isPlaying = panel.isPlaying;
    byId("play").textContent = isPlaying ? "Stop" : "Play";
    byId("play").classList.toggle("playing", isPlaying);
  });

  const apps = byId<HTMLSelectElement>("app");
  offer(apps, [["", "none"], ...desk.catalog.apps], "");
  apps.addEventListener("change", () => {
    if (apps.value) desk.ask({ launch: apps.value });
    else desk.player.order("stop");
    mark(-1);
  });
  desk.watch(({ running }) => {
    apps.value = running.app ?? "";
    window.onbeforeunload = running.isUnsaved ? (event): void => event.preventDefault() : null;
  });
  const volume = byId<HTMLInputElement>("volume");
  volume.addEventListener("input", () => desk.player.setVolume((volume.valueAsNumber / 100) ** 2));
}

function wireUndo(desk: Desk): void {
  for (const way of ["undo", "redo"] as const) byId(way).addEventListener("click", () => desk.ask(way));
  addEventListener("keydown", (event) => {
    const isInText = (event.target as Element).matches("input[type=text]");
    if (isInText || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    desk.ask(event.shiftKey ? "redo" : "undo");
  });
  desk.watch(({ canUndo, canRedo }) => {
    byId("undo").ariaDisabled = String(!canUndo);
    byId("redo").ariaDisabled = String(!canRedo);
  });
}

/** Returns what shows a section. */
function makeTabs(): (id: string) => void {
  const sections = [...document.querySelectorAll<HTMLElement>("[role=tabpanel]")];
  const show = (id: string): void => {
    for (const [index, tab] of tabs.entries()) {
      const section = sections[index] as HTMLElement;
      section.hidden = section.id !== id;
      [tab.ariaSelected, tab.tabIndex] = [String(!section.hidden), section.hidden ? -1 : 0];
    }
  };
  const tabs = sections.map(({ id, ariaLabel }) =>
    button(ariaLabel ?? "", () => show(id), { role: "tab", "aria-controls": id }),
  );
  const list = make("div", { role: "tablist", "aria-label": "Editor" }, ...tabs);
  list.addEventListener("keydown", ({ key, target }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = step && tabs.at((tabs.indexOf(target as HTMLButtonElement) + step) % tabs.length);
    if (!next) return;
    next.focus();
    next.click();
  });
  byId("editor").prepend(list);
  show("settings");
  return show;
}

async function unpack(base64: string): Promise<Bytes> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

async function start(): Promise<void> {
  const module = await unpack(byId("module").textContent ?? "");
  const [{ instance }, player] = await Promise.all([WebAssembly.instantiate(module), Player.start(module)]);
  const [desk, showTab] = [new Desk(instance, player), makeTabs()];
  wireTransport(desk);
  wireUndo(desk);
  showPanel(player);
  showSettings(desk);
  showChain(desk);
  showScenes(desk);
  wireFiles(desk, () => showTab("files"));
  new Roll(player);
  new Board(desk, new Gear(player));
  new Grids(desk, byId("arpeggios"), "arpeggio");
  const { brush } = new Grids(desk, byId("slots"), "slot");
  new Piano(desk).onStrike = (name): void => {
    brush.value = name;
  };
  player.listen(() => {
    byId<HTMLButtonElement>("play").disabled = false;
  });
}

start().catch((error: Error) => say(`This browser can't run Gizmo: ${error.message}`, true));
