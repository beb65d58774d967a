"""One point of Python floats is answered as a list of points is, warnings included."""

import pickle
import warnings

import numpy as np
import pytest

import polyinterp as pi


def rows(spacing, count, rng):
    return (np.ones(count) if spacing == "even" else rng.exponential(size=count)).cumsum()


def outcome(call, *arguments):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return call(*arguments), bool(caught)


@pytest.mark.parametrize("spacing", ["even", "random"])
@pytest.mark.parametrize("windows", [(2, 2), (4, None), (None, 3, 5), (6,), (1, 2), (16, 2)])
@pytest.mark.parametrize("is_rough", [False, True])
def test_a_grid(spacing, windows, is_rough):
    rng = np.random.default_rng(5)
    axes = [rng.permutation(rows(spacing, 16 if window else 6, rng)) for window in windows]
    y = np.sin(sum(np.meshgrid(*axes, indexing="ij")) / 9)
    y = y + is_rough * rng.normal(size=y.shape)
    one, listed = (pi.interpolate_grid(axes, y, windows) for _ in "12")
    for _ in range(40):
        point = [rng.choice([rng.uniform(x.min() - 0.5, x.max())] * 4 + [x[0]]) for x in axes]
        (value, warned), (values, also_warned) = outcome(one, point), outcome(listed, [point])
        assert (warned, type(value)) == (also_warned, float)
        assert value == pytest.approx(values[0], rel=1e-10, abs=1e-10)
    assert one(np.array([x[0] for x in axes])) == y.flat[0]
    assert np.isnan(one([np.nan] * len(axes)))
    assert np.isnan(one([np.inf] * len(axes)))


@pytest.mark.parametrize("spacing", ["even", "random"])
@pytest.mark.parametrize("window", [1, 2, 3, 4, 10])
@pytest.mark.parametrize("height", [1, 1e-200])
def test_a_table_gives_the_same_bits(spacing, window, height):
    rng = np.random.default_rng(2)
    x = rows(spacing, 40_000, rng)
    y = np.where(x < x[20_000], np.sin(x / 50), rng.normal(size=len(x))) * height
    one, listed = (pi.interpolate_local(x, y, window) for _ in "12")
    ends = [*x[:3], *x[-2:], x[0] - 1, x[-1] + 1, x[0] + 0.01, x[-1] - 0.01]
    for t in [*rng.uniform(x[0], x[-1], 60).tolist(), *ends]:
        (value, warned), (values, also_warned) = outcome(one, t), outcome(listed, [t])
        assert (value, warned, type(value)) == (values[0], also_warned, float)
    assert np.isnan(one(np.nan))
    assert pickle.loads(pickle.dumps(one))(x[7]) == y[7]


def test_outside_a_window_that_spans_its_axis():
    with pytest.warns(pi.AccuracyWarning, match="outside"):
        pi.interpolate_local([0.0, 1, 2], [0.0, 1, 4], 3)(10.0)
    with pytest.warns(pi.AccuracyWarning, match="outside"):
        pi.interpolate_grid([[0.0, 1, 2], [0.0, 1]], np.ones((3, 2)), 2)([0.5, 5.0])
