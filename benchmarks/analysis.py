"""Roots, rational functions and best polynomials, beside chebpy, SciPy and baryrat."""

import baryrat
import chebpy
import mpmath
import numpy as np
from scipy.interpolate import AAA

from benchmarks.harness import Family, Race
from polyinterp import approximate, interpolate_rational, minimax

SAMPLED = {"tan": np.tan, "exp": np.exp, "tanh(10x)": lambda x: np.tanh(10 * x)}
APPROXIMATED = {
    "log(1.1 + x)": lambda x: np.log(1.1 + x),
    "sqrt(1.1 + x)": lambda x: (1.1 + x) ** 0.5,
}


def roots(k: int) -> Race:
    """Each builds its approximation anew, since chebpy keeps the roots that it has found."""

    def f(x: np.ndarray) -> np.ndarray:
        return np.sin(k * x)

    last = int(k / np.pi)
    known = np.arange(-last, last + 1) * np.pi / k
    return Race(
        lambda: approximate(f, -1, 1).roots(),
        lambda: chebpy.chebfun(f, [-1, 1]).roots(),
        lambda *found: all(abs(roots - known).max() < 1e-14 for roots in found),
    )


def rational(function: str, samples: int, spacing: str) -> Race:
    f, x, t = SAMPLED[function], np.linspace(-3, 3, samples), np.linspace(-1.5, 1.5, 77)
    if spacing == "random":
        x = np.sort(np.random.default_rng(1).uniform(-3, 3, samples))
    return Race(
        lambda: interpolate_rational(x, f(x)),
        lambda: AAA(x, f(x)),
        lambda *found: all(abs(r(t) - f(t)).max() < 1e-8 for r in found),
    )


def best_polynomial(function: str, degree: int) -> Race:
    f, t = APPROXIMATED[function], np.cos(np.linspace(0, np.pi, 10_001))
    return Race(
        lambda: minimax(f, -1, 1, degree),
        lambda: baryrat.brasil(f, (-1, 1), (degree, 0)),
        lambda ours, theirs: ours.error <= abs(theirs(t) - f(t)).max(),
    )


def best_with_digits(degree: int) -> Race:
    return Race(
        lambda: minimax(lambda x: mpmath.log(x + 1.1), -1, 1, degree, "mp:50"),
        lambda: minimax(lambda x: np.log(x + 1.1), -1, 1, degree),
        lambda ours, theirs: abs(ours.error / theirs.error - 1) < 1e-6,
    )


FAMILIES = [
    Family("the roots of sin(kx), with set-up", "chebpy", 2, roots, {"k": [5, 30, 200, 1900]}),
    Family(
        "a rational function through samples",
        "SciPy AAA",
        1,
        rational,
        {"function": [*SAMPLED], "samples": [200, 1000, 5000], "spacing": ["even", "random"]},
    ),
    Family(
        "the best polynomial",
        "baryrat brasil",
        10,
        best_polynomial,
        {"function": [*APPROXIMATED], "degree": [5, 10, 20]},
    ),
    Family(
        "the best polynomial for log(1.1 + x) in `mp:50`",
        "ours in floats",
        None,
        best_with_digits,
        {"degree": [5, 20]},
    ),
]
