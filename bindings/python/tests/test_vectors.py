"""The model and the ROM against answers from other emulators, and the examples in the docs."""

import csv
import doctest
import json
import re
from pathlib import Path

import pytest
import spectrum_sin as zx

ROOT = Path(__file__).parents[3]
both_sides = pytest.mark.parametrize("side", [zx, zx.Calculator()], ids=["model", "rom"])


def rows(name):
    found = list(csv.reader((ROOT / f"tests/vectors/{name}.csv").read_text().splitlines()))[1:]
    assert len(found) > 100
    return found


def spelt(function, *operands):
    try:
        return function(*operands).hex()
    except zx.Report as report:
        return f"error:{report.code}"


def number(text):
    return zx.Number.from_bytes(bytes.fromhex(text[2:]))


@both_sides
def test_functions(side):
    for name, x, result, tstates in rows("functions"):
        assert spelt(getattr(side, name), number(x)) == result
        if side is not zx and tstates:
            assert side.tstates == int(tstates)


@both_sides
def test_arithmetic(side):
    for name, a, b, result in rows("arithmetic"):
        assert spelt(getattr(side, name), number(a), number(b)) == result


def test_operators():
    for name, a, b, result in rows("arithmetic"):
        method = "truediv" if name == "div" else name
        assert spelt(getattr(number(a), f"__{method}__"), number(b)) == result
        assert spelt(getattr(number(b), f"__r{method}__"), number(a)) == result


@both_sides
def test_text(side):
    for text, result in rows("typed"):
        assert spelt(side.typed, text) == result
    for x, text in rows("printed"):
        assert side.printed(number(x)) == text
    for expression, result, _ in rows("expressions"):
        assert spelt(side.evaluate, expression) == result


@both_sides
def test_logic(side):
    signs = {"and_": "AND", "or_": "OR", "eq": "=", "ne": "<>"}
    signs |= {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}
    for a in (-2, 0, 3):
        for name, word in {"abs": "ABS", "sgn": "SGN", "neg": "-", "not_": "NOT"}.items():
            assert getattr(side, name)(a) == zx.evaluate(f"{word} {a}")
        for b in (-2, 0, 3):
            for name, sign in signs.items():
                assert getattr(side, name)(a, b) == zx.evaluate(f"{a} {sign} {b}")


def test_programs():
    programs = (ROOT / "tests/vectors/programs.jsonl").read_text().splitlines()
    assert len(programs) >= 9
    for due in map(json.loads, programs):
        ran = zx.run(due["listing"])
        assert (ran.output, ran.report, ran.line) == (due["output"], due["report"], due["line"])
        assert (ran.complete, ran.mismatches) == (True, 0)


def test_examples():
    readme = str(ROOT / "bindings/python/README.md")
    for results in (
        doctest.testfile(readme, False, optionflags=doctest.ELLIPSIS),
        doctest.testmod(zx),
    ):
        assert results.attempted > 0
        assert results.failed == 0
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)
    exec(example)
