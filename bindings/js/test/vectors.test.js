// The model and the ROM against answers from other emulators, and the examples in the docs.
// REPOSITORY says where those are, when these tests have been copied beside an installed package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as zx from "spectrum-sin";

const read = (path) => readFileSync(join(process.env.REPOSITORY ?? "../..", path), "utf8");

function rows(name) {
  const lines = read(`tests/vectors/${name}.csv`).trim().split(/\r?\n/).slice(1);
  assert.ok(lines.length > 100);
  return lines.map((line) => line.split(","));
}

function spelt(work) {
  try {
    return work().toHex();
  } catch (error) {
    if (error instanceof zx.Report) return `error:${error.code}`;
    throw error;
  }
}

const number = (text) => zx.fromBytes(Buffer.from(text.slice(2), "hex"));

for (const [name, side] of Object.entries({ model: zx, ROM: new zx.Calculator() })) {
  test(`the ${name}'s functions and arithmetic`, () => {
    for (const [name, x, result, tstates] of rows("functions")) {
      assert.equal(
        spelt(() => side[name](number(x))),
        result,
      );
      if (side !== zx && tstates) assert.equal(side.tstates, Number(tstates));
    }
    for (const [name, a, b, result] of rows("arithmetic")) {
      assert.equal(
        spelt(() => side[name](number(a), number(b))),
        result,
      );
    }
  });

  test(`the ${name}'s parser, PRINT and expressions`, () => {
    for (const [text, result] of rows("typed"))
      assert.equal(
        spelt(() => side.typed(text)),
        result,
      );
    for (const [x, text] of rows("printed")) assert.equal(side.printed(number(x)), text);
    for (const [text, result] of rows("expressions")) {
      assert.equal(
        spelt(() => side.evaluate(text)),
        result,
      );
    }
  });

  test(`the ${name}'s logic`, () => {
    const signs = { and: "AND", or: "OR", eq: "=", ne: "<>", lt: "<", le: "<=", gt: ">", ge: ">=" };
    for (const a of [-2, 0, 3]) {
      for (const [name, word] of Object.entries({ abs: "ABS", sgn: "SGN", neg: "-", not: "NOT" })) {
        assert.deepEqual(side[name](a), zx.evaluate(`${word} ${a}`));
      }
      for (const [name, sign] of Object.entries(signs)) {
        for (const b of [-2, 0, 3])
          assert.deepEqual(side[name](a, b), zx.evaluate(`${a} ${sign} ${b}`));
      }
    }
  });
}

test("programs", () => {
  const programs = read("tests/vectors/programs.jsonl").trim().split("\n");
  assert.ok(programs.length >= 9);
  for (const due of programs.map((line) => JSON.parse(line))) {
    const { output, report, line, complete, mismatches } = zx.run(due.listing);
    assert.deepEqual(
      [output, report, line, complete, mismatches],
      [due.output, due.report, due.line, true, 0],
    );
  }
});

test("each example prints what its comments say", () => {
  const examples = [
    ...(read("README.md") + read("bindings/js/README.md")).matchAll(/```js\n(.*?)```/gs),
  ];
  assert.equal(examples.length, 3);
  for (const [, code] of examples) {
    const printed = execFileSync(process.execPath, ["--input-type=module"], { input: code });
    const comments = [...code.matchAll(/; \/\/ (.*\n)/g)].map(([, text]) => text);
    assert.equal(printed.toString(), comments.join(""));
  }
});
