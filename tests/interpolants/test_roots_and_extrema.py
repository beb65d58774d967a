"""Roots and extrema at jumps, of angles, and at extreme sizes."""

import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

from polyinterp import AccuracyWarning, InterpolationError, interpolate, interpolate_local
from polyinterp.analysis import series

ORDERED = ["float", "rational", "mp:30"]


def floats(numbers):
    return [float(number) for number in numbers]


@pytest.mark.parametrize("breaks", [(), [1]])
def test_small_values_beside_large_ones_are_not_zero(breaks):
    p = interpolate_local([0.0, 1, 2], [1e-20, 1e-18, 1], 2, breaks=breaks)
    assert not len(p.roots(0))
    assert p.roots(1e-19) == pytest.approx([1 / 11], rel=1e-15)


@pytest.mark.parametrize("field", ORDERED)
@pytest.mark.parametrize("value", [0, 10])
def test_every_turn_of_an_angle_between_two_rows_has_a_root(field, value):
    p = interpolate_local([0, 1], [0, 0], 2, field, slopes=[3000, 3000], wrap=360)
    t = np.array(floats(p.roots(value)))
    unwrapped = 3000 * t - 360 * t**2 + 240 * t**3  # which makes eight turns
    assert unwrapped == pytest.approx(np.arange(value, 2881, 360), abs=1e-10)


@pytest.mark.parametrize("field", ORDERED)
def test_too_many_turns_are_refused(field):
    with pytest.raises(InterpolationError, match="number of turns"):
        interpolate_local([0, 1], [0, 0], 2, field, slopes=[10**12] * 2, wrap=1).roots(0.5)


@pytest.mark.parametrize("field", ORDERED)
def test_at_a_jump_the_curves_own_value_counts_and_a_limit_is_no_root(field):
    steps = interpolate_local([0, 1, 2], [0, 1, 5], 1, field)
    assert (floats(steps.maximum()), floats(steps.roots(5))) == ([2, 5], [2])
    broken = interpolate_local([0, 1, 1, 2], [0, 1, 5, 6], 2, field, breaks=[1])
    assert (floats(broken.roots(5, (0, 1))), floats(broken.roots(1))) == ([1], [])
    with pytest.raises(InterpolationError, match="from 0 to 1;"):
        interpolate_local([0, 1, 3], [2, 2, 1], 2, field).derivative().roots(0)


@pytest.mark.parametrize("field", ORDERED)
def test_an_interval_of_one_point(field):
    angle = interpolate_local([0, 1], [350, 10], 2, field, wrap=360)
    assert (floats(angle.roots(-10, (0, 0))), floats(angle.roots(10, (0, 0)))) == ([0], [])
    point = interpolate([1], [2], field)
    assert (floats(point.maximum()), floats(point.roots(2))) == ([1, 2], [1])


@pytest.mark.parametrize("seed", range(42))
@pytest.mark.filterwarnings("ignore:the polynomial swings")  # as random y on uneven rows do
def test_floats_agree_with_fractions_on_jumps_angles_and_slopes(seed):
    generator, options = random.Random(seed), {}
    x, y = sorted(generator.sample(range(30), 10)), [generator.randint(-3, 3) for _ in range(10)]
    if seed % 2:
        x[5], options["breaks"] = x[4], [x[4]]
    if seed % 3 == 0:
        options["wrap"] = 5
    if seed % 7 == 0:
        options["slopes"] = [generator.randint(-5, 5) for _ in x]
    window, order = generator.randint(1, 4), generator.choice([0, 0, 1])
    between = generator.choice([None, (x[1], x[4]), (x[4], x[8])])

    def roots(field):
        p = interpolate_local(x, y, window, field, **options).derivative(order)
        try:
            return floats(p.roots(1, between))
        except InterpolationError as error:
            return str(error)

    assert roots("float") == pytest.approx(roots("rational"), abs=1e-5)


def test_roots_between_ends_at_which_the_curve_overflows():
    with pytest.warns(AccuracyWarning, match="too large"):
        roots = interpolate([0.0, 1, 2], [0, 1, 4]).roots(2, (-1e200, 1e200))
    assert roots == pytest.approx([-math.sqrt(2), math.sqrt(2)], rel=1e-15)


def test_rounding_noise_is_not_cut_into_ever_more_pieces():
    x = np.linspace(0, 1, 60)
    p = interpolate(x, np.sin(x))
    with pytest.warns(AccuracyWarning):
        assert abs(p.roots(0.5) - math.pi / 6).min() < 1e-15
    with np.errstate(all="ignore"):
        assert len(series.Series(p._pieces(x[[0, -1]])).low) < 500


def test_exact_roots_of_a_high_degree_even_if_very_close():
    x, gap = range(-7, 8), Fraction(1, 10**60)
    p = interpolate(x, [t**14 - 2 for t in x])
    assert floats(p.roots()) == pytest.approx([-(2 ** (1 / 14)), 2 ** (1 / 14)], rel=1e-15)
    close = interpolate(x, [(3 * t - 1) ** 2 * (t**12 + 1) for t in x])
    assert floats(close.roots(gap)) == pytest.approx([1 / 3, 1 / 3], rel=1e-15)
    assert close.roots(-gap) == []


def test_an_error_names_its_column():
    y = [[0, 1], [1, 1]]
    with pytest.raises(InterpolationError, match=r"y\[:, 1\]: an angle"):
        interpolate_local([0, 1], y, 2, wrap=[None, 360]).maximum()
    with pytest.raises(InterpolationError, match=r"y\[:, 1\]: .* everywhere"):
        interpolate([0, 1], y, "gf:7").roots(1)
    with pytest.raises(InterpolationError, match=r"y\[:, 1\]: .* from 0 to 1") as caught:
        interpolate([0, 1], y).roots(1)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("between", ["03", b"03", {0: 1, 3: 1}])
def test_text_is_no_pair_of_ends(between):
    with pytest.raises(InterpolationError, match="pair"):
        interpolate([0, 1], [0, 1]).roots(between=between)
