import warnings

import mpmath
import numpy as np
import pytest

from polyinterp import (
    AccuracyWarning,
    chebyshev_points,
    floater_hormann,
    hermite,
    interpolate,
    interpolate_local,
)

X = np.arange(30.0)
ROUNDED = np.sin(X / 9).round(3)


def swings():
    return pytest.warns(AccuracyWarning, match="swings between its nodes")


@pytest.mark.parametrize("field", ["float", "mp:30"])
@pytest.mark.parametrize("offset", [0, 5])
def test_rounded_data_warn_where_they_swing_and_only_there(field, offset):
    p = interpolate(X, (ROUNDED + offset).round(3), field)
    for call in (lambda: p(0.5), lambda: p([14.5, 28.5]), lambda: p.derivative()(0.5)):
        with swings():
            call()
        assert abs(p(14.5) - offset - np.sin(14.5 / 9)) < 1e-3
    assert float(p(1.0)) == (ROUNDED + offset).round(3)[1]
    with swings():
        p.integral(0, 29)
    assert abs(p.integral(13, 16) - 3 * offset - 9 * (np.cos(13 / 9) - np.cos(16 / 9))) < 1e-2


def test_one_rough_column_is_enough():
    with swings():
        interpolate(X, np.c_[X**2, ROUNDED, 0 * X])(0.5)


def test_runge_and_hermite_and_wide_windows():
    x = np.linspace(-1, 1, 17)
    with swings():
        interpolate(x, 1 / (1 + 25 * x * x))(0.95)
    x = np.linspace(0, 3, 40)
    p = hermite(x, np.c_[np.sin(x), np.cos(x)])
    for t in (0.03, np.linspace(0, 3, 50)):
        with swings():
            p(t)
    assert p(1.52) == pytest.approx(np.sin(1.52), abs=1e-14)
    wide = interpolate_local(X, ROUNDED, 24)
    with swings():
        wide(28.5)
    assert wide(14.5) == pytest.approx(np.sin(14.5 / 9), abs=1e-3)


def test_what_stays_quiet():
    x, t = np.arange(16.0), np.linspace(-1, 16, 40)
    assert interpolate(x, x**3 - 0.1 * x)(t) == pytest.approx(t**3 - 0.1 * t)
    assert interpolate(x, np.sin(x / 2))(0.5) == pytest.approx(np.sin(0.25), abs=1e-5)
    assert interpolate(x, x**15)(0.5) == pytest.approx(0.5**15, abs=1e5)
    nodes = chebyshev_points(30, 0, 29)
    assert abs(interpolate(nodes, np.sin(nodes / 9).round(3))(X) - np.sin(X / 9)).max() < 2e-3
    assert round(interpolate(X, ROUNDED, "rational")(0.5)) == -129
    assert round(interpolate(range(30), (ROUNDED * 1000).round().astype(int), "mp:20")(0.5)) < -1e5
    with mpmath.workdps(60):
        p = interpolate(range(60), [mpmath.sin(mpmath.mpf(k) / 9) for k in range(60)])
        assert abs(p(0.5) - mpmath.sin(mpmath.mpf(0.5) / 9)) < 1e-40


def test_a_value_that_is_far_off_is_hardly_ever_silent():
    generator, silent = np.random.default_rng(0), 0
    for _ in range(200):
        x, phase = np.arange(float(generator.integers(16, 36))), generator.uniform(0, 6)
        digits = generator.integers(2, 8)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            value = interpolate(x, np.sin(x / 7 + phase).round(digits))(0.4)
        silent += not caught and abs(value - np.sin(0.4 / 7 + phase)) > 300 * 10.0**-digits
    assert silent <= 2


def test_a_high_derivative_of_dense_samples_is_right_and_warns():
    x = 1 + 1e-4 * np.arange(6)
    with pytest.warns(AccuracyWarning, match="high derivatives"):
        value = interpolate(x, np.sin(x)).derivative(4)(1.000215)
    assert value == pytest.approx(interpolate(x, np.sin(x), "rational").derivative(4)(1.000215))
    x = np.arange(20_000) * 1e-3
    long = interpolate_local(x, np.sin(x), 6)
    with pytest.warns(AccuracyWarning, match="high derivatives"):
        long.derivative(4)(x[1000:] - 3e-4)
    assert long.derivative(1)(x) == pytest.approx(np.cos(x), abs=1e-10)
    assert long.derivative(2)(x) == pytest.approx(-np.sin(x), abs=1e-7)


def test_a_derivative_swings_at_the_nodes_too():
    for p in (interpolate(X, ROUNDED), interpolate_local(X, ROUNDED, 24)):
        slope = p.derivative()
        for call in (lambda s=slope: s(0.0), lambda s=slope: s(29.0), lambda s=slope: s.values):
            with swings():
                call()
        assert slope(14.0) == pytest.approx(np.cos(14 / 9) / 9, abs=1e-3)
        assert slope.roots(between=(13, 16)) == pytest.approx([4.5 * np.pi], abs=0.1)


