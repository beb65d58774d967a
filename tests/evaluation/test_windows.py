"""Each quick route through a table, against the general one and against exact arithmetic."""

import numpy as np
import pytest

import polyinterp as pi
from polyinterp.fields.kernels.reals import locate


def rows(spacing, count, seed=0):
    rng = np.random.default_rng(seed)
    gaps = {"even": np.ones(count), "random": rng.exponential(size=count)}
    return gaps[spacing].cumsum()


@pytest.mark.filterwarnings("ignore::polyinterp.AccuracyWarning")
@pytest.mark.parametrize("spacing", ["even", "random"])
@pytest.mark.parametrize(("window", "order"), [(2, 1), (4, 1), (4, 3), (7, 2), (9, 1)])
@pytest.mark.parametrize("scale", [1, 1e-40, 1e90])
def test_a_derivative_at_many_points(spacing, window, order, scale):
    rng, x = np.random.default_rng(1), rows(spacing, 9 if window == 9 else 30) * scale
    y = rng.normal(size=(len(x), 2)) + np.array([0, 1j]) * rng.normal(size=(len(x), 1))
    t = np.r_[rng.uniform(x[0], x[-1], 60), x[:3]]
    right = pi.interpolate_local(x, y, window, "mp:20").derivative(order)(t).astype(complex)
    found = pi.interpolate_local(x, y, window).derivative(order)(t)
    assert (abs(found - right) <= 1e-12 * (abs(right) + np.median(abs(right)))).all()


@pytest.mark.parametrize("nodes", [5, 50, 300])
def test_a_derivative_on_chebyshev_nodes(nodes):
    x, t = pi.chebyshev_points(nodes), np.linspace(-1, 1, 1001)
    p = pi.interpolate(x, np.c_[x**4, 0 * x, 0 * x + 7])
    assert p.derivative()(t)[:, 0] == pytest.approx(4 * t**3, abs=1e-10)
    assert not p.derivative(2)(t)[:, 1:].any()


def test_many_points_are_doubted_as_a_few_are():
    x, t = np.linspace(0, 1, 70), np.linspace(0, 1, 200)
    slope = pi.interpolate(x, np.sin(x)).derivative()
    with pytest.warns(pi.AccuracyWarning):
        slope(t)
    assert slope(0.45 + t / 10) == pytest.approx(np.cos(0.45 + t / 10), abs=1e-12)


@pytest.mark.parametrize("slopes", [False, True])
@pytest.mark.filterwarnings("ignore::polyinterp.AccuracyWarning")
def test_a_few_scattered_points_get_their_own_windows(slopes):
    rng, x = np.random.default_rng(3), rows("random", 100_000)
    y, t = rng.normal(size=(len(x), 2)), np.r_[rng.uniform(x[0], x[-1], 30), x[[0, 5, -1]], -1]
    options = {"slopes": y[::-1]} if slopes else {}
    together, singly = (pi.interpolate_local(x, y, 5, **options) for _ in "12")
    assert together(t) == pytest.approx(np.array([*map(singly, t)]), rel=1e-13)


@pytest.mark.parametrize("density", [0.3, 1, 3, 10, 100])
@pytest.mark.parametrize("disorder", [0, 2, 1000])
def test_points_are_located_in_any_order(density, disorder):
    rng, x = np.random.default_rng(4), rows("random", 200)
    t = np.sort(np.r_[rng.uniform(-5, x[-1] + 5, int(200 * density)), x[::3]])
    t = t[(np.arange(len(t)) + disorder * rng.normal(size=len(t))).argsort()]
    assert (locate(x, t) == x.searchsorted(t, "right")).all()
