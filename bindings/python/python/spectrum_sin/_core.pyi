import builtins
from collections.abc import Sequence
from decimal import Decimal
from typing import (
    Any,
    ClassVar,
    Protocol,
    SupportsFloat,
    TypeAlias,
    final,
    overload,
    type_check_only,
)

import numpy as np

@type_check_only
class _HasArray(Protocol):
    def __array__(self) -> Any: ...
    def __len__(self) -> builtins.int: ...

_Operand: TypeAlias = Number | float
_Scalar: TypeAlias = Number | float | Decimal
_Array: TypeAlias = _HasArray | list[Any] | tuple[Any, ...]
_Masked: TypeAlias = np.ma.MaskedArray[Any, np.dtype[np.float64]]

__version__: str
NOTICE: str
"""Amstrad's notice, which must go with the ROM."""

@final
class Number:
    """Five bytes of a Spectrum. Number(0.5) is the nearest, and differs from typed("0.5")."""

    __array_ufunc__: ClassVar[None]
    def __new__(cls, value: _Scalar | str) -> Number: ...
    @staticmethod
    def from_bytes(data: Sequence[builtins.int]) -> Number:
        """The number that has these five bytes, with the exponent first."""

    def hex(self) -> str:
        """The five bytes, written as 0x7F757743A3."""

    def __bytes__(self) -> bytes: ...
    def __float__(self) -> float: ...
    def __int__(self) -> builtins.int: ...
    def __bool__(self) -> bool: ...
    def __hash__(self) -> builtins.int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __neg__(self) -> Number: ...
    def __pos__(self) -> Number: ...
    def __abs__(self) -> Number: ...
    def __lt__(self, other: _Operand, /) -> bool: ...
    def __le__(self, other: _Operand, /) -> bool: ...
    def __gt__(self, other: _Operand, /) -> bool: ...
    def __ge__(self, other: _Operand, /) -> bool: ...
    def __add__(self, other: _Operand, /) -> Number: ...
    def __radd__(self, other: _Operand, /) -> Number: ...
    def __sub__(self, other: _Operand, /) -> Number: ...
    def __rsub__(self, other: _Operand, /) -> Number: ...
    def __mul__(self, other: _Operand, /) -> Number: ...
    def __rmul__(self, other: _Operand, /) -> Number: ...
    def __truediv__(self, other: _Operand, /) -> Number: ...
    def __rtruediv__(self, other: _Operand, /) -> Number: ...
    def __pow__(self, other: _Operand, mod: None = None, /) -> Number: ...
    def __rpow__(self, other: _Operand, mod: None = None, /) -> Number: ...

def typed(text: str, /) -> Number:
    """What a Spectrum makes of a typed decimal, which is often not the nearest number."""

def printed(x: _Scalar, /) -> str:
    """What PRINT shows for x."""

def evaluate(expression: str, /) -> Number:
    """What a numeric BASIC expression comes to, such as "1/2-.5" or "SIN (PI/6)"."""

@overload
def sin(x: _Scalar, /) -> Number:
    """SIN x, for an angle in radians."""

@overload
def sin(x: _Array, /) -> _Masked: ...
@overload
def cos(x: _Scalar, /) -> Number:
    """COS x, for an angle in radians."""

@overload
def cos(x: _Array, /) -> _Masked: ...
@overload
def tan(x: _Scalar, /) -> Number:
    """TAN x. It gives report 6 where the cosine is zero."""

@overload
def tan(x: _Array, /) -> _Masked: ...
@overload
def asn(x: _Scalar, /) -> Number:
    """ASN x, the arcsine. It gives report A outside -1 to 1."""

@overload
def asn(x: _Array, /) -> _Masked: ...
@overload
def acs(x: _Scalar, /) -> Number:
    """ACS x, the arccosine. It gives report A outside -1 to 1."""

@overload
def acs(x: _Array, /) -> _Masked: ...
@overload
def atn(x: _Scalar, /) -> Number:
    """ATN x, the arctangent."""

@overload
def atn(x: _Array, /) -> _Masked: ...
@overload
def ln(x: _Scalar, /) -> Number:
    """LN x. It gives report A unless x is positive."""

@overload
def ln(x: _Array, /) -> _Masked: ...
@overload
def exp(x: _Scalar, /) -> Number:
    """EXP x. It gives report 6 above about 88.03."""

