// The line that says which ROM is in use, and lets another be chosen.

import { button, type Child, el, field, fill, whenChanged } from "./dom";
import { Engine } from "./engine";
import { chooser, openRom } from "./files";
import { go, type State } from "./link";
import { problem } from "./problem";

export function romLine(element: HTMLElement): (state: State) => void {
  const [status, open] = [el("div", { role: "status" }), chooser("Use another ROM…", openRom)];
  const forget = button("Go back to the published ROM", () => go({ rom: "", page: "" }));
  const numbers = ["", "0", "1", "2", "3"].map((value) =>
    el("option", { value }, value || "find it"),
  );
  const page = field("16K page", "page", el("select", {}, ...numbers));
  const say = (...children: Child[]) => fill(status, ...children);
  fill(element, status, page, forget, open);

  const engine = new Engine("rom", {
    take: ({ name, sha256 }) =>
      say(
        "Your ROM is in use: ",
        el("b", {}, name ?? "an unknown image"),
        ` (SHA-256 ${sha256.slice(0, 8)}…)`,
      ),
    fail: (found) => say(problem(found)),
  });
  return whenChanged(["rom", "page"], (state) => {
    forget.hidden = !state.rom && !state.page;
    // In base 64, this is longer than one page of 16K.
    page.hidden = state.rom.length < 22_000;
    element.classList.toggle("own", !forget.hidden);
    engine.stop();
    say(forget.hidden ? "The published 48K ROM is in use." : "Reading the ROM…");
    if (!forget.hidden) engine.request(state);
  });
}
