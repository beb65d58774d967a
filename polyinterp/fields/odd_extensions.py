"""Arithmetic on arrays over GF(p^m), for an odd p. An element is a polynomial's value at p."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.fields.arrays import Array, in_batches


class Digits:
    """On the polynomials' coefficients: the digits in base p. Row k holds those of z^k."""

    def __init__(self, p: int, degree: int, modulus: int) -> None:
        import flint

        self.p, self.degree, self.order = p, degree, p**degree
        self._dtype = np.int64 if degree * p * p < 1 << 63 else object  # of sums of products
        whole = np.int64 if self.order < 1 << 63 else object
        self._places = np.array([p**k for k in range(degree)], whole)
        self._polynomial = flint.fmpz_mod_poly_ctx(p)
        self._modulus = self._polynomial([modulus // p**k % p for k in range(degree + 1)])
        high = (self._polynomial([0] * (degree + k) + [1]) for k in range(degree - 1))
        self._high_powers = self._split(
            np.array([self._number(z % self._modulus) for z in high], whole)
        )

    def _number(self, polynomial: Any) -> int:
        return sum(int(digit) * self.p**k for k, digit in enumerate(polynomial.coeffs()))

    def _split(self, a: Array) -> Array:
        digits = a // self._places[:, None]
        digits[:-1] -= digits[1:] * self.p
        return digits.astype(self._dtype, copy=False)

    def _reduced(self, digits: Array) -> Array:
        return digits - digits // self.p * self.p  # NumPy's % is far slower

    def _apply(self, operation: Callable[[Array, Array], Array], a: Any, b: Any) -> Array:
        whole = self._places.dtype
        a, b = np.broadcast_arrays(np.asarray(a, whole), np.asarray(b, whole))
        u, v = a.ravel(), b.ravel()

        def results(part: slice) -> Array:
            digits = self._reduced(operation(self._split(u[part]), self._split(v[part])))
            return self._places @ digits.astype(whole, copy=False)

        return in_batches(results, u, 8 * self.degree).reshape(a.shape)

    def _product(self, a: Array, b: Array) -> Array:
        m = self.degree
        terms = np.zeros((2 * m - 1, a.shape[1]), self._dtype)
        for k, digit in enumerate(a):
            terms[k : k + m] += digit * b
        terms = self._reduced(terms)
        return terms[:m] + self._high_powers @ terms[m:]

    def add(self, a: Any, b: Any) -> Array:
        return self._apply(np.add, a, b)

    def sub(self, a: Any, b: Any) -> Array:
        return self._apply(np.subtract, a, b)

    def mul(self, a: Any, b: Any) -> Array:
        return self._apply(self._product, a, b)

    def invert(self, element: int) -> int:
        digits = [element // self.p**k % self.p for k in range(self.degree)]
        return self._number(self._polynomial(digits).inverse_mod(self._modulus))


class Logarithms:
    """By tables of a generator's powers, for a small field. Zech's logarithm is log(1 + g^k)."""

    def __init__(self, digits: Digits, generator: int) -> None:
        self._units = units = digits.order - 1
        self._minus_one, cycle = digits.p - 1, np.ones(1, np.int64)
        while len(cycle) < units:
            step = digits.mul(cycle[-1], generator)
            cycle = np.concatenate([cycle, digits.mul(cycle[: units - len(cycle)], step)])
        self._logarithms = np.full(units + 1, 2 * units)  # that of 0 is so large that it leads to 0
        self._logarithms[cycle] = np.arange(units)
        self._powers = np.zeros(4 * units + 1, np.int64)
        self._powers[: 2 * units] = np.tile(cycle, 2)
        self._zech = self._logarithms[digits.add(cycle, 1)]

    def add(self, a: Any, b: Any) -> Array:
        """a + b = a (1 + b / a)"""
        of_a, of_b = self._logarithms[a], self._logarithms[b]
        sums = self._powers[of_a + self._zech.take(of_b - of_a, mode="wrap")]
        return np.where((a == 0) | (b == 0), a + b, sums)

    def sub(self, a: Any, b: Any) -> Array:
        return self.add(a, self.mul(b, self._minus_one))

    def mul(self, a: Any, b: Any) -> Array:
        return self._powers[self._logarithms[a] + self._logarithms[b]]

    def invert(self, element: int) -> int:
        return int(self._powers[self._units - self._logarithms[element]])
