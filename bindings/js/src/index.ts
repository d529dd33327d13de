// The ZX Spectrum's numbers, bit for bit.

export { Calculator, NOTICE, type RomOption } from "./calculator.js";
export { Fault, type Place, ReadError, Report } from "./errors.js";
export { explain, sweep, trace } from "./explain.js";
export * from "./model.js";
export { fromBytes, fromNumber, type Operand, parse, ZxNumber } from "./number.js";
export { hiddenNumbers, programNames, type RunOptions, run } from "./program.js";
export type * from "./types.js";
