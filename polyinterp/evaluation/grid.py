"""Values from the basis of each axis."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from polyinterp.caching import PerField, cached
from polyinterp.core import grid
from polyinterp.core.node_set import LagrangeForm
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Axis, Points, Query
from polyinterp.evaluation.evaluator import Evaluator, Rough, Variants
from polyinterp.evaluation.sizes import sizes
from polyinterp.fields import Array, Field
from polyinterp.fields.arrays import entries_at_once, in_batches
from polyinterp.working.compute import certified, compute, compute_in_range, narrowed_to_field


class Grid(Evaluator):
    has_stable_formula = True

    def __init__(self, axes: Sequence[Axis], y: Array) -> None:
        super().__init__(axes, np.ascontiguousarray(y))
        self.shape = [len(axis.x) for axis in axes]
        self._adopted: PerField[Array] = PerField()

    def within(self, working: Field) -> Array:
        return self._adopted.find(working, lambda _: working.adopt(self.y))

    def _sums(self, working: Field, bases: Sequence[Array], starts: Sequence[Array]) -> Array:
        if all(axis.is_whole for axis in self.axes):
            return grid.values(working, bases, self.within(working))
        corners = bounds.corners(self.axes, starts)
        return grid.window_values(working, bases, self.within(working), corners, self._offsets)

    @cached
    def _offsets(self) -> Array:
        return bounds.offsets(self.axes)

    def _cost(self, query: Query) -> int:
        """The entries that a point takes up in one array."""
        counts = [axis.count for axis in self.axes]
        first = math.prod(counts[: grid.first_half(counts)])
        for_bases = sum(count * (points.order + 1) for count, points in zip(counts, query))
        return max(for_bases, first, math.prod(counts) // first * self.y.shape[1])

    def batch_length(self, query: Query) -> int:
        return entries_at_once(self.y) // self._cost(query)

    def values(self, working: Field, query: Query) -> Array:
        def batch(part: slice) -> Array:
            own = [(axis, points.at(part)) for axis, points in zip(self.axes, query)]
            bases = [axis.basis(working, points) for axis, points in own]
            return self._sums(working, bases, [axis.starts(points.places) for axis, points in own])

        return in_batches(batch, query[0].t, self._cost(query))

    def bounded(self, query: Query) -> tuple[Array, Array]:
        return bounds.by_bases(self.axes, self.y, query)

    def rough(self, query: Query) -> Rough | None:
        """The largest y times each axis's Lebesgue function bounds Σ |y l_i l_j ...|."""
        if self.axes[0].data_at_a_node > 1:  # the largest y says nothing of the slopes
            return None
        starts = [axis.starts(points.places) for axis, points in zip(self.axes, query)]

        def task(working: Field) -> tuple[Array, Array]:
            bases = bounds.bases_of(working, self.axes, query, starts)
            sums = bounds.finite(self._sums(working, [basis.rows for basis in bases], starts))
            terms = ([sizes(a).sum(axis=1) for a in term] for term in bounds.weighing(bases))
            growths = (functools.reduce(np.multiply, lebesgues) for lebesgues in terms)
            return narrowed_to_field(working, sums), functools.reduce(np.add, growths)

        return Rough(*compute_in_range(self.field, task), bounds.error_factor(self.axes, query))

    def at_grid_points(self, orders: Sequence[int]) -> Array:
        """That derivative, with every digit right where the field allows."""

        def task(working: Field) -> Array:
            def differentiated(number: int, table: Array) -> Array:
                if not (order := orders[number]):
                    return table
                axis = self.axes[number]
                form = LagrangeForm(axis.nodes.within(working), table)
                return form.values(form.nodes.x, order, axis.which(Points(axis.x)))

            return grid.axis_by_axis(self.within(working), self.shape, differentiated)

        if not (any(orders) and self.y.size):
            return self.y.copy()
        return compute(certified(self.field), task, self.loss(self.field, ()))

    def rebuilt(self, field: Field, nodes: Sequence[Array], y: Array) -> Evaluator:
        return Grid([axis.rebuilt(field, x) for axis, x in zip(self.axes, nodes)], y)

    @cached
    def variants(self) -> Sequence[Variants]:
        return [*map(self._variants_along, range(len(self.axes)))]

    def _variants_along(self, number: int) -> Variants:
        before, (own, *after) = self.axes[:number], self.axes[number:]
        order = own.x.argsort()
        y = self.y.reshape(*self.shape, -1).take(order, axis=number).reshape(self.y.shape)
        ascending = own.rebuilt(self.field, own.x[order])
        return Variants.along(ascending, lambda axis: Grid([*before, axis, *after], y))
