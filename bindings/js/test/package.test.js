import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import * as zx from "spectrum-sin";

/** The published ROM with some bytes changed. */
function patched(address, ...code) {
  const image = new zx.Calculator().image;
  image.set(code, address);
  return image;
}

/** A tape of `10 PRINT .5`, with these bytes hidden after the number. */
function tape(hidden) {
  const line = [0, 10, 10, 0, 0xf5, 0x2e, 0x35, 0x0e, ...hidden, 0x0d];
  const header = [0, ...Buffer.from("half      "), line.length, 0, 0, 0x80, line.length, 0];
  const block = (...bytes) => [bytes.length + 1, 0, ...bytes, bytes.reduce((a, b) => a ^ b)];
  return Uint8Array.from([...block(0, ...header), ...block(0xff, ...line)]);
}

test("a number is a value that cannot be changed", () => {
  const x = zx.typed("-0.1");
  x.toBytes().fill(0);
  assert.deepEqual([...x.toBytes()], [0x7d, 0xcc, 0xcc, 0xcc, 0xcc]);
  assert.ok(Object.isFrozen(x));
  assert.deepEqual(
    [`${x}`, +zx.parse("0.25"), JSON.stringify(x)],
    ["-0.1", 0.25, '"0x7DCCCCCCCC"'],
  );
  assert.deepEqual([x.equals(zx.parse(x.toJSON())), x.equals(-0.1)], [true, false]);
});

test("bad input throws JavaScript's own errors, and does no harm", () => {
  const cases = [
    [TypeError, /typed\(text\)/, () => zx.sin("0.5")],
    [TypeError, /undefined/, () => zx.add(1)],
    [TypeError, /string is needed/, () => zx.typed(0.5)],
    [TypeError, /Uint8Array/, () => zx.fromBytes("12345")],
    [TypeError, /Uint8Array/, () => zx.run(null)],
    [TypeError, /fromBytes/, () => new zx.ZxNumber(1)],
    [TypeError, /among { rom/, () => zx.run("10 STOP", new zx.Calculator())],
    [TypeError, /among { rom/, () => zx.explain("1", patched(0))],
    [TypeError, /iterable/, () => zx.run("10 STOP", { input: 5 })],
    [RangeError, /NaN/, () => zx.sin(Number.NaN)],
    [RangeError, /too big/, () => zx.fromNumber(1e39)],
    [RangeError, /not 4/, () => zx.fromBytes(new Uint8Array(4))],
    [RangeError, /256/, () => zx.fromBytes([256, 0, 0, 0, 0])],
    [RangeError, /no Spectrum makes/, () => zx.fromBytes([0, 1, 2, 3, 4])],
    [RangeError, /3 bytes/, () => new zx.Calculator(Uint8Array.of(1, 2, 3))],
    [RangeError, /sinh/, () => zx.trace("sinh", 1)],
    [RangeError, /empty/, () => zx.sweep("sin", 1, 0)],
    [SyntaxError, /1e99x/, () => zx.typed("1e99x")],
    [SyntaxError, /no value/, () => new zx.Calculator().evaluate("x")],
    [SyntaxError, /checksum/, () => zx.run(tape([0, 0, 0, 0, 0]).fill(7, 5, 6))],
  ];
  for (const [kind, words, work] of cases) {
    assert.throws(work, (error) => error instanceof kind && words.test(error.message), `${work}`);
  }
  for (let round = 0; round < 100_000; round++) assert.throws(() => zx.ln(0), { code: "A" });
  assert.equal(zx.printed(zx.sin(1)), "0.84147098");
});

test("a place is counted as a string is", () => {
  assert.throws(() => zx.evaluate("π+😀"), { place: { line: 1, text: "π+😀", start: 2, end: 4 } });
  assert.throws(
    () => zx.run("\n10 PRINT 1+*2"),
    ({ place }) => place.line === 2 && place.start === 11,
  );
  const text = "PRINT 2↑0*0, 1/0";
  const { start, end } = zx.explain(text)[1].origin;
  assert.equal(text.slice(start, end + 1), "/0");
});

test("another image is really run", () => {
  const rom = new zx.Calculator(patched(0x37d6, 0xfa));
  assert.equal(zx.explain("SIN x", { rom, x: 1 })[0].agree, false);
  assert.equal(zx.run("10 PRINT SIN 1", { rom }).examples[0].kind, "sin");
  const { steps, firstWrong } = zx.trace("sin", 1, { rom });
  assert.equal(steps[firstWrong].name, "constant c0");
  assert.throws(() => new zx.Calculator(patched(0x37b5, 0x18, 0xfe)).sin(1), zx.Fault);
  assert.throws(() => new zx.Calculator(Buffer.concat([rom.image, patched(0)])), /pages 0 and 1/);
});

test("a program is answered, watched and stopped", () => {
  assert.equal(zx.run("10 INPUT a,b$: PRINT a*2;b$", { input: [21, "!"] }).output, "42!\n");
  assert.equal(zx.run("10 INPUT a$: INPUT b$", { input: "only\n" }).complete, false);
  const { report, complete } = zx.run("10 GO TO 10", { timeLimit: 0.2 });
  assert.deepEqual([report, complete], [null, false]);
  const onProgress = (run) => {
    if (run.output) throw new Error(zx.explain(run.output)[0].printed);
  };
  assert.throws(() => zx.run("10 PRINT 7\n20 GO TO 20", { onProgress }), { message: "7" });
  const { screen } = zx.run("10 PLOT INK 2;0,175");
  assert.deepEqual([...screen.slice(0, 8)], [215, 0, 0, 255, 215, 215, 215, 255]);
});

test("a tape is run with its own hidden numbers, and those are checked", () => {
  const [right, wrong] = [zx.typed(".5"), zx.fromNumber(0.5)].map((x) => tape(x.toBytes()));
  assert.deepEqual([zx.programNames(wrong), zx.run(wrong).output], [["half"], "0.5\n"]);
  assert.deepEqual(
    [right, wrong].map((file) => zx.hiddenNumbers(file)[0].agree),
    [true, false],
  );
  assert.equal(zx.hiddenNumbers(tape([0, 0, 9, 0, 0]))[0].disguised, true);
});

test("the module carries Amstrad's notice", () => {
  const start = readFileSync(createRequire(import.meta.url).resolve("spectrum-sin"), "utf8").slice(
    0,
    600,
  );
  assert.ok(start.replaceAll("\n", " ").includes(zx.NOTICE));
});
