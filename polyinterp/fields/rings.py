"""Arithmetic on polynomials, as the product tree and error correction use it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Protocol, TypeAlias

import numpy as np

from polyinterp.fields.arrays import Array

# A DensePolynomial or one of FLINT's: + - * // divmod, degree(), derivative(), left_shift().
Poly: TypeAlias = Any


class Coefficients(Protocol):
    """As much of `Field` as a ring uses."""

    dtype: np.dtype[Any]
    characteristic: int

    def add(self, a: Array, b: Array) -> Array: ...
    def sub(self, a: Array, b: Array) -> Array: ...
    def mul(self, a: Array, b: Array) -> Array: ...
    def is_zero(self, a: Array) -> Array: ...
    def negatives(self, a: Array) -> Array: ...
    def reciprocals(self, a: Array) -> Array: ...
    def integers(self, counts: Iterable[int]) -> Array: ...
    def full(self, shape: int, count: int) -> Array: ...


class Ring:
    """Polynomials over any field, as arrays of coefficients multiplied term by term."""

    is_fast = False  # products take quasi-linear time
    leaf_size = 1  # of the largest problem that is not worth halving
    fewest_for_remainders = 32  # nodes, before a tree beats plain products of differences
    fewest_to_descend = 0  # terms, before remainders beat Horner's rule at every node

    def __init__(self, field: Coefficients) -> None:
        self.field = field

    def first_half(self, n: int) -> int:
        """Where to cut a problem of n nodes, so that the products are cheapest."""
        return n // 2

    def make(self, coefficients: Array) -> Poly:
        return DensePolynomial(self, coefficients)

    def terms(self, polynomial: Poly) -> Array:
        return polynomial.terms

    def coefficients(self, polynomial: Poly, count: int) -> Array:
        """Exactly `count` coefficients, ascending, of a polynomial of lower degree."""
        terms = self.terms(polynomial)[:count]
        if len(terms) == count:
            return terms
        return np.concatenate([terms, self.field.full(count - len(terms), 0)])

    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        """Coefficients start .. stop - 1 of a product."""
        field = self.field
        short, long = sorted([a, b], key=len)
        total = field.full(max(len(a) + len(b), stop), 0).astype(np.result_type(a, b))
        for shift in range(len(short)):
            span = slice(shift, shift + len(long))
            total[span] = field.add(total[span], field.mul(short[shift : shift + 1], long))
        return total[start:stop]

    def product_slice(self, a: Poly, b: Poly, start: int, stop: int) -> Poly:
        """The polynomial whose coefficients are numbers start .. stop - 1 of a * b."""
        return self.make(self.convolve(a.terms, b.terms, start, stop))

    def linear_factors(self, x: Array) -> list[Poly]:
        field = self.field
        rows = np.stack([field.negatives(x), field.full(len(x), 1)], axis=1)
        return [self.make(row) for row in rows]

    def from_roots(self, x: Array) -> Poly:
        """The product of all X - x[k]."""
        product, *factors = self.linear_factors(x)
        for factor in factors:
            product = product * factor
        return product

    def numerator(self, x: Array, c: Array) -> Poly:
        """Of the sum of c[k] / (X - x[k]), over the denominator `from_roots(x)`."""
        denominator, *factors = self.linear_factors(x)
        numerator = self.make(c[:1])
        for k, factor in enumerate(factors, 1):
            numerator = numerator * factor + denominator * self.make(c[k : k + 1])
            denominator = denominator * factor
        return numerator

    def values(self, polynomial: Poly, t: Array) -> Array:
        """By Horner's rule."""
        total = self.field.full(len(t), 0)
        for coefficient in self.terms(polynomial)[::-1, None]:
            total = self.field.add(self.field.mul(total, t), coefficient)
        return total


