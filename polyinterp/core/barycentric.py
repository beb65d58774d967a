"""The two barycentric forms, which give values in floats quickly.

With a_k = w_k / (t - x_k), the second form is sum a_k y_k / sum a_k. Errors in the weights cancel
in it, but so does the denominator where the Lebesgue function is large. There the first form takes
over, in which the denominator is found as 1 / (the product of all t - x_k). Higham (2004), "The
numerical stability of barycentric Lagrange interpolation", has the bounds.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from polyinterp.core.basis import Basis, windows
from polyinterp.fields.arrays import Array, Scaled, part_of, pick

# Within these bounds, nothing that matters in the sums can underflow or overflow unnoticed.
LEAST_SUM, GREATEST_SUM = 2.0**-900, 2.0**900
_WEIGHT_RANGE, _SPAN_SIZE = 500, 64  # exponents


class Barycentric:
    """For columns y whose largest entries are of a moderate size."""

    def __init__(self, basis: Basis, y: Array) -> None:
        self.basis, self.field, self._y = basis, basis.field, windows(y, basis.width)
        self._unit = 0 if basis.is_moderate else _unit(basis)
        self._nodes = windows(self._in_units(basis.x), basis.width)
        self._weights, exponent = _scaled_weights(basis)
        self._exponent = exponent - self._unit  # of the sums, for each window
        self._small_lebesgue = 2 + math.log(basis.width)  # Chebyshev points stay below it

    def _in_units(self, x: Array) -> Array:
        return self.field.scale(x, -self._unit) if self._unit else x

    def _sums(self, t: Array, which: Array | None) -> Sequence[Array]:
        return self.field.cauchy_sums(self._in_units(t), self._nodes, self._weights, self._y, which)

    def values(self, t: Array, which: Array | None) -> tuple[Array, Array]:
        """With the Lebesgue function, sum |l_k(t)|, which is not finite where the sums failed."""
        sums, denominator, size, product = self._sums(t, which)
        if not size.max() < GREATEST_SUM:
            size[size >= GREATEST_SUM] = math.nan
        if is_plain := self.basis.is_moderate and t.dtype.kind == "f":
            lebesgue = np.abs(np.multiply(size, product, out=size), out=size)
        else:
            size[size <= LEAST_SUM] = math.nan
            lebesgue = size / abs(denominator)
        if lebesgue.max() <= self._small_lebesgue:
            return self.field.div(sums, denominator[:, None]), lebesgue
        is_rough = ~(lebesgue <= self._small_lebesgue)
        if is_plain:
            np.divide(1, product, out=denominator, where=is_rough)
        values = self.field.div(sums, denominator[:, None])
        if not is_plain:
            rough = np.flatnonzero(is_rough)
            values[rough], lebesgue[rough] = self._first_form(
                t[rough], part_of(which, rough), sums[rough], size[rough]
            )
        sizes = np.abs(sums, out=sums).real
        if not sizes.min() > LEAST_SUM:  # the first form has no large term to hide underflow behind
            lebesgue[is_rough & ~(sizes > LEAST_SUM).all(axis=1)] = math.nan
        return values, lebesgue

    def _first_form(
        self, t: Array, which: Array | None, sums: Array, size: Array
    ) -> tuple[Array, Array]:
        """Where the product of the differences needs an exponent of its own."""
        product, exponent = self.field.difference_products(t, self.basis.nodes, which)
        exponent += pick(self._exponent, which)
        values = self.field.scale(sums * product[:, None], exponent[:, None])
        return values, np.ldexp(size * abs(product), exponent)

    def scalar_function(self) -> Callable[[float], float | None] | None:
        """`values` for one Python float and one column. It gives None where more care is needed."""
        basis, small = self.basis, self._small_lebesgue
        sums_at = self.field.scalar_cauchy_sums(basis.x, self._weights[0], self._y[0, :, 0])
        if sums_at is None or self._unit:
            return None
        is_plain, large = basis.is_moderate, 2.0**20 / (5 * basis.width + 5)  # far from a warning

        def value(t: float) -> float | None:
            numerator, denominator, size, product = sums_at(t)
            if not (LEAST_SUM < size < GREATEST_SUM and denominator):
                return None
            lebesgue = size * abs(product) if is_plain else size / abs(denominator)
            if lebesgue <= small:
                return numerator / denominator
            if is_plain and lebesgue < large and abs(numerator) > LEAST_SUM:
                return numerator / (1 / product)
            return None

        return value

    def lebesgue(self, t: Array) -> Array:
        """The sum of |l_k(t)|, to full precision however large, on one set of nodes."""
        product, exponent = self.field.difference_products(t, self.basis.nodes)
        sums = np.ldexp(self._sums(t, None)[2] * abs(product), exponent + self._exponent)
        failed = ~np.isfinite(sums)
        sums[failed] = abs(self.basis.matrix(t[failed])).sum(axis=1)
        return sums


def _unit(basis: Basis) -> int:
    """The power of two in which to measure nodes whose span is very large or very small."""
    exponent = math.frexp(abs(basis.x / 2 - basis.x[0] / 2).max())[1]
    return exponent if abs(exponent) > _SPAN_SIZE else 0


def _scaled_weights(basis: Basis) -> Scaled:
    """Weights of a moderate size, with one exponent for each window.

    Where they differ too much they are NaN, and the sums fail. So they do for a single node, at
    which a * y / a would not be quite y.
    """
    field, (mantissa, exponents) = basis.field, basis.denominators
    if basis.is_moderate:
        plain = mantissa if len(mantissa) > 1 else field.scale(mantissa, exponents)
        return Scaled(1 / plain, np.zeros(len(plain), int))
    least = exponents.min(axis=1, keepdims=True)
    weights = field.scale(1 / mantissa, least - exponents)
    weights[((exponents - least).max(axis=1) > _WEIGHT_RANGE) | (basis.width == 1)] = math.nan
    return Scaled(weights, -least[:, 0])
