import subprocess
import sys

import numpy as np
import pytest
import spectrum_sin as zx


def one_by_one(function, *operands):
    try:
        return float(function(*operands))
    except zx.Report:
        return None


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "asn", "ln", "exp", "sqr", "int", "not_"])
def test_an_array_gives_what_its_elements_do(name):
    function, random = getattr(zx, name), np.random.default_rng(1982)
    scattered = random.normal(size=2000) * 10.0 ** random.integers(-45, 30, 2000)
    x = np.concatenate([scattered, random.normal(size=2000), [0, -0.0, 1, -65536, -411775]])
    assert function(x).tolist() == [one_by_one(function, each) for each in x.tolist()]


def test_shapes_strides_and_types():
    x = np.arange(12).reshape(3, 4)
    due = zx.sin(x.astype(float))
    assert due.shape == due.mask.shape == (3, 4)
    for same in (x, x.tolist(), x.astype(">f4"), np.asfortranarray(x), x.astype(object)):
        assert zx.sin(same).tolist() == due.tolist()
    assert zx.sin(x.astype(float).T[::2]).tolist() == due.T[::2].tolist()
    assert zx.sin(np.empty((0, 2))).shape == (0, 2)
    assert zx.sin(np.float32(0.5)) == zx.sin(np.array(0.5)) == zx.sin(0.5)
    just_over_a_tie = (1 << 62) + (1 << 30) + 1
    assert zx.abs(np.array([just_over_a_tie]))[0] == zx.Number(just_over_a_tie)


def test_operators_broadcast_and_masks_carry_through():
    assert zx.div([[1], [2]], [1, 0]).tolist() == [[1, None], [2, None]]
    assert zx.add(zx.Number(1), zx.ln([-1, 1])).tolist() == [None, 1]
    assert zx.sqr([[zx.sqr([16, -1])]]).tolist() == [[[2, None]]]


def test_bad_arrays():
    with pytest.raises(ValueError, match="malformed -65536"):
        zx.mul([1], zx.sub(-65535, 1))
    with pytest.raises(ValueError, match="input 2 is NaN"):
        zx.sin(np.array([1, 2, np.nan]))
    with pytest.raises(ValueError, match="input 0"):
        zx.mul([1], [1e39])
    for bad in (np.array(["1"]), np.array([1j]), [None]):
        with pytest.raises(TypeError):
            zx.sin(bad)


def test_numpy_is_not_needed_for_anything_else():
    code = "import sys; sys.modules['numpy'] = None; import spectrum_sin as zx; print(zx.sin(1))"
    ran = subprocess.run(
        [sys.executable, "-c", f"{code}; zx.sin([1])"], capture_output=True, text=True
    )
    assert ran.stdout == "0.84147098\n"
    assert "TypeError: a list of numbers needs NumPy" in ran.stderr