class TransformRing(Ring):
    """Its products are padded to a power of two, which a leaf's product should just fill."""

    is_fast = True

    def first_half(self, n: int) -> int:
        leaves = -(-n // self.leaf_size)
        return n // 2 if leaves == 2 else self.leaf_size << (leaves - 1).bit_length() - 1


class DensePolynomial:
    """Ascending coefficients, of which the highest may be zero, with FLINT's interface."""

    __slots__ = ("ring", "terms")

    def __init__(self, ring: Ring, terms: Array) -> None:
        self.ring, self.terms = ring, terms

    def degree(self) -> int:
        nonzero = np.flatnonzero(~self.ring.field.is_zero(self.terms))
        return int(nonzero[-1]) if len(nonzero) else -1

    def derivative(self) -> DensePolynomial:
        field = self.ring.field
        return self.ring.make(field.mul(self.terms[1:], field.integers(range(1, len(self.terms)))))

    def left_shift(self, count: int) -> DensePolynomial:
        return self.ring.make(np.concatenate([self.ring.field.full(count, 0), self.terms]))

    def _aligned(self, other: DensePolynomial) -> tuple[Array, Array]:
        count = max(len(self.terms), len(other.terms))
        return self.ring.coefficients(self, count), self.ring.coefficients(other, count)

    def __add__(self, other: DensePolynomial) -> DensePolynomial:
        return self.ring.make(self.ring.field.add(*self._aligned(other)))

    def __sub__(self, other: DensePolynomial) -> DensePolynomial:
        return self.ring.make(self.ring.field.sub(*self._aligned(other)))

    def __mul__(self, other: DensePolynomial) -> DensePolynomial:
        count = max(len(self.terms) + len(other.terms) - 1, 0)
        return self.ring.product_slice(self, other, 0, count)

    def __floordiv__(self, other: DensePolynomial) -> DensePolynomial:
        """Read from the top down, the quotient is the start of a quotient of power series."""
        ring, field = self.ring, self.ring.field
        dividend, divisor = (p.terms[: p.degree() + 1][::-1] for p in (self, other))
        count = len(dividend) - len(divisor) + 1
        if count <= 0:
            return ring.make(self.terms[:0])
        inverse, negated = field.reciprocals(divisor[:1]), field.negatives(divisor[:count])
        while (known := len(inverse)) < count:  # Newton's iteration doubles the terms known
            stop = min(2 * known, count)
            lack = ring.convolve(negated[:stop], inverse, known, stop)
            inverse = np.concatenate([inverse, ring.convolve(inverse, lack, 0, len(lack))])
        return ring.make(ring.convolve(dividend[:count], inverse, 0, count)[::-1])

    def __divmod__(self, other: DensePolynomial) -> tuple[DensePolynomial, DensePolynomial]:
        quotient = self // other
        remainder = (self - quotient * other).terms[: other.degree()]
        return quotient, self.ring.make(remainder)


class FlintRing(Ring):
    """Polynomials that FLINT keeps and multiplies."""

    is_fast = True

    def __init__(self, field: Coefficients, constructor: Any) -> None:
        super().__init__(field)
        self.constructor = constructor

    def make(self, coefficients: Array) -> Poly:
        return self.constructor(coefficients.tolist())

    def elements(self, numbers: Iterable[Any]) -> Array:
        """FLINT's numbers as the field stores them."""
        return np.fromiter(numbers, self.field.dtype)

    def terms(self, polynomial: Poly) -> Array:
        return self.elements(polynomial.coeffs())

    def linear_factors(self, x: Array) -> list[Poly]:
        return [self.constructor([-root, 1]) for root in x.tolist()]

    def numerator(self, x: Array, c: Array) -> Poly:
        """The same steps, with numbers where the default has polynomials of one term."""
        denominator, *factors = self.linear_factors(x)
        numerator = self.make(c[:1])
        for factor, residue in zip(factors, c[1:].tolist()):
            numerator = numerator * factor + denominator * residue
            denominator = denominator * factor
        return numerator

    def product_slice(self, a: Poly, b: Poly, start: int, stop: int) -> Poly:
        return a.mul_low(b, stop).right_shift(start)

    def values(self, polynomial: Poly, t: Array) -> Array:
        return self.elements(polynomial(point) for point in t.tolist())  # `map` would miss Ctrl-C
