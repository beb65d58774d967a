import bisect
import pickle
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from polyinterp import AccuracyWarning, InterpolationError, interpolate_local
from tests import reference
from tests.reference import exact, exacts


def by_definition(x, y, window, t, order=0):
    start = min(max(bisect.bisect_right(x, t) - 1 - (window - 1) // 2, 0), len(x) - window)
    terms = reference.coefficients(*(exacts(part[start : start + window]) for part in (x, y)))
    return reference.horner(reference.derivative(terms, order), exact(t))


@pytest.mark.parametrize("window", [1, 2, 3, 4, 7])
@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize("n", [7, 300])
@pytest.mark.filterwarnings("ignore:the polynomial swings")  # as random y on uneven rows do
def test_each_point_uses_its_own_window(window, order, n):
    rng = random.Random(window)
    x, y = np.cumsum(rng.choices([1, 2, 3], k=n)).tolist(), rng.choices(range(99), k=n)
    t = [Fraction(k, 2) for k in range(2 * x[0], 2 * x[-1] + 1, 1 + n // 100)]
    t = t if window % 2 else rng.sample(t, len(t))
    truth, mixed = [by_definition(x, y, window, s, order) for s in t], rng.sample(range(n), n)

    def curve(field):
        q = interpolate_local(np.take(x, mixed), np.take(y, mixed), window, field)
        return pickle.loads(pickle.dumps(q.derivative(order)))

    assert exacts(curve("rational")(t)) == truth
    assert all(reference.has_digits(a, b, 30) for a, b in zip(curve("mp:30")(t), truth))
    for field in ("float", "rational"):
        np.testing.assert_allclose(
            curve(field)(np.array(t, float)), np.array(truth, float), atol=1e-11
        )


@pytest.mark.parametrize("is_sorted", [True, False])
def test_a_long_table_across_its_pages(is_sorted, kernel_path):
    rng = np.random.default_rng(0)
    x, y = np.cumsum(rng.uniform(1, 2, 40_000)), rng.normal(size=40_000)
    middles = x[:-1] / 2 + x[1:] / 2
    t = middles if is_sorted else rng.permutation(middles)
    q = interpolate_local(x, y, 2)
    np.testing.assert_allclose(q(t), np.interp(t, x, y), atol=1e-13)
    np.testing.assert_allclose(q.derivative()(x[:-1]), np.diff(y) / np.diff(x), atol=1e-13)
    assert (interpolate_local(x, y, 5)(x) == y).all()


@pytest.mark.parametrize("field", ["float", "rational", "mp:20"])
def test_points_outside_the_table_warn(field):
    q = interpolate_local([0, 1, 2], [0, 1, 4], 2, field)
    assert list(q([0, 2])) == [0, 4]
    for t, value in [(-1, -1), ("5/2", 5.5), (3.0, 7)]:
        with pytest.warns(AccuracyWarning, match="outside the table"):
            assert q(t) == pytest.approx(value)


@pytest.mark.parametrize("column", ["seconds", "time"])
def test_orbit(shared_data, column):
    coarse, fine = (
        pd.read_csv(shared_data / "tables" / f"orbit-{step}min.csv", parse_dates=["time"])
        for step in (15, 5)
    )
    fine, position = fine[fine.seconds <= coarse.seconds.max()], ["x_km", "y_km", "z_km"]
    q = interpolate_local(coarse[column], coarse[position], 10)
    centred = fine.seconds.between(coarse.seconds.iloc[4], coarse.seconds.iloc[-5]).to_numpy()
    millimetres = abs(q(fine[column]) - fine[position].to_numpy()) * 1e6
    assert millimetres[centred].max() < 5
    assert millimetres.max() < 60
    velocity = fine[["vx_dm_s", "vy_dm_s", "vz_dm_s"]].to_numpy() * 100
    assert abs(q.derivative()(fine[column]) * 1e6 - velocity)[centred].max() < 0.2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: interpolate_local([0, 1], [0, 1], 3), "only 2 points"),
        (lambda: interpolate_local([0, 1], [0, 1], 0), "at least 1"),
        (lambda: interpolate_local([0, 1], [0, 1], 2, "gf:7"), "ordered field"),
        (lambda: interpolate_local([0, 1j], [0, 1], 2), "x is complex"),
        (lambda: interpolate_local([0, 1], [0, 1], 2)(1j), "t is complex"),
        (lambda: interpolate_local([0, 1], [0, 1.0], 2)(1j), "t is complex"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InterpolationError, match=cause):
        call()


@pytest.mark.parametrize("field", ["float", "rational"])
def test_the_floats_nearest_the_ends_are_inside_the_table(field):
    q = interpolate_local(["2000.1", "2000.2", "2000.4"], [1, 2, 4], 2, field)
    assert q([2000.1, 2000.4]) == pytest.approx([1, 4])


def test_quotient_values_too_small_for_floats():
    with pytest.warns(AccuracyWarning, match="outside the table"):
        values = interpolate_local([0, 1], [0, "1e-400"], 2)(np.full(20, 1e300))
    np.testing.assert_allclose(values, 1e-100)
