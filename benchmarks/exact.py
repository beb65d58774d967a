"""Coefficients beside FLINT's C routines. Their conversions are left out, and ours are counted."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint
import mpmath
import numpy as np

from benchmarks import flint_c
from benchmarks.harness import Family, Race
from polyinterp import chebyshev_points, interpolate

PRIMES = {"2^31-1": 2**31 - 1, "2^61-1": 2**61 - 1, "2^64-59": 2**64 - 59}
INTEGERS = {"nodes": [60, 200, 600], "spacing": ["even", "random"]}


def have_digits(digits: int) -> Callable[[Any, Any], bool]:
    def agree(ours: Any, theirs: Any) -> bool:
        with mpmath.workdps(digits + 10):
            return all(abs(a - b) <= abs(a) / 10 ** (digits - 1) for a, b in zip(ours, theirs))

    return agree


def full_length_data(n: int, digits: int) -> tuple[list[Any], list[Any]]:
    """Chebyshev points and random values, all with every digit in use."""
    generator = random.Random(n)
    with mpmath.workdps(digits):
        y = [mpmath.mpf(generator.randrange(10**digits)) / 10**digits for _ in range(n)]
    return chebyshev_points(n, field=f"mp:{digits}"), y


def random_residues(n: int, p: int) -> tuple[list[int], list[int]]:
    generator = random.Random(n)
    x = list(dict.fromkeys(generator.randrange(p) for _ in range(2 * n)))[:n]
    return x, [generator.randrange(p) for _ in range(n)]


def beside_c(ours: Callable[[], Any], peer: flint_c.Prepared) -> Race:
    call, result = peer
    return Race(ours, call, lambda found, _: found == result())


def integer_nodes(n: int, spacing: str) -> list[int]:
    return [*range(1, n + 1)] if spacing == "even" else random.Random(1).sample(range(2 * n), n)


def small_integers(n: int) -> list[int]:
    generator = random.Random(n)
    return [generator.randrange(-1000, 1000) for _ in range(n)]


def small_coefficients(nodes: int, spacing: str) -> Race:
    x, polynomial = integer_nodes(nodes, spacing), flint.fmpz_poly(small_integers(nodes))
    y = [int(polynomial(node)) for node in x]
    return beside_c(lambda: interpolate(x, y).coefficients(), flint_c.on_integers(x, y))


def random_integers(nodes: int, spacing: str) -> Race:
    x, y = integer_nodes(nodes, spacing), small_integers(nodes)
    return beside_c(lambda: interpolate(x, y).coefficients(), flint_c.on_integers(x, y))


def random_fractions(nodes: int) -> Race:
    generator = random.Random(nodes)
    drawn = (
        Fraction(generator.randrange(-999, 1000), generator.randrange(1, 1000))
        for _ in "xy" * 2 * nodes
    )
    numbers = list(dict.fromkeys(drawn))
    x, y = numbers[:nodes], numbers[nodes : 2 * nodes]
    return beside_c(lambda: interpolate(x, y).coefficients(), flint_c.on_fractions(x, y))


def word_prime(modulo: str, nodes: int) -> Race:
    p, field = PRIMES[modulo], f"gf:{modulo}"
    x, y = (np.array(part, np.uint64) for part in random_residues(nodes, p))
    return beside_c(lambda: interpolate(x, y, field).coefficients(), flint_c.modulo(p, x, y))


def balls(nodes: int, digits: int) -> Race:
    """FLINT is told the least precision at which its balls prove the digits; we find our own."""
    x, y = full_length_data(nodes, digits)
    bits = 64 * (digits * 10 // 3 // 64 + 1)
    with flint.ctx.workprec(2 * bits):
        parts = ([(int(mpmath.sign(v)) * int(v.man), v.exp) for v in data] for data in (x, y))
        points, values = (list(map(flint.arb, pairs)) for pairs in parts)

    def theirs() -> Any:
        with flint.ctx.workprec(bits):
            return flint.arb_poly.interpolate(points, values)

    while min(term.rel_accuracy_bits() for term in theirs().coeffs()) < digits * 10 / 3:
        bits += 64

    def agree(ours: Any, polynomial: Any) -> bool:
        with mpmath.workprec(bits):
            terms = [mpmath.mpf(tuple(map(int, c.mid().man_exp()))) for c in polynomial.coeffs()]
        return have_digits(digits)(ours, terms)

    return Race(lambda: interpolate(x, y, f"mp:{digits}").coefficients(), theirs, agree)


FAMILIES = [
    Family("small integer coefficients, from values", "FLINT", 1, small_coefficients, INTEGERS),
    Family("rational coefficients, small integers", "FLINT", 1, random_integers, INTEGERS),
    Family(
        "rational coefficients, random fractions",
        "FLINT",
        1,
        random_fractions,
        {"nodes": [15, 50, 150]},
    ),
    *(
        Family(
            f"GF(p) coefficients from arrays, {sizes[0]:,} to {sizes[-1]:,} nodes",
            "FLINT",
            target,
            word_prime,
            {"modulo": [*PRIMES], "nodes": sizes},
        )
        for sizes, target in [([100, 200, 500], 1), ([1000, 3000], 1.5), ([10_000, 20_000], 3)]
    ),
    *(
        Family(
            f"coefficients with every digit right, {sizes[0]} to {sizes[-1]} nodes",
            "FLINT arb_poly",
            target,
            balls,
            {"nodes": sizes, "digits": [30, 100, 300]},
        )
        for sizes, target in [([50, 100], 1), ([200, 300], 1.5)]
    ),
]
