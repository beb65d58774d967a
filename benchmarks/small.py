"""Everyday sizes, where the cost of a call can outweigh that of its arithmetic."""

import operator
import random
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint
import mpmath
import numpy as np
from scipy.interpolate import BarycentricInterpolator

from benchmarks.harness import Family, Race
from polyinterp import Nodes, chebyshev_points, interpolate, sharing

PRIMES = {17: 65537, 61: 2**61 - 1, 127: 2**127 - 1, 256: 2**256 - 2**32 - 977}
LOOP = "the textbook loop"


def textbook_basis(x: Sequence[int], t: int, p: int) -> list[int]:
    basis = []
    for node in x:
        above = below = 1
        for other in x:
            if other != node:
                above, below = above * (t - other) % p, below * (node - other) % p
        basis.append(above * pow(below, -1, p) % p)
    return basis


def textbook_residue(x: Sequence[int], y: Sequence[int], t: int, p: int) -> int:
    return sum(map(operator.mul, textbook_basis(x, t, p), y)) % p


def textbook_fraction(x: Sequence[Any], y: Sequence[Any], t: Any) -> Fraction:
    total = Fraction(0)
    for node, value in zip(x, y):
        term = Fraction(value)
        for other in x:
            if other != node:
                term *= Fraction(t - other, node - other)
        total += term
    return total


def residues(nodes: int, bits: int, x: str) -> tuple[int, list[int], list[int]]:
    p, generator = PRIMES[bits], random.Random(nodes)
    drawn = list(dict.fromkeys(generator.randrange(1, p) for _ in range(2 * nodes)))[:nodes]
    y = [generator.randrange(p) for _ in drawn]
    return p, drawn if x == "random" else list(range(1, nodes + 1)), y


def modular(call: str, nodes: int, bits: int, x: str) -> Race:
    p, xs, y = residues(nodes, bits, x)
    field = f"gf:{p}"
    if call == "basis":
        return Race(
            lambda: Nodes(xs, field).basis(0), lambda: textbook_basis(xs, 0, p), operator.eq
        )
    return Race(
        lambda: interpolate(xs, y, field)(0), lambda: textbook_residue(xs, y, 0, p), operator.eq
    )


def combined(nodes: int, bits: int, x: str, spares: int = 0) -> Race:
    p, xs, y = residues(nodes + spares, bits, x)
    xs, further, y = xs[:nodes], xs[nodes:], y[:nodes]
    checks = [(t, textbook_residue(xs, y, t, p)) for t in further]
    points = [*zip(xs, y), *checks]

    def theirs() -> int | None:
        for t, value in checks:
            if textbook_residue(xs, y, t, p) != value:
                return None
        return textbook_residue(xs, y, 0, p)

    return Race(lambda: sharing.combine_int(points, p, nodes).secret, theirs, operator.eq)


def three_residues() -> Race:
    x, y = [0, 1, 3], [1, 2, 10]
    return Race(
        lambda: interpolate(x, y, "gf:65537")(2),
        lambda: textbook_residue(x, y, 2, 65537),
        operator.eq,
    )


def three_fractions(data: str, point: str) -> Race:
    x: list[Any] = [0, 1, 3] if data == "integers" else [Fraction(k, 7) for k in (1, 2, 5)]
    y: list[Any] = [1, 2, 11] if data == "integers" else [Fraction(k, 9) for k in (1, 2, 11)]
    t = 7 if point == "integer" else Fraction(7, 2)
    return Race(lambda: interpolate(x, y)(t), lambda: textbook_fraction(x, y, t), operator.eq)


def three_floats(data: str, point: float) -> Race:
    x, y = map(list if data == "lists" else np.array, ([0.0, 1.0, 3.0], [1.0, 2.0, 11.0]))
    return Race(
        lambda: interpolate(x, y)(point), lambda: BarycentricInterpolator(x, y)(point), np.isclose
    )


