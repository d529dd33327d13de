// The five-byte number, and the ways to make one.

import * as core from "./core.js";
import { asBytes, asCount, asText, attempt, kindOf } from "./errors.js";

/** A number to calculate with. One of JavaScript's is first rounded to the nearest five bytes. */
export type Operand = ZxNumber | number;

const OURS = Symbol();

/** A number as a Spectrum stores it, in five bytes. It cannot be changed. */
export class ZxNumber {
  /** @internal The five bytes as one integer. */
  readonly bits: number;

  private constructor(key: symbol, bits: number) {
    if (key !== OURS) throw new TypeError("use fromBytes, fromNumber, parse or typed");
    this.bits = bits;
    Object.freeze(this);
  }

  /** @internal The number whose bits some `work` in the WebAssembly gives. */
  static from(work: () => number): ZxNumber {
    return new ZxNumber(OURS, attempt(work));
  }

  /** The five bytes, with the exponent first. */
  toBytes(): Uint8Array {
    return Uint8Array.from([4, 3, 2, 1, 0], (place) => Math.floor(this.bits / 256 ** place) % 256);
  }

  /** The five bytes, written as 0x7F757743A3. */
  toHex(): string {
    return `0x${this.bits.toString(16).toUpperCase().padStart(10, "0")}`;
  }

  /** The exact value. */
  valueOf(): number {
    return core.value(this.bits);
  }

  /** What PRINT shows. */
  toString(): string {
    return core.printed(this.bits);
  }

  /** The same as `toHex`, which `parse` reads back. */
  toJSON(): string {
    return this.toHex();
  }

  /** Whether all five bytes are the same. For the Spectrum's own `=`, use `eq`. */
  equals(other: Operand): boolean {
    return this.bits === bitsOf(other);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `ZxNumber ${this.toHex()} (${this.valueOf()})`;
  }
}

/** @internal */
export function bitsOf(x: Operand): number {
  if (x instanceof ZxNumber) return x.bits;
  if (typeof x === "number") return attempt(() => core.nearest(x));
  const advice = typeof x === "string" ? "; use typed(text) or parse(text)" : "";
  throw new TypeError(`a number is needed, not ${kindOf(x)}${advice}`);
}

/** The number that has these five bytes, with the exponent first. */
export function fromBytes(bytes: Uint8Array | readonly number[]): ZxNumber {
  const list: number[] = Array.isArray(bytes) ? [...bytes] : [...asBytes(bytes as Uint8Array)];
  if (list.length !== 5) throw new RangeError(`a number has 5 bytes, not ${list.length}`);
  const bits = list.reduce((bits, byte) => 256 * bits + asCount("a byte", byte, 0, 255), 0);
  return ZxNumber.from(() => {
    // This throws if no Spectrum makes these bytes.
    core.value(bits);
    return bits;
  });
}

/** The nearest number, with ties to even. A value too small for the format becomes zero. */
export function fromNumber(value: number): ZxNumber {
  return ZxNumber.from(() => bitsOf(value));
}

/** The nearest number to a decimal ("0.5") or an angle ("pi/4", "30deg"), or bytes ("0x7F757743A3"). */
export function parse(text: string): ZxNumber {
  return ZxNumber.from(() => core.parse(asText(text)));
}
