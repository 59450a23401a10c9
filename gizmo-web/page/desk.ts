// The main thread's copy of the module, which holds the memory. It also has the browser keep that.

import { say } from "./dom";
import { type Bytes, Module } from "./module";
import { decode, encode, type Player } from "./player";
import type { Answer, Catalog, Request, View } from "./protocol";

const KEPT = "gizmo.memory";
const UNREADABLE = "gizmo.unreadable-memory";
const CANT_KEEP = "This browser won't keep the memory. Save it as a file before you close the page";

export class Desk {
  readonly catalog: Catalog;
  private readonly module: Module;
  private readonly watchers: ((view: View) => void)[] = [];
  private isStale = false;

  constructor(
    instance: WebAssembly.Instance,
    readonly player: Player,
  ) {
    this.module = new Module(instance);
    this.catalog = this.ask<Catalog>("catalog") as Catalog;
    player.listen(({ state, notice }) => {
      if (state) this.ask({ device: state });
      if (notice) say(notice, true);
      if (state || notice) this.refresh();
    });
    this.resume();
    addEventListener("storage", ({ key }) => key === KEPT && this.resume());
  }

  /** After an error, which it shows, it gives `undefined`. `file` also goes with any order that results. */
  ask<T = null>(request: Request, file?: Bytes): T | undefined {
    this.module.write(encode(request, file));
    const answer = decode<Answer<T>>(this.module.read(this.module.exports.ask()));
    if ("error" in answer) {
      say(answer.error, true);
      this.refresh();
      return undefined;
    }
    if (answer.orders.length > 0) document.querySelector("#status .error")?.remove();
    for (const order of answer.orders) this.player.order(order, file);
    if (answer.notice) say(answer.notice);
    if (answer.keep) this.keep(KEPT, answer.keep);
    if (answer.hasChanged) this.refresh();
    return answer.value;
  }

  /** Calls `watcher` now, and after each change. */
  watch(watcher: (view: View) => void): void {
    this.watchers.push(watcher);
    this.refresh();
  }

  refresh(): void {
    if (this.isStale) return;
    this.isStale = true;
    queueMicrotask(() => {
      this.isStale = false;
      const view = this.ask<View>("view") as View;
      for (const watcher of this.watchers) watcher(view);
    });
  }

  private resume(): void {
    try {
      const kept = localStorage.getItem(KEPT);
      // The next edit will take its place, and a later version of the page may be able to read it.
      if (kept && this.ask("resume", new TextEncoder().encode(kept)) === undefined)
        this.keep(UNREADABLE, kept);
    } catch {
      say(CANT_KEEP, true);
    }
  }

  private keep(key: string, memory: string): void {
    try {
      localStorage.setItem(key, memory);
    } catch {
      say(CANT_KEEP, true);
    }
  }
}
