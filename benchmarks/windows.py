"""A long table, read by windows, beside SciPy's cubic spline."""

import functools
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from benchmarks.harness import Family, Race
from polyinterp import AccuracyWarning, interpolate_local

PEER, ROWS, POINTS = "SciPy CubicSpline", 10**5, 10**6
TABLES = {"spacing": ["even", "jittered", "random"], "data": ["smooth", "rounded"]}

warnings.simplefilter("ignore", AccuracyWarning)  # random spacing earns one; the checks still run


@functools.cache
def table(spacing: str, data: str) -> tuple[Any, Any, Any]:
    """x, y and sorted points. Jittered gaps run from 0.5 to 1.5; random ones are exponential."""
    generator = np.random.default_rng(3)
    gaps = {
        "even": np.ones(ROWS),
        "jittered": generator.uniform(0.5, 1.5, ROWS),
        "random": generator.exponential(size=ROWS),
    }
    x = gaps[spacing].cumsum()
    y, t = np.sin(x / 200), np.sort(generator.uniform(x[0], x[-1], POINTS))
    return x, y.round(4) if data == "rounded" else y, t


def mostly_close(a: Any, b: Any) -> bool:
    """They are different curves, and near rows magnify rounding differently in each."""
    return bool(np.median(abs(np.subtract(a, b)) / np.abs(b).max()) < 1e-2)


def values(window: int, spacing: str, data: str) -> Race:
    x, y, t = table(spacing, data)
    return Race(
        lambda: interpolate_local(x, y, window)(t), lambda: CubicSpline(x, y)(t), mostly_close
    )


def asked(ours: Callable[..., Any], theirs: Callable[..., Any], agree: Any) -> Callable[..., Race]:
    def case(spacing: str, data: str) -> Race:
        x, y, t = table(spacing, data)
        return Race(
            lambda: ours(interpolate_local(x, y, 4), t), lambda: theirs(CubicSpline(x, y), t), agree
        )

    return case


derivative = asked(lambda p, t: p.derivative()(t), lambda s, t: s(t, 1), mostly_close)
integral = asked(
    lambda p, t: p.integral(t[0], t[-1]), lambda s, t: s.integrate(t[0], t[-1]), mostly_close
)
roots = asked(
    lambda p, _: p.roots(0.50005),
    lambda s, _: s.solve(0.50005, extrapolate=False),
    lambda a, b: mostly_close(a, b[b.searchsorted(a - 1)]),
)


def one_value(window: int, spacing: str) -> Race:
    x, y, t = table(spacing, "smooth")
    ours, theirs = interpolate_local(x, y, window), CubicSpline(x, y)
    points = np.random.default_rng(4).choice(t, 1000).tolist()
    return Race(lambda: [*map(ours, points)], lambda: [*map(theirs, points)], mostly_close)


FAMILIES = [
    Family(
        "windows of 2 to 4: 100,000 rows, 1,000,000 points",
        PEER,
        1,
        values,
        {"window": [2, 3, 4], **TABLES},
    ),
    Family("windows of 5 to 10, the same", PEER, 0.6, values, {"window": [5, 7, 10], **TABLES}),
    Family("windows of 4: the derivative there", PEER, 1, derivative, TABLES),
    Family("windows of 4: the integral", PEER, 0.5, integral, TABLES),
    Family("windows of 4: the roots", PEER, 1, roots, TABLES),
    Family(
        "one value from windows, 1,000 times",
        PEER,
        1,
        one_value,
        {"window": [2, 4, 10], "spacing": TABLES["spacing"]},
    ),
]
