"""Rational coefficients that are small, found modulo word-size primes and then proved.

Fractions on the way to them are as long as the weights, however short the answer. Residues are not.
"""

import contextlib
import functools
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import powers
from polyinterp.core.node_set import LagrangeForm, NodeSet
from polyinterp.fields import RATIONAL, Array, PrimeField, each, kernels, objects

_NODES_FOR_A_PRIME = 48  # so that primes tried in vain add little to the time
_PRIME_BITS = 62
_MARGIN_BITS = 20  # by which a fraction must be shorter than the modulus, to be worth a proof


class LiftedForm(LagrangeForm):
    """The form for the field of rationals."""

    @cached
    def coefficients(self) -> Array:
        lifted = _lifted(self.nodes.x, self.y) if kernels.compiled and self.y.size else None
        return LagrangeForm(self.nodes, self.y).coefficients if lifted is None else lifted


def _lifted(x: Array, y: Array) -> Array | None:
    """Short coefficients give y that are at least as long, so short y are not worth many primes."""
    height = max(value.height_bits() for value in y.flat)
    count = min(len(x) // _NODES_FOR_A_PRIME, 2 + 2 * height // _PRIME_BITS)

    def images() -> Iterator[tuple[int, Array]]:
        for field in map(_prime_field, range(count)):
            with contextlib.suppress(ZeroDivisionError):  # the prime divides a denominator
                nodes = NodeSet(field, _residues(field, x))
                if len(np.unique(nodes.x)) == len(x):
                    yield field.order, LagrangeForm(nodes, _residues(field, y)).coefficients

    proved = (c for c in candidates(images()) if (powers.values(RATIONAL, c, x) == y).all())
    return next(proved, None)


def candidates(images: Iterable[tuple[int, Array]]) -> Iterator[Array]:
    """Short fractions with these residues modulo each prime so far. They are still to be proved."""
    known: Any = 0
    modulus = 1
    for p, residues in images:  # by the Chinese remainder theorem
        known += (residues.astype(object) - known) * pow(modulus, -1, p) % p * modulus
        modulus *= p
        if (candidate := _fractions(known, modulus)) is not None:
            yield candidate


@functools.cache
def _prime_field(number: int) -> PrimeField:
    import gmpy2

    return PrimeField(int(gmpy2.next_prime(2**_PRIME_BITS + (number << 32))))


def _residues(field: PrimeField, fractions: Array) -> Array:
    import flint

    residues = (int(flint.nmod(a, field.order)) for a in fractions.ravel().tolist())
    return np.fromiter(residues, field.dtype).reshape(fractions.shape)


def _fractions(residues: Array, modulus: int) -> Array | None:
    """The short fractions that they stand for. A denominator once found is tried on the rest."""
    import flint

    numerators, denominator, longest = [], 1, modulus >> _MARGIN_BITS
    for residue in residues.ravel().tolist():
        numerator = (residue * denominator + longest) % modulus - longest
        if numerator > longest:
            numerator, factor = _short_ratio(numerator, modulus)
            if abs(numerator) * (denominator := denominator * factor) > longest:
                return None
        numerators.append((numerator, denominator))
    return each(lambda pair: flint.fmpq(*pair), objects(numerators, residues.shape))


def _short_ratio(residue: int, modulus: int) -> tuple[Any, int]:
    """Euclid's algorithm, stopped halfway (Wang, 1981)."""
    previous, previous_factor, factor, bound = modulus, 0, 1, math.isqrt(modulus >> _MARGIN_BITS)
    while residue > bound:
        previous, (quotient, residue) = residue, divmod(previous, residue)
        previous_factor, factor = factor, previous_factor - quotient * factor
    return (residue, factor) if factor > 0 else (-residue, -factor)
