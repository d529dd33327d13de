// The real ROM, on an emulated Z80.

import * as core from "./core.js";
import { asBytes, asCount, asText, attempt, checkOptions } from "./errors.js";
import { bitsOf, type Operand, ZxNumber } from "./number.js";
import type { FunctionName, OperatorName } from "./types.js";

/** Amstrad's notice, which must go with the ROM. */
export const NOTICE: string = core.notice();

/**
 * A ROM's calculator, with the same functions as the module.
 *
 * Every call starts from a fresh machine. It throws a Report where a Spectrum would stop, and a
 * Fault if the image hangs or leaves no number. Its memory is freed when it is no longer used.
 */
export class Calculator {
  /** @internal */
  readonly machine: core.Machine;

  /**
   * `rom` is an image, and by default it is the published 48K ROM. If it is a set that has several
   * calculators, `page` says which 16K to use, counting from 0.
   */
  constructor(rom?: Uint8Array | ArrayBuffer | null, options: { page?: number } = {}) {
    checkOptions(options, "page");
    const { page } = options;
    const bytes = rom == null ? undefined : asBytes(rom);
    const chosen = page === undefined ? undefined : asCount("page", page, 0, 3);
    this.machine = attempt(() => new core.Machine(bytes, chosen));
  }

  /** How many ticks of the Z80's clock the last call took. A second has 3,500,000. */
  get tstates(): number {
    return this.machine.tstates();
  }

  /** The 16K that it runs. */
  get image(): Uint8Array {
    return this.machine.image();
  }

  /** The name of that image, if it is a known one. */
  get name(): string | null {
    return this.machine.name() ?? null;
  }

  /** Its SHA-256, in hexadecimal. */
  get sha256(): string {
    return this.machine.sha256();
  }

  /** The function that has this name. */
  call(name: FunctionName, x: Operand): ZxNumber {
    return ZxNumber.from(() => this.machine.call(asText(name), bitsOf(x)));
  }

  /** The operator that has this name. */
  operate(name: OperatorName, a: Operand, b: Operand): ZxNumber {
    return ZxNumber.from(() => this.machine.operate(asText(name), bitsOf(a), bitsOf(b)));
  }

  /** What the ROM's parser makes of a decimal. */
  typed(text: string): ZxNumber {
    return ZxNumber.from(() => this.machine.typed(asText(text)));
  }

  /** What the ROM's PRINT shows for `x`. */
  printed(x: Operand): string {
    return attempt(() => this.machine.printed(bitsOf(x)));
  }

  /** What the ROM's VAL makes of a numeric BASIC expression. */
  evaluate(expression: string): ZxNumber {
    return ZxNumber.from(() => this.machine.evaluate(asText(expression)));
  }

  readonly sin = (x: Operand): ZxNumber => this.call("sin", x);
  readonly cos = (x: Operand): ZxNumber => this.call("cos", x);
  readonly tan = (x: Operand): ZxNumber => this.call("tan", x);
  readonly asn = (x: Operand): ZxNumber => this.call("asn", x);
  readonly acs = (x: Operand): ZxNumber => this.call("acs", x);
  readonly atn = (x: Operand): ZxNumber => this.call("atn", x);
  readonly ln = (x: Operand): ZxNumber => this.call("ln", x);
  readonly exp = (x: Operand): ZxNumber => this.call("exp", x);
  readonly sqr = (x: Operand): ZxNumber => this.call("sqr", x);
  readonly int = (x: Operand): ZxNumber => this.call("int", x);
  readonly abs = (x: Operand): ZxNumber => this.call("abs", x);
  readonly sgn = (x: Operand): ZxNumber => this.call("sgn", x);
  readonly neg = (x: Operand): ZxNumber => this.call("neg", x);
  readonly not = (x: Operand): ZxNumber => this.call("not", x);

  readonly add = (a: Operand, b: Operand): ZxNumber => this.operate("add", a, b);
  readonly sub = (a: Operand, b: Operand): ZxNumber => this.operate("sub", a, b);
  readonly mul = (a: Operand, b: Operand): ZxNumber => this.operate("mul", a, b);
  readonly div = (a: Operand, b: Operand): ZxNumber => this.operate("div", a, b);
  readonly pow = (a: Operand, b: Operand): ZxNumber => this.operate("pow", a, b);
  readonly and = (a: Operand, b: Operand): ZxNumber => this.operate("and", a, b);
  readonly or = (a: Operand, b: Operand): ZxNumber => this.operate("or", a, b);
  readonly eq = (a: Operand, b: Operand): ZxNumber => this.operate("eq", a, b);
  readonly ne = (a: Operand, b: Operand): ZxNumber => this.operate("ne", a, b);
  readonly lt = (a: Operand, b: Operand): ZxNumber => this.operate("lt", a, b);
  readonly le = (a: Operand, b: Operand): ZxNumber => this.operate("le", a, b);
  readonly gt = (a: Operand, b: Operand): ZxNumber => this.operate("gt", a, b);
  readonly ge = (a: Operand, b: Operand): ZxNumber => this.operate("ge", a, b);
}

export interface RomOption {
  /** The ROM to use, which by default is the published one. */
  rom?: Calculator | Uint8Array | ArrayBuffer;
}

let published: Calculator | undefined;

/** @internal */
export function machineOf({ rom }: RomOption): core.Machine {
  if (rom instanceof Calculator) return rom.machine;
  if (rom != null) return new Calculator(rom).machine;
  published ??= new Calculator();
  return published.machine;
}
