"""Testing your own port of the Spectrum's arithmetic."""

from collections.abc import Callable
from keyword import iskeyword
from numbers import Real
from typing import Any

from . import _core
from ._core import Number
from ._errors import Report

__all__ = ["check"]

# How many mismatches are shown.
SHOWN = 10


def check(
    function: Callable[..., object],
    name: str,
    *,
    samples: int = 10_000,
    convert: Callable[[Number], Any] | None = None,
) -> int:
    """Runs edge cases through `function`, and raises AssertionError unless all are the Spectrum's.

    `name` says what it is a port of: a function ("sin"), an operator ("add"), "typed" or "print".
    It is given up to `samples` inputs, which are the same on every run. Their count is returned.

    Its operands are Numbers, or text for "typed". With `convert=bytes` or `convert=float`, it gets
    those in place of Numbers. Floats leave out the cases that turn on the form of an operand.

    It may return a Number or five bytes, which must match in every byte. It may instead return a
    float or an int, which must have exactly the right value; which of the two forms the result is
    in then goes unchecked. For "print" it returns text. For a report it raises Report, or any other
    exception that has the report's `code`.
    """
    __tracebackhide__ = True
    if samples < 1:
        raise ValueError(f"samples must be at least 1, not {samples}")
    name = name.lower().rstrip("_")
    if convert and name == "typed":
        raise ValueError('"typed" is given text, so there is nothing to convert')
    cases = _core.edge_cases(name, samples)
    model = _core.printed if name == "print" else getattr(_core, name + "_" * iskeyword(name))

    mismatches = []
    for operands in cases:
        given = list(map(convert, operands)) if convert else operands
        # A float does not say which form its number had, so the model is not told either.
        expected = _outcome(model, given if convert is float else operands)
        found = _outcome(function, given)
        if not _matches(found, expected):
            mismatches.append((operands, found, expected))
    if mismatches:
        lines = [
            f"  {name} of {' and '.join(map(_shown, operands))}\n"
            f"    gives {_shown(found)}, and the Spectrum {_shown(expected)}"
            for operands, found, expected in mismatches[:SHOWN]
        ]
        heading = f"{len(mismatches):,} of {len(cases):,} edge cases differ. The first are:"
        raise AssertionError("\n".join([heading, *lines]))
    return len(cases)


def _outcome(function: Callable[..., object], operands: list[Any]) -> object:
    try:
        return function(*operands)
    except Exception as error:
        return error


def _matches(found: object, expected: object) -> bool:
    if isinstance(expected, Report):
        return isinstance(found, Exception) and str(getattr(found, "code", "")) == expected.code
    if not isinstance(expected, Number):
        return isinstance(found, str) and found == expected
    if isinstance(found, Number | bytes | bytearray):
        return bytes(found) == bytes(expected)
    return isinstance(found, Real) and bool(found == float(expected))


def _shown(value: object) -> str:
    if isinstance(value, Number):
        return f"{value.hex()} ({value:.11g})"
    if isinstance(value, bytes | bytearray):
        return f"0x{value.hex().upper()}"
    return f"report {value}" if isinstance(value, Report) else f"{value!r:.200}"