@pytest.mark.parametrize("field", ["float", "mp:20"])
def test_few_uneven_nodes(field):
    x = 2.0 ** np.arange(12)
    few, windows = (
        interpolate(x[:7], np.log(x[:7]), field),
        interpolate_local(x, np.log(x), 6, field),
    )
    for p, t in [(few, 50.0), (windows, 1500.0)]:
        with swings():
            p(t)
        assert abs(p(3.0) - np.log(3)) < 0.03
    for degree in range(7):
        assert float(interpolate(x[:7], (x[:7] / 3) ** degree, field)(48.0)) == pytest.approx(
            16**degree
        )


@pytest.mark.parametrize("field", ["float", "mp:20"])
@pytest.mark.parametrize("has_slopes", [False, True])
def test_an_inner_window_across_a_hole(field, has_slopes):
    def windows(digits):
        y = np.c_[x, np.sin(x / 90).round(digits)]
        slopes = np.c_[x**0, (np.cos(x / 90) / 90).round(digits)] if has_slopes else None
        return interpolate_local(x, y, 4 if has_slopes else 8, field, slopes=slopes)

    x = np.r_[0:12, 100:112, 300:312] * 1.0
    with swings():
        windows(3)([5.5, 50])
    assert abs(windows(3)(105.5)[1] - np.sin(105.5 / 90)) < 1e-3
    assert abs(windows(15)(50)[1] - np.sin(50 / 90)) < 1e-5


def test_every_page_of_a_long_table_is_checked():
    x = np.arange(50_000.0)
    x[40_000:] += 90
    p = interpolate_local(x, np.sin(x / 90).round(3), 8)
    assert p.derivative()(100.5) == pytest.approx(np.cos(100.5 / 90) / 90, abs=2e-3)
    with swings():
        p([100.5, 40_040])


@pytest.mark.parametrize("window", [4, 6, 8])
def test_smooth_data_at_random_places_stay_quiet(window):
    x = np.sort(np.random.default_rng(0).uniform(0, 20, 3000))
    t = (x[1:] + x[:-1]) / 2
    assert interpolate_local(x, np.sin(x), window)(t) == pytest.approx(np.sin(t), abs=1e-6)


def test_an_offset_hides_no_swing_and_makes_none():
    with swings():
        interpolate(X[:20], ROUNDED[:20] + 1e8)(0.5)
    assert abs(interpolate(X[:16], np.sin(X[:16] / 9) + 1e8)(0.5) - 1e8 - np.sin(0.5 / 9)) < 1e-5


def test_singles_are_held_to_their_own_precision():
    y = np.sin(X / 9).astype(np.float32)
    assert interpolate(X[:16], y[:16])(0.5) == pytest.approx(np.sin(0.5 / 9), abs=1e-5)
    with swings():
        interpolate(X[:28], y[:28])(0.5)


@pytest.mark.parametrize("field", ["float", "mp:20"])
def test_complex_numbers_and_blended_polynomials(field):
    turned, blended = interpolate(X, ROUNDED * 1j, field), floater_hormann(X, ROUNDED, 20, field)
    for p in (interpolate(X, ROUNDED, field), turned, blended):
        for t in (0.5, 0.5 + 0j):
            with swings():
                p(t)
    with swings():
        floater_hormann(X, ROUNDED, 14, field).derivative()(0.0)
    assert abs(blended(14.5) - np.sin(14.5 / 9)) < 1e-3
    assert abs(floater_hormann(X, ROUNDED, 3, field)(0.5) - np.sin(0.5 / 9)) < 1e-3
    assert abs(interpolate([0, 1j, 9], [0.1, 0.1, 0.1], field)(2) - 0.1) < 1e-15


def test_a_point_that_floats_cannot_hold_silences_no_warning():
    with swings():
        interpolate(X, ROUNDED)([5e-324, 0.5])
    p = interpolate(X, ROUNDED, "mp:30")
    for call in lambda: p(["1e-400", "0.5"]), lambda: p("1e400"), lambda: p.integral("1e-400", 2):
        with swings():
            call()


@pytest.mark.parametrize("field", ["float", "mp:30"])
def test_any_one_of_many_integrals_may_swing(field):
    p = interpolate(X, ROUNDED, field)
    assert np.allclose(np.array(p.integral([13, 14], [16, 15]), float), [2.984, 0.999], atol=2e-3)
    with swings():
        p.integral([13, 0], [16, 0.5])  # the narrower one does
    with swings():
        p.antiderivative()(0.5)
    assert p.antiderivative()(0) == 0


def test_rounding_is_watched_in_every_one_of_many_integrals():
    x = np.linspace(0, 1, 60)
    p = interpolate(x, np.exp(x))
    assert p.integral(0.4, 0.6) == pytest.approx(np.exp(0.6) - np.exp(0.4))
    with pytest.warns(AccuracyWarning):
        p.integral([0.4, 0], [0.6, 0.005])
