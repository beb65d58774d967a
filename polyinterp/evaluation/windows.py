"""The polynomials through the windows of a table, each point taking the window round it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Axis, Query
from polyinterp.evaluation.evaluator import Evaluator, Part, Rough, Variants
from polyinterp.evaluation.grid import Grid
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.arrays import pick
from polyinterp.fields.kernels import far_field
from polyinterp.fields.kernels.threads import batch_length
from polyinterp.working.nodes import FloatNodes, WorkingSamples
from polyinterp.working.stable_floats import ScaledSamples

_MOST_DIFFERENTIATED = 1000  # nodes of a window
_MOST_MAGNIFIED = 32  # times that a derivative's rounding at the nodes may grow between them
_SPARSE = 8  # rows of a table for each that some points need, from which those are picked out


class Lagrange(Evaluator):
    """Lagrange's formula on one axis, for all its windows at once."""

    has_stable_formula = True
    _is_by_far_field = False

    @cached
    def samples(self) -> WorkingSamples:
        return WorkingSamples(self.axes[0].nodes, self.y)

    def values(self, working: Field, query: Query) -> Array:
        (points,) = query
        which = self.axes[0].which(points)
        return self.samples.within(working).values(points.within(working), points.order, which)

    def bounded(self, query: Query) -> tuple[Array, Array]:
        return bounds.by_bases(self.axes, self.y, query)

    def rebuilt(self, field: Field, nodes: Sequence[Array], y: Array) -> Evaluator:
        return Lagrange([Axis(field, nodes[0], self.axes[0].width)], y)

    @cached
    def scaled_samples(self) -> ScaledSamples | None:
        nodes = self.axes[0].nodes
        with np.errstate(all="ignore"):
            return ScaledSamples(nodes, self.y) if isinstance(nodes, FloatNodes) else None

    def rough(self, query: Query) -> Rough | None:
        (points,), (axis,) = query, self.axes
        if points.order or not (scaled := self.scaled_samples):
            return None
        t, which, is_far = points.t, axis.which(points), self._is_by_far_field
        values, lebesgue = scaled.values(t, which, is_far, origins=points.origins)
        if points.origins is None and math.isnan(np.maximum.reduce(lebesgue)):
            self._mend_at_nodes(t, values, lebesgue)
        return Rough(values, lebesgue, bounds.error_factor(self.axes))

    def _mend_at_nodes(self, t: Array, values: Array, lebesgue: Array) -> None:
        """There the sums fail, and the stored value has no error."""
        x, order, failed = self.axes[0].x, self._ascending, np.flatnonzero(np.isnan(lebesgue))
        node = order[x.searchsorted(t[failed], sorter=order).clip(max=len(x) - 1)]
        is_node = x[node] == t[failed]
        values[failed[is_node]], lebesgue[failed[is_node]] = self.y[node[is_node]], 0

    @cached
    def _ascending(self) -> Array:
        return self.axes[0].x.argsort(kind="stable")

    def parts(self, field: Field, query: Query) -> list[Part]:
        (points,), (axis,) = query, self.axes
        if axis.is_whole and not points.order and field.unit_roundoff:
            is_far = far_field.repays(axis.x, self.y, points.t)
            return [Part(self._with_far_field if is_far else self, slice(0, len(points.t)))]
        return [
            Part(self.for_derivative(field, points.order, len(points.t)), slice(0, len(points.t)))
        ]

    def for_derivative(self, field: Field, order: int, count: int) -> Evaluator:
        """At so many points."""
        (axis,) = self.axes
        repays = count >= len(axis.x) and axis.width <= _MOST_DIFFERENTIATED
        if not (0 < order < axis.width and repays and field == FLOAT and axis.x.dtype.kind == "f"):
            return self
        if order not in self._derivatives:
            self._derivatives[order] = _Differentiated(self, order)
        return self._derivatives[order]

    @cached
    def _derivatives(self) -> dict[int, Evaluator]:
        return {}

    @cached
    def _with_far_field(self) -> "Lagrange":
        twin, scaled = Lagrange(self.axes, self.y), self.scaled_samples
        _ = scaled and scaled.far_field  # before any threads start
        vars(twin).update(_is_by_far_field=True, scaled_samples=scaled)
        return twin

    def batch_length(self, query: Query) -> int:
        cost = far_field.COST if self._is_by_far_field else self.axes[0].width
        if self.axes[0].is_whole and not query[0].order:
            _ = self.scaled_samples  # before any threads start
        return batch_length(cost * self.y.shape[1])


