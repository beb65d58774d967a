"""One axis of a grid: which window each point takes, and Lagrange's basis there."""

from typing import NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import derivatives, lagrange
from polyinterp.evaluation.error_bounds import nearest_nodes, sizes
from polyinterp.fields import Array, Field, FloatField
from polyinterp.fields.arrays import windows
from polyinterp.fields.kernels.reals import locate
from polyinterp.fields.wide_floats import absolute, narrowed
from polyinterp.working.compute import compute_in_range
from polyinterp.working.nodes import WorkingNodes


class Basis(NamedTuple):
    """In a field that rounds, a row for each point. Doubles are wide where they have to be."""

    starts: Array  # of the windows
    rows: Array
    bounds: Array  # as large as the rows would be if nothing in them cancelled
    nearest: Array | None = None  # node within the window, for a derivative

    def at(self, points: Array | slice) -> "Basis":
        nearest = None if self.nearest is None else self.nearest[points]
        return Basis(self.starts[points], self.rows[points], self.bounds[points], nearest)


def taken_into(working: Field, a: Array) -> Array:
    """`adopt`, for doubles that may be wide already."""
    return narrowed(a) if isinstance(working, FloatField) else working.adopt(a)


class GridAxis:
    """Given a window, x ascend. The whole axis counts as one window that starts at 0."""

    def __init__(self, field: Field, x: Array, window: int | None) -> None:
        self.field, self.x, self.width = field, x, window or len(x)
        self.is_whole = self.width == len(x)
        self.nodes = WorkingNodes(x, None if self.is_whole else window)

    def starts(self, t: Array) -> Array:
        if self.is_whole:
            return np.zeros(len(t), int)
        return locate(self.x[(self.width + 1) // 2 : len(self.x) - self.width // 2], t)

    def which(self, t: Array) -> Array | None:
        """The same, as a `NodeSet` takes it."""
        return None if self.is_whole else self.starts(t)

    @cached
    def span(self) -> float:
        """Of the widest window."""
        x, reach = self.x, self.width - 1
        ends = (x, x[:1]) if self.is_whole else (x[reach:], x[: len(x) - reach])
        return float(sizes(self.field.sub(*ends)).max())

    @cached
    def _tables(self) -> tuple[Array, Array]:
        """Nodes and denominators, a column for each window, so that points lie side by side."""
        d = compute_in_range(self.field, lambda working: self.nodes.within(working).denominators)
        return windows(self.x, self.width).T.copy(), d.reshape(-1, self.width).T.copy()

    def rounded_basis(self, t: Array, order: int) -> Basis:
        """That derivative of every l_k, for an order below the width."""
        starts = self.starts(t)
        x, d = (table.take(starts, axis=1).T for table in self._tables)
        if not order:
            rows = self._values(x, d, t)
            return Basis(starts, rows, rows)
        nearest = nearest_nodes(self.field, x, t)

        def task(working: Field) -> tuple[Array, Array]:
            g = derivatives.gaps(working, working.adopt(x), working.adopt(t), nearest)
            distances = derivatives.Gaps(g.pivots, absolute(g.to_pivot), absolute(g.to_others))
            own = taken_into(working, d)
            common = derivatives.common_factor(working, g.to_others, order)
            rows = derivatives.basis_derivatives(working, own, g, common, order)
            return rows, derivatives.basis_derivatives(working, own, distances, common, order)

        return Basis(starts, *compute_in_range(self.field, task), nearest)

    def _values(self, x: Array, d: Array, t: Array) -> Array:
        """At a node they are exactly 0 and 1, and the formula runs on stand-ins."""
        field = self.field
        if isinstance(field, FloatField):
            is_node = t[:, None] == x
        else:
            is_node = field.is_zero(field.sub(t[:, None], x))
        if len(hits := np.flatnonzero(is_node.any(axis=1))):
            t = t.copy()
            t[hits], x[hits] = field.full(1, 0), field.full(1, 1)

        def task(working: Field) -> Array:
            own = taken_into(working, d)
            rows = lagrange.basis(working, working.adopt(x), own, working.adopt(t))
            rows[hits] = working.integers([0, 1])[is_node[hits].astype(int)]
            return rows

        return compute_in_range(field, task)
