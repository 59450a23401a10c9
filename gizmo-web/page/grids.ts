// The editor of the slots, or of the arpeggios: a list of them, and the grid of one.

import type { Desk } from "./desk";
import { button, download, make, offer, redraw } from "./dom";
import type { Field, Grid, Line, Request, Row, Stored } from "./protocol";

const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export class Grids {
  /** What a click puts into a sequence. */
  readonly brush = make("input", { type: "text", value: "C4", size: 7, "data-id": "brush" });
  private chosen = 0;
  private group = 0;
  private track = 0;
  /** The one cell that Tab stops at. */
  private cursor: [row: number, step: number] = [0, 0];
  private drawn = "";

  constructor(
    private readonly desk: Desk,
    private readonly parent: HTMLElement,
    private readonly family: "slot" | "arpeggio",
  ) {
    desk.watch(({ records }) => this.draw(records.filter(({ place }) => family in place)));
  }

  private draw(records: Stored[]): void {
    const record = records[this.chosen] as Stored;
    const grid = this.desk.ask<Grid | null>({ grid: [record.place, this.group, this.track] });
    const picture = JSON.stringify([this.chosen, records, grid]);
    if (picture === this.drawn) return;
    this.drawn = picture;
    const tabs = records.map(({ name, kind, summary }, index) => {
      const tab = button(`${index}`, () => this.choose(index, 0, 0), {
        "aria-label": name,
        "aria-pressed": index === this.chosen,
      });
      tab.append(
        make(
          "small",
          {},
          this.family === "arpeggio" && kind && summary ? "used" : (summary && (kind ?? summary)) || "empty",
        ),
      );
      return tab;
    });
    const heading = make("h3", {}, `${record.name}: ${record.summary ?? "empty"}`);
    redraw(
      this.parent,
      make("div", { class: "places" }, ...tabs),
      make("div", { class: "bar" }, heading, ...this.actions(record)),
      ...(grid ? this.editor(record, grid) : []),
    );
  }

  private choose(chosen: number, group: number, track: number): void {
    [this.chosen, this.group, this.track] = [chosen, group, track];
    this.desk.refresh();
  }

  private actions({ place, kind, summary }: Stored): HTMLElement[] {
    const { desk, chosen, family } = this;
    if (summary === null) {
      const kinds = family === "slot" ? desk.catalog.kinds.filter((it) => it !== "recording") : [];
      return kinds.map((it) => button(`New ${it}`, () => desk.ask({ create: [place, it] })));
    }
    const save = (): void => {
      const bytes = desk.ask<number[]>({ export: chosen });
      if (bytes) download(`slot-${chosen}.mid`, bytes);
    };
    return [
      ...(kind ? [button("Play it", () => desk.ask({ hear: place }), { class: "primary" })] : []),
      ...(kind && family === "slot" ? [button("Save as MIDI", save)] : []),
      button("Erase", () => desk.ask({ erase: place })),
    ];
  }

  private editor(record: Stored, { kind, whole, group, track, rows, length }: Grid): HTMLElement[] {
    const values = (legend: string, fields: Field[], line: Line | null, lineName: string): HTMLElement => {
      const controls = fields.map((field) => this.field(record, field, legend));
      return make(
        "fieldset",
        {},
        make("legend", {}, legend),
        ...controls,
        line && this.line(record, line, lineName),
      );
    };
    const groups = Array.from({ length: group?.count ?? 0 }, (_, index) =>
      button(`${index + 1}`, () => this.choose(this.chosen, index, this.track), {
        "aria-label": `Group ${index + 1}`,
        "aria-pressed": index === group?.index,
      }),
    );
    const tools = make("div", { class: "bar" });
    if (group) tools.append(make("span", { class: "hint" }, "Group"), ...groups);
    if (kind === "sequence") {
      const tie = button("Tie", () => Object.assign(this.brush, { value: "~" }));
      const hint = make("span", { class: "hint" }, "Play a key to pick it up, or type C4:80 for a velocity.");
      tools.append(make("label", {}, "Paint with ", this.brush), tie, hint);
    }
    return [
      tools,
      ...(rows.length > 0 ? [this.table(record, kind, rows, length ?? 0, track?.index)] : []),
      ...(track ? [values(`Track ${track.index + 1}`, track.fields, track.line, "steps")] : []),
      ...(group ? [values(`Group ${group.index + 1}`, group.fields, null, "")] : []),
      values(kind, whole.fields, whole.line, group ? "chain" : "steps"),
    ];
  }

  private table({ place }: Stored, kind: string, rows: Row[], length: number, track?: number): HTMLElement {
    const [cursorRow, cursorStep] =
      rows[this.cursor[0]]?.cells[this.cursor[1]] === undefined ? [0, 0] : this.cursor;
    const lines = rows.map(({ at, label, isMuted, paints, cells }, row) => {
      const choose = (): void => this.choose(this.chosen, this.group, row);
      const steps = cells.map((word, step) => {
        const paint = (): void => {
          this.cursor = [row, step];
          choose();
          this.desk.ask({ paint: [place, at, step, paints ?? this.brush.value] });
        };
        return button(paints ? "" : word.replace(/:.*/, ""), paint, {
          "data-id": `${row},${step}`,
          "aria-label": `${label}, step ${step + 1}${word && !paints ? `: ${word}` : ""}`,
          "aria-pressed": word !== "",
          class: `cell${step >= length ? " beyond" : ""}${word === "~" ? " tie" : ""}`,
          tabindex: row === cursorRow && step === cursorStep ? 0 : -1,
        });
      });
      const name =
        track === undefined
          ? make("span", { class: "name" }, label)
          : button(label, choose, {
              class: "name",
              "aria-label": `Track ${label}`,
              "aria-pressed": row === track,
            });
      return make("div", { class: `row${isMuted ? " muted" : ""}` }, name, ...steps);
    });
    const table = make(
      "div",
      { class: `grid scrolls ${kind}`, role: "group", "aria-label": "Steps" },
      ...lines,
    );
    table.addEventListener("keydown", (event) => {
      const [move, [row, step]] = [
        MOVES[event.key],
        `${(event.target as HTMLElement).dataset.id}`.split(","),
      ];
      if (!move) return;
      event.preventDefault();
      table
        .querySelector<HTMLElement>(`[data-id="${Number(row) + move[0]},${Number(step) + move[1]}"]`)
        ?.focus();
    });
    return make("div", { class: "well" }, table);
  }

  private field(
    { place }: Stored,
    { at, name, value, choices, isFixed }: Field,
    legend: string,
  ): HTMLElement {
    const attributes = { "data-id": `${legend} ${name}`, disabled: isFixed };
    const input = choices
      ? make("select", attributes)
      : make("input", { ...attributes, type: "text", size: 6, value });
    if (choices)
      offer(input as HTMLSelectElement, choices.includes(value) ? choices : [value, ...choices], value);
    this.onChange(input, () => ({ field: [place, at, name, input.value] }));
    return make("label", {}, make("span", {}, name), input);
  }

  private line({ place }: Stored, { at, text }: Line, name: string): HTMLElement {
    const input = make("input", { type: "text", value: text, spellcheck: "false", "data-id": `line ${at}` });
    this.onChange(input, () => ({ line: [place, at, input.value] }));
    return make("label", { class: "line" }, make("span", {}, name), input);
  }

  /** What is refused stays, marked, so that it can be mended. */
  private onChange(input: HTMLElement, request: () => Request): void {
    input.addEventListener("change", () => {
      input.ariaInvalid = String(this.desk.ask(request()) === undefined);
    });
  }
}
