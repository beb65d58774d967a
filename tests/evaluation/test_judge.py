"""One table gets the same warning, whichever curve, question or field it comes through."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import polyinterp as pi
from tests.own_fields import DecimalField

HOLED = np.r_[0:12, 100:112, 300:312] * 1.0
SINE = np.sin(HOLED / 90).round(3)
TIMES = [0, 1, 2, 3, 5, 5.06, 5.2, 7, 8, 9, 10, 11, 12]
FORCES = [100, 101, 100, 99, 100, 115, 100, 99, 100, 101, 100, 99, 100]
FIELDS = ["float", "mp:30", DecimalField()]


def swings():
    return pytest.warns(pi.AccuracyWarning, match="swings")


@pytest.mark.parametrize("field", FIELDS)
def test_a_hole_in_a_table_or_a_grid(field):
    table = pi.interpolate_local(HOLED, SINE, 8, field)
    grid = pi.interpolate_grid([HOLED], SINE, 8, field)
    plane = pi.interpolate_grid([[0, 1], HOLED], [SINE, SINE], (None, 8), field)
    for ask in (
        lambda: table(50.0),
        lambda: grid([50.0]),
        lambda: plane([0.5, 50.0]),
        lambda: table.integral(20.0, 80.0),
        lambda: grid.integral([20.0], [80.0]),
        lambda: table.antiderivative()(80.0),
        lambda: table.derivative()(11.0),
        lambda: grid.derivative([1])([11.0]),
    ):
        with swings():
            ask()
    assert float(grid([5.5])) == float(table(5.5)) == pytest.approx(np.sin(5.5 / 90), abs=1e-3)


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("window", [4, 6])
def test_a_spike_among_close_rows(field, window):
    table = pi.interpolate_local(TIMES, FORCES, window, field)
    with swings():
        assert not 90 < table(4) < 125
    with swings():
        table.integral(0, 12)
    assert 99 <= table(10.5) <= 100


@pytest.mark.parametrize("field", FIELDS)
def test_a_blend_on_the_same_rows(field):
    with swings():
        assert not 90 < pi.floater_hormann(TIMES, FORCES, 3, field)(4) < 125


def test_the_integral_of_a_derivative_is_as_doubtful_as_the_values_at_its_ends():
    x = np.linspace(0, 1, 12)
    p = pi.hermite(x, np.c_[np.sin(5 * x + 1), 5 * np.cos(5 * x + 1)].round(3))
    with swings():
        rise = p.derivative().integral(0.05, 0.729)
    assert abs(rise - (np.sin(4.645) - np.sin(1.25))) > 0.05


def limit_of(number, count):
    x = [Fraction(1, k) for k in range(1, count + 1)]
    return pi.interpolate(
        [*map(number, x)], [(1 + number(v)) ** v.denominator for v in x], "mp:100"
    )


def as_mpf(fraction):
    return mpmath.mpf(fraction.numerator) / fraction.denominator


@pytest.mark.parametrize(("number", "count"), [(as_mpf, 200), (float, 40)])
def test_floats_and_mpfs_are_rounded_data_in_mp(number, count):
    with mpmath.workdps(100):
        p = limit_of(number, count)
    for curve in (p, pickle.loads(pickle.dumps(p))):
        with pytest.warns(pi.AccuracyWarning):
            assert abs(curve(0) - mpmath.e) > 1


def test_exact_data_are_meant():
    with mpmath.workdps(100):
        assert abs(limit_of(Fraction, 60)(0) - mpmath.e) < 1e-80


def test_a_pickle_remembers_that_whole_numbers_came_as_floats():
    x, y = np.arange(30.0), np.round(1000 * np.sin(np.arange(30) / 9))
    assert abs(pi.interpolate(x.astype(int), y.astype(int), "mp:30")(0.5)) > 1000
    p = pi.interpolate(x, y, "mp:30")
    for curve in (p, pickle.loads(pickle.dumps(p))):
        with swings():
            curve(0.5)


@pytest.mark.parametrize("field", FIELDS)
def test_a_parabola_through_three_points_is_quiet(field):
    p = pi.interpolate([0.0, 0.01, 10.0], [0.0, 1.0, 0.0], field)
    assert float(p(5.0)) == pytest.approx(25 / 0.0999)


@pytest.mark.parametrize("field", FIELDS)
def test_a_hole_that_holds_a_break(field):
    table = pi.interpolate_local(HOLED, SINE, 8, field, breaks=[60])
    for ask in (lambda: table(50.0), lambda: table(70.0), lambda: table.integral(0.0, 111.0)):
        with pytest.warns(pi.AccuracyWarning):
            ask()
    assert float(table.integral(0.0, 11.0)) == pytest.approx(90 - 90 * np.cos(11 / 90), abs=0.01)


def test_a_short_way_to_a_break_is_quiet():
    x = np.r_[0:20, 20.3:40]
    table = pi.interpolate_local(x, np.sin(x / 9).round(4), 6, breaks=[19.6])
    assert table([19.5, 19.7]) == pytest.approx(np.sin(np.array([19.5, 19.7]) / 9), abs=1e-3)


def test_every_way_to_the_limit_of_rounded_data_warns():
    exactly = [Fraction(1, k) for k in range(1, 61)]
    terms = [(1 + v) ** v.denominator for v in exactly]
    with mpmath.workdps(30):
        x, y = [*map(as_mpf, exactly)], [*map(as_mpf, terms)]
        text = [*map(str, y)]
    for ask in (
        lambda: pi.interpolate(x, y, "mp:30").integral(0, x[-1]),
        lambda: pi.interpolate(x, y, "mp:30").antiderivative()(0),
        lambda: pi.interpolate_grid([x], y, field="mp:30").integral([0], [x[-1]]),
        lambda: pi.floater_hormann(x, y, 59, "mp:30")(0),
        lambda: pi.interpolate(exactly, text, "mp:30")(0),
        lambda: pi.interpolate(x, terms, "mp:30")(0),
    ):
        with pytest.warns(pi.AccuracyWarning):
            ask()
