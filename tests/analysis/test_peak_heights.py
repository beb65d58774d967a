"""Extrema whose rivals are very close, or tie, or are nearly zero."""

import random
from fractions import Fraction

import mpmath
import pytest
import sympy

from polyinterp import MpField, floater_hormann, interpolate, interpolate_local
from polyinterp import interpolate_rational as quotient
from polyinterp.analysis.exact_roots import rounded_extreme
from polyinterp.fields import RATIONAL, each, objects
from tests.reference import exact, has_digits

TINY, X = Fraction(1, 10**160), sympy.Symbol("x")
ROOT_TWO = exact(str(sympy.sqrt(2).n(60)))
KINDS = {
    "polynomial": lambda x, y, field: interpolate(x[::4], y[::4], field),
    "long polynomial": interpolate,
    "windows": lambda x, y, field: interpolate_local(x, y, 8, field),
    "blend": lambda x, y, field: floater_hormann(x, y, 6, field),
    "quotient": lambda x, y, field: quotient(x, y, None, field),
    "derivative": lambda x, y, field: interpolate(x, y, field).antiderivative().derivative(),
}


@pytest.fixture(params=["rational", "mp:30"])
def field(request):
    with mpmath.workdps(30 if request.param == "rational" else 5):
        yield request.param


@pytest.fixture(params=[1, -1])
def extreme(request, field):
    """The place and height of f's maximum; or of the minimum of -f, with the sign put back."""

    def find(kind, f, low, high):
        x = [low + Fraction(k * (high - low), 24) for k in range(25)]
        curve = KINDS[kind](x, [request.param * f(t) for t in x], field)
        place, height = curve.maximum() if request.param > 0 else curve.minimum()
        return place, exact(height) * request.param

    return find


@pytest.mark.parametrize("digits", [1, 15, 50])
def test_a_line_far_from_zero_peaks_at_its_end(digits):
    with mpmath.workdps(digits):
        p = interpolate([0, 1], [10**20, 10**20 + 1])
        assert (p.maximum(), p.minimum()) == ((1, 10**20 + 1), (0, 10**20))


@pytest.mark.parametrize("kind", KINDS)
def test_an_offset_does_not_move_the_peak(extreme, kind):
    assert extreme(kind, lambda t: 10**200 + t, 0, 1)[0] == 1
    assert has_digits(extreme(kind, lambda t: 10**200 + 6 * t - t**3, 0, 2)[0], ROOT_TWO, 30)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("top", [TINY, 0, -TINY])
def test_a_tiny_peak_at_an_irrational_place(extreme, kind, top):
    place, height = extreme(kind, lambda t: top - (t * t - 2) ** 2, -2, 3)
    assert has_digits(place, -ROOT_TWO, 30)
    assert has_digits(height, exact(top), 30)


@pytest.mark.parametrize("kind", ["polynomial", "long polynomial", "windows"])
@pytest.mark.parametrize(("high", "tilt"), [(2, 0), (3, 0), (2, TINY), (3, -TINY)])
def test_irrational_heights_tie_only_if_equal(extreme, kind, high, tilt):
    place, height = extreme(kind, lambda t: 6 * t**2 - t**6 + tilt * t, -2, high)
    assert has_digits(place, exact(str(sympy.root(2, 4).n(60))) * (1 if tilt > 0 else -1), 30)
    assert has_digits(height, 4 * ROOT_TWO, 30)


def test_a_tie_between_windows_goes_to_the_first(field):
    place, _ = interpolate_local(
        range(18), [1, 1, 1] + [0, 5, 4] * 4 + [0, 1, 1], 4, field
    ).maximum()
    assert 4 < place < 5


def test_equal_ends_of_a_long_polynomial():
    x = [Fraction(k, 20) for k in range(21)]
    for tilt, place in [(0, 0), (TINY, 1)]:
        y = [1 + t * (t - 1) / (3 + t) + tilt * t for t in x]
        assert interpolate(x, y, "mp:30").maximum() == (place, 1)


@pytest.mark.parametrize("seed", range(4))
def test_against_sympy(field, seed):
    y = random.Random(seed).choices(range(-9, 9), k=[6, 13][seed % 2])
    p = sympy.Poly(sympy.interpolate(list(enumerate(y)), X), X).diff((X, seed // 2))
    turning = (t for t in p.diff().nroots(60, maxsteps=200) if t.is_real and 0 < t < len(y) - 1)
    height, place = max((p.eval(t), t) for t in [0, len(y) - 1, *turning])
    found = interpolate(range(len(y)), y, field).derivative(seed // 2).maximum()
    assert all(has_digits(a, exact(str(b)), 30) for a, b in zip(found, (place, height)))


def test_roots_that_agree_in_every_digit_are_still_two(field):
    x = range(5)
    assert len(interpolate(x, [(t * t - 2) * (t * t - 2 - TINY) for t in x], field).roots()) == 2


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("top", [10**20 + 3, 10**20 + Fraction(1, 3)])
def test_rounding_leaves_no_stored_value_beyond_an_extreme(sign, top):
    answers, stored = MpField(15), each(RATIONAL.convert, objects([0, sign * top]))
    height = RATIONAL.convert(sign * (top + TINY))
    for field in RATIONAL, answers:
        found = rounded_extreme(field, answers, height, sign, stored)
        assert exact(found) * sign >= exact(field.export(stored[1])) * sign
        assert has_digits(found, exact(sign * top), 15)
