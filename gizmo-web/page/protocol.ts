// What the page and the WebAssembly module say to each other. The Rust types in ../src explain each part.

export type Place = { arpeggio: number } | { slot: number };
export type At = [group: number | null, track: number | null];
type Running = { app: string | null; slot: number | null; isUnsaved: boolean };
/** These go between the desk and the player unread. */
type Opaque = { readonly opaque?: never };

export type Order =
  | { key: [key: number, velocity: number] }
  | { pedal: boolean }
  | { midi: number[] }
  | { button: [index: number, isDown: boolean] }
  | { pot: [index: number, position: number] }
  | { recall: number }
  | "unplug"
  | "stop"
  | Opaque;

export type NoteEvent = { time: number; key: number; channel: number; isOn: boolean; isInput: boolean };
export type PanelReport = { dots: number[]; caption: string; leds: boolean[]; isPlaying: boolean };

export type Report = {
  time: number;
  output: [time: number, bytes: number[]][];
  endings: number[];
  notes: NoteEvent[];
  panel: PanelReport | null;
  state: Opaque | null;
  notice: string | null;
};

export type Request =
  | "catalog"
  | "view"
  | "resume"
  | "again"
  | "undo"
  | "redo"
  | { grid: [Place, group: number, track: number] }
  | { device: Opaque }
  | { set: [key: string, value: string] }
  | { chain: string[] }
  | { launch: string }
  | { patch: number }
  | { create: [Place, kind: string] }
  | { erase: Place }
  | { hear: Place }
  | { field: [Place, At, name: string, value: string] }
  | { line: [Place, At, line: string] }
  | { paint: [Place, At, step: number, word: string] }
  | { saveScene: number }
  | { deleteScene: number }
  | { open: string }
  | { save: boolean }
  | { export: number }
  | { audition: number | null }
  | { put: [part: number, slot: number, kind: string | null] }
  | { backup: boolean }
  | { restore: [hasReset: boolean, agreed: string[] | null] }
  | { pump: number };

export type Answer<T> =
  | { error: string }
  | { value: T; orders: Order[]; notice: string | null; keep: string | null; hasChanged: boolean };

export type Setting = { key: string; help: string; values: string; usual: string; choices: string[] | null };

export type Catalog = {
  apps: string[];
  settings: Setting[];
  stages: string[];
  mostStages: number;
  patches: [name: string, about: string][];
  kinds: string[];
  notes: string[];
};

export type Stored = { place: Place; name: string; kind: string | null; summary: string | null };

export type View = {
  settings: Record<string, string>;
  chain: string[];
  records: Stored[];
  scenes: (string | null)[];
  running: Running;
  canUndo: boolean;
  canRedo: boolean;
};

export type Field = { at: At; name: string; value: string; choices: string[] | null; isFixed: boolean };
export type Line = { at: At; text: string };
export type Row = { at: At; label: string; isMuted: boolean; paints: string | null; cells: string[] };

export type Grid = {
  kind: string;
  whole: { fields: Field[]; line: Line | null };
  group: { index: number; count: number; fields: Field[] } | null;
  track: { index: number; fields: Field[]; line: Line | null } | null;
  rows: Row[];
  length: number | null;
};

export type Preview = { board: number[]; changes: string[] };

export type Pumped = {
  send: number[][];
  doing: string;
  percent: number | null;
  isOver: boolean;
  preview: Preview | null;
};
