"""Integrals of quotients that are complex, tiny or exactly zero."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest

from polyinterp import InterpolationError, MpField, floater_hormann, interpolate_rational
from tests.reference import exact, has_digits

MP, X = MpField(30), [Fraction(k, 4) for k in range(13)]


def through(f):
    return interpolate_rational(X, [*map(f, X)], field=MP)


def is_right(found, truth):
    return all(has_digits(part(found), exact(part(truth)), 30) for part in (np.real, np.imag))


@pytest.mark.parametrize("order", [0, 1])
def test_complex_values_in_a_blend(order):
    y = np.random.default_rng(1).integers(-9, 9, (7, 2, 2)) @ [1, 1j]
    r = floater_hormann(range(7), y, 2, MpField(30)).derivative(order)
    sharp = floater_hormann(range(7), y[:, 1], 2, "mp:40")
    with mpmath.workdps(40):
        truth = (
            sharp(2) - sharp(1) if order else mpmath.quad(sharp, [1, 2], method="gauss-legendre")
        )
    assert is_right(r.integral(1, 2)[1], truth)


def test_a_part_that_is_zero_is_exactly_so():
    r = floater_hormann(range(-3, 4), [k**5 + 1j * abs(k) for k in range(-3, 4)], 2, MP)
    total = r.integral(-2, 2)
    assert total.real == 0 < total.imag


@pytest.mark.parametrize("power", [1, 2])
def test_complex_weights(power):
    def f(t):
        return (t * t + 1j) / (t - 1 - 0.5j) ** power / (t + 2j)

    with mpmath.workdps(45):
        r = through(lambda t: f(mpmath.mpf(float(t))))
        truth = mpmath.quad(f, [3, 2, 1, 0])
    assert is_right(r.integral(3, 0), truth)


def test_exact_zeros_are_proved():
    assert through(lambda t: (t - 1) / (3 + (t - 1) ** 4)).integral(0, 2) == 0
    assert through(lambda t: t * (t - 3) / (t**3 + 2)).derivative().integral(0, 3) == 0
    assert through(lambda t: 1 / (t + 1) ** 2 - Fraction(1, 2)).integral(0, 1) == 0


def test_a_tiny_integral_is_not_taken_for_zero():
    tiny = Fraction(1, 10**6000)
    r = through(lambda t: tiny + (t - 1) / (3 + (t - 1) ** 2))
    assert has_digits(r.integral(0, 2), exact(2 * tiny), 30)


def test_logarithms_that_cancel_are_refused():
    with pytest.raises(InterpolationError, match="cannot be told from zero"):
        through(lambda t: 1 / (t + 1) - 2 / (t + 3)).integral(0, 3)  # log 4 - 2 log 2
