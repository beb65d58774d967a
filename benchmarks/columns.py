"""Many columns and integer data, beside the plain computation, which promises no digits."""

import warnings
from typing import Any

import numpy as np
from scipy.interpolate import KroghInterpolator

from benchmarks.harness import Family, Race
from polyinterp import AccuracyWarning, hermite, interpolate, interpolate_local
from polyinterp.compat import scipy as compat

WITHIN = 0.2
SOLVE = "NumPy's solve"
SHAPES = {"rows": [4, 8, 12], "columns": [500, 50_000]}
TABLES = {**SHAPES, "data": ["random", "smooth", "rounded"]}
T = np.linspace(-0.9, 0.9, 10)


def close(a: Any, b: Any) -> bool:
    return np.allclose(a, b, rtol=0, atol=1e-7)


def powers(t: Any, count: int) -> Any:
    return np.vander(t, count, increasing=True)


def table(rows: int, columns: int, data: str = "random") -> tuple[Any, Any]:
    x, generator = np.linspace(-1, 1, rows), np.random.default_rng(1)
    if data == "random":
        return x, generator.normal(size=(rows, columns))
    y = np.sin(x[:, None] + generator.uniform(0, 6, columns))
    return x, y.round(2) if data == "rounded" else y


def coefficients(rows: int, columns: int, data: str) -> Race:
    x, y = table(rows, columns, data)
    matrix = powers(x, rows)
    return Race(lambda: interpolate(x, y).coefficients(), lambda: np.linalg.solve(matrix, y), close)


def integrals(rows: int, columns: int, data: str) -> Race:
    x, y = table(rows, columns, data)
    matrix, k = powers(x, rows), np.arange(1, rows + 1)
    moments = (1 - (-1.0) ** k) / k
    return Race(
        lambda: interpolate(x, y).integral(-1, 1),
        lambda: moments @ np.linalg.solve(matrix, y),
        close,
    )


def with_slopes(rows: int, columns: int) -> Race:
    x, y = table(rows, columns)
    x, at_points = x[::2], powers(T, rows)
    slope_rows = np.c_[np.zeros(len(x)), powers(x, rows - 1) * np.arange(1, rows)]
    confluent = np.stack([powers(x, rows), slope_rows], axis=1).reshape(rows, rows)
    return Race(
        lambda: hermite(x, y.reshape(len(x), 2, -1))(T),
        lambda: at_points @ np.linalg.solve(confluent, y),
        close,
    )


def pixels(rows: int, columns: int, dtype: str) -> Race:
    y = np.random.default_rng(2).integers(256, size=(rows, columns), dtype=dtype)
    middle = rows // 2 - 1  # powers about it keep the peer's digits
    matrix = powers(np.arange(float(rows)) - middle, rows)
    return Race(
        lambda: interpolate(range(rows), y)(T + middle),
        lambda: powers(T, rows) @ np.linalg.solve(matrix, y),
        close,
    )


def integer_rows(rows: int, window: int, spacing: str) -> Race:
    generator = np.random.default_rng(3)
    y = generator.integers(1000, 2000, rows)
    x = np.arange(rows) if spacing == "even" else generator.integers(5, 16, rows).cumsum()
    t = np.sort(generator.uniform(x[0], x[-1], rows // 10))
    warnings.simplefilter("ignore", AccuracyWarning)  # noise earns one in wide windows
    return Race(
        lambda: interpolate_local(x, y, window)(t),
        lambda: interpolate_local(x, y, window, "float")(t),
        close,
    )


def krogh(rows: int, columns: int, order: int) -> Race:
    (x, y), t = table(rows, columns), np.linspace(-1, 1, 10)
    return Race(
        lambda: compat.KroghInterpolator(x, y).derivative(t, order),
        lambda: KroghInterpolator(x, y).derivative(t, order),
        close,
    )


FAMILIES = [
    Family("many columns: coefficients", SOLVE, WITHIN, coefficients, TABLES),
    Family("many columns: integrals", SOLVE, WITHIN, integrals, TABLES),
    Family("many columns: `hermite` at 10 points", SOLVE, WITHIN, with_slopes, SHAPES),
    Family(
        "many columns: integers at 10 points",
        SOLVE,
        WITHIN,
        pixels,
        {**SHAPES, "dtype": ["uint8", "int64"]},
    ),
    Family(
        "windows over integer rows, at a tenth as many floats",
        "ours on floats",
        WITHIN,
        integer_rows,
        {"rows": [10**4, 10**6], "window": [2, 4, 8], "spacing": ["even", "jittered"]},
    ),
    Family(
        "`compat.scipy` Krogh derivatives at 10 points",
        "SciPy",
        1,
        krogh,
        {"rows": [4, 8], "columns": [200, 20_000], "order": [0, 1, 2]},
    ),
]
