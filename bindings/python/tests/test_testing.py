import pytest
import spectrum_sin as zx
from spectrum_sin.testing import check


@pytest.mark.parametrize("name", ["sin", "ln", "not_", "add", "pow", "and_", "lt", "typed"])
def test_the_model_passes(name):
    assert check(getattr(zx, name), name, samples=500) == 500


def test_each_kind_of_port_can_pass():
    assert check(zx.Calculator().printed, "print", samples=200) == 200
    assert check(lambda b: bytes(zx.sin(zx.Number.from_bytes(b))), "sin", convert=bytes) == 10_000
    assert check(lambda x: float(zx.atn(x)), "atn") == 10_000
    assert check(lambda a, b: float(zx.sub(a, b)), "sub", convert=float) == 10_000


def without_reports(x):
    try:
        return zx.sin(x)
    except zx.Report:
        return 0


@pytest.mark.parametrize(
    ("port", "name"),
    [
        (zx.cos, "sin"),
        (without_reports, "sin"),
        (lambda x: None, "sin"),
        (lambda x: 1 / 0, "sin"),
        (lambda x: float(zx.sin(x)) * (1 + 2e-16), "sin"),
        (lambda x: zx.Number(float(zx.abs(x))), "abs"),
        (zx.Number, "typed"),
        (lambda x: x, "print"),
    ],
)
def test_a_wrong_port_fails(port, name):
    with pytest.raises(AssertionError, match=f"edge cases differ. The first are:\n  {name} of "):
        check(port, name)


def test_a_check_of_nothing_is_refused():
    with pytest.raises(ValueError, match="at least 1"):
        check(zx.sin, "sin", samples=0)
    with pytest.raises(ValueError, match="sinh"):
        check(zx.sin, "sinh")