def in_mp(nodes: int, spacing: str, count: int) -> tuple[Any, list[Any], list[Any]]:
    """A curve, its coefficients to many more digits, and points; all with every digit in use."""
    generator = random.Random(nodes)
    with mpmath.workdps(50):
        y = [mpmath.mpf(generator.randrange(10**50)) / 10**50 for _ in range(nodes + count)]
        x = chebyshev_points(nodes, field="mp:50")
        x = x if spacing == "Chebyshev" else [node + u / 10**4 for node, u in zip(x, y[::-1])]
        t = [2 * u - 1 for u in y[nodes:]]
    terms = interpolate(x, y[:nodes], "mp:150").coefficients()
    return interpolate(x, y[:nodes], "mp:50"), terms, t


def one_in_mp(nodes: int, spacing: str) -> Race:
    """The peer has the coefficients already, and works to 50 digits though it loses some."""
    curve, terms, (t,) = in_mp(nodes, spacing, 1)
    with mpmath.workdps(50):
        descending = [+term for term in terms[::-1]]

    def theirs() -> Any:
        with mpmath.workdps(50):
            return mpmath.polyval(descending, t)

    return Race(lambda: curve(t), theirs, lambda a, b: abs(a - b) < 1e-20)


def many_in_mp(nodes: int, spacing: str) -> Race:
    """Both go from mpmath's numbers to mpmath's. FLINT is told the least precision that will do."""
    curve, terms, t = in_mp(nodes, spacing, 300)
    bits, digits = 192, mpmath.libmp.dps_to_prec(50)

    def ball(number: Any) -> Any:
        sign, mantissa, exponent, _ = number._mpf_
        return flint.arb((int(-mantissa if sign else mantissa), exponent))

    def balls() -> list[Any]:
        with flint.ctx.workprec(bits):
            return polynomial.evaluate([*map(ball, t)], "iter")

    def theirs() -> list[Any]:
        with mpmath.workprec(digits):
            return [mpmath.mpf(tuple(map(int, value.mid().man_exp()))) for value in balls()]

    with flint.ctx.workprec(512):
        polynomial = flint.arb_poly([*map(ball, terms)])
    while min(value.rel_accuracy_bits() for value in balls()) < digits:
        bits += 64
    return Race(
        lambda: curve(t),
        theirs,
        lambda ours, peers: all(abs(a - b) <= abs(a) * 1e-49 for a, b in zip(ours, peers)),
    )


_RESIDUES: dict[str, list[Any]] = {"bits": list(PRIMES), "x": ["1 to n", "random"]}
_TARGETS = {3: 0.3, 10: 1, 30: 2}
_MP: dict[str, list[Any]] = {"nodes": [40, 50, 60], "spacing": ["Chebyshev", "jittered"]}

FAMILIES = [
    *(
        Family(
            f"modulo a prime, {n} nodes: build, and take one value or the basis",
            LOOP,
            target,
            modular,
            {"call": ["value", "basis"], "nodes": [n], **_RESIDUES},
        )
        for n, target in _TARGETS.items()
    ),
    *(
        Family(f"`combine_int`, {n} shares", LOOP, aim / 2, combined, {"nodes": [n], **_RESIDUES})
        for n, aim in _TARGETS.items()
    ),
    Family(
        "`combine_int`, with spare shares",
        f"{LOOP}, once more for each spare",
        None,
        combined,
        {"nodes": list(_TARGETS), "bits": [17, 256], "x": ["1 to n"], "spares": [2]},
    ),
    Family("three points in `gf:65537`, built and called", LOOP, 0.3, three_residues),
    Family(
        "three rational points, built and called",
        f"{LOOP} on Fractions",
        1,
        three_fractions,
        {"data": ["integers", "fractions"], "point": ["integer", "fraction"]},
    ),
    Family(
        "three float points, built and called",
        "SciPy's `BarycentricInterpolator`",
        4,
        three_floats,
        {"data": ["lists", "arrays"], "point": [0.5, 2.0]},
    ),
    Family("`mp:50`: one value", "`mpmath.polyval`", 2, one_in_mp, _MP),
    Family("`mp:50`: 300 values", "`arb_poly`, told its precision", 0.5, many_in_mp, _MP),
]
