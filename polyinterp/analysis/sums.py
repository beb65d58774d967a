"""Integrals as sums over pieces, and of a polynomial piece as a sum over its samples."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from polyinterp.core import vandermonde
from polyinterp.evaluation.axis import Points
from polyinterp.fields import RATIONAL, Array, Field
from polyinterp.fields.rational import ExactDataField
from polyinterp.working import chebyshev

# From the numbers of pieces, and a start and a stop within each: a row of integrals.
WithinPieces: TypeAlias = Callable[[Array, Array, Array], Array]


class Rule:
    """Quadrature that is exact for polynomials with so many terms, on nodes in that field."""

    def __init__(self, field: Field, terms: int) -> None:
        self._field = field = RATIONAL if isinstance(field, ExactDataField) else field
        if field.unit_roundoff:
            self._shares, self.weights = chebyshev.fejer_rule(field, terms)
        else:  # even steps have short fractions, and large weights cost them nothing
            self._shares = field.div(
                field.integers(range(1, 2 * terms, 2)), field.full(1, 2 * terms)
            )
            self.weights = vandermonde.quadrature_weights(
                field, self._shares, field.integers([0, 1])
            )

    def points(self, start: Array, stop: Array) -> Points:
        """Those for each interval in turn. Where the field rounds, they count from its middle."""
        field, two = self._field, self._field.full(1, 2)
        offsets = field.mul(field.sub(stop, start)[:, None], self._shares)
        if not field.unit_roundoff:
            return Points(field.add(start[:, None], offsets).ravel())
        origins = field.add(field.div(start, two), field.div(stop, two))
        offsets = field.add(field.sub(start, origins)[:, None], offsets)
        return Points(offsets.ravel(), origins=origins.repeat(len(self._shares)))

    def integrals(self, working: Field, start: Array, stop: Array, samples: Array) -> Array:
        """From a row of samples at each of those points."""
        by_interval = samples.reshape(len(start), len(self._shares), samples.shape[1])
        by_point = by_interval.swapaxes(0, 1).reshape(len(self._shares), -1)
        means = working.combine(working.adopt(self.weights)[None], by_point)
        widths = working.adopt(self._field.sub(stop, start))[:, None]
        return working.mul(means.reshape(len(start), samples.shape[1]), widths)


def over_pieces(field: Field, edges: Array, within: WithinPieces, a: Array, b: Array) -> Array:
    """A row for each pair of ends: the pieces between them, and parts of those that hold them."""
    is_reversed, inner = a > b, edges[1:-1]
    low, high = np.where(is_reversed, b, a), np.where(is_reversed, a, b)
    first = inner.searchsorted(low, "right")
    last = np.maximum(inner.searchsorted(high), first)
    totals = within(first, low, np.where(first < last, edges[first + 1], high))
    if len(at := np.flatnonzero(first < last)):
        totals[at] = field.add(totals[at], within(last[at], edges[last[at]], high[at]))
    if (first + 1 < last).any():
        every = np.arange(len(edges) - 1)
        _add_ranges(field, totals, within(every, edges[:-1], edges[1:]), first + 1, last)
    totals[is_reversed] = field.negatives(totals[is_reversed])
    return totals


def _add_ranges(field: Field, totals: Array, rows: Array, start: Array, stop: Array) -> None:
    """Each rows[start:stop], from sums of 1, 2, 4 ... rows. Running sums would cancel."""
    while (is_open := start < stop).any():
        for ends, row in [(start, start), (stop, stop - 1)]:
            at = np.flatnonzero(is_open & (ends & 1 == 1))
            totals[at] = field.add(totals[at], rows[row[at]])
        rows, start, stop = field.add(rows[:-1:2], rows[1::2]), (start + 1) // 2, stop // 2
