"""GF(2^m): polynomials over GF(2) modulo an irreducible one."""

import functools
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import carryless, kernels
from polyinterp.fields.arrays import Array, in_batches
from polyinterp.fields.builtin import FiniteField
from polyinterp.scalars import exact

_TABULATED_DEGREE = 16
_SMALLER_BATCHES = 8  # times, so that look-ups stay in the cache and need no fresh memory


class BinaryField(FiniteField[int]):
    """The finite field GF(2^m), whose elements are ints of m bits: the field `"gf:2^M"`.

    An int stands for a polynomial in z, with bit i as the coefficient of z^i. Addition is XOR.
    Products are reduced modulo a polynomial of degree m.

    Args:
        modulus: That polynomial, with its top bit. For the field of AES it is `0x11B`.
        arrays: Whether several results come as an unsigned NumPy array instead of a list.

    Raises:
        InterpolationError: The modulus has factors or is past the limit. Or `arrays` is set and m
            is over 64.

    Cost: one test of the modulus. Operations are quickest for m up to 16, which use tables.

    Examples:
        >>> from polyinterp import BinaryField, interpolate
        >>> hex(interpolate([0, 1], [0, 0x57], BinaryField(0x11B))(0x83))  # 0x57 times 0x83
        '0xc1'
    """

    _public_name = "BinaryField"
    characteristic = 2
    modulus: int
    degree: int
    gives_arrays: bool
    _arithmetic: carryless.Modulus

    def __init__(self, modulus: int, arrays: bool = False) -> None:
        modulus = exact.whole_number(modulus, "the modulus", 2)
        degree = modulus.bit_length() - 1
        limits.require_within(degree, limits.BINARY_DEGREE, "the degree of the modulus")
        if not carryless.is_irreducible(modulus):
            raise InterpolationError(f"the modulus {brief(hex(modulus))} is reducible over GF(2)")
        if arrays and degree > 64:
            raise InterpolationError(f"no unsigned type of NumPy holds {degree} bits; omit arrays")
        self._define(
            *((modulus, True) if arrays else (modulus,)),
            gives_arrays=bool(arrays),
            modulus=modulus,
            degree=degree,
            order=1 << degree,
            dtype=np.dtype(np.uint8 if degree <= 8 else np.uint32 if degree < 32 else object),
            _arithmetic=carryless.Modulus(modulus),
        )

    def __repr__(self) -> str:
        return f"BinaryField({self.modulus:#x}{', arrays=True' * self.gives_arrays})"

    def __str__(self) -> str:
        return f"gf:2^{self.degree}:{self.modulus:#x}"

    def add(self, a: Any, b: Any) -> Any:
        return a ^ b

    sub = add

    def mul(self, a: Any, b: Any) -> Any:
        if self.degree <= 8:
            return _byte_products(self.modulus)[a, b]
        if self.degree <= _TABULATED_DEGREE:
            logarithms, powers = _logarithm_tables(self.modulus)
            return powers.take(logarithms.take(a) + logarithms.take(b))
        if self.degree < 32:
            return _multiply_words(a, b, self.modulus)
        return np.frompyfunc(self._arithmetic.multiply, 2, 1)(a, b)

    def _invert(self, element: int) -> int:
        return self._arithmetic.invert(element)

    def reciprocals(self, a: Array) -> Array:
        if self.degree <= _TABULATED_DEGREE and np.count_nonzero(a) == a.size:
            return _inverses(self.modulus).take(a)
        return super().reciprocals(a)

    def product(self, a: Array) -> Array:
        if self.degree > _TABULATED_DEGREE:
            return super().product(a)
        logarithms, powers = _logarithm_tables(self.modulus)
        cost = a.shape[1] * _SMALLER_BATCHES
        exponents = in_batches(lambda part: logarithms.take(a[part]).sum(1, np.int64), a, cost)
        exponents %= self.order - 1
        return powers.take(exponents) * a.all(axis=1)

    def cauchy_sums(self, x: Array, w: Array, y: Array, t: Array) -> tuple[Array, Array]:
        if x.ndim > 1 or not 8 < self.degree <= _TABULATED_DEGREE:
            return super().cauchy_sums(x, w, y, t)
        cost = len(x) * _SMALLER_BATCHES
        terms = in_batches(lambda part: self.div(w, t[part, None] ^ x).astype(np.uint16), t, cost)
        return self.combine(terms, y), self.reciprocals(self.node_products(x, t))[:, None]

    def sum(self, a: Array) -> Array:
        return np.bitwise_xor.reduce(a, axis=1)

    def combine(self, a: Array, rows: Any) -> Array:
        """The rows may be a list of separate buffers. Those of bytes are not copied."""
        greatest_degree = 64 if kernels.compiled else 8
        if self.degree > greatest_degree or not len(rows) or np.ndim(rows[0]) > 1:
            return super().combine(a, rows)
        if self.degree > 8:
            return self._combine_lanes(a, rows)
        products = _byte_products(self.modulus)
        total = np.zeros((len(a), len(rows[0])), np.uint8)
        if kernels.compiled:
            rows = [np.ascontiguousarray(row) for row in rows]
            kernels.compiled.combine_bytes(products, np.ascontiguousarray(a), rows, total)
            return total
        for result, factors in zip(total, a):
            for factor, row in zip(factors, rows):
                result ^= products[factor][row]
        return total

    def _combine_lanes(self, a: Array, rows: Any) -> Array:
        lane, count = np.min_scalar_type(self.order - 1), len(rows)
        rows, total = np.ascontiguousarray(rows, lane), np.empty((len(a), len(rows[0])), lane)
        if total.size:
            weights = np.zeros((len(a), count + -count % (8 // lane.itemsize)), lane)
            weights[:, :count] = a
            arrays = weights.view(np.uint64).T.ravel(), rows.view(np.uint8), total.view(np.uint8)
            kernels.compiled.combine_lanes(self.degree, self.modulus ^ self.order, count, *arrays)
        return total.astype(self.dtype, copy=False)


def _multiply_words(a: Any, b: Any, modulus: int) -> Array:
    degree = modulus.bit_length() - 1
    a, b = np.asarray(a, np.uint32), np.asarray(b, np.uint32)
    product = a * (b & 1)
    for bit in range(1, int(b.max(initial=0)).bit_length()):
        a = a << 1 ^ (a >> degree - 1) * np.uint32(modulus)
        product ^= a * (b >> bit & 1)
    return product


@functools.lru_cache(maxsize=16)
def _byte_products(modulus: int) -> Array:
    """Every product, padded to 256 by 256."""
    elements = np.arange(1 << modulus.bit_length() - 1)
    products = np.zeros((256, 256), np.uint8)
    products[: len(elements), : len(elements)] = _multiply_words(
        elements[:, None], elements, modulus
    )
    return products


@functools.lru_cache(maxsize=16)
def _logarithm_tables(modulus: int) -> tuple[Array, Array]:
    """Logarithms, and the power for any sum of two. That of 0 is so large that it leads to 0."""
    units = (1 << modulus.bit_length() - 1) - 1
    cycles = (_powers(base, units, modulus) for base in range(min(units, 2), units + 1))
    cycle = next(powers for powers in cycles if np.count_nonzero(powers == 1) == 1)
    logarithms = np.full(units + 1, 2 * units, np.int32)
    logarithms[cycle] = np.arange(units)
    powers = np.zeros(4 * units + 1, np.uint8 if units < 256 else np.uint32)
    powers[: 2 * units] = np.tile(cycle, 2)
    return logarithms, powers


def _powers(base: int, count: int, modulus: int) -> Array:
    powers, arithmetic = np.ones(1, np.uint32), carryless.Modulus(modulus)
    while len(powers) < count:
        powers = np.concatenate([powers, _multiply_words(powers, base, modulus)])
        base = arithmetic.square(base)
    return powers[:count]


@functools.lru_cache(maxsize=16)
def _inverses(modulus: int) -> Array:
    logarithms, powers = _logarithm_tables(modulus)
    return powers.take(-logarithms % (len(logarithms) - 1))
