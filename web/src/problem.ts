// Errors, shown at their place.

import { el } from "./dom";
import type { Problem } from "./worker";

/** How many characters are shown on each side of a place. */
const REACH = 80;

/** Some `text`, with the part from `start` to `end` marked. An empty part is marked as a gap. */
export function marked(text: string, start: number, end: number): HTMLElement {
  const last = Math.min(end, start + REACH);
  return el(
    "code",
    { className: "marked" },
    start > REACH && "…",
    text.slice(Math.max(0, start - REACH), start),
    el("mark", {}, text.slice(start, last) || "\u00a0"),
    text.slice(last, last + REACH),
    text.length > last + REACH && "…",
  );
}

export function problem({ message, place }: Problem): HTMLElement {
  const pointer = place && marked(place.text, place.start, place.end);
  return el("div", { className: "problem", role: "alert" }, el("p", {}, message), pointer);
}
