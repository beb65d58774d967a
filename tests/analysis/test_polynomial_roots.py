"""Poles in mp: complex, multiple and tiny."""

from fractions import Fraction

import mpmath
import pytest

from polyinterp import MpField, interpolate_rational
from polyinterp.analysis.gaussian_rationals import GaussianRationals
from polyinterp.analysis.polynomial_roots import complex_roots
from polyinterp.fields import RATIONAL, each, objects
from polyinterp.scalars.exact import ExactComplex
from polyinterp.testing import check_field
from tests.reference import exact, has_digits

MP, TINY, THIRD = MpField(30), Fraction(1, 10**200), Fraction(1, 3)
ROOTS = {
    "simple": [(1, 2), (THIRD, -1), (5, 0)],
    "multiple": [(THIRD, 1)] * 3 + [(2, 0)] * 2,
    "conjugates": [(1, 1), (1, 1), (1, -1), (0, THIRD), (0, 0)],
    "tiny": [(TINY, TINY), (TINY, 1), (1, -TINY)],
    "real and tiny": [(TINY, 1), (TINY, -1), (0, TINY), (0, -TINY)],
    "close": [(1, 1), (1, 1 + TINY)],
}


def are_right(found, truth, digits=30):
    pairs = zip(found, truth, strict=True)
    return all(
        has_digits(z.real, exact(a), digits) and has_digits(z.imag, exact(b), digits)
        for z, (a, b) in pairs
    )


def fit(f):
    with mpmath.workdps(40):
        x = [mpmath.mpf(k) / 8 for k in range(-8, 9)]
        return interpolate_rational(x, [*map(f, x)], field=MP)


def test_complex_fractions_are_a_field():
    check_field(GaussianRationals(), elements=[1 + 2j])


@pytest.mark.parametrize("roots", ROOTS.values(), ids=ROOTS)
def test_both_parts_of_every_root_have_all_digits(roots):
    parts = [[*map(MP.convert, root)] for root in roots]

    def coefficients(working):
        ring, z = working.ring, working.adopt(objects(ExactComplex(*pair) for pair in parts))
        return ring.coefficients(ring.from_roots(z), len(z) + 1)

    assert are_right(complex_roots(MP, coefficients, MP), sorted(set(roots)))


def test_poles_of_real_data_that_are_double_or_imaginary():
    x = [Fraction(k) for k in range(1, 12)]
    r = interpolate_rational(x, [1 / (t - TINY) ** 2 / (t * t + THIRD**2) for t in x], field=MP)
    assert are_right(r.poles(), [(0, -THIRD), (0, THIRD), (TINY, 0)])


def test_poles_of_complex_data():
    simple = fit(lambda t: 1 / (t - 2 - 1j) + 1j / (t + 3 - 0.5j)).poles()
    assert are_right(simple, [(-3, 0.5), (2, 1)])
    assert are_right(fit(lambda t: 1 / (t - 2 - 1j) ** 2).poles(), [(2, 1)] * 2, 18)


@pytest.mark.parametrize(
    ("f", "has_pole"),
    [
        (lambda t: (1 + 2j) / (16 * t - 5) + 1 / (t - 2j), True),
        (lambda t: (t + 2j) / (16 * t - 5) ** 2, True),
        (lambda t: 3 / (16 * t - 5), True),
        (lambda t: 1 / (16 * t - 5 + 1e-15j), False),
    ],
)
def test_a_real_pole_is_seen_through_the_rounding_of_complex_weights(f, has_pole):
    r = fit(f)

    def pole(*ends):
        low, high = each(RATIONAL.convert, objects(ends, (-1, 2))).T
        return r._poles.between(low, high)

    assert pole(-1, "0.3", "0.32", 1) is None
    for found in pole(-1, 1), pole(-1, 0, "5/16", 1):
        assert float(found) == pytest.approx(5 / 16) if has_pole else found is None
