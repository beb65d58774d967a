"""Residues of several words, packed for the kernels: the working field of a long prime."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.fields import kernels
from polyinterp.fields.arrays import Array, in_batches, objects, paired
from polyinterp.fields.builtin import BuiltinField
from polyinterp.fields.rings import Poly, Ring, TransformRing

LONGEST_PRIME = 544  # in bits: the transforms have primes enough for no more
_LITTLE: Any = itertools.repeat("little")


class PackedPrimeField(BuiltinField):
    """An element is the bytes of its words, the least first."""

    order: int
    _modulus: Array

    def __init__(self, p: int) -> None:
        bits = p.bit_length() + -p.bit_length() % 64
        self._define(p, order=p, characteristic=p, dtype=np.dtype(f"V{bits // 8}"))
        vars(self)["_modulus"] = self._words(objects([p, pow(2, 2 * bits, p)]))

    def adopt(self, elements: Array) -> Array:
        if elements.dtype == self.dtype:
            return elements
        size = itertools.repeat(self.dtype.itemsize)
        content = b"".join(map(int.to_bytes, elements.ravel().tolist(), size, _LITTLE))
        return np.frombuffer(content, self.dtype).reshape(elements.shape)

    def unpacked(self, a: Array) -> Array:
        """As Python's integers, which is how `PrimeField` stores them."""
        return objects(map(int.from_bytes, a.ravel().tolist(), _LITTLE), a.shape)

    def integers(self, counts: Iterable[int]) -> Array:
        return self.adopt(objects(count % self.order for count in counts))

    def _words(self, a: Array) -> Array:
        words = self.adopt(a).ravel().view(np.uint64)
        return words if words.flags.aligned else words.copy()

    def run(self, kernel: Callable[..., None], shape: Any, *operands: Array | int) -> Array:
        result = np.empty(shape, self.dtype)
        given = (a if isinstance(a, int) else self._words(a) for a in operands)
        kernel(self._modulus, result.ravel().view(np.uint64), *given)
        return result

    def _pairwise(self, kernel: Callable[..., None], a: Array, b: Array, *options: int) -> Array:
        a, b = paired(a, b)
        return self.run(kernel, a.shape, a, b, *options)

    def add(self, a: Array, b: Array) -> Array:
        return self._pairwise(kernels.compiled.long_add, a, b, False)

    def sub(self, a: Array, b: Array) -> Array:
        return self._pairwise(kernels.compiled.long_add, a, b, True)

    def mul(self, a: Array, b: Array) -> Array:
        a, b = (b, a) if a.size == 1 else (a, b)
        return self._pairwise(kernels.compiled.long_multiply, a, b)

    def div(self, a: Array, b: Array) -> Array:
        return self.mul(a, self.reciprocals(b))

    def is_zero(self, a: Array) -> Array:
        first, *others = self._words(a).reshape(a.size, self.dtype.itemsize // 8).T
        for words in others:
            first = first | words
        return (first == 0).reshape(a.shape)

    def reciprocals(self, a: Array) -> Array:
        return self.run(kernels.compiled.long_reciprocals, a.shape, a)

    def running_products(self, a: Array) -> Array:
        return self.run(kernels.compiled.long_running_products, a.shape, a)

    def butterflies(self, a: Array, w: Array) -> Array:
        return self.run(kernels.compiled.long_butterflies, (len(w), 2 * a.shape[1]), a, w)

    @cached
    def ring(self) -> Ring:
        return LongRing(self, self)


class LongRing(TransformRing):
    """For the packed field, or for the same field in Python's integers, which each call packs."""

    leaf_size = 63

    def __init__(self, field: BuiltinField, packed: PackedPrimeField) -> None:
        super().__init__(field)
        self._packed = packed

    def _run(self, kernel: Callable[..., None], count: int, *operands: Array | int) -> Array:
        result = self._packed.run(kernel, count, *operands)
        return self._packed.unpacked(result) if self.field.dtype.hasobject else result

    def _negated(self, x: Array) -> Array:
        return self._packed.sub(np.zeros(len(x), self._packed.dtype), x)

    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        return self._run(kernels.compiled.long_convolve, stop - start, a, b, start)

    def from_roots(self, x: Array) -> Poly:
        return self.make(self._run(kernels.compiled.long_from_roots, len(x) + 1, self._negated(x)))

    def numerator(self, x: Array, c: Array) -> Poly:
        return self.make(self._run(kernels.compiled.long_numerator, len(x), self._negated(x), c))

    def values(self, polynomial: Poly, t: Array) -> Array:
        def at(part: slice) -> Array:
            return self._run(kernels.compiled.long_values, len(t[part]), t[part], polynomial.terms)

        return in_batches(at, t, len(polynomial.terms) // 16)  # a kernel does not hear Ctrl-C
