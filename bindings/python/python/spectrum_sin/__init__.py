"""The ZX Spectrum's numbers, bit for bit.

>>> import spectrum_sin as zx
>>> zx.Number(0.5)  # The nearest five bytes.
Number('0x8000000000')
>>> zx.typed("0.5")  # What a Spectrum makes of it, which is not the same.
Number('0x7F7FFFFFFF')
>>> zx.printed(zx.sin(0.5))
'0.47942554'

The functions take a Number, a float or an int. They raise Report where a Spectrum would stop. With
NumPy they also take arrays, and give a masked array in which the reports are masked.

The functions are an exact model. Calculator and run() use the real ROM, on an emulated Z80.
"""

from ._calculator import Calculator
from ._core import (
    NOTICE,
    Number,
    __version__,
    acs,
    add,
    and_,
    asn,
    atn,
    cos,
    div,
    eq,
    evaluate,
    exp,
    ge,
    gt,
    le,
    ln,
    lt,
    mul,
    ne,
    neg,
    not_,
    or_,
    printed,
    sgn,
    sin,
    sqr,
    sub,
    tan,
    typed,
)
from ._core import abs as abs
from ._core import int as int
from ._core import pow as pow
from ._errors import Fault, Report
from ._program import CloseCall, Mismatch, Run, run

# abs, int and pow are left out, so that `import *` does not hide Python's own.
__all__ = [
    "NOTICE",
    "Calculator",
    "CloseCall",
    "Fault",
    "Mismatch",
    "Number",
    "Report",
    "Run",
    "__version__",
    "acs",
    "add",
    "and_",
    "asn",
    "atn",
    "cos",
    "div",
    "eq",
    "evaluate",
    "exp",
    "ge",
    "gt",
    "le",
    "ln",
    "lt",
    "mul",
    "ne",
    "neg",
    "not_",
    "or_",
    "printed",
    "run",
    "sgn",
    "sin",
    "sqr",
    "sub",
    "tan",
    "typed",
]
