"""Polynomials modulo a prime: on the kernels if it is one word, and on FLINT where they cannot."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from polyinterp.fields import kernels
from polyinterp.fields.arrays import Array, in_batches
from polyinterp.fields.base import Field
from polyinterp.fields.rings import FlintRing, Poly, TransformRing


def on_words(
    kernel: Callable[..., None], p: int, shape: int | tuple[int, ...], *operands: Array | int
) -> Array:
    """The result of a kernel for residues of one word. Its operands must be contiguous."""
    result = np.empty(shape, np.uint64)
    kernel(p, result.ravel(), *operands)
    return result


class WordRing(TransformRing):
    leaf_size = 255
    fewest_for_remainders = 256
    fewest_to_descend = 600

    def _run(self, kernel: Callable[..., None], count: int, *operands: Array | int) -> Array:
        return on_words(kernel, self.field.characteristic, count, *operands)

    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        return self._run(kernels.compiled.mod_convolve, stop - start, a.ravel(), b.ravel(), start)

    def from_roots(self, x: Array) -> Poly:
        return self.make(self._run(kernels.compiled.mod_from_roots, len(x) + 1, x.ravel()))

    def numerator(self, x: Array, c: Array) -> Poly:
        return self.make(self._run(kernels.compiled.mod_numerator, len(x), x.ravel(), c.ravel()))

    def values(self, polynomial: Poly, t: Array) -> Array:
        def at(part: slice) -> Array:
            return self._run(kernels.compiled.mod_values, len(t[part]), t[part].ravel(), terms)

        terms = polynomial.terms.ravel()
        return in_batches(at, t, len(terms) // 256)  # a kernel does not hear Ctrl-C


class ModularRing(FlintRing):
    leaf_size = 4

    def __init__(self, field: Field) -> None:
        """FLINT tests the prime again, which can take seconds. So it waits for a polynomial."""

        @functools.cache
        def context() -> Any:
            import flint

            return flint.fmpz_mod_poly_ctx(field.order)

        super().__init__(field, lambda coefficients: context()(coefficients))

    def elements(self, numbers: Iterable[Any]) -> Array:
        return super().elements(map(int, numbers))
