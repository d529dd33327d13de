import copy
import pickle
from decimal import Decimal

import pytest
import spectrum_sin as zx
from spectrum_sin import Number


def test_it_is_immutable_hashable_and_picklable():
    for x in (Number(0.1), Number(1), Number("0x8100000000"), Number("0x00FF000000")):
        assert bytes(pickle.loads(pickle.dumps(x))) == bytes(copy.deepcopy(x)) == bytes(x)
        assert bytes(eval(repr(x))) == bytes(x)
        assert hash(x) == hash(float(x))
        with pytest.raises(AttributeError):
            x.value = 1
    assert {Number(1), Number("0x8100000000"), 1} == {1}
    assert pickle.loads(pickle.dumps(zx.Report("6", "Number too big"))).code == "6"


def test_equality_is_exact_and_order_is_the_spectrums():
    half, typed = Number(0.5), zx.typed(".5")
    assert half != typed
    assert typed != half
    assert Number(0.1) != 0.1
    assert half != "0.5"
    assert (typed < half, typed <= half, typed > 0, half >= 1) == (True, True, True, False)
    with pytest.raises(zx.Report, match="6 Number too big"):
        _ = Number(-1e38) < Number(1e38)


def test_it_mixes_with_pythons_numbers():
    x = Number(-2.5)
    assert (1 - x, x * 2, -x, +x, abs(x), 2 ** Number(0)) == (3.5, -5, 2.5, -2.5, 2.5, 1)
    assert (int(x), bool(x), bool(x - x), f"{x}|{x:.2f}") == (-2, True, False, "-2.5|-2.50")


def test_a_long_int_or_a_decimal_is_rounded_once():
    just_over_a_tie = (1 << 80) + (1 << 48) + 1
    assert Number(just_over_a_tie).hex() == Number(Decimal(just_over_a_tie)).hex() == "0xD100000001"
    assert Number(8040000000) == 8040000000


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Number(float("nan")), ValueError, "NaN"),
        (lambda: Number(float("inf")), OverflowError, "too big"),
        (lambda: zx.sin(10**39), OverflowError, "too big"),
        (lambda: Number("one"), ValueError, "write a decimal"),
        (lambda: Number(None), TypeError, "NoneType"),
        (lambda: Number.from_bytes(b"1234"), ValueError, "not 4"),
        (lambda: Number.from_bytes(b"\0abcd"), ValueError, "no Spectrum makes"),
        (lambda: zx.sin("0.5"), TypeError, "typed"),
        (lambda: zx.sin(1j), TypeError, "complex"),
        (lambda: Number(1) + "1", TypeError, "unsupported"),
        (lambda: pow(Number(2), 2, 3), TypeError, "unsupported"),
        (lambda: zx.typed("1e99x"), ValueError, "bad decimal"),
        (lambda: zx.evaluate("2*(3"), ValueError, "column 3"),
        (lambda: zx.Calculator().evaluate("x"), ValueError, "no value"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
