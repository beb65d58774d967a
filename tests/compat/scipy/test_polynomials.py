import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.interpolate
import sympy
from numpy.testing import assert_allclose, assert_array_equal

from polyinterp import AccuracyWarning, InterpolationError
from polyinterp.compat.scipy import approximate_taylor_polynomial, lagrange


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("x", "w"),
    [
        ([], []),
        ([4], [3]),
        ([0, 1, 2], [1, 2, 3]),
        ([0, 1, 2], [[1], [2], [5]]),
        ([0, 1j], [1, 2]),
        ([0, 1], [1, np.nan]),
        (np.float32([0, 1]), np.float32([1, 2])),
    ],
)
def test_lagrange_agrees_with_scipy(x, w):
    mine = lagrange(x, w)
    assert isinstance(mine, np.poly1d)
    assert_allclose(mine.c, scipy.interpolate.lagrange(x, w).c, strict=True)


def test_lagrange_has_the_exact_coefficients_rounded():
    x, w = np.arange(-6, 7) / 4, np.random.default_rng(5).random(13)
    points = [(sympy.Rational(a), sympy.Rational(b)) for a, b in zip(x, w)]
    exact = sympy.Poly(sympy.interpolate(points, sympy.Symbol("t"))).all_coeffs()
    assert_allclose(lagrange(x, w).c, np.array(exact, float), rtol=3e-16)


def test_lagrange_keeps_what_floats_would_lose():
    assert list(lagrange([Fraction(0), Fraction(3)], [1, 2]).c) == [Fraction(1, 3), 1]
    with mpmath.workdps(40):
        slope = lagrange([mpmath.mpf(0), mpmath.mpf(3)], [0, 1]).c[0]
        assert abs(3 * slope - 1) < 1e-39


def test_lagrange_warns_when_powers_of_x_cannot_carry_the_polynomial():
    with pytest.warns(AccuracyWarning, match="powers of x"):
        lagrange(range(1900, 1990, 10), np.random.default_rng(6).random(9))


@pytest.mark.parametrize(
    ("x", "w", "error"),
    [
        (1, 2, TypeError),
        ([0, 1, 2], [1, 2], IndexError),
        ([0, 1], [1, 2, 3], ValueError),
        ([0, 1], [[1, 2], [3, 4]], ValueError),
        ([0, 0], [1, 2], ValueError),
        ([0, 0], [1, np.nan], ValueError),
        ([0, np.nan], [1, 2], ValueError),
    ],
)
def test_lagrange_refuses(x, w, error):
    with pytest.raises(error) as caught:
        lagrange(x, w)
    assert isinstance(caught.value, InterpolationError)


@pytest.mark.parametrize(
    "given", [(0, 0, 1), (1, 2, 0.5), (0, 2, 1, 4), (0, 4, 1, 2), (0, 2, -1), (-3, 5, 2, 9)]
)
def test_taylor_agrees_with_scipy(given):
    theirs = scipy.interpolate.approximate_taylor_polynomial(np.exp, *given)
    assert_allclose(approximate_taylor_polynomial(np.exp, *given).c, theirs.c, 1e-9, strict=True)


@pytest.mark.parametrize("x", [0, 1j])
def test_taylor_at_high_order(x):
    series = [np.exp(x) / math.factorial(k) for k in (3, 2, 1, 0)]
    assert_allclose(approximate_taylor_polynomial(np.exp, x, 3, 1, 100).c, series, rtol=1e-9)


def test_taylor_of_a_function_that_is_nan_or_writes_to_its_argument():
    p = approximate_taylor_polynomial(lambda t: t * np.nan, 0, 1, 1)
    assert_array_equal(p.c, [np.nan, np.nan])
    assert_allclose(approximate_taylor_polynomial(lambda t: np.add(t, t, t), 1, 1, 1).c, [2, 2])


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ((np.exp, 0, -1, 1), ValueError, "degree must be at least 0"),
        ((np.exp, 0, 2.0, 1), TypeError, "degree must be an integer"),
        ((np.exp, 1, 2, 1e-20), ValueError, "scale 1e-20 is too small"),
        ((np.exp, np.nan, 2, 1), ValueError, "x must be one finite number"),
        ((np.sum, 0, 2, 1), ValueError, "f must return 3 values"),
    ],
)
def test_taylor_refuses(given, error, message):
    with pytest.raises(error, match=message):
        approximate_taylor_polynomial(*given)
