// Everything that is worked out is worked out here, by the package, away from the keyboard.

import * as zx from "spectrum-sin";
import { decode } from "./base64";
import type { State } from "./link";
import { hasVariable } from "./variable";

/** How many points a sweep has, and how many the ROM checks between two pieces of news. */
const POINTS = 1200;
const STRIDE = 100;
/** The most characters of a program's output that are shown, and the most hidden numbers. */
const MOST_OUTPUT = 20_000;
const MOST_NUMBERS = 100;

const ONE_CALL = /^\s*(sin|cos|tan|asn|acs|atn|ln|exp|sqr|int)\s*(x|-?[\d.]+(?:e-?\d+)?)\s*$/i;

export interface Answers {
  /** The bytes of x, if the expression uses it. */
  x: string;
  items: zx.Explanation[];
  /** The function and the bytes of its operand, if the expression is no more than that. */
  call: { fn: string; x: string } | null;
}

export interface Swept extends zx.Sweep {
  /** The ROM has run on this many of the points, and these are the ones that it differs on. */
  checked: number;
  differing: number[];
}

export interface Ran {
  /** The programs on a tape, its count of numbers, and the first of those that are wrong. */
  tape: { names: string[]; numbers: number; wrong: number; examples: zx.HiddenNumber[] } | null;
  run: zx.Run | null;
}

/** What each job gives. A long one also tells what it has so far. */
export interface Results {
  ask: Answers;
  watch: zx.Trace;
  sweep: Swept;
  run: Ran;
  rom: { name: string | null; sha256: string };
}

export interface Problem {
  message: string;
  place?: zx.Place | null;
}

export type Reply<Result> = { result: Result; isOver: boolean } | { problem: Problem };

type Jobs = {
  [Job in keyof Results]: (
    state: State,
    rom: zx.Calculator,
    tell: (news: Results[Job]) => void,
  ) => Results[Job];
};

const jobs: Jobs = {
  ask({ expr, x }, rom) {
    const value = hasVariable(expr) ? zx.parse(x) : undefined;
    const items = zx.explain(expr, { rom, x: value });
    const [, fn, operand] = (items[0]?.rom.value != null && ONE_CALL.exec(expr)) || [];
    const call =
      fn && operand ? { fn: fn.toLowerCase(), x: (value ?? rom.evaluate(operand)).toHex() } : null;
    return { x: value?.toHex() ?? "", items, call };
  },

  watch: ({ fn, x }, rom) => zx.trace(fn as zx.FunctionName, zx.parse(x), { rom }),

  sweep({ fn, from, to }, rom, tell) {
    const name = fn as zx.FunctionName;
    const { points, everyValue } = zx.sweep(name, zx.parse(from), zx.parse(to), POINTS);
    const swept: Swept = { points, everyValue, checked: 0, differing: [] };
    for (const { x, native } of points) {
      if (swept.checked % STRIDE === 0) tell(swept);
      if (spelt(() => rom.call(name, zx.parse(x.bytes))) !== native.bytes)
        swept.differing.push(swept.checked);
      swept.checked++;
    }
    return swept;
  },

  run({ listing, input, tape: encoded, program }, rom, tell) {
    const file = encoded ? decode(encoded) : undefined;
    const tape = file ? describe(file, rom) : null;
    tell({ tape, run: null });
    if (tape && tape.names.length > 1 && !program) return { tape, run: null };
    const cut = (run: zx.Run): Ran => {
      const outputTruncated = run.output.length > MOST_OUTPUT;
      return { tape, run: { ...run, output: run.output.slice(0, MOST_OUTPUT), outputTruncated } };
    };
    const onProgress = (run: zx.Run) => tell(cut(run));
    return cut(zx.run(file ?? listing, { rom, input, program: program || undefined, onProgress }));
  },

  rom: (_, { name, sha256 }) => ({ name, sha256 }),
};

function spelt(work: () => zx.ZxNumber): string {
  try {
    return work().toHex();
  } catch (error) {
    return error instanceof zx.Report ? `error:${error.code}` : "fault";
  }
}

function describe(file: Uint8Array, rom: zx.Calculator): Ran["tape"] {
  const names = zx.programNames(file);
  if (names.length === 0) return null;
  const numbers = zx.hiddenNumbers(file, { rom });
  const wrong = numbers.filter((number) => !number.agree);
  return {
    names,
    numbers: numbers.length,
    wrong: wrong.length,
    examples: wrong.slice(0, MOST_NUMBERS),
  };
}

let loaded: { rom: string; page: string; calculator: zx.Calculator } | undefined;

function calculatorOf({ rom, page }: State): zx.Calculator {
  if (loaded?.rom !== rom || loaded.page !== page) {
    const calculator = new zx.Calculator(rom ? decode(rom) : null, {
      page: page ? +page : undefined,
    });
    loaded = { rom, page, calculator };
  }
  return loaded.calculator;
}

self.onmessage = ({ data: { job, state } }: MessageEvent<{ job: keyof Results; state: State }>) => {
  const reply = (message: Reply<unknown>) => postMessage(message);
  try {
    const tell = (result: unknown) => reply({ result, isOver: false });
    reply({ result: jobs[job](state, calculatorOf(state), tell), isOver: true });
  } catch (error) {
    const place = error instanceof zx.ReadError ? error.place : null;
    reply({ problem: { message: error instanceof Error ? error.message : String(error), place } });
  }
};
