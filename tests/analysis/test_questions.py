"""Roots and extrema where rounding decides them."""

import warnings
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import polyinterp as pi


@pytest.mark.parametrize("count", [60, 100, 200])
def test_noise_gives_no_more_roots_than_the_degree(count):
    x = np.linspace(0, 1, count)
    with pytest.warns(pi.AccuracyWarning, match="in that interval"):
        assert len(pi.interpolate(x, np.sin(3 * x)).roots(0.5)) < count


def test_doubtful_values_are_no_stretch():
    s = np.r_[0, np.geomspace(1, 50, 19).cumsum()]
    s /= s[-1]
    with pytest.warns(pi.AccuracyWarning, match="rounding"):
        roots = pi.interpolate(s, (1 + s) / (1.5 - s)).roots(2.3)
    assert min(abs(roots - 2.45 / 3.3)) < 0.01


CURVES = {
    "windows": lambda x, y, field: pi.interpolate_local(x, y, 6, field),
    "sloped": lambda x, y, field: pi.interpolate_local(x, y, 2, field, slopes=np.cos(x)),
    "blend": lambda x, y, field: pi.floater_hormann(x, y, 3, field),
}


@pytest.mark.parametrize("kind", CURVES)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_root_that_rounds_to_an_end(kind, sign):
    x = sign * np.linspace(0, 4 * np.pi, 101)
    roots = CURVES[kind](x, np.sin(x), "float").roots()
    assert roots == pytest.approx(np.sort(sign * np.pi * np.arange(5)), abs=1e-12)


def test_a_root_that_rounds_to_an_end_in_mp():
    with mpmath.workdps(30):
        x = mpmath.linspace(0, 4 * mpmath.pi, 21)
        roots = pi.interpolate_local(x, [*map(mpmath.sin, x)], 4, "mp:30").roots()
    assert len(roots) == 5
    assert abs(roots[-1] - x[-1]) < 1e-28


def test_a_root_well_beyond_an_end_does_not_count():
    x = np.linspace(0, 4 * np.pi - 1e-12, 101)
    assert len(pi.interpolate_local(x, np.sin(x), 6).roots()) == 4


@pytest.mark.parametrize("digits", [5, 15, 50])
@pytest.mark.parametrize("field", ["rational", "mp:10", "mp:30"])
def test_a_maximum_is_told_from_a_value_just_below(digits, field):
    with mpmath.workdps(digits):
        assert pi.interpolate([0, 1], [10**20, 10**20 + 1], field).maximum()[0] == 1
        assert pi.interpolate_local([0, 1], [10**20, 10**20 - 1], 2, field).minimum()[0] == 1


@pytest.mark.parametrize("field", ["float", "mp:20", "rational"])
@pytest.mark.parametrize("seed", range(6))
def test_no_extremum_is_within_the_stored_values(field, seed):
    rng = np.random.default_rng(seed)
    x, y = np.arange(7), [1 + Fraction(int(k), 2**52) for k in rng.integers(0, 9, 7)]
    for make in (pi.interpolate, pi.interpolate_local, pi.floater_hormann):
        p = make(x, y, field=field) if make is pi.interpolate else make(x, y, 3, field)
        with warnings.catch_warnings(action="ignore"), mpmath.workdps(40):
            least, greatest = (mpmath.mpmathify(pair[1]) for pair in (p.minimum(), p.maximum()))
            assert least <= mpmath.mpmathify(min(y))
            assert greatest >= mpmath.mpmathify(max(y))


def test_a_tiny_maximum_has_every_digit():
    x = [0, 1, Fraction(3, 2), Fraction(7, 4), 2]
    y = [Fraction(1, 10**160) - (v * v - 2) ** 2 for v in x]
    place, height = pi.interpolate(x, y, "mp:30").maximum()
    with mpmath.workdps(40):
        assert abs(place - mpmath.sqrt(2)) < 1e-29
        assert abs(height * 10**160 - 1) < 1e-29


def test_no_roots_with_units_in_mp():
    units = pytest.importorskip("astropy.units")
    roots = pi.interpolate([0, 1] * units.s, [1, 2] * units.m, "mp:30").roots()
    assert (roots.shape, roots.unit) == ((0,), units.s)


@pytest.mark.parametrize("window", [2, 4])
def test_a_root_at_a_break_where_nothing_jumps(window):
    x = np.linspace(0, 4 * np.pi, 101)
    roots = pi.interpolate_local(x, np.sin(x), window, breaks=x[25:100:25]).roots()
    assert roots == pytest.approx(np.pi * np.arange(5), abs=1e-12)
