"""A float grid is right to half its digits, or it warns."""

import warnings

import numpy as np
import pytest

from polyinterp import AccuracyWarning, chebyshev_points, interpolate_grid
from polyinterp.evaluation.axis import Axis, Points
from polyinterp.evaluation.grid import Grid
from polyinterp.evaluation.values import estimate
from polyinterp.fields import FLOAT
from tests import grid_reference, reference
from tests.own_fields import DecimalField

EVEN = np.linspace(-1, 1, 30)


def smooth(x, y):
    return np.sin(2 * x[:, None] + y)


@pytest.mark.parametrize("orders", [(0, 0), (1, 0), (1, 2)])
def test_a_point_not_in_doubt_has_half_its_digits(orders):
    rng = np.random.default_rng(1)
    x, y = np.linspace(-1, 1, 14), np.linspace(-1, 1, 9)
    table, points = smooth(x, y), rng.uniform(-1, 1, (2, 24)) * np.linspace(1, 5, 24)
    grid = Grid([Axis(FLOAT, x), Axis(FLOAT, y)], table.reshape(-1, 1))
    found, doubtful, *_ = estimate(grid, FLOAT, [*map(Points, points, orders)])
    assert 0 < len(doubtful) < 22
    for k in set(range(24)) - set(doubtful):
        truth = float(grid_reference.value([x, y], table, points[:, k], None, orders))
        assert abs(found[k, 0] - truth) <= 1e-8 * max(abs(truth), 1)


@pytest.mark.parametrize("height", [1, 1e-310])
def test_the_magnifications_of_the_axes_multiply(height):
    g = interpolate_grid([EVEN[::-1], EVEN], smooth(EVEN[::-1], EVEN) * height)
    assert g([[0.05, 0.1], [0.85, 0.0]]) / height == pytest.approx(np.sin([0.2, 1.7]), abs=1e-9)
    with pytest.warns(AccuracyWarning, match="half the digits at 1 of the 2 points"):
        g([[0.05, 0.1], [0.91, 0.91]])


def test_a_users_field_that_rounds_warns_too():
    g = interpolate_grid([range(40)] * 2, np.ones((40, 40), int), field=DecimalField())
    assert abs(g(["19.5", "20.5"]) - 1) < 1e-24
    with pytest.warns(AccuracyWarning, match="half the digits"):
        g(["0.5", "0.5"])


def test_the_sharp_bound_clears_what_the_quick_one_suspects():
    x, table = np.linspace(-1, 1, 61), np.zeros((61, 2))
    table[0] = 1  # the basis of an end node stays small where the others are huge
    truth = grid_reference.value([x, [0, 1]], table, [0.99, 0.5])
    assert reference.has_digits(interpolate_grid([x, [0, 1]], table)([0.99, 0.5]), truth, 13)


@pytest.mark.parametrize("window", [None, 4])
@pytest.mark.parametrize(
    ("scales", "height"),
    [
        ((1e-200, 1e200), 1),
        ((1e300, 1e300), 1e308),
        ((1e-150, 1e150), 1e-300),
        ((1e9, 1e-9), 1e-305),
    ],
)
def test_no_step_overflows_or_underflows(kernel_path, window, scales, height):
    x = np.linspace(-1, 1, 6)
    axes, table = [x * scale for scale in scales], smooth(x, x) * height
    g, point = interpolate_grid(axes, table, window), np.multiply([0.9, -0.31], scales)
    for orders in [(0, 0), (1, 1)]:
        truth = grid_reference.value(axes, table, point, (window, window), orders)
        assert reference.has_digits(g.derivative(orders)(point), truth, 12)


def test_a_basis_beyond_the_doubles_may_still_give_a_value():
    x = np.arange(3.0)
    g = interpolate_grid([x, x], np.outer(x**2, x) * 2.0**-1000)
    assert g([2.0**600, 3.0]) == pytest.approx(3 * 2.0**200)
    with pytest.warns(AccuracyWarning, match="too large for a float"):
        assert interpolate_grid([x, x], np.eye(3))([1e100, 1e100]) == np.inf


