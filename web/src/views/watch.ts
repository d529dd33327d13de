// Watch: the calculator working out a function, one literal at a time.

import type { Stage, Step, Trace, Value } from "spectrum-sin";
import {
  button,
  code,
  el,
  field,
  fill,
  functionField,
  type View,
  verdict,
  whenChanged,
} from "../dom";
import { Engine } from "../engine";
import { duration, shown } from "../format";
import { current, edit, go } from "../link";
import { problem } from "../problem";
import { type Caption, caption, meaning, partOf, planOf } from "./stages";

/** A stage, with the moments at which it starts and ends. A moment is a step, or the very end. */
interface Chapter extends Caption {
  stage: Stage;
  /** Which of the function's polynomials it belongs to, if there are several. */
  part: string | undefined;
  first: number;
  last: number;
}

export function watch(): View {
  const [plan, trouble] = [el("p"), el("div")];
  const list = el("ol", { className: "stages" });
  const [story, literals] = [
    el("div", { ariaLive: "polite" }),
    el("ol", { className: "literals" }),
  ];
  const stack = el("ol", { className: "stack", ariaLive: "polite" });
  const slider = el("input", { type: "range", min: "0", ariaLabel: "Step" });
  let trace: Trace | undefined;
  let chapters: Chapter[] = [];

  const moment = () =>
    Math.max(0, Math.min(Math.trunc(+current().step) || 0, trace?.steps.length ?? 0));
  const moveTo = (step: number) =>
    edit({ step: String(Math.max(0, Math.min(step, trace?.steps.length ?? 0))) });
  const nextStage = () => moveTo(chapters.find(({ last }) => last > moment())?.last ?? moment());
  slider.oninput = () => moveTo(slider.valueAsNumber);

  const body = el(
    "div",
    { className: "walk", hidden: true },
    el(
      "div",
      {},
      el(
        "div",
        { className: "controls" },
        button("◀ Back", () => moveTo(moment() - 1)),
        button("Step ▶", () => moveTo(moment() + 1), "primary"),
        button("Next stage ▶▶", nextStage),
        slider,
      ),
      story,
      el(
        "div",
        { className: "machine" },
        el("section", {}, el("h3", {}, "The stack, with its top first"), stack),
        el("section", {}, el("h3", {}, "The literals of this stage"), literals),
      ),
    ),
    el("section", {}, el("h3", {}, "The stages"), list),
  );

  function draw(): void {
    const now = moment();
    const chapter = chapters.find(({ last }) => last >= now);
    if (!trace || !chapter) return;
    Object.assign(slider, { max: trace.steps.length, value: now });
    list.querySelectorAll("button").forEach((each, index) => {
      each.ariaCurrent = chapters[index] === chapter ? "step" : null;
    });
    fill(story, ...told(chapter, trace));
    const own = trace.steps.slice(chapter.first, chapter.last + 1);
    fill(
      literals,
      ...own.map((step, offset) => {
        const index = chapter.first + offset;
        return literal(step, index === now, index === trace?.firstWrong, () => moveTo(index));
      }),
    );
    const row = literals.querySelector<HTMLElement>("[aria-current]");
    if (row) literals.scrollTop = row.offsetTop - literals.clientHeight / 2;
    if (literals.parentElement) literals.parentElement.hidden = own.length === 0;
    fill(stack, ...stackAt(trace, now));
  }

  const engine = new Engine("watch", {
    take(result, { fn }) {
      [trace, chapters] = [result, chaptersOf(result, fn)];
      const entry = ({ title, symbol, stage, part, last }: Chapter) =>
        el(
          "li",
          {},
          part && stage.name === "reduce" && el("h3", {}, part),
          el(
            "button",
            { type: "button", onclick: () => moveTo(last) },
            el("span", { className: stage.agree ? "" : "bad" }, title),
            code(`${symbol === "result" ? "" : `${symbol} = `}${shown(stage.rom, 10)}`),
          ),
        );
      fill(list, ...chapters.map(entry));
      fill(trouble);
      body.hidden = false;
      draw();
    },
    fail(found) {
      [trace, body.hidden] = [undefined, true];
      fill(trouble, problem(found));
    },
  });
  const request = whenChanged(["fn", "x", "rom", "page"], (state) => {
    plan.textContent = planOf(state.fn);
    engine.request(state);
  });

  const controls = el(
    "div",
    { className: "controls" },
    functionField({ step: "0" }),
    field("of x, such as 0.5 or 30deg", "x"),
  );
  return {
    element: el("div", {}, controls, plan, trouble, body),
    show(state) {
      request(state);
      draw();
    },
  };
}

function chaptersOf({ stages, steps }: Trace, fn: string): Chapter[] {
  return stages.map((stage, index) => {
    const first = (stages[index - 1]?.after ?? -1) + 1;
    const last = stage.name === "result" ? steps.length : stage.after;
    const reductions = stages.slice(0, index + 1).filter(({ name }) => name === "reduce").length;
    const part = stage.series ? partOf(fn, reductions - 1, stages) : undefined;
    return { stage, part, first, last, ...caption(stage, steps.slice(first, last + 1)) };
  });
}

function told({ title, symbol, text, stage, part }: Chapter, trace: Trace): HTMLElement[] {
  const judgement = stage.agree
    ? "The model agrees."
    : `The model differs, and has ${stage.native.bytes}.`;
  const ending = el(
    "p",
    {},
    "This stage ends with ",
    code(`${symbol} = ${shown(stage.rom)}`),
    ". ",
    verdict(stage.agree, judgement),
  );
  if (stage.name !== "result")
    return [el("h2", {}, part ? `${title}, for ${part}` : title), el("p", {}, text), ending];
  const compare = () => go({ view: "ask", expr: `${current().fn.toUpperCase()} x` });
  const isStopped = stage.rom.value === null;
  return [
    el("h2", {}, title),
    el(
      "p",
      {},
      isStopped
        ? "The calculation cannot go on, and stops here."
        : trace.stages.length > 1
          ? text
          : "The answer is left on top of the stack.",
    ),
    ending,
    el(
      "p",
      {},
      `It took ${duration(trace.tstates)}. `,
      button("Compare it with the true value", compare),
    ),
  ];
}

function literal(step: Step, isNow: boolean, isWrong: boolean, onclick: () => void): HTMLElement {
  const row = el(
    "li",
    { onclick, ariaCurrent: isNow ? "step" : null },
    code(step.name),
    " ",
    meaning(step),
    isWrong && verdict(false, " The first wrong operation."),
  );
  row.style.paddingLeft = `${Math.min(step.depth, 4) * 0.6 + 0.5}rem`;
  return row;
}

/** A literal that has others inside it is shown as it starts, and any other as it ends. */
function stackAt({ steps }: Trace, now: number): HTMLElement[] {
  const step = steps[now] ?? steps[0];
  const values = step && now < steps.length && step.last > now ? step.before : step?.stack;
  if (!values?.length) {
    return [
      el(
        "li",
        { className: "quiet" },
        values ? "It is empty." : "The calculation stops, and leaves nothing.",
      ),
    ];
  }
  const cell = (value: Value, place: number) => {
    const className = value.bytes === step?.before[place]?.bytes ? "" : "new";
    return el(
      "li",
      { className },
      code(shown(value)),
      el("code", { className: "quiet" }, value.bytes),
    );
  };
  return values.map(cell).reverse();
}
