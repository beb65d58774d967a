"""Values and derivatives of the interpolant, each by the formula that is stable at its point."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import methods, powers
from polyinterp.core.barycentric import GREATEST_SUM, Barycentric
from polyinterp.core.basis import Basis, windows
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array, Scaled, batches, joined, part_of, pick
from polyinterp.fields.floats import FLOAT

_VALUE_SIZE = 100  # the largest exponent of y that is left as it is
_UNDERFLOW = 2.0**-950  # more than all the terms that can vanish beside the largest l_k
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

    @cached
    def coefficients(self) -> Array:
        return self.basis.expand(self.y)

    def values(self, t: Array, order: int = 0, which: Array | None = None) -> Array:
        """For a field with no rounding errors to watch."""
        field, n = self.field, self.basis.width
        if order >= n:
            return field.full((len(t), self.y.shape[1]), 0)
        work = len(t) * (order + 1)
        if which is None and methods.values_by_coefficients(field, n, work, self.y.shape[1]):
            return powers.values(field, powers.differentiated(field, self.coefficients, order), t)
        pieces = []
        for part in batches(len(t), field.batch_size // (n * (order + 1))):
            sets = part_of(which, part)
            rows = self.basis.matrix(t[part], order, sets)
            pieces.append(field.weighted_sums(rows, windows(self.y, n), sets))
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
            factor /= self.basis.width  # such errors hardly grow with the number of nodes
        else:
            y, sets = windows(y, self.basis.width), which
        values = field.scale(field.weighted_sums(rows, y, sets), exponent + y_exponent)
        if order:  # the terms of one derivative may cancel, too
            mantissa, exponents = self.basis.at(t, order, which, cancelling=False)[0]
            rows = field.scale(mantissa, exponents - exponent)
        sizes = FLOAT.weighted_sums(field.magnitude(rows), field.magnitude(y), sets)
        underflow = _UNDERFLOW * (self.largest_values > 0)
        errors = np.ldexp(factor * sizes + underflow, exponent + y_exponent)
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
    def barycentric(self) -> Barycentric:
        return Barycentric(self.basis, self._moderate_values.mantissa)

    @cached
    def _ascending(self) -> Array:
        return self.basis.x.argsort(kind="stable")

    def _at_nodes(self, t: Array) -> tuple[Array, Array]:
        """Which of the points are nodes, and the values there."""
        x, order = self.basis.x, self._ascending
        node = order[x.searchsorted(t, sorter=order).clip(max=len(x) - 1)]
        is_node = x[node] == t
        return is_node, self.y[node[is_node]]

    def _estimate(
        self, t: Array, order: int, which: Array | None, tolerance: float, floor: Array | float
    ) -> tuple[Array, Array]:
        def doubtful(values: Array, errors: Array) -> Array:
            allowed = tolerance * np.maximum(self.field.magnitude(values), floor)
            return ~np.all((errors <= allowed) & (allowed < math.inf), axis=1)

        if order or not self.field.has_certified_twin:
            values, errors = self.careful(t, order, which)
            return values, np.flatnonzero(doubtful(values, errors))
        values, lebesgue = self.barycentric.values(t, which)
        bound, y_exponent = self.error_factor * self.largest_values, self._moderate_values.exponent
        harmless: float = np.min(tolerance * floor / bound, initial=GREATEST_SUM, where=bound > 0)
        if y_exponent.any():
            values, harmless = self.field.scale(values, y_exponent), 0  # it may have overflowed
        if lebesgue.max() <= harmless:
            return values, np.empty(0, int)
        suspects = np.flatnonzero(~(lebesgue <= harmless))
        is_node, stored = self._at_nodes(t[suspects])
        values[suspects[is_node]], suspects = stored, suspects[~is_node]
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

        def batch(part: slice) -> tuple[Array, Array]:
            return self._estimate(t[part], order, part_of(which, part), tolerance, floor)

        cost = self.basis.width * self.y.shape[1]
        if len(t) <= self.field.batch_length(cost):  # one batch, whose values need no copying
            return self.field.map(batch, [slice(None)])[0]
        values = np.empty((len(t), self.y.shape[1]), np.result_type(t, self.basis.x, self.y))

        def fill(part: slice) -> Array:
            values[part], doubtful = batch(part)
            return doubtful + part.start

        self.basis.denominators  # noqa: B018 - once, before the threads start
        return values, np.concatenate(self.field.in_batches(fill, len(t), cost))

    def usual_size(self, order: int) -> Array:
        """What a derivative of this order is small against: the largest y over span^order."""
        if not 0 < order < self.basis.width:
            return self.largest_values
        nodes = self.basis.nodes
        span = self.field.magnitude(self.field.sub(nodes, nodes[:, :1])).max(axis=1).max()
        with np.errstate(all="ignore"):
            return self.largest_values / span**order

    def scalar_function(self) -> Callable[[float], float | None] | None:
        """A shortcut for one Python float, if the field has one. It gives None where unfit."""
        if not self.field.has_certified_twin or self._moderate_values.exponent.any():
            return None
        return self.barycentric.scalar_function()
