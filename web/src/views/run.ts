// Run: a listing or a tape, with its output, its screen and what its checks found.

import type { Finding, HiddenNumber, Run } from "spectrum-sin";
import {
  button,
  type Child,
  code,
  el,
  facts,
  field,
  fill,
  type View,
  verdict,
  whenChanged,
} from "../dom";
import { Engine } from "../engine";
import { chooser, openProgram } from "../files";
import { counted, duration, grouped, shown, ulps } from "../format";
import { current, fitsInLink, go } from "../link";
import { problem } from "../problem";
import type { Ran } from "../worker";

const EXAMPLES = {
  "A loop that stops short": "10 FOR i=0 TO 1 STEP .1\n20 PRINT i\n30 NEXT i",
  "Squares with no whole root": "10 FOR n=1 TO 12\n20 IF SQR (n*n)<>n THEN PRINT n\n30 NEXT n",
  "A sine curve":
    "10 PLOT 0,88: DRAW 255,0\n20 FOR x=0 TO 255\n30 PLOT INK 1;x,88+80*SIN (x*PI/64)\n40 NEXT x",
};

export function run(): View {
  const listing = field(
    "A listing. You can also drop a tape anywhere on the page.",
    "listing",
    el("textarea", { rows: 7, wrap: "off" }),
  );
  const [file, trouble, tape] = [el("p"), el("div"), el("div")];
  const results = el("div", { className: "results" });
  const canvas = el("canvas", {
    width: 256,
    height: 192,
    role: "img",
    ariaLabel: "The Spectrum's screen",
  });
  const stale = el(
    "p",
    { className: "findings", hidden: true },
    "The program has changed since this run. Press Run to try it.",
  );
  let latest: Run | null = null;
  let started = current();

  function start(): void {
    engine.stop();
    [latest, stop.disabled] = [null, false];
    [started, stale.hidden] = [current(), true];
    fill(trouble);
    fill(tape);
    fill(results, el("p", { role: "status" }, "Starting…"));
    engine.request(current());
  }

  const stop = button("Stop", () => {
    engine.stop();
    stop.disabled = true;
    fill(
      results,
      ...(latest
        ? outcome(latest, "You stopped it", canvas)
        : [el("p", { role: "status" }, "You stopped it before it began.")]),
    );
  });
  const engine = new Engine("run", {
    take(ran, _, isOver) {
      if (!ran.run && ran.tape) fill(tape, ...contents(ran.tape));
      [latest, stop.disabled] = [ran.run, isOver];
      if (ran.run) fill(results, ...outcome(ran.run, isOver ? null : "Running", canvas));
      else if (isOver) fill(results);
    },
    fail(found) {
      stop.disabled = true;
      fill(results);
      fill(trouble, problem(found));
    },
  });

  const runNow = (change: { listing: string } | object) => {
    go({ ...change, tape: "", name: "", program: "" });
    start();
  };
  const examples = Object.entries(EXAMPLES).map(([title, listing]) =>
    button(title, () => runNow({ listing }), "chip"),
  );
  const input = el(
    "details",
    { open: current().input !== "" },
    el("summary", {}, "Answers for INPUT"),
    field("Give one on each line.", "input", el("textarea", { rows: 3 })),
  );
  listing.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) start();
  };
  // Typing does not start a program. Opening one does, and so does going back to one.
  addEventListener("run", start);
  addEventListener("popstate", () => current().view === "run" && start());

  const open = whenChanged(["tape", "program", "rom", "page"], (state) => {
    [listing.hidden, file.hidden] = [state.tape !== "", state.tape === ""];
    const size = fitsInLink(state.tape) ? " " : " It is too large to be kept in the link. ";
    fill(
      file,
      "The file ",
      code(state.name),
      " is open.",
      size,
      button("Close it", () => runNow({})),
    );
    start();
  });
  const controls = el(
    "div",
    { className: "controls" },
    button("Run", start, "primary"),
    stop,
    chooser("Open a listing or a tape…", openProgram),
  );
  const element = el(
    "div",
    {},
    listing,
    file,
    el("p", { className: "chips" }, el("span", {}, "Try"), ...examples),
    input,
    controls,
    stale,
    trouble,
    results,
    tape,
  );
  return {
    element,
    show(state) {
      open(state);
      stale.hidden = state.listing === started.listing && state.input === started.input;
    },
  };
}

