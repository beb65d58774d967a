"""GF(p) on the compiled kernels, for odd primes that fit a machine word."""

from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.fields import kernels
from polyinterp.fields.arrays import Array, Scaled
from polyinterp.fields.base import Field
from polyinterp.fields.prime import PrimeField
from polyinterp.fields.rings import Poly, Ring


def _words(a: Any) -> Array:
    return np.ascontiguousarray(a, np.uint64).ravel()


class WordPrimeField(PrimeField):
    """What `PrimeField(p)` returns where it can."""

    batch_size = 1 << 20

    def __reduce__(self) -> tuple[Any, ...]:
        return PrimeField, self._arguments  # the reader may have no compiled kernels

    def run(self, kernel: Any, length: int, *arguments: Any) -> Array:
        result = np.empty(length, np.uint64)
        kernel(self.order, result, *arguments)
        return result

    def integers(self, counts: Any) -> Array:
        if isinstance(counts, range):
            return np.arange(counts.start, counts.stop, counts.step, dtype=np.uint64) % self.order
        return super().integers(counts)

    # Of a sum and that sum less p, the wrong one is the greater: below zero it has wrapped round.

    def add(self, a: Any, b: Any) -> Any:
        total = np.add(a, b, dtype=np.uint64)
        return np.minimum(total, np.subtract(total, self.order))

    def sub(self, a: Any, b: Any) -> Any:
        difference = np.subtract(a, b, dtype=np.uint64)
        return np.minimum(difference, np.add(difference, self.order))

    def mul(self, a: Any, b: Any) -> Any:
        if np.shape(a) != np.shape(b):
            a, b = np.broadcast_arrays(a, b)
        products = self.run(kernels.compiled.mod_multiply, np.size(a), _words(a), _words(b))
        return products.reshape(np.shape(a))

    def reciprocals(self, a: Array) -> Array:
        return self.run(kernels.compiled.mod_reciprocals, a.size, _words(a)).reshape(a.shape)

    def sum(self, a: Array) -> Array:
        return Field.sum(self, a)  # in words, where PrimeField would use Python's integers

    def difference_products(
        self, t: Array, nodes: Array, which: Array | None = None, skip: Array | None = None
    ) -> Scaled:
        if which is not None:
            return super().difference_products(t, nodes, which, skip)
        kernel = kernels.compiled.mod_difference_products
        return self.split(self.run(kernel, len(t), _words(t), _words(nodes), skip))

    @cached
    def ring(self) -> Ring:
        return _WordRing(self)


class _WordRing(Ring):
    field: WordPrimeField
    is_fast = True
    leaf_size = 192
    fewest_for_remainders = 450

    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        kernel = kernels.compiled.mod_convolve
        return self.field.run(kernel, stop - start, _words(a), _words(b), start)

    def from_roots(self, x: Array) -> Poly:
        return self.make(self.field.run(kernels.compiled.mod_from_roots, len(x) + 1, _words(x)))

    def numerator(self, x: Array, c: Array) -> Poly:
        kernel = kernels.compiled.mod_numerator
        return self.make(self.field.run(kernel, len(x), _words(x), _words(c)))

    def values(self, polynomial: Poly, t: Array) -> Array:
        kernel = kernels.compiled.mod_values
        return self.field.run(kernel, len(t), _words(t), _words(polynomial.terms))
