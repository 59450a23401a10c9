// A control for each setting, made from its declaration.

import type { Desk } from "./desk";
import { byId, make, offer } from "./dom";
import type { Setting, View } from "./protocol";

/** With more values than this, a list becomes a slider. */
const LONGEST_LIST = 26;
let controls = 0;

export type Control = { element: HTMLElement; show(view: View): void };

export function controlFor({ key, help, values, usual, choices }: Setting, desk: Desk): Control {
  const id = `setting-${controls++}`;
  const attributes = { id, "aria-describedby": `${id}-help` };
  const set = (value: string): void => void desk.ask({ set: [key, value] });
  const reading = make("output", { for: id, "aria-hidden": true });
  let [input, show]: [HTMLInputElement | HTMLSelectElement, (value: string) => void] = [
    make("input", { ...attributes, type: "text", autocapitalize: "off", spellcheck: "false" }),
    (value) => {
      input.value = value;
    },
  ];
  if (choices && choices.length > LONGEST_LIST) {
    input = make("input", { ...attributes, type: "range", max: choices.length - 1 });
    input.addEventListener("input", () => set(choices[Number(input.value)] ?? usual));
    show = (value): void => {
      input.value = String(choices.indexOf(value));
      input.ariaValueText = reading.value = value;
    };
  } else {
    if (choices) {
      input = make("select", attributes);
      offer(input, choices, usual);
    }
    input.addEventListener("change", () => set(input.value));
  }
  const hint = make("small", { id: `${id}-help` }, choices ? help : `${help}. It takes ${values}.`);
  const element = make("div", { class: "setting" }, make("label", { for: id }, key), reading, input, hint);
  let shown: string | undefined;
  return {
    element,
    show({ settings: { [key]: value = usual } }: View): void {
      // What is being typed stays, unless the setting itself has changed.
      if (value !== shown || input !== document.activeElement) show(value);
      shown = value;
      element.classList.toggle("changed", value !== usual);
    },
  };
}

export function familyOf({ key }: Setting): string {
  return key.replace(/\d*\..*/, "");
}

export function showSettings(desk: Desk): void {
  const { apps, settings } = desk.catalog;
  // The options of the whole box come before those of the first application.
  const options = settings.slice(
    0,
    settings.findIndex((it) => apps.includes(familyOf(it))),
  );
  const familyFor = (setting: Setting): string => (options.includes(setting) ? "options" : familyOf(setting));
  const [families, search] = [byId<HTMLSelectElement>("family"), byId<HTMLInputElement>("search")];
  offer(families, [...new Set(settings.map(familyFor))], "options");

  let shown: Control[] = [];
  const list = (): void => {
    const wanted = search.value.trim().toLowerCase();
    const fits = (it: Setting): boolean =>
      wanted ? `${it.key} ${it.help}`.toLowerCase().includes(wanted) : familyFor(it) === families.value;
    shown = settings.filter(fits).map((setting) => controlFor(setting, desk));
    byId("setting-list").replaceChildren(...shown.map((control) => control.element));
    desk.refresh();
  };
  search.addEventListener("input", list);
  families.addEventListener("change", () => {
    search.value = "";
    list();
  });
  list();
  desk.watch((view) => {
    for (const control of shown) control.show(view);
  });
}
