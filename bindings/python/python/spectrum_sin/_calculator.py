"""The real ROM, on an emulated Z80."""

import builtins
from collections.abc import Callable
from os import PathLike
from typing import SupportsFloat, TypeAlias

from ._core import Machine, Number

File: TypeAlias = bytes | bytearray | memoryview | PathLike[str]

# More than any ROM image, tape or listing that is accepted.
LARGEST = 16 << 20


def read(file: File | str) -> bytes:
    """The bytes that are given, or those of the file at a path."""
    if isinstance(file, str | PathLike):
        with open(file, "rb") as opened:
            return opened.read(LARGEST)
    return memoryview(file).tobytes()


def _function(name: str) -> Callable[["Calculator", SupportsFloat], Number]:
    def method(self: "Calculator", x: SupportsFloat, /) -> Number:
        return self.call(name, x)

    method.__doc__ = f"The ROM's {name.upper()} of x."
    return method


def _operator(name: str) -> Callable[["Calculator", SupportsFloat, SupportsFloat], Number]:
    def method(self: "Calculator", a: SupportsFloat, b: SupportsFloat, /) -> Number:
        return self.call(name, a, b)

    method.__doc__ = f"The ROM's {name.upper()} of a and b."
    return method


class Calculator:
    """A ROM's calculator. It has the same functions as the module, for one number at a time.

    `rom` is an image's bytes or its path, and by default it is the published 48K ROM. If it is a
    set that has several calculators, `page` says which 16K to use, counting from 0.

    Every call starts from a fresh machine. It raises Report where a Spectrum would stop, and Fault
    if the image hangs or leaves no number.
    """

    __module__ = "spectrum_sin"

    def __init__(self, rom: File | str | None = None, *, page: builtins.int | None = None) -> None:
        self._machine = Machine(None if rom is None else read(rom), page)

    @property
    def tstates(self) -> builtins.int:
        """How many ticks of the Z80's clock the last call took. A second has 3,500,000."""
        return self._machine.tstates()

    @property
    def image(self) -> bytes:
        """The 16K that it runs."""
        return self._machine.image()

    @property
    def name(self) -> str | None:
        """The name of that image, if it is a known one."""
        return self._machine.name()

    def call(self, name: str, /, *operands: SupportsFloat) -> Number:
        """The function or the operator that has this name, such as "sin" or "add"."""
        return self._machine.call(name, operands)

    def typed(self, text: str, /) -> Number:
        """What the ROM's parser makes of a decimal."""
        return self._machine.typed(text)

    def printed(self, x: SupportsFloat, /) -> str:
        """What the ROM's PRINT shows for x."""
        return self._machine.printed(x)

    def evaluate(self, expression: str, /) -> Number:
        """What the ROM's VAL makes of a numeric BASIC expression."""
        return self._machine.evaluate(expression)

    def __repr__(self) -> str:
        return f"<Calculator of {self.name or 'an unknown image'}>"

    sin = _function("sin")
    cos = _function("cos")
    tan = _function("tan")
    asn = _function("asn")
    acs = _function("acs")
    atn = _function("atn")
    ln = _function("ln")
    exp = _function("exp")
    sqr = _function("sqr")
    int = _function("int")
    abs = _function("abs")
    sgn = _function("sgn")
    neg = _function("neg")
    not_ = _function("not")

    add = _operator("add")
    sub = _operator("sub")
    mul = _operator("mul")
    div = _operator("div")
    pow = _operator("pow")
    and_ = _operator("and")
    or_ = _operator("or")
    eq = _operator("eq")
    ne = _operator("ne")
    lt = _operator("lt")
    le = _operator("le")
    gt = _operator("gt")
    ge = _operator("ge")
