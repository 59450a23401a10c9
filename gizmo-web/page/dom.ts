// Makes elements. Words only ever become text nodes or attributes, so no name can be taken for markup.

type Child = Node | string | null | false;
type Attributes = Record<string, string | number | boolean>;

export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false || name.startsWith("aria-")) element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

export function button(label: string, act: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = make(
    "button",
    { type: "button", "data-id": attributes["aria-label"] ?? label, ...attributes },
    label,
  );
  element.addEventListener("click", act);
  return element;
}

/** A choice is its value, or that and its label. */
export function offer(list: HTMLSelectElement, choices: (string | [string, string])[], value: string): void {
  const options = choices.map((it) =>
    typeof it === "string" ? new Option(it, it) : new Option(it[1], it[0]),
  );
  list.replaceChildren(...options);
  list.value = options.some((option) => option.value === value) ? value : (options[0]?.value ?? "");
}

/** Replaces an element's children, and keeps the focus and the scrolling of those with the same `data-id`. */
export function redraw(parent: HTMLElement, ...children: Child[]): void {
  const marked = (): HTMLElement[] => [...parent.querySelectorAll<HTMLElement>("[data-id]")];
  const focused = marked().find((element) => element === document.activeElement)?.dataset.id;
  const scrolled = parent.querySelector(".scrolls")?.scrollLeft ?? 0;
  parent.replaceChildren(make("div", {}, ...children));
  parent.querySelector(".scrolls")?.scrollTo({ left: scrolled });
  if (focused === undefined) return;
  const heir = marked().find((element) => element.dataset.id === focused && !element.matches(":disabled"));
  (heir ?? marked().find((element) => !element.matches(":disabled")))?.focus({ preventScroll: true });
}

export function say(sentence: string, isError = false): void {
  const words = /[.!?]$/.test(sentence) ? sentence : `${sentence}.`;
  byId("status").replaceChildren(make("p", { class: isError ? "error" : "news" }, words));
}

export function download(name: string, bytes: number[]): void {
  const address = URL.createObjectURL(new Blob([new Uint8Array(bytes)]));
  make("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Whether a key belongs to the control that has the focus. */
export function isTyping({ target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return ctrlKey || metaKey || altKey || (target as Element).matches("input[type=text], dialog *");
}

/** Calls `act` as a pointer, Space or Enter goes down on an element, and as it comes up. */
export function whileHeld(element: HTMLElement, act: (isDown: boolean) => void): void {
  const set = (isDown: boolean): void => {
    if (element.classList.contains("down") !== isDown) act(element.classList.toggle("down", isDown));
  };
  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    set(true);
  });
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  for (const end of ["lostpointercapture", "blur"]) element.addEventListener(end, () => set(false));
  for (const type of ["keydown", "keyup"] as const) {
    element.addEventListener(type, ({ key }) => (key === " " || key === "Enter") && set(type === "keydown"));
  }
}

/** Calls `act` as a key of the computer goes down, and as it comes up or the page loses the keyboard. */
export function whileKeyHeld(act: (code: string, isDown: boolean) => void): void {
  const down = new Set<string>();
  const lift = (code: string): void => void (down.delete(code) && act(code, false));
  addEventListener("keydown", (event) => {
    if (isTyping(event)) return;
    // A list would jump to the choice that begins with the letter.
    if (event.target instanceof HTMLSelectElement && /^(Key|Digit)/.test(event.code)) event.preventDefault();
    if (down.has(event.code)) return;
    down.add(event.code);
    act(event.code, true);
  });
  addEventListener("keyup", ({ code }) => lift(code));
  addEventListener("blur", () => [...down].forEach(lift));
}
