// What Watch says of each function, each stage and each literal.

import type { Stage, Step } from "spectrum-sin";
import { shown } from "../format";

const PLANS: Record<string, string> = {
  sin: "A computer can only add and multiply, so the ROM uses a polynomial that hugs the sine over half a turn. It first brings the angle into that half turn, and then works the polynomial out in six rounds.",
  cos: "A cosine is a sine that is a quarter of a turn ahead. So the ROM shifts the angle, and then uses the polynomial that it has for the sine.",
  tan: "The ROM works out the sine and then the cosine, each by the same polynomial, and divides one by the other.",
  asn: "The ROM turns an arcsine into an arctangent: ASN x is 2 × ATN (x / (1 + SQR (1 − x²))). The square root needs LN and EXP, so there are three polynomials in all.",
  acs: "ACS x is a right angle less ASN x. That needs a square root, which is LN and then EXP, and an arctangent.",
  atn: "The ROM has a polynomial that hugs the arctangent from −1 to 1. From a size of 1 up it uses −1/x, and then adds a right angle that has the sign of x.",
  ln: "The exponent byte already says how many times x has been doubled. The ROM takes those doublings out, and uses a polynomial for the logarithm of what is left.",
  exp: "The ROM turns eˣ into a power of two. A polynomial gives 2 to the fraction of that power, and the whole part is added to the exponent byte.",
  sqr: "The ROM has no routine for square roots. It takes LN x, halves it, and takes EXP of that, which is why SQR is slow and not always exact.",
  int: "The ROM cuts off the fraction. For a negative number with a fraction that goes upwards, so it then subtracts 1. A bug makes it take −65536 for 0 on the way, which is why INT −65536 is −1.",
};

export function planOf(fn: string): string {
  const intro =
    "Its calculator keeps numbers on a stack, and obeys one-byte instructions called literals.";
  return Object.hasOwn(PLANS, fn) ? `${PLANS[fn]} ${intro}` : "";
}

/** For a function that is made of several polynomials: what each is for, in order. */
const PARTS: Record<string, string[]> = {
  tan: ["SIN x", "COS x"],
  sqr: ["LN x", "EXP of half of that"],
  asn: ["LN (1 − x²)", "EXP of half of that, which is the root", "ATN (x / (1 + the root))"],
};

/** The name of the part of `fn` that starts with its reduction of this number, from 0. */
export function partOf(fn: string, reduction: number, stages: Stage[]): string | undefined {
  const parts = PARTS[fn === "acs" ? "asn" : fn];
  // A root of 0 takes no polynomial, so then only the last part is there.
  const skipped = parts?.length === 3 && stages[0]?.series === "atn" ? 2 : 0;
  return parts?.[reduction + skipped];
}

const REDUCE: Record<string, string> = {
  sin: "A sine repeats with every turn, and its two halves mirror each other. So the ROM drops the whole turns and folds what is left. That leaves w, the angle in right angles, from −1 to 1. The larger the angle, the fewer of its digits survive.",
  atn: "The polynomial is good only from −1 to 1. So w is the operand of ATN if its size is below 1, and otherwise it is −1 divided by that operand.",
  ln: "The ROM halves or doubles the operand of LN until it lies between 0.8 and 1.6, and counts how often. Then w is how far it is from 1.",
  exp: "The ROM divides the operand of EXP by LN 2, to find which power of two is wanted. It keeps the whole part for later, and w is the fraction.",
};

const ARGUMENT: Record<string, string> = {
  sin: "2w² − 1",
  atn: "2w² − 1",
  ln: "2.5w − 0.5",
  exp: "2w − 1",
};

const CHEBYSHEV =
  "The polynomial is a mixture of standard ripples, called Chebyshev polynomials: a flat line, a slope, a curve with one bend, one with two, and so on. A table in the ROM says how much of each to take. The ROM starts with the finest ripple, of which it needs least, and keeps a running total b. ";

export interface Caption {
  title: string;
  /** The letter for the value that the stage ends with. */
  symbol: string;
  text: string;
}

/** `steps` are the stage's own. */
export function caption({ name, series }: Stage, steps: Step[]): Caption {
  const of = series ?? "sin";
  switch (name) {
    case "reduce":
      return { title: "Reduce", symbol: "w", text: REDUCE[of] ?? "" };
    case "complement":
      return {
        title: "Complement",
        symbol: "w",
        text: "The cosine of an angle is the sine of what it lacks of a right angle. That becomes the new w.",
      };
    case "argument":
      return {
        title: "Stretch",
        symbol: "z",
        text: `The ROM's one routine for polynomials wants an input that runs from −1 to 1. So w is turned into z = ${ARGUMENT[of]}, which does.`,
      };
    case "sum":
      return {
        title: "Sum",
        symbol: "S",
        text: "The running total has counted some of the ripples twice. Taking away the b of two rounds ago leaves S, the value of the polynomial.",
      };
    case "product":
      return {
        title: "Multiply",
        symbol: "w × S",
        text: "The polynomial gives the answer divided by w, which keeps it accurate for a tiny w. One multiplication by w puts that right.",
      };
    case "result":
      return {
        title: "Result",
        symbol: "result",
        text: "The ROM undoes whatever is left of the reduction, and leaves the answer on top of its stack. Each step on the way was rounded to 32 bits, and those roundings are nearly all of its error.",
      };
    default:
      return {
        title: name.replace("round", "Round"),
        symbol: "b",
        text: round(name === "round 1", steps),
      };
  }
}

function round(isFirst: boolean, steps: Step[]): string {
  const step = steps.find(({ name }) => name.startsWith("constant"));
  const value = step?.stack?.at(-1);
  const constant = value ? `, ${shown(value, 10)}` : "";
  if (isFirst)
    return `${CHEBYSHEV}To begin with, b is just the first number in the table${constant}.`;
  const effect =
    step?.name === "constant c0"
      ? "This is the last and the largest, for the flat line."
      : "Each round mixes in a coarser ripple, and there is more of it.";
  return `The new b is 2z times the last b, less the b before that, plus the next number in the table${constant}. ${effect}`;
}

const LITERALS: Record<string, string> = {
  addition: "adds the top two",
  subtract: "takes the top one from the one below",
  multiply: "multiplies the top two",
  division: "divides the second by the top one",
  duplicate: "copies the top one",
  delete: "drops the top one",
  exchange: "swaps the top two",
  negate: "changes the sign",
  abs: "drops the sign",
  not: "gives 1 for zero, and otherwise 0",
  truncate: "cuts off the fraction",
  "re-stack": "puts it in the floating form",
  "less-0": "gives 1 if it is negative",
  "greater-0": "gives 1 if it is positive",
  jump: "skips ahead",
  "jump-true": "takes the top one, and jumps unless it is 0",
  "dec-jr-nz": "goes back if there is another round",
  "end-calc": "returns to machine code",
  "get-argt": "starts to reduce the angle",
};

/** What a literal does, in a few words. */
export function meaning({ name }: Step): string {
  const memory = name.at(-1);
  if (name.startsWith("st-mem")) return `keeps a copy in memory ${memory}`;
  if (name.startsWith("get-mem")) return `fetches memory ${memory}`;
  if (name.startsWith("stk-")) return "stacks a constant";
  if (name.startsWith("constant")) return "stacks the next number in the table";
  if (name.startsWith("series")) return "starts the routine for polynomials";
  return LITERALS[name] ?? `starts ${name.toUpperCase()}`;
}
