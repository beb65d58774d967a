"""The integers modulo a prime."""

import functools
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import exact, kernels
from polyinterp.fields.arrays import Array
from polyinterp.fields.builtin import FiniteField
from polyinterp.fields.data import Data
from polyinterp.fields.long_prime import LONGEST_PRIME, LongRing
from polyinterp.fields.rings import FlintRing, Ring
from polyinterp.fields.text import format_number

WORD_LIMIT = 1 << 63  # below it, the sum of two residues fits a machine word


@functools.lru_cache(maxsize=64)
def is_prime(number: int) -> bool:
    """By the Baillie-PSW test, which is exact below 2^64 and has no known exception."""
    import gmpy2

    return bool(gmpy2.is_prime(number))


class PrimeField(FiniteField):
    """GF(p), for a prime of any size. Results are ints from 0 to p - 1.

    Integers are reduced modulo p, and the fraction a/b is a times the inverse of b.
    """

    def __new__(cls, p: int, *_: Any) -> "PrimeField":
        if cls is PrimeField and kernels.compiled and 2 < exact.whole_number(p, "p") < WORD_LIMIT:
            from polyinterp.fields.word_prime import WordPrimeField

            return object.__new__(WordPrimeField)
        return object.__new__(cls)

    def __init__(self, p: int) -> None:
        p = exact.whole_number(p, "the modulus", 2)
        limits.require_within(p.bit_length(), limits.PRIME_BITS, "the number of bits in the prime")
        if not is_prime(p):
            raise InterpolationError(f"the modulus {brief(p)} is composite, not prime")
        dtype = np.dtype(np.uint64 if p < WORD_LIMIT else object)
        self._define(p, order=p, characteristic=p, dtype=dtype)

    def __repr__(self) -> str:
        return f"PrimeField({format_number(self.order)})"

    def __str__(self) -> str:
        return f"gf:{format_number(self.order)}"

    def convert(self, value: Any) -> int:
        if type(value) is int:
            return value % self.order
        return self.quotient(*self.ratio(value))

    def quotient(self, numerator: int, denominator: int) -> int:
        if denominator % self.order == 0:
            raise InterpolationError(
                f"the denominator {brief(denominator)} is divisible by {brief(self.order)}"
            )
        return numerator * self.invert(denominator) % self.order

    def convert_all(self, data: Data) -> Array:
        if data.array.dtype == np.int64 and self.order < WORD_LIMIT:
            return np.asarray(data.array % self.order).view(np.uint64)
        return super().convert_all(data)

    def _reduced(self, integers: Any) -> Any:
        return np.asarray(integers % self.order, self.dtype)

    def add(self, a: Any, b: Any) -> Any:
        return self._reduced(np.add(a, b, dtype=object))

    def sub(self, a: Any, b: Any) -> Any:
        return self._reduced(np.subtract(a, b, dtype=object))

    def mul(self, a: Any, b: Any) -> Any:
        return self._reduced(np.multiply(a, b, dtype=object))

    def invert(self, element: int) -> int:
        import gmpy2

        return int(gmpy2.invert(element, self.order))

    def sum(self, a: Array) -> Array:
        return self._reduced(a.sum(axis=1, dtype=object))

    @cached
    def ring(self) -> Ring:
        if kernels.compiled and 64 <= self.order.bit_length() <= LONGEST_PRIME:
            return LongRing(self)
        import flint

        return _ModularRing(self, flint.fmpz_mod_poly_ctx(self.order))


class _ModularRing(FlintRing):
    leaf_size = 4

    def elements(self, numbers: Any) -> Array:
        return super().elements(map(int, numbers))
