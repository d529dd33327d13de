// What is thrown, and the checks that keep values of the wrong type out of the WebAssembly.

/** The report with which a Spectrum stops, such as "6 Number too big". */
export class Report extends Error {
  override name = "Report";
  /** The character that a Spectrum prints first, such as "6" or "A". */
  readonly code: string;

  constructor(code: string, words: string) {
    super(`${code} ${words}`);
    this.code = code;
  }
}

/** A ROM image has hung, halted or left no number. The published ROM never does. */
export class Fault extends Error {
  override name = "Fault";
}

/** Where some text goes wrong. */
export interface Place {
  /** Which line of a listing it is, from 1. */
  line: number;
  /** That line, or the expression. */
  text: string;
  /** The part at fault is `text.slice(start, end)`, which may be empty. */
  start: number;
  end: number;
}

/** A number, an expression, a listing or a tape that cannot be read. */
export class ReadError extends SyntaxError {
  /** There is one for an expression or a listing. */
  readonly place: Place | null;

  constructor(message: string, place: Place | null) {
    super(message);
    this.place = place;
  }
}

type Failure =
  | { kind: "report"; code: string; message: string }
  | { kind: "fault" | "range"; message: string }
  | { kind: "syntax"; message: string; place: Place | null };

/** @internal Calls into the WebAssembly, which throws a failure as JSON. */
export function attempt<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw typeof thrown === "string" ? toError(JSON.parse(thrown)) : thrown;
  }
}

function toError(failure: Failure): Error {
  switch (failure.kind) {
    case "report":
      return new Report(failure.code, failure.message);
    case "fault":
      return new Fault(failure.message);
    case "range":
      return new RangeError(failure.message);
    case "syntax":
      return new ReadError(failure.message, failure.place);
  }
}

/** @internal */
export function asText(value: string): string {
  if (typeof value === "string") return value;
  throw new TypeError(`a string is needed, not ${kindOf(value)}`);
}

/** @internal */
export function asBytes(value: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(value) && value.BYTES_PER_ELEMENT === 1) return value;
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  throw new TypeError(`a Uint8Array is needed, not ${kindOf(value)}`);
}

/** @internal */
export function asCount(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

/** @internal An option that was ignored could leave the published ROM checked in place of another. */
export function checkOptions(options: object, ...known: string[]): void {
  const isPlain = Object.prototype.toString.call(options) === "[object Object]";
  if (!isPlain || Object.keys(options).some((key) => !known.includes(key))) {
    throw new TypeError(
      `the options must be an object whose keys are among { ${known.join(", ")} }`,
    );
  }
}

/** @internal */
export function kindOf(value: unknown): string {
  return value === null ? "null" : typeof value;
}
