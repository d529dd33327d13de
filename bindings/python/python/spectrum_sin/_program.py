"""BASIC programs, run on the ROM with every operation checked against the model."""

from collections.abc import Iterable
from dataclasses import dataclass

from . import _core
from ._calculator import Calculator, File, read
from ._core import Number


@dataclass(frozen=True)
class CloseCall:
    """A decision that exact arithmetic might have taken the other way."""

    line: int
    statement: int
    kind: str
    """It is "comparison", "int", "loop" or "zero"."""
    values: tuple[Number, Number]
    """The value that was tested, and the one that it was so near."""
    text: str


@dataclass(frozen=True)
class Mismatch:
    """An operation on which the ROM and the model differ."""

    line: int
    statement: int
    operation: str
    operands: list[Number]
    rom_bytes: str | None
    """Five bytes as "0x7F757743A3", or a report as "error:6". A wrong jump has neither."""
    native_bytes: str | None
    text: str


@dataclass(frozen=True)
class Run:
    """What a program did. The names are the keys of the command line's JSON."""

    output: str
    """What was printed on the upper screen, up to a mebibyte."""
    output_truncated: bool
    report: str | None
    """The code of the report that ended it, which is "0" for OK. It is None if it was stopped."""
    message: str
    """The report's words, or else why there is no report."""
    reason: str | None
    """Which operation raised the report and why, if one did."""
    line: int
    statement: int
    complete: bool
    """Whether the program came to an end of its own."""
    operations: int
    """How many operations of the calculator were checked against the model."""
    mismatches: int
    examples: list[Mismatch]
    """The first twenty mismatches."""
    close_calls: int
    close_call_examples: list[CloseCall]
    """The first twenty close calls."""
    tstates: int
    notes: list[str]
    """Anything odd in the file, such as a line number that comes twice."""


def run(
    listing: str | File,
    *,
    input: Iterable[object] = (),
    time_limit: float = 60,
    rom: Calculator | File | str | None = None,
    program: str | int | None = None,
) -> Run:
    """Runs a BASIC program on the ROM.

    `listing` is the program's text. It may also be the bytes or the pathlib.Path of a listing or a
    tape. If a tape has several programs, `program` is the name of one, or its number from 1.

    Each INPUT gets the next item of `input`, or its next line if it is a string. The run is stopped
    if those run out, or after `time_limit` seconds, and then it is not `complete`.

    A report is a result, and is not raised. A line that the ROM rejects raises ValueError.
    """
    if not time_limit > 0:
        raise ValueError(f"time_limit must be above zero, not {time_limit}")
    if isinstance(input, bytes):
        raise TypeError("input must be text, or a list of answers")
    calculator = rom if isinstance(rom, Calculator) else Calculator(rom)
    file = listing.encode() if isinstance(listing, str) else read(listing)
    answers = input.splitlines() if isinstance(input, str) else [str(answer) for answer in input]
    choice = None if program is None else str(program)
    found = _core.run(calculator._machine, file, choice, answers, time_limit)
    found["examples"] = [Mismatch(**each) for each in found["examples"]]
    found["close_call_examples"] = [CloseCall(**each) for each in found["close_call_examples"]]
    return Run(**found)
