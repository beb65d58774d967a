"""Grids, beside SciPy and a plain fold."""

import functools
import random
from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from scipy.sparse.linalg import spsolve

from benchmarks.harness import Family, Race
from polyinterp import interpolate_grid
from polyinterp.fields import as_field

PEER = "SciPy RegularGridInterpolator"
SPACINGS = ["even", "jittered", "random"]
NODES = {2: 200, 3: 16}  # on each axis, by the number of axes
SLOPES = np.array([3, 2, 1])  # the table holds sin(3x + 2y + z)
EXTENSIONS = {"variables": [8, 12, 16], "field": ["gf:goldilocks", "gf:bls12-381"]}


def axis(count: int, spacing: str, generator: np.random.Generator) -> Any:
    if spacing == "even":
        return np.linspace(0, 1, count)
    is_jittered = spacing == "jittered"
    gaps = generator.uniform(0.5, 1.5, count) if is_jittered else generator.exponential(size=count)
    x = gaps.cumsum() - gaps[0]
    return x / x[-1]


@functools.cache
def built(axes: int, window: int, spacing: str, data: str) -> tuple[Any, Any]:
    """Ours and SciPy's, of the same degree."""
    generator = np.random.default_rng(2)
    nodes = [axis(NODES[axes], spacing, generator) for _ in range(axes)]
    table = np.sin(sum(slope * x for slope, x in zip(SLOPES, np.ix_(*nodes))))
    table = table.round(8) if data == "rounded" else table
    # SciPy's default solver is iterative, and leaves its spline inaccurate or stalls.
    cubic = {"method": "cubic", "solver": spsolve}
    theirs = RegularGridInterpolator(nodes, table, **(cubic if window == 4 else {}))
    return interpolate_grid(nodes, table, window), theirs


def values(
    spacing: str, points: int, axes: int = 2, window: int = 4, data: str = "smooth", order: int = 0
) -> Race:
    """The derivative is along the first axis. Both must be near the function."""
    ours, theirs = built(axes, window, spacing, data)
    t = np.random.default_rng(1).uniform(size=(points, axes))
    truth = 3**order * np.sin(t @ SLOPES[:axes] + order * np.pi / 2)
    gap = max(np.diff(x).max() for x in ours.axes)
    allowed = 15 * gap ** (window - order) * 4**order + (1e-3 if data == "rounded" else 0)
    t = t if points > 1 else t[0].tolist()

    def agree(*found: Any) -> bool:
        return all(abs(one - truth).max() < allowed for one in found)

    if not order:
        return Race(lambda: ours(t), lambda: theirs(t), agree)
    orders = [order] + [0] * (axes - 1)
    return Race(lambda: ours.derivative(orders)(t), lambda: theirs(t, nu=orders), agree)


def fold(values: list[int], point: list[int], p: int) -> int:
    for t in point:
        half = len(values) // 2
        values = [(a + t * (b - a)) % p for a, b in zip(values[:half], values[half:])]
    return values[0]


def multilinear(variables: int, field: str, with_set_up: bool = False) -> Race:
    p, rng, axes = as_field(field).characteristic, random.Random(1), [[0, 1]] * variables
    values, point = ([rng.randrange(p) for _ in range(n)] for n in (2**variables, variables))
    ready = interpolate_grid(axes, values, field=field)
    return Race(
        lambda: (interpolate_grid(axes, values, field=field) if with_set_up else ready)(point),
        lambda: fold(values, point, p),
        int.__eq__,
    )


FAMILIES = [
    Family(
        "windows of 4 on a 200 by 200 grid",
        f"{PEER}, cubic",
        3,
        values,
        {"points": [10**4, 10**6], "spacing": SPACINGS, "data": ["smooth", "rounded"]},
    ),
    Family(
        "windows of 2 and 4 on grids of 200^2 and 16^3, 100,000 points",
        f"{PEER}, linear and cubic",
        None,
        functools.partial(values, points=10**5),
        {"axes": [2, 3], "window": [2, 4], "spacing": SPACINGS},
    ),
    Family(
        "derivatives of windows of 4 on a 200 by 200 grid, 100,000 points",
        f"{PEER}, cubic",
        None,
        functools.partial(values, points=10**5),
        {"order": [1, 2], "spacing": SPACINGS},
    ),
    Family(
        "one point from a grid",
        PEER,
        1,
        functools.partial(values, points=1),
        {"axes": [2, 3], "window": [2, 4], "spacing": SPACINGS},
    ),
    Family("a multilinear extension", "a fold in Python", 2, multilinear, EXTENSIONS),
    Family(
        "a multilinear extension, with set-up",
        "a fold in Python",
        2,
        functools.partial(multilinear, with_set_up=True),
        EXTENSIONS,
    ),
]
