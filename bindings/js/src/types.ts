// The plain data that explain, trace, sweep and run give. All of it can be posted from a worker.

export type FunctionName =
  | "sin"
  | "cos"
  | "tan"
  | "asn"
  | "acs"
  | "atn"
  | "ln"
  | "exp"
  | "sqr"
  | "int"
  | "abs"
  | "sgn"
  | "neg"
  | "not";

export type OperatorName =
  "add" | "sub" | "mul" | "div" | "pow" | "and" | "or" | "eq" | "ne" | "lt" | "le" | "gt" | "ge";

/** A number, or what a calculation gave in place of one. */
export interface Value {
  /** Five bytes as "0x7F757743A3", a report as "error:6", or a fault as "fault:hang". */
  bytes: string;
  /** The exact value of a number. */
  value: number | null;
  /** The words for a report or a fault. */
  message: string | null;
}

export interface Explanation {
  expression: string;
  rom: Value;
  /** The model's result. */
  native: Value;
  /** What the ROM's PRINT shows, if there is a number and PRINT works. */
  printed: string | null;
  nativePrinted: string | null;
  /** Whether the two sides give the same bytes, and print them in the same way. */
  agree: boolean;
  /** The true value, where that is defined. */
  exact: number | null;
  /** The ROM's result less the true value, in units of the true value's last place. */
  errorUlp: number | null;
  /** How long the ROM took to read the expression and work it out. */
  tstates: number;
  /** Where in the whole text the report or the error starts, with a sentence that says how. */
  origin: { start: number; end: number; text: string } | null;
}

export interface Trace {
  x: Value;
  /** In the order in which they began. */
  steps: Step[];
  /** In order. The last is the result. */
  stages: Stage[];
  /** The index of the first step to end with a wrong result. */
  firstWrong: number | null;
  agree: boolean;
  tstates: number;
}

/** One literal, which is an instruction of the calculator, as it ran. */
export interface Step {
  /** Such as "multiply", or "constant c5" for a constant of a series. */
  name: string;
  address: number;
  /** How many steps it is inside. */
  depth: number;
  /** The index of the last step inside it, or its own. */
  last: number;
  tstates: number;
  /** The stack that it found, with the top last. */
  before: Value[];
  /** The stack that it left, unless the calculation ended inside it. */
  stack: Value[] | null;
  /** What the model leaves on top, and whether it agrees, unless it has nothing to say of this step. */
  native: Value | null;
  agree: boolean | null;
}

/** The end of one stage of a function. */
export interface Stage {
  /** "reduce", "complement", "argument", "round 1" and so on, "sum", "product" or "result". */
  name: string;
  /** The function whose series the stage is about. */
  series: FunctionName | null;
  /** The index of the last step in it. */
  after: number;
  rom: Value;
  native: Value;
  agree: boolean;
}

export interface Sweep {
  points: Point[];
  /** Whether every five-byte value in the range has a point. */
  everyValue: boolean;
}

export interface Point {
  x: Value;
  native: Value;
  exact: number | null;
  errorUlp: number | null;
}

export interface Run {
  /** What was printed on the upper screen, up to a mebibyte. */
  output: string;
  outputTruncated: boolean;
  /** The code of the report that ended it, which is "0" for OK. It is null if it was stopped. */
  report: string | null;
  /** The report's words, or else why there is no report. */
  message: string;
  /** Which operation raised the report and why, if one did. */
  reason: string | null;
  line: number;
  statement: number;
  /** Whether the program came to an end of its own. */
  complete: boolean;
  /** How many operations of the calculator were checked against the model. */
  operations: number;
  mismatches: number;
  /** The first twenty mismatches. */
  examples: Finding[];
  /** How many decisions exact arithmetic might have taken the other way. */
  closeCalls: number;
  /** The first twenty of those. */
  closeCallExamples: Finding[];
  tstates: number;
  /** The 256 by 192 pixels of the screen, as `new ImageData(screen, 256)` takes them. */
  screen: Uint8ClampedArray<ArrayBuffer>;
  border: [red: number, green: number, blue: number];
  /** Anything odd in the file, such as a line number that comes twice. */
  notes: string[];
}

/** A mismatch or a close call. */
export interface Finding {
  line: number;
  statement: number;
  /** A mismatch's operation. For a close call it is "comparison", "int", "loop" or "zero". */
  kind: string;
  /** The operands, or the two values that were so near. */
  values: Value[];
  text: string;
}

/** A number that is written in a program on a tape. */
export interface HiddenNumber {
  program: string;
  line: number;
  statement: number;
  digits: string;
  /** The five bytes that are hidden after the digits, unless those are missing. */
  hidden: Value | null;
  /** What the ROM's parser makes of the digits. */
  rom: Value;
  agree: boolean;
  differenceUlp: number | null;
  /** Whether the hidden value is far from the digits, which is an old trick to save memory. */
  disguised: boolean;
}
