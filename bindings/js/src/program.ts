// BASIC programs, run on the ROM with every operation checked against the model.

import { machineOf, type RomOption } from "./calculator.js";
import * as core from "./core.js";
import { asBytes, attempt, checkOptions } from "./errors.js";
import type { HiddenNumber, Run } from "./types.js";

/** How many milliseconds there are between two calls of `onProgress`. */
const GLANCE = 100;

export interface RunOptions extends RomOption {
  /** An answer for each INPUT. A string has one on each line. */
  input?: string | Iterable<string | number>;
  /** After how many seconds the program is stopped. It is 60 by default. */
  timeLimit?: number;
  /** Which program to run, on a tape that has several: its name, or its number from 1. */
  program?: string | number;
  /** Is shown, ten times a second, what there would be if the program were stopped then. */
  onProgress?: (run: Run) => void;
}

/**
 * Runs a program: the text of a listing, or the bytes of a listing or a tape.
 *
 * A Spectrum's report is a result, and is not thrown. A line that the ROM rejects throws a
 * ReadError. It does not return until the program is over, so in a page call it from a worker.
 */
export function run(listing: string | Uint8Array | ArrayBuffer, options: RunOptions = {}): Run {
  checkOptions(options, "rom", "input", "timeLimit", "program", "onProgress");
  const { input = [], timeLimit = 60, program, onProgress } = options;
  if (!(timeLimit > 0)) throw new RangeError(`timeLimit must be above zero, not ${timeLimit}`);
  const file = typeof listing === "string" ? new TextEncoder().encode(listing) : asBytes(listing);
  const answers = typeof input === "string" ? lines(input) : [...input].map(String);
  const listener = new Listener(timeLimit, onProgress);
  attempt(() => machineOf(options).run(file, program?.toString(), answers, listener));
  if (listener.result) return listener.result;
  throw listener.thrown?.error;
}

/** The names of the programs on a tape. A listing has none. */
export function programNames(file: Uint8Array | ArrayBuffer): string[] {
  return attempt(() => core.program_names(asBytes(file)));
}

/** Each number in a tape's programs, with its hidden bytes beside what the ROM makes of its digits. */
export function hiddenNumbers(
  tape: Uint8Array | ArrayBuffer,
  options: RomOption = {},
): HiddenNumber[] {
  checkOptions(options, "rom");
  return JSON.parse(attempt(() => machineOf(options).hidden_numbers(asBytes(tape))));
}

function lines(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

/** Keeps the time for a run. What `onProgress` throws ends the run, and is held until it is over. */
class Listener {
  result?: Run;
  thrown?: { error: unknown };
  readonly #deadline: number;
  readonly #onProgress: RunOptions["onProgress"];
  #shown = performance.now();

  constructor(seconds: number, onProgress: RunOptions["onProgress"]) {
    this.#deadline = performance.now() + 1000 * seconds;
    this.#onProgress = onProgress;
  }

  goesOn(): boolean {
    return !this.thrown && performance.now() < this.#deadline;
  }

  wantsProgress(): boolean {
    return this.#onProgress !== undefined && performance.now() - this.#shown > GLANCE;
  }

  take(json: string, pixels: Uint8Array<ArrayBuffer>, isOver: boolean): void {
    const run: Run = { ...JSON.parse(json), screen: new Uint8ClampedArray(pixels.buffer) };
    try {
      if (!isOver) this.#onProgress?.(run);
      else if (!this.thrown) this.result = run;
    } catch (error) {
      this.thrown = { error };
    }
    this.#shown = performance.now();
  }
}
