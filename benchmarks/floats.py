"""One polynomial in floats, beside SciPy, NumPy and a compiled loop."""

from typing import Any

import numba
import numpy as np
from numpy.polynomial import Chebyshev
from scipy.interpolate import BarycentricInterpolator, KroghInterpolator

from benchmarks.harness import Family, Race
from polyinterp import Nodes, chebyshev_points, hermite, interpolate

BARYCENTRIC = "SciPy BarycentricInterpolator"


def close(a: Any, b: Any) -> bool:
    return np.allclose(a, b, rtol=0, atol=1e-9)


def somewhere(points: int) -> Any:
    return np.random.default_rng(1).uniform(-1, 1, points)


@numba.njit(fastmath=True, error_model="numpy")  # with no test for zero, it is vectorised
def barycentric_loop(x: Any, w: Any, y: Any, t: Any) -> Any:
    values = np.empty(len(t))
    for i in range(len(t)):
        above = below = 0.0
        for k in range(len(x)):
            term = w[k] / (t[i] - x[k])
            above += term * y[k]
            below += term
        values[i] = above / below
    return values


def beside_numba(nodes: int, points: int) -> Race | None:
    """Both have their weights. Whatever else we prepare is counted each time."""
    if nodes * points > 10**9:
        return None
    x, t = chebyshev_points(nodes), somewhere(points)
    y, ready = np.sin(3 * x), Nodes(x)
    w = ready.weights / abs(ready.weights).max()
    return Race(lambda: ready.interpolate(y)(t), lambda: barycentric_loop(x, w, y, t), close)


def values(nodes: int, points: int) -> Race:
    x, t = chebyshev_points(nodes), somewhere(points)
    y = np.sin(3 * x)
    return Race(lambda: interpolate(x, y)(t), lambda: BarycentricInterpolator(x, y)(t), close)


def one_value(nodes: int) -> Race:
    x = chebyshev_points(nodes)
    ours, theirs = interpolate(x, np.sin(x)), BarycentricInterpolator(x, np.sin(x))
    return Race(lambda: ours(0.3), lambda: theirs(0.3), close)


def weights(nodes: int) -> Race:
    x = chebyshev_points(nodes)
    return Race(
        lambda: Nodes(x).weights,
        lambda: BarycentricInterpolator(x, rng=1).wi,
        lambda a, b: close(a / a[0], b / b[0]),
    )


def derivative(nodes: int, order: int) -> Race:
    x, t = chebyshev_points(nodes), somewhere(10**5)
    y = np.sin(3 * x)
    return Race(
        lambda: interpolate(x, y).derivative(order)(t),
        lambda: Chebyshev.fit(x, y, nodes - 1).deriv(order)(t),
        lambda a, b: np.allclose(a, b, rtol=0, atol=1e-6),
    )


def with_slopes(nodes: int, order: int) -> Race:
    x, t = chebyshev_points(nodes), somewhere(10**5)
    data = np.c_[np.sin(3 * x), 3 * np.cos(3 * x)]
    return Race(
        lambda: hermite(x, data).derivative(order)(t),
        lambda: KroghInterpolator(x.repeat(2), data.ravel()).derivative(t, order),
        close,
    )


FAMILIES = [
    Family(
        "float values, given the weights",
        "a vectorised loop in numba",
        1,
        beside_numba,
        {"nodes": [10, 20, 50, 200, 1000, 10_000], "points": [10**5, 10**6]},
    ),
    Family(
        "float values", BARYCENTRIC, 1, values, {"nodes": [10, 100], "points": [10, 1000, 10**5]}
    ),
    Family("one float value", BARYCENTRIC, 8, one_value, {"nodes": [3, 10, 100]}),
    Family("float weights", BARYCENTRIC, 8, weights, {"nodes": [100, 1000, 10_000]}),
    Family(
        "a derivative on Chebyshev nodes, at 100,000 points",
        "NumPy Chebyshev",
        1,
        derivative,
        {"nodes": [20, 50, 100], "order": [1, 2]},
    ),
    Family(
        "`hermite` at 100,000 points",
        "SciPy KroghInterpolator",
        0.5,
        with_slopes,
        {"nodes": [3, 5, 10], "order": [0, 1]},
    ),
]
