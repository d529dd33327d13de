// Numbers as they stand in a sentence.

import type { Value } from "spectrum-sin";

const TSTATES_PER_MILLISECOND = 3500;

/** Eleven digits are enough to tell any two Spectrum numbers apart. */
export function decimal(value: number, digits = 11): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isPlain = size === 0 || (size >= 1e-4 && size < 10 ** Math.max(digits, 6));
  return isPlain ? String(rounded) : rounded.toExponential().replace("+", "");
}

/** A number's decimal, or the words for a report or a fault. */
export function shown({ value, message }: Value, digits?: number): string {
  return value === null ? (message ?? "") : decimal(value, digits);
}

export function ulps(error: number): string {
  const size = Math.abs(error) < 1e5 ? error.toFixed(2) : error.toExponential(2).replace("+", "");
  return `${error >= 0 ? "+" : ""}${size} ulp`;
}

export function grouped(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : noun.endsWith("ch") ? "es" : "s"}`;
}

export function duration(tstates: number): string {
  const milliseconds = tstates / TSTATES_PER_MILLISECOND;
  const time =
    milliseconds < 1000 ? `${milliseconds.toFixed(1)} ms` : `${decimal(milliseconds / 1000, 3)} s`;
  return `${time} on a Spectrum (${grouped(tstates)} T-states)`;
}
