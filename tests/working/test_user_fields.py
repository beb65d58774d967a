"""A user's field that rounds gets stable formulas, and the warnings of floats."""

import math
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import polyinterp as pi
from polyinterp.testing import check_field
from tests import reference
from tests.own_fields import DecimalField, Float32Field, FractionField, Mod101

DECIMALS = DecimalField()
X = [Decimal(v) for v in pi.chebyshev_points(80)]
Y = [v.exp() for v in X]


def test_the_integral_at_many_chebyshev_points():
    area = pi.interpolate(X, Y, DECIMALS).integral(-1, 1)
    assert abs(area - (Decimal(1).exp() - Decimal(-1).exp())) < Decimal("1e-24")


def test_the_quadrature_weights_are_those_of_clenshaw_and_curtis():
    weights = pi.Nodes(X, DECIMALS).quadrature_weights(-1, 1)
    assert float(min(weights)) == pytest.approx(1 / 79**2, rel=1e-10)
    assert abs(sum(weights) - 2) < Decimal("1e-24")


def test_hermite_at_many_chebyshev_points():
    p = pi.hermite(X, [[v, v] for v in Y], DECIMALS)
    assert abs(p("0.9") - Decimal("0.9").exp()) < Decimal("1e-20")


@pytest.mark.parametrize("end", [1e-20, 1, 1000, 1e20])
def test_a_short_range_does_not_overflow(end):
    x = pi.chebyshev_points(20, 0, end).astype(np.float32)
    p = pi.interpolate(list(x), list(np.sin(3 * x.astype(float) / end)), Float32Field())
    assert p(0.3 * end) == pytest.approx(math.sin(0.9), rel=1e-5)
    assert p.derivative()(0.3 * end) == pytest.approx(3 * math.cos(0.9) / end, rel=1e-4)
    assert p.integral(0, end) == pytest.approx((1 - math.cos(3)) / 3 * end, rel=1e-5)


@pytest.mark.parametrize("field", [Float32Field(), DECIMALS])
def test_check_field_accepts_it(field):
    assert check_field(field) is None


@pytest.mark.parametrize("seed", range(12))
def test_a_formula_with_no_bound_is_right_or_warns(seed):
    """Second derivatives that are far too large make Newton's form cancel."""
    rng = np.random.default_rng(seed)
    x, y = 12_500 * np.arange(9), rng.integers(-1000, 1000, 9)
    data = [[int(v), 1 / 32, 1 / 32][: 1 + k % 3] for k, v in enumerate(y)]
    p = pi.hermite(x, data, Float32Field())
    for node, stored in zip(x, y):
        with warnings.catch_warnings(record=True, action="always") as caught:
            value = p(node)
        assert caught or abs(value - stored) < 1000 * 2**-11


@pytest.mark.parametrize(("field", "modulus"), [(FractionField(), None), (Mod101(), 101)])
def test_numpys_integers_in_a_list_arrive_as_pythons(field, modulus):
    x, y, t = [1, 5, 20, 99], [3, 1, 4, 1], [7, 10**12]
    right = [reference.horner(reference.coefficients(*map(fractions, (x, y))), v) for v in t]
    if modulus:
        right = [v.numerator * pow(v.denominator, -1, modulus) % modulus for v in right]
    assert pi.interpolate(x, y, field)(list(np.array(t))) == right


def fractions(values):
    return [*map(Fraction, values)]


def test_crosscheck_accepts_weights_that_are_scaled_into_range():
    x = pi.chebyshev_points(20, 0, 1000)
    assert pi.crosscheck(x, np.sin(x / 300), at=[333.0], fields=[Float32Field()]).ok


def test_slopes_so_far_away_that_the_nodes_look_alike():
    line = pi.interpolate_local([0, 1, 2], [0, 1, 2], 2, DECIMALS, slopes=[1, 1, 1])
    with pytest.warns(pi.AccuracyWarning):
        line.antiderivative()(10**30)
