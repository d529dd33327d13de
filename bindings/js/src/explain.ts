// The ROM and the model side by side, with the true value.

import { machineOf, type RomOption } from "./calculator.js";
import * as core from "./core.js";
import { asCount, asText, attempt, checkOptions } from "./errors.js";
import { bitsOf, type Operand } from "./number.js";
import type { Explanation, FunctionName, Sweep, Trace } from "./types.js";

/**
 * What both sides make of an expression, and where its error starts.
 *
 * The text may be a PRINT statement with several items, and there is an explanation for each. If
 * `x` is given, the text is instead one expression, which may use that variable.
 */
export function explain(text: string, options: RomOption & { x?: Operand } = {}): Explanation[] {
  checkOptions(options, "rom", "x");
  const x = options.x === undefined ? undefined : bitsOf(options.x);
  return JSON.parse(attempt(() => machineOf(options).explain(asText(text), x)));
}

/** Each step that the ROM's calculator takes to work out a function of `x`. */
export function trace(name: FunctionName, x: Operand, options: RomOption = {}): Trace {
  checkOptions(options, "rom");
  return JSON.parse(attempt(() => machineOf(options).trace(asText(name), bitsOf(x))));
}

/**
 * The model's error at up to `points` evenly spaced inputs, with both ends among them. If the range
 * has no more five-byte values than that, each of them is taken once.
 */
export function sweep(name: FunctionName, from: Operand, to: Operand, points = 1000): Sweep {
  asCount("points", points, 2, 1_000_000);
  return JSON.parse(attempt(() => core.sweep(asText(name), bitsOf(from), bitsOf(to), points)));
}
