"""Nodes with structure, beside the short loops that a user would write for them."""

import random
from functools import partial

from benchmarks.harness import Family, Race
from polyinterp import interpolate, roots_of_unity

PRIMES = {"10^9 + 7": 10**9 + 7, "2^61 - 1": 2**61 - 1, "2^127 - 1": 2**127 - 1}


def residues(n: int, p: int) -> list[int]:
    generator = random.Random(n)
    return [generator.randrange(p) for _ in range(n)]


def transform(values: list[int], roots: list[int], p: int) -> list[int]:
    if len(values) == 1:
        return values
    even, odd = transform(values[::2], roots[::2], p), transform(values[1::2], roots[::2], p)
    turned = [b * root % p for b, root in zip(odd, roots)]
    return [(a + b) % p for a, b in zip(even, turned)] + [(a - b) % p for a, b in zip(even, turned)]


def on_roots_of_unity(field: str, nodes: int) -> Race:
    x, p = roots_of_unity(nodes, field), interpolate([0], [0], field).field.order
    y = residues(nodes, p)

    def theirs() -> list[int]:
        share = pow(nodes, -1, p)
        return [term * share % p for term in transform(y, [1, *x[:0:-1]], p)]

    return Race(lambda: interpolate(x, y, field).coefficients(), theirs, list.__eq__)


def factorial_formula(y: list[int], t: int, p: int) -> int:
    """For the nodes 0, 1, 2 ..., in O(n)."""
    n = len(y)
    after, inverse_factorials, factorial = [1] * (n + 1), [1] * n, 1
    for k in reversed(range(n)):
        after[k] = after[k + 1] * (t - k) % p
        factorial = factorial * (k or 1) % p
    inverse_factorials[-1] = pow(factorial, -1, p)
    for k in reversed(range(1, n)):
        inverse_factorials[k - 1] = inverse_factorials[k] * k % p
    total, before = 0, 1
    for k in range(n):
        term = y[k] * before * after[k + 1] % p * inverse_factorials[k] * inverse_factorials[~k]
        total += -term if (n - 1 - k) % 2 else term
        before = before * (t - k) % p
    return total % p


def on_consecutive_nodes(modulo: str, nodes: int) -> Race:
    p, t = PRIMES[modulo], 987_654_321
    y = residues(nodes, p)
    return Race(
        lambda: interpolate(range(nodes), y, f"gf:{p}")(t),
        lambda: factorial_formula(y, t, p),
        int.__eq__,
    )


FAMILIES = [
    *(
        Family(
            f"coefficients on roots of unity, `{field}`",
            "a transform in plain Python",
            target,
            partial(on_roots_of_unity, field),
            {"nodes": [2**6, 2**9, 2**12, 2**15]},
        )
        for field, target in [("gf:bls12-381", 10), ("gf:goldilocks", 20)]
    ),
    Family(
        "one value from consecutive nodes",
        "factorials in plain Python",
        5,
        on_consecutive_nodes,
        {"modulo": [*PRIMES], "nodes": [300, 3000, 30_000, 300_000]},
    ),
]