@overload
def exp(x: _Array, /) -> _Masked: ...
@overload
def sqr(x: _Scalar, /) -> Number:
    """SQR x, the square root. It gives report A if x is negative."""

@overload
def sqr(x: _Array, /) -> _Masked: ...
@overload
def int(x: _Scalar, /) -> Number:
    """INT x, which rounds down, but gives -1 for -65536."""

@overload
def int(x: _Array, /) -> _Masked: ...
@overload
def abs(x: _Scalar, /) -> Number:
    """ABS x."""

@overload
def abs(x: _Array, /) -> _Masked: ...
@overload
def sgn(x: _Scalar, /) -> Number:
    """SGN x, which is -1, 0 or 1."""

@overload
def sgn(x: _Array, /) -> _Masked: ...
@overload
def neg(x: _Scalar, /) -> Number:
    """-x."""

@overload
def neg(x: _Array, /) -> _Masked: ...
@overload
def not_(x: _Scalar, /) -> Number:
    """NOT x, which is 1 if x is zero, and otherwise 0."""

@overload
def not_(x: _Array, /) -> _Masked: ...
@overload
def add(a: _Scalar, b: _Scalar, /) -> Number:
    """a + b."""

@overload
def add(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def add(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def sub(a: _Scalar, b: _Scalar, /) -> Number:
    """a - b."""

@overload
def sub(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def sub(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def mul(a: _Scalar, b: _Scalar, /) -> Number:
    """a * b."""

@overload
def mul(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def mul(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def div(a: _Scalar, b: _Scalar, /) -> Number:
    """a / b. It gives report 6 if b is zero."""

@overload
def div(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def div(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def pow(a: _Scalar, b: _Scalar, /) -> Number:
    """a to the power b. It gives report A if a is negative."""

@overload
def pow(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def pow(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def and_(a: _Scalar, b: _Scalar, /) -> Number:
    """a AND b, which is 0 if b is zero, and otherwise a."""

@overload
def and_(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def and_(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def or_(a: _Scalar, b: _Scalar, /) -> Number:
    """a OR b, which is a if b is zero, and otherwise 1."""

@overload
def or_(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def or_(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def eq(a: _Scalar, b: _Scalar, /) -> Number:
    """a = b, as 1 or 0. The order can matter: .5=1/2 is true, and 1/2=.5 is false."""

@overload
def eq(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def eq(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def ne(a: _Scalar, b: _Scalar, /) -> Number:
    """a <> b, as 1 or 0."""

@overload
def ne(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def ne(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def lt(a: _Scalar, b: _Scalar, /) -> Number:
    """a < b, as 1 or 0."""

@overload
def lt(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def lt(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def le(a: _Scalar, b: _Scalar, /) -> Number:
    """a <= b, as 1 or 0."""

@overload
def le(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def le(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def gt(a: _Scalar, b: _Scalar, /) -> Number:
    """a > b, as 1 or 0."""

@overload
def gt(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def gt(a: _Scalar, b: _Array, /) -> _Masked: ...
@overload
def ge(a: _Scalar, b: _Scalar, /) -> Number:
    """a >= b, as 1 or 0."""

@overload
def ge(a: _Array, b: _Array | _Scalar, /) -> _Masked: ...
@overload
def ge(a: _Scalar, b: _Array, /) -> _Masked: ...

# The rest serves this package's own modules.

@final
class Machine:
    def __new__(cls, rom: bytes | None, page: builtins.int | None) -> Machine: ...
    def call(self, name: str, operands: Sequence[SupportsFloat]) -> Number: ...
    def typed(self, text: str) -> Number: ...
    def printed(self, x: SupportsFloat) -> str: ...
    def evaluate(self, text: str) -> Number: ...
    def tstates(self) -> builtins.int: ...
    def image(self) -> bytes: ...
    def name(self) -> str | None: ...

def apply_to_arrays(
    name: str, operands: Sequence[_HasArray], results: _HasArray
) -> builtins.int: ...
def edge_cases(name: str, limit: builtins.int) -> list[list[Any]]: ...
def run(
    machine: Machine, file: bytes, program: str | None, answers: Sequence[str], seconds: float
) -> dict[str, Any]: ...
