// Ask: what an expression prints, and where its error starts.

import type { Explanation, Value } from "spectrum-sin";
import { Bits, isBytes } from "../bits";
import {
  button,
  type Child,
  code,
  el,
  facts,
  field,
  fill,
  sentence,
  type View,
  verdict,
  whenChanged,
} from "../dom";
import { Engine } from "../engine";
import { decimal, duration, shown, ulps } from "../format";
import { current, edit, go } from "../link";
import { marked, problem } from "../problem";
import { hasVariable } from "../variable";

const FAMOUS = [
  "SIN .5",
  "1/2-.5",
  "1/2=.5",
  "INT -65536",
  "-65535-1",
  "SIN -411775",
  "SQR 25-5",
  "(-3)^2",
];

export function ask(): View {
  const answers = el("div", { className: "answers", ariaLive: "polite" });
  const variable = field("where x is", "x");
  const xBits = new Bits("The five bytes of x. Click a bit to flip it.", (x) => edit({ x }));
  const resultBits = new Bits(
    "The five bytes of the answer. Click a bit to flip it.",
    (x, place) => {
      go({ expr: "x", x });
      xBits.focus(place);
    },
  );
  const watchIt = el("button", { type: "button", hidden: true }, "Watch the ROM work it out");

  const engine = new Engine("ask", {
    take({ x, items, call }, { expr }) {
      fill(answers, ...items.map((item) => answer(item, expr)));
      const isOwnBytes = items.length === 1 && expr.trim().toLowerCase() !== "x";
      resultBits.show((isOwnBytes && items[0]?.rom.bytes) || "");
      xBits.show(x);
      watchIt.hidden = !call;
      watchIt.onclick = () => go({ ...call, view: "watch", step: "0" });
    },
    fail(found) {
      const isBlank = current().expr.trim() === "";
      fill(
        answers,
        isBlank
          ? el("p", { className: "quiet" }, "Type an expression, as you would after PRINT.")
          : problem(found),
      );
      resultBits.show("");
      if (!isBytes(current().x)) xBits.show("");
      watchIt.hidden = true;
    },
  });

  const show = whenChanged(["expr", "x", "rom", "page"], (state) => {
    variable.hidden = !hasVariable(state.expr);
    // Bytes that no Spectrum makes are still drawn, so that the bit can be flipped back.
    if (variable.hidden || isBytes(state.x)) xBits.show(variable.hidden ? "" : state.x);
    engine.request(state);
  });

  const famous = FAMOUS.map((expr) => button(expr, () => go({ expr }), "chip"));
  const element = el(
    "div",
    {},
    el("div", { className: "controls question" }, field("PRINT", "expr"), variable),
    el("p", { className: "chips" }, el("span", {}, "Try"), ...famous),
    answers,
    xBits.element,
    resultBits.element,
    watchIt,
  );
  return { element, show };
}

function answer(item: Explanation, text: string): HTMLElement {
  const { rom, native, printed, exact, errorUlp, origin } = item;
  const isSame = rom.bytes === native.bytes;
  const judgement = item.agree
    ? "agrees with the ROM"
    : isSame
      ? `differs: it prints ${item.nativePrinted}`
      : "differs from the ROM";
  const hasError = errorUlp !== null && (origin !== null || !isSame);
  return el(
    "article",
    {},
    el("output", { className: "screen" }, printed ?? rom.message ?? "This ROM's PRINT fails"),
    origin &&
      el(
        "div",
        { className: "origin" },
        marked(text, origin.start, origin.end),
        el("p", {}, ...sentence(origin.text)),
      ),
    facts(
      ["ROM", ...side(rom)],
      ["Model", ...side(native), " ", verdict(item.agree, judgement)],
      exact !== null && ["True value", code(decimal(exact, 15))],
      hasError && [
        "Error",
        code(ulps(errorUlp)),
        " ",
        el(
          "span",
          { className: "quiet" },
          "An ulp is a unit in the last place. The best possible is within a half.",
        ),
      ],
      exact === 0 && Boolean(rom.value) && ["Error", "all of it, since the true value is 0"],
      isSame && !origin && exact !== null && rom.value !== null && ["Error", "none"],
      ["Time", duration(item.tstates)],
    ),
  );
}

function side(value: Value): Child[] {
  return [el("code", { className: "bytes" }, value.bytes), " ", code(shown(value, 15))];
}
