"""The values of a grid: exact or certified, or in a field that rounds with the points in doubt.

There an error is at most the roundoff times Σ |y l_i l_j ...|. The largest y times each axis's
Lebesgue function bounds that sum, and clears most points. Only the others get the sum itself.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np

from polyinterp.caching import PerField, cached
from polyinterp.core import grid
from polyinterp.core.node_set import LagrangeForm
from polyinterp.evaluation.error_bounds import error_factor, half_digits, sizes
from polyinterp.evaluation.estimates import MAGNIFYING, Estimate, Tolerance
from polyinterp.evaluation.grid_axis import Basis, GridAxis, taken_into
from polyinterp.fields import Array, Field, FloatField
from polyinterp.fields.arrays import batches, entries_at_once, in_batches
from polyinterp.fields.kernels.threads import run_all
from polyinterp.fields.wide_floats import WIDE, absolute, narrowed, wide
from polyinterp.working.compute import compute, compute_in_range

Orders = tuple[int, ...]  # of the derivative along each axis
Points = Sequence[Array]  # their coordinates along each axis


class GridValues:
    """y has a row for each grid point."""

    def __init__(
        self, field: Field, axes: Sequence[Array], y: Array, windows: Sequence[int | None]
    ) -> None:
        self.field, self.y = field, np.ascontiguousarray(y)
        self.axes = [GridAxis(field, x, window) for x, window in zip(axes, windows)]
        self.shape, self.widths = [*map(len, axes)], [axis.width for axis in self.axes]
        self.count = math.prod(self.widths)  # of the grid points that one value depends on
        self.is_whole = self.count == len(y)
        first = math.prod(self.widths[: grid.first_half(self.widths)])
        self._halves = first, self.count // first
        self._adopted: PerField[Array] = PerField()

    def within(self, working: Field) -> Array:
        return self._adopted.find(working, lambda _: working.adopt(self.y))

    @cached
    def _offsets(self) -> Array:
        """The rows of y in the first window."""
        return grid.row_numbers(self.shape, np.indices(self.widths, sparse=True)).ravel()

    def _sums(self, working: Field, bases: Sequence[Array], starts: Sequence[Array]) -> Array:
        if self.is_whole:
            return grid.values(working, bases, self.within(working))
        corners = grid.row_numbers(self.shape, starts)
        return grid.window_values(working, bases, self.within(working), corners, self._offsets)

    def _cost(self, orders: Orders) -> int:
        """The entries that a point takes up in one array."""
        first, second = self._halves
        for_bases = sum(width * (order + 1) for width, order in zip(self.widths, orders))
        return max(for_bases, first, second * self.y.shape[1])

    def _vanishes(self, orders: Orders) -> bool:
        return any(order >= width for order, width in zip(orders, self.widths))

    def values(self, field: Field, t: Points, orders: Orders) -> Array:
        """In a field that stores its data as ours does, and leaves no rounding errors to watch."""
        starts = [axis.starts(along) for axis, along in zip(self.axes, t)]

        def batch(working: Field, part: slice) -> Array:
            bases = [
                axis.nodes.within(working).basis(
                    working.adopt(along[part]), order, None if axis.is_whole else start[part]
                )
                for axis, along, order, start in zip(self.axes, t, orders, starts)
            ]
            return self._sums(working, bases, [start[part] for start in starts])

        def task(working: Field) -> Array:
            return in_batches(lambda part: batch(working, part), t[0], self._cost(orders))

        return compute(field, task, loss=min(sum(self.widths), 64))

    def at_grid_points(self, field: Field, orders: Orders) -> Array:
        """That derivative, in such a field."""

        def task(working: Field) -> Array:
            def differentiated(number: int, table: Array) -> Array:
                if not orders[number]:
                    return table
                axis = self.axes[number]
                form = LagrangeForm(axis.nodes.within(working), table)
                return form.values(form.nodes.x, orders[number], axis.which(axis.x))

            return grid.axis_by_axis(self.within(working), self.shape, differentiated)

        return compute(field, task, loss=min(sum(self.widths), 64))

    def estimate(
        self, t: Points, orders: Orders, tolerance: Tolerance | None = None
    ) -> tuple[Estimate, set[int]]:
        """In our own field; with the axes that may magnify the data's errors at some point."""
        shape = len(t[0]), self.y.shape[1]
        kind = np.result_type(self.y, *{a.dtype for a in [*t, *(axis.x for axis in self.axes)]})
        if self._vanishes(orders):
            return Estimate(self.field.full(shape, 0).astype(kind), np.empty(0, int)), set()
        values, magnifying = np.empty(shape, kind), set[int]()
        shares = tolerance or Tolerance(half_digits(self.field), half_digits(self.field))
        with np.errstate(all="ignore"):
            least = shares.of_data * self._usual_size(orders) if shares.of_data else 0
            factor, largest = self._error_factor(orders), self.largest_values

        is_shared = self.is_whole and not any(orders)  # suspects need no copies of y

        def doubts(values: Array, errors: Array) -> Array:
            allowed = np.maximum(shares.of_value * sizes(values), least)
            return np.flatnonzero(~np.all((errors <= allowed) & (allowed < math.inf), axis=1))

        @np.errstate(all="ignore")
        def fill(part: slice) -> Array:
            bases = [*map(GridAxis.rounded_basis, self.axes, (a[part] for a in t), orders)]
            values[part], is_in_range = self._rounded_sums(bases)
            lebesgues = [[*map(_row_sizes, term)] for term in _error_terms(bases)]
            for k, lebesgue in enumerate(lebesgues[0]):
                if orders[k] or lebesgue.max() > MAGNIFYING:
                    magnifying.add(k)
            growth = functools.reduce(np.add, (functools.reduce(np.multiply, a) for a in lebesgues))
            if is_in_range and (growth.max() * factor * largest <= least).all():
                return np.empty(0, int)
            suspects = doubts(values[part], growth[:, None] * factor * largest)
            doubtful = [suspects[:0]]
            size = entries_at_once(values) // (1 if is_shared else self.count * shape[1])
            for some in (suspects[few] for few in batches(len(suspects), size)):
                sums, errors = self._bounded_sums([basis.at(some) for basis in bases], factor)
                values[part][some] = sums
                doubtful.append(some[doubts(sums, errors)])
            return np.concatenate(doubtful) + part.start

        parts = list(batches(shape[0], entries_at_once(values) // self._cost(orders)))
        # A user's arithmetic may depend on its thread, as Decimal's does.
        in_threads = isinstance(self.field, FloatField)
        doubtful = run_all(fill, parts) if in_threads else list(map(fill, parts))
        return Estimate(values, np.concatenate(doubtful), bool(magnifying)), magnifying

    def _error_factor(self, orders: Orders) -> float:
        """For the bases and the two sums. The errors of derivatives hardly grow with the nodes."""
        if any(orders):
            return len(orders) * error_factor(self.field, 1)
        of_bases = sum(error_factor(self.field, width) for width in self.widths)
        return of_bases + sum(self._halves) * self.field.unit_roundoff

    def _rounded_sums(self, bases: Sequence[Basis]) -> tuple[Array, bool]:
        """And whether no step left the range of the field."""

        def task(working: Field) -> Array:
            rows = [taken_into(working, basis.rows) for basis in bases]
            return _finite(self._sums(working, rows, [basis.starts for basis in bases]))

        sums = compute_in_range(self.field, task)
        return narrowed(sums), not sums.dtype.names

    def _bounded_sums(self, bases: Sequence[Basis], factor: float) -> tuple[Array, Array]:
        """With sharp bounds on their errors."""
        corners = grid.row_numbers(self.shape, [basis.starts for basis in bases])
        pivots = [(k, basis.nearest) for k, basis in enumerate(bases) if basis.nearest is not None]
        is_shared = self.is_whole and not pivots
        blocks = self.y if is_shared else self.y[corners[:, None] + self._offsets]

        def task(working: Field) -> tuple[Array, Array]:
            y = working.adopt(blocks)
            if pivots:  # a constant has no derivative, and without the nearest y terms are smaller
                y = self._less_nearest(working, y, *pivots[0])
            rows = [taken_into(working, basis.rows) for basis in bases]
            terms = (
                grid.values(working, [taken_into(working, absolute(a)) for a in term], absolute(y))
                for term in _error_terms(bases)
            )
            return grid.values(working, rows, y), _finite(functools.reduce(working.add, terms))

        sums, terms = compute_in_range(self.field, task)
        terms = terms if terms.dtype.names else wide(sizes(terms))
        sums, errors = narrowed(sums), narrowed(WIDE.mul(terms, wide(np.array([factor]))))
        for axis, _ in pivots[1:]:
            is_level = self._rises[axis] == 0
            sums[:, is_level], errors[:, is_level] = self.field.full(1, 0), 0
        return sums, errors

    def _less_nearest(self, working: Field, blocks: Array, axis: int, nearest: Array) -> Array:
        y = blocks.reshape(len(blocks), math.prod(self.widths[:axis]), self.widths[axis], -1)
        return working.sub(y, y[np.arange(len(y)), :, nearest, None]).reshape(blocks.shape)

    @cached
    def largest_values(self) -> Array:
        return sizes(self.y).max(axis=0)

    @cached
    def _rises(self) -> list[Array]:
        """For each axis, the most that each column changes from one node to the next."""
        tables = (grid.lines(self.y, self.shape, k) for k in range(len(self.shape)))
        steps = (sizes(self.field.sub(table[1:], table[:-1])) for table in tables)
        return [step.reshape(-1, self.y.shape[1]).max(axis=0, initial=0) for step in steps]

    def _usual_size(self, orders: Orders) -> Array:
        """What that derivative is small against: see `error_bounds.usual_rate`."""
        size = largest = self.largest_values
        for number in np.flatnonzero(orders):
            axis = self.axes[number]
            share = self._rises[number] / np.where(largest, largest, 1) * (axis.width - 1)
            for _ in range(orders[number]):
                size = size * np.minimum(share, 1) / axis.span
        return size


def _error_terms(bases: Sequence[Basis]) -> list[list[Array]]:
    """The bases whose absolute values weigh an error: each derivative's bounds in turn."""
    derived = [basis for basis in bases if basis.nearest is not None] or bases[:1]
    return [[other.bounds if other is one else other.rows for other in bases] for one in derived]


def _row_sizes(basis: Array) -> Array:
    return sizes(narrowed(basis)).sum(axis=1)


def _finite(sums: Array) -> Array:
    if sums.dtype.kind in "fc" and not np.isfinite(sums).all():
        raise FloatingPointError  # which NumPy does not, for an overflow in one of BLAS's threads
    return sums