def test_a_thousand_chebyshev_points_on_an_axis():
    x, y = chebyshev_points(1200), chebyshev_points(25)
    points = np.random.default_rng(1).uniform(-1, 1, (20, 2))
    g = interpolate_grid([x, y], smooth(x, y))
    np.testing.assert_allclose(g(points), np.sin(points @ [2, 1]), atol=1e-13)
    np.testing.assert_allclose(g.derivative([1, 0])(points), 2 * np.cos(points @ [2, 1]), atol=1e-9)


def test_a_healthy_mixed_derivative_is_quiet():
    x, points = chebyshev_points(100), np.random.default_rng(1).uniform(-0.95, 0.95, (50, 2))
    found = interpolate_grid([x, x], smooth(x, x)).derivative([1, 1])(points)
    np.testing.assert_allclose(found, -2 * np.sin(points @ [2, 1]), atol=1e-10)


@pytest.mark.parametrize("window", [None, 3])
def test_derivatives_of_level_data_are_zero_and_quiet(window):
    x = np.linspace(0.1, 1, 7)
    table = np.stack(np.meshgrid(np.exp(x), np.exp(x), indexing="ij"), axis=-1)
    g = interpolate_grid([x, x], table, window)
    points = np.random.default_rng(1).uniform(0.1, 1, (9000, 2))
    assert not g.derivative([1, 1])(points).any()
    assert not g.derivative([1, 0])(points)[:, 1].any()


def test_an_offset_costs_a_derivative_nothing():
    x, points = np.arange(9.0), np.random.default_rng(1).uniform(0, 8, (9000, 2))
    g = interpolate_grid([x, x], 2.0**40 + np.outer(x**2, x), 4)
    np.testing.assert_allclose(g.derivative([0, 1])(points), points[:, 0] ** 2, atol=1e-12)


def test_a_doubtful_derivative_is_found_again_exactly():
    x = np.linspace(0, 1e-3, 9)
    table = smooth(x, x)
    with pytest.warns(AccuracyWarning, match="derivatives magnify"):
        found = interpolate_grid([x, x], table).derivative([3, 2])([1e-4, 2e-4])
    truth = grid_reference.value([x, x], table, [1e-4, 2e-4], None, (3, 2))
    assert reference.within_an_ulp(found, truth)


def test_a_derivative_of_high_order_is_certified():
    x = np.arange(24.0)
    table = np.random.default_rng(1).normal(size=(24, 2))
    found = interpolate_grid([x, [0, 1]], table).derivative([22, 1])([3.3, 0.5])
    truth = grid_reference.value([x, [0, 1]], table, [3.3, 0.5], None, (22, 1))
    assert reference.within_an_ulp(found, truth)


@pytest.mark.parametrize(("window", "advice"), [(None, "a window"), ((3, 18), "a smaller window")])
def test_rounded_data_swing_along_an_axis_that_magnifies(window, advice):
    x, y = np.linspace(-1, 1, 4), np.linspace(-1, 1, 22)
    g = interpolate_grid([x, y], smooth(x, y).round(3), window)
    g([[0.95, 0.02], [0.5, y[1]]])
    with pytest.warns(AccuracyWarning, match=rf"swings.*use {advice} along axes\[1\]"):
        g([0.5, 0.97])


def test_smooth_data_do_not_swing_for_a_line_of_noise():
    x, y = np.linspace(-1, 1, 20), np.linspace(-1, 1, 5)
    table = np.exp(x)[:, None] * y
    table[:, 2] = np.random.default_rng(1).normal(size=20) * 1e-17
    with warnings.catch_warnings(action="error"):
        assert interpolate_grid([x, y], table)([0.97, 0.3]) == pytest.approx(0.3 * np.exp(0.97))