/** `state` stands in place of the report, for a program that has not ended. */
function outcome(run: Run, state: string | null, canvas: HTMLCanvasElement): Child[] {
  canvas.getContext("2d")?.putImageData(new ImageData(run.screen, canvas.width), 0, 0);
  canvas.style.borderColor = `rgb(${run.border.join()})`;
  const ending = state ?? `${run.report ?? ""} ${run.message}`.trim();
  const checked = run.mismatches
    ? `${counted(run.mismatches, "mismatch")} with the model`
    : "none differs from the model";
  return [
    el("h2", { role: "status" }, `${ending}, ${run.line}:${run.statement}`),
    run.reason && el("p", {}, run.reason),
    ...run.notes.map((note) => el("p", { className: "quiet" }, `Note: ${note}.`)),
    findings("Mismatches", run.mismatches, run.examples),
    findings(
      "Close calls: decisions that turned on rounding",
      run.closeCalls,
      run.closeCallExamples,
    ),
    el(
      "div",
      { className: "machine" },
      el("section", {}, el("h3", {}, "The screen"), canvas),
      el(
        "section",
        {},
        el("h3", {}, run.outputTruncated ? "The start of its output" : "Its output"),
        el("pre", { tabIndex: 0 }, run.output),
      ),
    ),
    facts(
      [
        "Checked",
        `${counted(run.operations, "operation")}: `,
        verdict(run.mismatches === 0, checked),
      ],
      current().rom !== "" && [
        "Unchecked",
        "the code that calls those operations, such as that of NEXT, RND or PRINT",
      ],
      ["Time", duration(run.tstates)],
    ),
  ];
}

function findings(title: string, count: number, examples: Finding[]): Child {
  const items = examples.map(({ line, statement, text }) =>
    el("li", {}, code(`line ${line}:${statement}`), " ", text),
  );
  return count > 0 && listed(title, count, items);
}

function listed(title: string, count: number, items: HTMLElement[]): HTMLElement {
  const more = count > items.length && el("li", {}, `and ${grouped(count - items.length)} more`);
  return el(
    "section",
    { className: "findings" },
    el("h3", {}, title),
    el("ul", {}, ...items, more),
  );
}

function contents({ names, numbers, wrong, examples }: NonNullable<Ran["tape"]>): Child[] {
  const choices = names.map((name, index) =>
    button(`${index + 1} ${name}`, () => go({ program: String(index + 1) }), "chip"),
  );
  const judgement = wrong
    ? `${grouped(wrong)} of this tape's ${counted(numbers, "number")} would get other bytes if typed.`
    : numbers
      ? `Each number on this tape has the bytes that typing it would give.`
      : "This tape has no numbers.";
  return [
    names.length > 1 &&
      el("p", { className: "chips" }, el("span", {}, "Choose a program to run"), ...choices),
    el(
      "p",
      {},
      "After the digits of each number, a program hides five bytes, and a run uses only those. ",
      verdict(wrong === 0, judgement),
    ),
    wrong > 0 && listed("Wrong hidden numbers", wrong, examples.map(hiddenNumber)),
  ];
}

function hiddenNumber({
  program,
  line,
  statement,
  digits,
  hidden,
  rom,
  differenceUlp,
  disguised,
}: HiddenNumber): HTMLElement {
  const gap =
    disguised && hidden
      ? `, disguised: it is really ${shown(hidden)}`
      : differenceUlp === null
        ? ""
        : `, ${ulps(differenceUlp)}`;
  return el(
    "li",
    {},
    code(`${program} ${line}:${statement}`),
    " ",
    code(digits),
    ` hides ${hidden?.bytes ?? "nothing"}, where the ROM makes ${rom.bytes}${gap}`,
  );
}
