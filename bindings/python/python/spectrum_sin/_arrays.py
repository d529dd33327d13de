"""Shapes and masks for the functions on arrays. This is imported only once an array is given."""

from collections.abc import Sequence
from typing import Any

from ._core import Number, apply_to_arrays

try:
    import numpy as np
    from numpy.typing import NDArray
except ImportError:
    raise TypeError("a list of numbers needs NumPy; install it, or pass one at a time") from None

# A float holds every whole number below this.
EXACT = 2.0**53
# The one number that behaves otherwise than a float of its value does.
MALFORMED = b"\x00\xff\x00\x00\x00"


def apply(name: str, operands: Sequence[Any]) -> "np.ma.MaskedArray[Any, np.dtype[np.float64]]":
    """The named function of each element. A report is masked, and so is a masked input."""
    operands = [_stacked(operand) for operand in operands]
    arrays = [_floats(operand) for operand in operands]
    if len(arrays) > 1:
        arrays = list(np.broadcast_arrays(*arrays))
    results = np.empty(arrays[0].shape)
    reports = apply_to_arrays(name, [array.ravel() for array in arrays], results.ravel())
    mask = np.isnan(results) if reports else np.zeros(results.shape, bool)
    for operand in operands:
        if np.ma.is_masked(operand):
            mask |= operand.mask
            results[mask] = np.nan
    return np.ma.MaskedArray(results, mask)


def _stacked(operand: Any) -> Any:
    """A list of masked arrays as one masked array, since NumPy would drop the masks."""
    if not isinstance(operand, list | tuple):
        return operand
    items = [_stacked(item) for item in operand]
    return np.ma.stack(items) if any(map(np.ma.isMaskedArray, items)) else items


def _floats(operand: Any) -> NDArray[np.float64]:
    """`operand` as floats that round to the same numbers as its elements do."""
    array = np.asarray(operand.filled(0) if np.ma.isMaskedArray(operand) else operand)
    if array.dtype.kind not in "biufO" or array.dtype.itemsize > 8:
        raise TypeError(f"an array of floats or ints is needed, not of {array.dtype}")
    if array.dtype.kind == "O" or (array.dtype.kind in "iu" and _has_long_ints(array)):
        return np.array([_float(x) for x in array.ravel().tolist()]).reshape(array.shape)
    return np.require(array, np.float64, "A")


def _float(element: Any) -> float:
    number = element if isinstance(element, Number) else Number(element)
    if bytes(number) == MALFORMED:
        raise ValueError(f"an array cannot hold {number!r}, the malformed -65536; pass it alone")
    return float(number)


def _has_long_ints(array: NDArray[Any]) -> bool:
    return bool(array.size) and max(-float(array.min()), float(array.max())) >= EXACT
