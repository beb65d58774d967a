from fractions import Fraction

import mpmath
import numpy as np
import pytest

from polyinterp import (
    InterpolationError,
    approximate,
    floater_hormann,
    hermite,
    interpolate,
    interpolate_local,
)

X, T = np.linspace(0, 2, 9), np.array([0.1, 0.6, 1.1, 1.9])


@pytest.mark.parametrize(
    "make",
    [
        lambda y: interpolate(X, y),
        lambda y: interpolate(X[::-1], y[::-1], "mp:20"),
        lambda y: interpolate_local(X, y, 4),
        lambda y: interpolate_local(X, y, 2, slopes=y),
        lambda y: floater_hormann(X, y),
        lambda y: hermite(X[::3], np.c_[y, y][::3]),
    ],
)
@pytest.mark.parametrize("order", [0, 1])
def test_it_is_of_the_size_of_the_true_error(make, order):
    p = make(np.exp(X)).derivative(order)
    error, estimate = abs(np.array(p(T), float) - np.exp(T)), np.array(p.error_estimate(T), float)
    assert (error < 3 * estimate).all() and (estimate < 300 * error.max()).all()


def test_the_next_terms_exactly():
    p = interpolate_local(range(6), [k**3 for k in range(6)], 2)
    # The next terms are f[2, 3, 1] (t - 2)(t - 3), and then 1 (t - 1)(t - 2)(t - 3).
    assert p.error_estimate("5/2") == Fraction(6, 4) + Fraction(3, 8)
    assert interpolate(range(8), [k**3 for k in range(8)]).error_estimate("1/2") == 0
    assert p.error_estimate([2, 3]) == [0, 0]


def test_symmetry_does_not_hide_the_error():
    x = np.linspace(-1, 1, 8)
    p = interpolate(x, np.cos(2 * x))
    assert abs(p(0.9) - np.cos(1.8)) < 3 * p.error_estimate(0.9) < 0.01


def test_shapes_types_and_errors():
    assert interpolate(X, np.c_[X**9, X]).error_estimate([[0.1, np.nan]]).shape == (1, 2, 2)
    assert isinstance(interpolate([0, 1, 3], [1, 2, 7], "mp:30").error_estimate(2), mpmath.mpf)
    assert approximate(np.exp, 0, 1).error_estimate(0.3) < 1e-13
    with pytest.raises(InterpolationError, match="ordered field"):
        interpolate([0, 1], [1, 2], "gf:7").error_estimate(3)
    with pytest.raises(InterpolationError, match="one point"):
        interpolate([0], [1]).error_estimate(3)


def test_a_term_that_vanishes_up_to_rounding_is_passed_over():
    """On four even nodes, blends of degree 2 and 3 are the same cubic."""
    x = np.linspace(0, 2, 4)
    y, t = np.sin(2.5 * x + 1).round(3), np.linspace(0.04, 1.9, 12)
    exactly = floater_hormann([0, "2/3", "4/3", 2], [*map(str, y)], 3, "rational")
    right = np.array(exactly.error_estimate([*map(str, t)]), float)
    assert floater_hormann(x, y, 3).error_estimate(t) == pytest.approx(right, rel=1e-9)
