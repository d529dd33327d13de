// The model's functions. Each throws a Report where a Spectrum would stop.

import * as core from "./core.js";
import { asText } from "./errors.js";
import { bitsOf, type Operand, ZxNumber } from "./number.js";
import type { FunctionName, OperatorName } from "./types.js";

/** What a Spectrum makes of a typed decimal, which is often not the nearest number. */
export function typed(text: string): ZxNumber {
  return ZxNumber.from(() => core.typed(asText(text)));
}

/** What PRINT shows for `x`. */
export function printed(x: Operand): string {
  return core.printed(bitsOf(x));
}

/** What a numeric BASIC expression comes to, such as "1/2-.5" or "SIN (PI/6)". */
export function evaluate(expression: string): ZxNumber {
  return ZxNumber.from(() => core.evaluate(asText(expression)));
}

function unary(name: FunctionName): (x: Operand) => ZxNumber {
  return (x) => ZxNumber.from(() => core.call(name, bitsOf(x)));
}

function binary(name: OperatorName): (a: Operand, b: Operand) => ZxNumber {
  return (a, b) => ZxNumber.from(() => core.operate(name, bitsOf(a), bitsOf(b)));
}

/** SIN x, for an angle in radians. */
export const sin = unary("sin");
/** COS x, for an angle in radians. */
export const cos = unary("cos");
/** TAN x. It gives report 6 where the cosine is zero. */
export const tan = unary("tan");
/** ASN x, the arcsine. It gives report A outside -1 to 1. */
export const asn = unary("asn");
/** ACS x, the arccosine. It gives report A outside -1 to 1. */
export const acs = unary("acs");
/** ATN x, the arctangent. */
export const atn = unary("atn");
/** LN x. It gives report A unless x is positive. */
export const ln = unary("ln");
/** EXP x. It gives report 6 above about 88.03. */
export const exp = unary("exp");
/** SQR x, the square root. It gives report A if x is negative. */
export const sqr = unary("sqr");
/** INT x, which rounds down, but gives -1 for -65536. */
export const int = unary("int");
/** ABS x. */
export const abs = unary("abs");
/** SGN x, which is -1, 0 or 1. */
export const sgn = unary("sgn");
/** -x. */
export const neg = unary("neg");
/** NOT x, which is 1 if x is zero, and otherwise 0. */
export const not = unary("not");

/** a + b. */
export const add = binary("add");
/** a - b. */
export const sub = binary("sub");
/** a * b. */
export const mul = binary("mul");
/** a / b. It gives report 6 if b is zero. */
export const div = binary("div");
/** a to the power b. It gives report A if a is negative. */
export const pow = binary("pow");
/** a AND b, which is 0 if b is zero, and otherwise a. */
export const and = binary("and");
/** a OR b, which is a if b is zero, and otherwise 1. */
export const or = binary("or");
/** a = b, as 1 or 0. The order can matter: .5=1/2 is true, and 1/2=.5 is false. */
export const eq = binary("eq");
/** a <> b, as 1 or 0. */
export const ne = binary("ne");
/** a < b, as 1 or 0. */
export const lt = binary("lt");
/** a <= b, as 1 or 0. */
export const le = binary("le");
/** a > b, as 1 or 0. */
export const gt = binary("gt");
/** a >= b, as 1 or 0. */
export const ge = binary("ge");
