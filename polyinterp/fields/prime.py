"""The integers modulo a prime."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import kernels
from polyinterp.fields.arrays import Array, each, in_batches, paired
from polyinterp.fields.base import Field
from polyinterp.fields.builtin import FiniteField
from polyinterp.fields.packed import LONGEST_PRIME, LongRing, PackedPrimeField
from polyinterp.fields.prime_rings import ModularRing, WordRing, on_words
from polyinterp.fields.rings import Ring
from polyinterp.scalars import exact
from polyinterp.scalars.text import format_number

WORD_LIMIT = 1 << 64
_BITS_FOR_GMP, _COLUMNS_FOR_GMP = 192, 16  # from which its products repay the conversions
_FEW = 128  # entries, which a plain loop gets through before NumPy or a kernel has started
_LONGEST_PRODUCT = 1 << 13  # in bits, of one that is quickest left unreduced until the end


@functools.lru_cache(maxsize=64)
def is_prime(number: int) -> bool:
    """By the Baillie-PSW test, which is exact below 2^64 and has no known exception."""
    import gmpy2

    return bool(gmpy2.is_prime(number))


class PrimeField(FiniteField[int]):
    """The integers modulo a prime p: the field `"gf:P"`.

    Results are ints from 0 to p - 1. Integers in the data are reduced modulo p. The fraction a/b
    stands for a times the inverse of b. Floats are refused.

    Args:
        p: The prime.

    Raises:
        InterpolationError: p is not a prime, or is past the limit.

    Cost: one test that p is prime. Operations are quickest for p below 2^64.

    Examples:
        >>> from polyinterp import PrimeField, interpolate
        >>> interpolate([0, 2], [0, 1], PrimeField(7))(1)  # a half, as 2 * 4 leaves 1
        4
    """

    _public_name = "PrimeField"

    def __new__(cls, p: int) -> "PrimeField":
        if cls is PrimeField and kernels.compiled and 2 < exact.whole_number(p, "p") < WORD_LIMIT:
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
        return self._quotient(*self._ratio(value))

    def _quotient(self, numerator: int, denominator: int) -> int:
        if denominator % self.order == 0:
            raise InterpolationError(
                f"the denominator {brief(denominator)} is divisible by {brief(self.order)}"
            )
        return numerator * self._invert(denominator) % self.order

    def _reduced(self, integers: Any) -> Array:
        return np.asarray(integers % self.order, self.dtype)

    def _as_stored(self, a: Any) -> Array:
        """Users may call the scalar operations with any integers."""
        is_stored = getattr(a, "dtype", None) == self.dtype
        return np.asarray(a) if is_stored else self._reduced(np.asarray(a, object))

    def add(self, a: Any, b: Any) -> Any:
        return self._reduced(np.add(a, b, dtype=object))

    def sub(self, a: Any, b: Any) -> Any:
        return self._reduced(np.subtract(a, b, dtype=object))

    def mul(self, a: Any, b: Any) -> Any:
        return self._reduced(np.multiply(a, b, dtype=object))

    def div(self, a: Any, b: Any) -> Any:
        return self.mul(a, self.reciprocals(self._as_stored(b)))

    def _invert(self, element: int) -> int:
        import gmpy2

        return int(gmpy2.invert(element, self.order))

    def reciprocals(self, a: Array) -> Array:
        if a.size > _FEW:
            return super().reciprocals(a)
        import gmpy2

        inverses = map(gmpy2.invert, a.ravel().tolist(), itertools.repeat(self.order))
        return np.fromiter(map(int, inverses), self.dtype, a.size).reshape(a.shape)

    @staticmethod
    def has_short_products(x: list[int]) -> bool:
        """Whether `difference_products` is quicker here than in packed words."""
        return len(x) <= _FEW and len(x) * max(x, default=0).bit_length() <= _LONGEST_PRODUCT

    def difference_products(self, x: Array) -> Array:
        if not self.has_short_products(nodes := x.tolist()):
            return super().difference_products(x)
        if max(nodes, default=0) >= WORD_LIMIT:
            import gmpy2

            nodes = [*map(gmpy2.mpz, nodes)]
        products, others = [], nodes[1:]
        for k, a in enumerate(nodes):
            products.append(math.prod([a - b for b in others]) % self.order)
            others[k : k + 1] = [a]  # in place of the next node
        return np.fromiter(map(int, products), self.dtype, len(x))

    def running_products(self, a: Array) -> Array:
        products = itertools.accumulate(a.tolist(), lambda u, v: u * v % self.order)
        return np.fromiter(products, self.dtype)

    def sum(self, a: Array) -> Array:
        return self._reduced(a.sum(axis=1, dtype=object))

    def combine(self, a: Array, rows: Any) -> Array:
        """Each sum is reduced once, and its products not at all."""
        a, rows = np.asarray(a, object), np.asarray(rows, object)
        if rows.ndim > 2:
            return self._reduced((a[:, None] @ rows)[:, 0])
        if self.order.bit_length() < _BITS_FOR_GMP or rows.shape[1] < _COLUMNS_FOR_GMP:
            return self._reduced(a @ rows)
        import gmpy2

        factors = each(gmpy2.mpz, a)  # GMP does not hear Ctrl-C, so it gets batches
        sums = in_batches(lambda part: (factors @ rows[:, part]).T, rows.T, a.size // 8).T
        return each(int, sums % self.order)

    @cached
    def packed(self) -> PackedPrimeField | None:
        """The same field on the kernels, if it is a long one that they can take."""
        is_long = kernels.compiled and 64 < self.order.bit_length() <= LONGEST_PRIME
        return PackedPrimeField(self.order) if is_long else None

    @cached
    def ring(self) -> Ring:
        return LongRing(self, self.packed) if self.packed else ModularRing(self)


class WordPrimeField(PrimeField):
    """What `PrimeField(p)` returns for an odd p of one machine word: the same, on the kernels."""

    def integers(self, counts: Iterable[int]) -> Array:
        if isinstance(counts, range) and 0 <= counts.start < counts.stop < 1 << 63:
            words = np.arange(counts.start, counts.stop, counts.step).view(np.uint64)
            return words if counts.stop <= self.order else words % self.order
        return super().integers(counts)

    def _pairwise(self, kernel: Callable[..., None], a: Any, b: Any, *options: int) -> Array:
        a, b = paired(self._as_stored(a), self._as_stored(b))
        return on_words(kernel, self.order, a.shape, a.ravel(), b.ravel(), *options)

    def add(self, a: Any, b: Any) -> Any:
        return self._pairwise(kernels.compiled.mod_add, a, b, False)

    def sub(self, a: Any, b: Any) -> Any:
        return self._pairwise(kernels.compiled.mod_add, a, b, True)

    def mul(self, a: Any, b: Any) -> Any:
        return self._pairwise(kernels.compiled.mod_multiply, a, b)

    def running_products(self, a: Array) -> Array:
        return on_words(kernels.compiled.mod_running_products, self.order, len(a), a.ravel())

    def butterflies(self, a: Array, w: Array) -> Array:
        shape = len(w), 2 * a.shape[1]
        return on_words(kernels.compiled.mod_butterflies, self.order, shape, a.ravel(), w.ravel())

    def reciprocals(self, a: Array) -> Array:
        return on_words(kernels.compiled.mod_reciprocals, self.order, a.shape, a.ravel())

    def sum(self, a: Array) -> Array:
        return Field.sum(self, a)  # in words, where PrimeField would use Python's integers

    def combine(self, a: Array, rows: Any) -> Array:
        is_few = a.size * (rows := np.asarray(rows)).shape[-1] <= _FEW
        return (PrimeField if is_few else Field).combine(self, a, rows)

    def node_products(self, x: Array, t: Array) -> Array:
        if x.ndim > 1:
            return super().node_products(x, t)
        kernel = kernels.compiled.mod_difference_products
        return on_words(kernel, self.order, len(t), t.ravel(), x.ravel(), False)

    def difference_products(self, x: Array) -> Array:
        x = x.ravel()
        return on_words(kernels.compiled.mod_difference_products, self.order, len(x), x, x, True)

    def cauchy_sums(self, x: Array, w: Array, y: Array, t: Array) -> tuple[Array, Array]:
        if y.size != x.shape[-1] or x.ndim > 1:
            return super().cauchy_sums(x, w, y, t)
        operands = t.ravel(), x.ravel(), w.ravel(), y.ravel()
        sums = on_words(kernels.compiled.mod_cauchy_sums, self.order, (2, len(t), 1), *operands)
        return sums[0], sums[1]

    @cached
    def ring(self) -> Ring:
        return WordRing(self)
