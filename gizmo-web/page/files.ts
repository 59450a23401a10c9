// Opening and saving files, and what to do with a song.

import type { Desk } from "./desk";
import { byId, download, offer, say } from "./dom";
import type { Bytes } from "./module";

/** More than the desk takes, which then says so. */
const MOST_READ = 3 << 20;

export function wireFiles(desk: Desk, showTab: () => void): void {
  const [chooser, parts] = [byId<HTMLInputElement>("file"), byId<HTMLSelectElement>("part")];
  const [slots, kinds] = [byId<HTMLSelectElement>("to-slot"), byId<HTMLSelectElement>("as-kind")];
  let song: Bytes | undefined;

  const open = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    const buffer = await file
      .slice(0, MOST_READ)
      .arrayBuffer()
      .catch(() => null);
    if (!buffer) return say(`${file.name}: it can't be read`, true);
    const bytes = new Uint8Array(buffer);
    const names = desk.ask<string[] | null>({ open: file.name }, bytes);
    if (!names) return;
    song = bytes;
    offer(
      parts,
      names.map((name, index) => [`${index}`, name]),
      "0",
    );
    byId("song-name").textContent = file.name;
    byId("song").hidden = false;
    for (const id of ["part-choice", "putting"]) byId(id).hidden = names.length === 0;
    showTab();
  };
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => open(chooser.files?.[0]).finally(() => chooser.form?.reset()));
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const [file, second] = event.dataTransfer?.files ?? [];
    if (second) say("Drop one file at a time", true);
    else void open(file);
  });

  for (const ending of ["toml", "bin"]) {
    const save = (): void =>
      download(`gizmo.${ending}`, desk.ask<number[]>({ save: ending === "toml" }) ?? []);
    byId(`save-${ending}`).addEventListener("click", save);
  }
  byId("audition").addEventListener("click", () =>
    desk.ask({ audition: parts.value ? Number(parts.value) : null }, song),
  );
  byId("put").addEventListener("click", () =>
    desk.ask({ put: [Number(parts.value), Number(slots.value), kinds.value || null] }),
  );
  offer(kinds, [["", "whatever suits"], ...desk.catalog.kinds], "");
  desk.watch(({ records }) => {
    const all = records.filter(({ place }) => "slot" in place);
    const empty = all.findIndex(({ summary }) => summary === null);
    const names = all.map(({ name, summary }, slot): [string, string] => [
      `${slot}`,
      summary ? `${name}, in place of its ${summary}` : `${name}, which is empty`,
    ]);
    if (names.some(([, name], slot) => slots.options[slot]?.text !== name)) offer(slots, names, `${empty}`);
  });
}
