"""Quotients of polynomials with exact or long data: fitting them, and their integrals."""

import random
from fractions import Fraction
from typing import Any

import flint
import mpmath

from benchmarks.harness import Family, Race
from polyinterp import floater_hormann, interpolate_rational

_DIGITS = 100


def samples(degree: int, digits: int, count: int) -> tuple[list[int], list[Fraction]]:
    """Of a quotient whose coefficients have so many digits."""
    generator = random.Random(degree)
    p, q = (
        flint.fmpz_poly([generator.randrange(10 ** (digits - 1), 10**digits) * s for s in signs])
        for signs in [generator.choices([-1, 1], k=degree + 1) for _ in "pq"]
    )
    x = [k for k in range(2 * count) if q(k)][:count]
    return x, [Fraction(int(p(k)), int(q(k))) for k in x]


def exact(degree: int, digits: int, degrees: str) -> Race:
    is_told, t = degrees == "given", Fraction(1, 3)
    x, y = samples(degree, digits, 2 * degree + (1 if is_told else 2))

    def ours() -> Any:
        return interpolate_rational(x, y, (degree, degree) if is_told else None)(t)

    def theirs() -> Any:
        table = ([node**k for k in range(degree + 1)] for node in x)
        rows = [
            [u * v.denominator for u in row] + [-u * v.numerator for u in row]
            for row, v in zip(table, y)
        ]
        basis, _ = flint.fmpz_mat(rows).nullspace()
        terms, at = [basis[k, 0] for k in range(2 * degree + 2)], flint.fmpq(1, 3)
        value = flint.fmpz_poly(terms[: degree + 1])(at) / flint.fmpz_poly(terms[degree + 1 :])(at)
        return Fraction(int(value.p), int(value.q))

    return Race(ours, theirs, lambda a, b: a == b)


def thiele(x: list[Any], y: list[Any], t: Any) -> Any:
    terms = list(y)
    for k in range(1, len(x)):
        terms[k:] = [(u - x[k - 1]) / (v - terms[k - 1]) for u, v in zip(x[k:], terms[k:])]
    value = terms[-1]
    for node, term in zip(x[-2::-1], terms[-2::-1]):
        value = term + (t - node) / value
    return value


def multiprecision(degree: int, data: str) -> Race:
    x, fractions = samples(degree, 2, 2 * degree + 1)
    t = degree + 0.5

    def rounded() -> list[Any]:
        return [mpmath.mpf(v.numerator) / v.denominator for v in fractions]

    with mpmath.workdps(_DIGITS):
        smooth = [mpmath.exp(mpmath.mpf(k) / len(x)) for k in x]  # lower degrees may fit it
        y = {"exact": fractions, "rounded": rounded(), "rounded exp": smooth}[data]

    def ours() -> Any:
        return interpolate_rational(x, y, (degree, degree), f"mp:{_DIGITS}")(t)

    def theirs() -> Any:
        with mpmath.workdps(_DIGITS):
            return thiele([*map(mpmath.mpf, x)], rounded() if data == "exact" else y, t)

    return Race(ours, theirs, lambda a, b: abs(a - b) < abs(a) / 10 ** (_DIGITS // 2))


def blend_integral(nodes: int, d: int, spacing: str) -> Race:
    generator = random.Random(nodes)
    x = [k if spacing == "even" else 8 * k + generator.randrange(4) for k in range(nodes)]
    y = [generator.randrange(-99, 100) for _ in x]
    return Race(
        lambda: floater_hormann(x, y, d).integral(x[0], x[-1]),
        lambda: floater_hormann(x, y, d, "float").integral(x[0], x[-1]),
        lambda a, b: abs(a - b) < 1e-9 * x[-1],
    )


FAMILIES = [
    Family(
        "an exact rational function, built and called",
        "FLINT nullspace, told the degrees",
        2,
        exact,
        {"degree": [15, 30, 60], "digits": [2, 10, 40], "degrees": ["given", "found"]},
    ),
    Family(
        f"a rational function of given degrees in mp:{_DIGITS}, built and called",
        "Thiele's fraction in mpmath",
        0.2,
        multiprecision,
        {"degree": [10, 20, 30], "data": ["exact", "rounded", "rounded exp"]},
    ),
    Family(
        "the integral of floater_hormann on integers, to every digit",
        "polyinterp in floats",
        0.1,
        blend_integral,
        {"nodes": [25, 50, 100], "d": [1, 2, 3], "spacing": ["even", "jittered"]},
    ),
]
