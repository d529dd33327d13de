// Making elements. A string always becomes text, and is never read as HTML.

import { current, edit, type Key, onChange, type State } from "./link";

export type Child = Node | string | false | null | undefined;
type Tags = HTMLElementTagNameMap;

/** One of the page's four views. */
export interface View {
  element: HTMLElement;
  /** Is called whenever the state changes while the view is in sight. */
  show(state: State): void;
}

export function el<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return el("button", { type: "button", onclick, className }, label);
}

export function code(text: string): HTMLElement {
  return el("code", {}, text);
}

/** A sentence of the library's, in which what stands between backquotes is code. */
export function sentence(text: string): Child[] {
  return text.split("`").map((part, index) => (index % 2 ? code(part) : part));
}

/** Labels, each with its value. */
export function facts(...rows: ([string, ...Child[]] | false)[]): HTMLElement {
  const items = rows.flatMap((row) =>
    row ? [el("dt", {}, row[0]), el("dd", {}, ...row.slice(1))] : [],
  );
  return el("dl", {}, ...items);
}

export function verdict(isGood: boolean, text: string): HTMLElement {
  return el("span", { className: isGood ? "good" : "bad" }, text);
}

/** A labelled control that is kept equal to one part of the state. A change also sets `others`. */
export function field(
  label: string,
  key: Key,
  control: HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement = el("input"),
  others: Partial<State> = {},
): HTMLLabelElement {
  Object.assign(control, {
    name: key,
    spellcheck: false,
    autocapitalize: "off",
    autocomplete: "off",
  });
  control.oninput = () => edit({ ...others, [key]: control.value });
  control.value = current()[key];
  onChange((state) => {
    if (control.value !== state[key]) control.value = state[key];
  });
  return el("label", {}, el("span", {}, label), control);
}

export function functionField(others: Partial<State> = {}): HTMLLabelElement {
  const names = ["sin", "cos", "tan", "asn", "acs", "atn", "ln", "exp", "sqr", "int"];
  const options = names.map((value) => el("option", { value }, value.toUpperCase()));
  return field("Function", "fn", el("select", {}, ...options), others);
}

/** A function that calls `work` only when one of these parts of the state has changed. */
export function whenChanged(keys: Key[], work: (state: State) => void): (state: State) => void {
  let last: State | undefined;
  return (state) => {
    const isSame = keys.every((key) => last?.[key] === state[key]);
    last = state;
    if (!isSame) work(state);
  };
}
