"""The exchange on problems that are no filters, and whose answers are known."""

import math
from fractions import Fraction

import numpy as np
import pytest

from polyinterp.fields import FLOAT
from polyinterp.fields.mpmath_floats import MpmathFloatField
from polyinterp.fitting.minimax_problem import MinimaxProblem
from polyinterp.fitting.remez import leja_reference, run_exchange
from tests.reference import exact, has_digits

in_both_fields = pytest.mark.parametrize(
    ("field", "digits"), [(FLOAT, 9), (MpmathFloatField(50), 30)], ids=["float", "mp"]
)


class Approximation(MinimaxProblem):
    widest_ripple, is_smooth = 0.25, True

    def __init__(self, field, digits, function, degree, bands=((-1, 1),), weight=None):
        self.field, self.function, self.weight, self.terms = field, function, weight, degree + 1
        self.edges = np.array([[*map(field.convert, band)] for band in bands])
        self.tolerance = field.convert(Fraction(1, 10**digits))

    def wanted(self, t, band):
        return self.function(t), self.weight(t) if self.weight else self.field.full(len(t), 1)

    def solved(self):
        return run_exchange(self, leja_reference(self))


@in_both_fields
@pytest.mark.parametrize("n", [1, 2, 5, 12])
def test_the_error_for_a_power_is_chebyshevs_polynomial(field, digits, n):
    best = Approximation(field, digits, lambda t: t**n, n - 1).solved()
    assert has_digits(best.level, exact(2) ** (1 - n), digits)
    assert has_digits(best.worst, exact(2) ** (1 - n), digits)
    peaks = [-math.cos(k * math.pi / n) for k in range(n + 1)]
    assert best.reference.t.astype(float) == pytest.approx(peaks, abs=1e-4)


@in_both_fields
def test_a_pole_outside_the_interval(field, digits):
    """Chebyshev: for 1 / (a - t) the error is (a - √(a² - 1))^degree / (a² - 1)."""
    best = Approximation(field, digits, lambda t: 1 / (1.25 - t), 6).solved()
    assert has_digits(best.worst, exact("1/2") ** 6 / exact("9/16"), digits)


@in_both_fields
def test_a_relative_error(field, digits):
    """1 - t P(t) is least on [1, 3] when it is T_4(2 - t) / T_4(2), and T_4(2) is 97."""
    problem = Approximation(field, digits, lambda t: 1 / t, 3, [(1, 3)], weight=lambda t: t)
    assert has_digits(problem.solved().worst, exact("1/97"), digits)


@in_both_fields
def test_two_bands(field, digits):
    """In s = t² this is s³ on [1, 9], whose half-width is 4."""
    best = Approximation(field, digits, lambda t: t**6, 5, [(-3, -1), (1, 3)]).solved()
    assert has_digits(best.worst, exact(4**3) / 4, digits)


def test_a_corner():
    problem = Approximation(FLOAT, 9, abs, 2)
    problem.is_smooth = False
    assert has_digits(problem.solved().worst, exact("1/8"), 7)
