"""Values and derivatives of the interpolant, each by the formula that is stable at its point.

Higham (2004), "The numerical stability of barycentric Lagrange interpolation", has the bounds.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import methods, powers
from polyinterp.core.basis import Basis, windows
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array, Scaled, batches, joined, part_of, pick
from polyinterp.fields.floats import FLOAT

# Between these powers of two, nothing that matters in the quick sums can underflow unnoticed.
_WEIGHT_RANGE = 500
_WEIGHT_SIZE = 400
_VALUE_SIZE = 100
_LARGEST_NODE = 2.0**960  # its difference from a finite point is finite
LEAST_SUM, GREATEST_SUM = 2.0**-900, 2.0**900
_NO_EXPONENT = -(2**28)


class Estimate(NamedTuple):
    """Values, a row for each point, with bounds on their rounding errors."""

    values: Array
    errors: Array


def half_digits(field: Field) -> float:
    return math.sqrt(field.unit_roundoff)


class Form:
    """The sum of y_k l_k in one working field. y has a column for each polynomial."""

    def __init__(self, basis: Basis, y: Array) -> None:
        self.basis, self.field, self.y = basis, basis.field, y
        n = basis.width
        self.error_factor = (5 * n + 5) * self.field.unit_roundoff
        self.small_lebesgue = 2 + math.log(n)  # Chebyshev points stay below it

    @cached
    def coefficients(self) -> Array:
        return self.basis.expand(self.y)

    def values(self, t: Array, order: int = 0, which: Array | None = None) -> Array:
        """For a field with no rounding errors to watch."""
        field, n = self.field, self.basis.width
        if order >= n:
            return field.full((len(t), self.y.shape[1]), 0)
        if which is None and methods.values_by_coefficients(field, n, len(t), self.y.shape[1]):
            return powers.values(field, powers.differentiated(field, self.coefficients, order), t)
        pieces = []
        for part in batches(len(t), field.batch_size // (n * (order + 1))):
            sets = part_of(which, part)
            rows, _ = self.basis.at(t[part], order, sets)
            pieces.append(field.weighted_sums(rows.mantissa, windows(self.y, n), sets))
        return np.concatenate(pieces)

    def careful(self, t: Array, order: int = 0, which: Array | None = None) -> Estimate:
        """From the basis itself, which nothing can make overflow, with sharp error bounds."""
        n, columns = self.basis.width, self.y.shape[1]
        if order >= n:
            return Estimate(self.field.full((len(t), columns), 0), np.zeros((len(t), columns)))
        cost = n * (order + 1 + (columns if order or which is not None else 0))
        parts = batches(len(t), self.field.batch_size // cost)
        return Estimate(*joined([self._careful(t[p], order, part_of(which, p)) for p in parts]))

    def _careful(self, t: Array, order: int, which: Array | None) -> Estimate:
        field = self.field
        (mantissa, exponents), nearest = self.basis.at(t, order, which)
        exponent = np.where(field.is_zero(mantissa), _NO_EXPONENT, exponents).max(axis=1)[:, None]
        rows = field.scale(mantissa, exponents - exponent)
        y, y_exponent = self._moderate_values
        nearest = nearest if which is None else nearest + which
        factor = self.error_factor
        if order:  # derivatives of the l_k sum to zero, so the large ones can be made not to count
            y = field.sub(pick(windows(y, self.basis.width), which), y[nearest, None])
            sets: Array | None = np.arange(len(t))
            factor /= math.sqrt(self.basis.width)  # errors do not all point one way
        else:
            y, sets = windows(y, self.basis.width), which
        values = field.scale(field.weighted_sums(rows, y, sets), exponent + y_exponent)
        sizes = FLOAT.weighted_sums(field.magnitude(rows), field.magnitude(y), sets)
        errors = np.ldexp(factor * sizes, exponent + y_exponent)
        if not order:
            hits = field.is_zero(field.sub(t, self.basis.x[nearest]))
            values[hits], errors[hits] = self.y[nearest[hits]], 0
        return Estimate(values, errors)

    @cached
    def _moderate_values(self) -> Scaled:
        """y, with very large or very small columns brought near 1."""
        exponent = self.field.split(self.largest_values).exponent
        exponent[abs(exponent) < _VALUE_SIZE] = 0
        return Scaled(self.field.scale(self.y, -exponent) if exponent.any() else self.y, exponent)

    @cached
    def largest_values(self) -> Array:
        return self.field.magnitude(self.y).max(axis=0)

    @cached
    def _moderate_weights(self) -> Scaled:
        """Weights of about the nodes' own size, so that w / (t - x) is near 1.

        Those of a window whose weights differ too much are NaN: its points take the careful way.
        """
        field, (mantissa, exponents) = self.field, self.basis.denominators
        x = self.basis.x
        size = field.split(field.magnitude(field.sub(x, x[:1])).max(keepdims=True)).exponent
        least = exponents.min(keepdims=True)
        if exponents.max() - least.item() > _WEIGHT_RANGE:
            least = exponents.min(axis=1, keepdims=True)
        shift = least + size.clip(-_WEIGHT_SIZE, _WEIGHT_SIZE)
        weights = field.scale(field.reciprocals(mantissa), shift - exponents)
        if least.size > 1 or len(weights) == 1:
            weights[(exponents - least).max(axis=1) > _WEIGHT_RANGE] = math.nan
        if field.magnitude(x).max() > _LARGEST_NODE:
            weights[:] = math.nan
        return Scaled(weights, np.broadcast_to(-shift[:, 0], len(weights)))

    def quick(self, t: Array, which: Array | None = None) -> tuple[Array, Array]:
        """Values, and the Lebesgue function sum |l_k(t)|, which is NaN where the sums failed.

        With a_k = w_k / (t - x_k), the second form is sum a_k y_k / sum a_k. Errors in the weights
        cancel in it, but so does the denominator where the Lebesgue function is large. There the
        first form takes over, in which 1 / sum a_k is computed as the product of all t - x_k.
        """
        field, nodes = self.field, self.basis.nodes
        weights, weight_exponent = self._moderate_weights
        y, y_exponent = self._moderate_values
        sums, denominator, size = field.cauchy_sums(
            t, nodes, weights, windows(y, self.basis.width), which
        )
        values = field.div(sums, denominator[:, None])
        lebesgue = size / field.magnitude(denominator)
        rough = np.flatnonzero(~(lebesgue <= self.small_lebesgue))
        if self.basis.width == 1:  # a * y / a is not quite y
            lebesgue[:] = math.nan
        elif len(rough):
            sets, sums = part_of(which, rough), sums[rough]
            product, exponent = field.difference_products(t[rough], nodes, sets)
            exponent += pick(weight_exponent, sets)
            values[rough] = field.scale(field.mul(sums, product[:, None]), exponent[:, None])
            sound = (field.magnitude(sums) > LEAST_SUM).all(axis=1)
            larger = np.ldexp(size[rough] * field.magnitude(product), exponent)
            lebesgue[rough] = np.where(sound & (larger < GREATEST_SUM), larger, math.nan)
        if not LEAST_SUM < size.min() <= size.max() < GREATEST_SUM:
            lebesgue[(size <= LEAST_SUM) | (size >= GREATEST_SUM)] = math.nan
        return field.scale(values, y_exponent) if y_exponent.any() else values, lebesgue

    def _estimate(
        self, t: Array, order: int, which: Array | None, tolerance: float, floor: Array | float
    ) -> tuple[Array, Array]:
        def doubtful(values: Array, errors: Array) -> Array:
            allowed = tolerance * np.maximum(self.field.magnitude(values), floor)
            return ~np.all((errors <= allowed) & (allowed < math.inf), axis=1)

        if order or self.field.certified is self.field:
            values, errors = self.careful(t, order, which)
            return values, np.flatnonzero(doubtful(values, errors))
        values, lebesgue = self.quick(t, which)
        bound = self.error_factor * self.largest_values
        harmless = np.min(tolerance * floor / bound, initial=math.inf, where=bound > 0)
        suspects = np.flatnonzero(~(lebesgue <= harmless))
        if self._moderate_values.exponent.any():  # scaling back may have overflowed
            suspects = np.arange(len(t))
        if len(suspects):
            suspects = suspects[doubtful(values[suspects], lebesgue[suspects, None] * bound)]
        if len(suspects):
            again = self.careful(t[suspects], 0, part_of(which, suspects))
            values[suspects] = again.values
            suspects = suspects[doubtful(*again)]
        return values, suspects

    def estimate(
        self, t: Array, order: int, tolerance: float, floor: Any, which: Array | None = None
    ) -> tuple[Array, Array]:
        """Values, and the points at which the error may pass tolerance * max(|value|, floor)."""
        values = np.empty((len(t), self.y.shape[1]), np.result_type(t, self.basis.x, self.y))

        def fill(part: slice) -> Array:
            values[part], doubtful = self._estimate(
                t[part], order, part_of(which, part), tolerance, floor
            )
            return doubtful + part.start

        self.basis.denominators  # noqa: B018 - once, before the threads start
        cost = self.basis.width * self.y.shape[1]
        return values, np.concatenate(self.field.in_batches(fill, len(t), cost))

    def usual_size(self, order: int) -> Array:
        """What a derivative of this order is small against: the largest y over span^order."""
        if not 0 < order < self.basis.width:
            return self.largest_values
        nodes = self.basis.nodes
        span = self.field.magnitude(self.field.sub(nodes, nodes[:, :1])).max(axis=1).max()
        with np.errstate(all="ignore"):
            return self.largest_values / span**order

    def lebesgue(self, t: Array) -> Array:
        """The sum of |l_k(t)|, between the nodes."""
        field, nodes = self.field, self.basis.nodes
        weights, weight_exponent = self._moderate_weights
        size = field.cauchy_sums(t, nodes, weights, weights[:, :, None])[2]
        product, exponent = field.difference_products(t, nodes)
        sums = np.ldexp(size * field.magnitude(product), exponent + weight_exponent)
        failed = ~np.isfinite(sums)
        sums[failed] = field.magnitude(self.basis.matrix(t[failed])).sum(axis=1)
        return sums

    def scalar_function(self) -> Callable[[float], float | None] | None:
        """`quick` for one Python float. The function gives None where the second form is unfit."""
        if self.basis.width == 1 or self._moderate_values.exponent.any():
            return None
        weights, small = self._moderate_weights.mantissa[0], self.small_lebesgue
        sums_at = self.field.scalar_cauchy_sums(self.basis.x, weights, self.y[:, 0])
        if sums_at is None:
            return None

        def value(t: float) -> float | None:
            numerator, denominator, size = sums_at(t)
            if denominator and LEAST_SUM < size < GREATEST_SUM and size / abs(denominator) <= small:
                return numerator / denominator
            return None

        return value
