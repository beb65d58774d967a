"""The integral of a grid, and its error estimate."""

from fractions import Fraction

import numpy as np
import pytest

import polyinterp as pi
from tests.own_fields import DecimalField

X, Z = [0, 1, 3, 4, 6], [1, 2, 5, 6]
TABLE = [[x**2 * z + z**2 for z in Z] for x in X]


def volume(a, b, c, d):
    cubes = Fraction(b**3 - a**3, 3) * Fraction(d**2 - c**2, 2)
    return cubes + (b - a) * Fraction(d**3 - c**3, 3)


@pytest.mark.parametrize("window", [None, 3, (4, None)])
@pytest.mark.parametrize("field", ["rational", "float", "mp:30", DecimalField()])
def test_a_polynomial_is_integrated_exactly(field, window):
    g = pi.interpolate_grid([X, Z], TABLE, window, field)
    assert float(g.integral()) == pytest.approx(volume(0, 6, 1, 6), rel=1e-14)
    assert float(g.integral([5, 2], [2, 4])) == pytest.approx(volume(5, 2, 2, 4), rel=1e-14)
    assert float(g.integral(b=[2, 4])) == pytest.approx(volume(0, 2, 1, 4), rel=1e-14)
    assert float(g.derivative([1, 1]).integral()) == pytest.approx(36 * 5, rel=1e-13)


def test_windows_of_two_give_the_trapezoidal_rule():
    from scipy.integrate import trapezoid

    table = np.random.default_rng(0).normal(size=(5, 4, 2))
    areas = pi.interpolate_grid([X, Z], table, 2).integral()
    assert areas == pytest.approx(trapezoid(trapezoid(table, X, axis=0), Z, axis=0), rel=1e-13)


def test_a_finite_field_needs_the_corners():
    g, right = pi.interpolate_grid([X, Z], TABLE, field="gf:101"), volume(0, 2, 1, 4)
    assert g.integral([0, 1], [2, 4]) == right.numerator * pow(right.denominator, -1, 101) % 101
    with pytest.raises(pi.InterpolationError, match="order"):
        g.integral()


def test_units_and_times():
    units = pytest.importorskip("astropy.units")
    days = np.datetime64("2024-01-01") + np.arange(3)
    g = pi.interpolate_grid([days, [0.0, 2.0] * units.m], np.ones((3, 2)) * units.W)
    assert g.integral().to_value("J m") == pytest.approx(4 * 86400)
    assert g.error_estimate([days[1], 1 * units.m]).to_value("W") < 1e-14


def test_a_corner_outside_a_window_warns():
    with pytest.warns(pi.AccuracyWarning, match=r"axes\[1\]"):
        pi.interpolate_grid([X, Z], TABLE, 3, "float").integral([0, 1], [6, 7])


@pytest.mark.parametrize("corner", [[1], [[0, 1], [1, 2]], [0, float("nan")], "ab"])
def test_a_bad_corner_is_refused(corner):
    with pytest.raises(pi.InterpolationError):
        pi.interpolate_grid([X, Z], TABLE, field="float").integral(corner)


@pytest.mark.parametrize("window", [2, 4, None])
def test_the_error_estimate_follows_the_true_error(window):
    x, z = np.linspace(0, 2, 9), np.linspace(0, 1, 7)
    g = pi.interpolate_grid([x, z], np.exp(x[:, None] + z), window)
    points = np.random.default_rng(1).uniform(0, 1, (200, 2)) * [2, 1]
    errors = abs(g(points) - np.exp(points.sum(axis=1)))
    assert 0.5 < np.median(g.error_estimate(points) / errors) < (3 if window else 100)