class _Differentiated(Lagrange):
    """A derivative is a polynomial on the same nodes, so its values there give all others."""

    def __init__(self, curve: Lagrange, order: int) -> None:
        super().__init__(curve.axes, curve.y)
        self._order = order

    @cached
    def _at_nodes(self) -> "_AtNodes | None":
        """None if floats overflow."""
        (axis,), factor = self.axes, bounds.error_factor(self.axes)
        assert isinstance(axis.nodes, FloatNodes)
        try:
            with np.errstate(all="raise"):
                rows, errors = bounds.at_nodes(axis, self.y, self._order)
        except FloatingPointError:
            return None
        sizes, quarter = abs(rows), axis.width // 4
        largest, inner = sizes.max(axis=0), sizes[quarter : axis.width - quarter].max(axis=0)
        return _AtNodes(
            ScaledSamples(axis.nodes, rows[:, 0] if axis.is_whole else rows.swapaxes(0, 1)),
            np.fmax.reduce((errors / factor + largest) / self.largest, axis=1, initial=0),
            np.fmin.reduce(inner / largest, axis=1, initial=1) * _MOST_MAGNIFIED,
        )

    def rough(self, query: Query) -> Rough | None:
        (points,), (axis,) = query, self.axes
        if not (known := self._at_nodes):
            return None
        which = axis.which(points)
        values, lebesgue = known.samples.values(points.t, which, origins=points.origins)
        lebesgue[lebesgue > pick(known.limits, which)] = math.nan  # the basis itself does better
        lebesgue *= pick(known.errors, which)
        return Rough(values, lebesgue, bounds.error_factor(self.axes))


class _AtNodes(NamedTuple):
    samples: ScaledSamples
    errors: Array  # of each window's, in roundings of the largest y
    limits: Array  # of its Lebesgue function; less if its outer samples dwarf the inner ones


class Windows(Evaluator):
    """Of a long table. The weights of each page of windows are found on first need."""

    has_stable_formula = True

    @cached
    def _pages(self) -> dict[tuple[int, int], Evaluator]:
        return {}

    def parts(self, field: Field, query: Query) -> list[Part]:
        (points,), length, parts = query, self.axes[0].page_length(field), []
        pages, (axis,) = self.axes[0].pages(points.places, length), self.axes
        is_sparse = _SPARSE * axis.width * len(points.t) < len(axis.x)
        if is_sparse and sum((first, length) not in self._pages for first, _ in pages) > 2:
            return self._rows_near(points.places).parts(field, query)
        for first, at in pages:
            page = self._page(first, length)
            if points.order and isinstance(page, Lagrange):
                page = page.for_derivative(field, points.order, len(points.t[at]))
            parts.append(Part(page, at))
        return parts

    def _rows_near(self, t: Array) -> "Windows":
        """A short table in which these points have the same windows."""
        (axis,), columns = self.axes, self.y.shape[1]
        rows = np.unique(axis.starts(t)[:, None] + np.arange(axis.width))
        y = self.y.reshape(len(axis.x), axis.data_at_a_node, columns)[rows]
        y = y.reshape(len(rows) * axis.data_at_a_node, columns)
        return Windows([axis.rebuilt(self.field, axis.x[rows])], y)

    def _page(self, first: int, length: int) -> Evaluator:
        if (first, length) not in self._pages:
            axis = self.axes[0].page(first, length)
            y = self.y[first * axis.data_at_a_node :][: len(axis.x) * axis.data_at_a_node]
            self._pages[first, length] = (Lagrange if axis.data_at_a_node == 1 else Grid)([axis], y)
        return self._pages[first, length]

    def rebuilt(self, field: Field, nodes: Sequence[Array], y: Array) -> Evaluator:
        return Windows([self.axes[0].rebuilt(field, nodes[0])], y)

    @cached
    def variants(self) -> Sequence[Variants]:
        return [Variants.along(self.axes[0], lambda axis: Windows([axis], self.y))]

    def joints(self, order: int) -> tuple[Array, Array]:
        x = self.field.adopt(self.axes[0].x)
        return x, x if order or self.axes[0].width == 1 else x[:0]
