"""An axis: its nodes, the window that each point takes, and the basis there."""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import derivatives, lagrange, slopes
from polyinterp.evaluation.sizes import log_sizes, sizes
from polyinterp.fields import Array, Field, FloatField
from polyinterp.fields.arrays import batches, entries_at_once, in_batches, part_of, windows
from polyinterp.fields.kernels.reals import locate
from polyinterp.fields.kernels.threads import batch_length, run_all
from polyinterp.fields.wide_floats import WIDE, absolute, narrowed, wide
from polyinterp.working.compute import compute_in_range, narrowed_to_field
from polyinterp.working.nodes import FloatNodes, WorkingNodes
from polyinterp.working.stable_floats import ScaledSamples

Selection: TypeAlias = Array | slice


class Points(NamedTuple):
    """Where along an axis a derivative of some order is wanted.

    With origins, the points are origins + t, and that sum is never rounded. So a piece has its own
    coordinate, and x far from zero costs no digits. A point takes the window of its origin.
    """

    t: Array
    order: int = 0
    origins: Array | None = None

    @property
    def places(self) -> Array:
        return self.t if self.origins is None else self.origins

    def at(self, which: Selection) -> "Points":
        return Points(self.t[which], self.order, part_of(self.origins, which))

    def within(self, working: Field) -> Array:
        """For a working field that loses nothing in the sum."""
        t = working.adopt(self.t)
        return t if self.origins is None else working.add(working.adopt(self.origins), t)


Query: TypeAlias = Sequence[Points]  # along each axis


class Basis(NamedTuple):
    """In a working field that rounds, a row for each point."""

    rows: Array
    bounds: Array  # as large as the rows would be if nothing in them cancelled
    nearest: Array | None = None  # for a derivative, the nearest node of the window


class Axis:
    """Given a window, x ascend. Without one, all the nodes are one window that starts at 0."""

    data_at_a_node = 1

    def __init__(self, field: Field, x: Array, window: int | None = None) -> None:
        self.field, self.x, self.width = field, x, window or len(x)
        self.is_whole = self.width == len(x)
        kind = FloatNodes if isinstance(field, FloatField) else WorkingNodes
        self.nodes = kind(x, None if self.is_whole else window)

    def rebuilt(self, field: Field, x: Array, more: int = 0) -> Self:
        """The same kind of axis on other nodes, or with so many more in a window."""
        return type(self)(field, x, self.width + more)

    @property
    def count(self) -> int:
        """Of the data that one value depends on."""
        return self.width * self.data_at_a_node

    @cached
    def span(self) -> float:
        """Of the widest window."""
        x, reach = self.x, self.width - 1
        ends = (x, x[:1]) if self.is_whole else (x[reach:], x[: len(x) - reach])
        return float(sizes(self.field.sub(*ends)).max())

    def starts(self, t: Array) -> Array:
        """The first node of each point's window."""
        if self.is_whole:
            return np.zeros(len(t), int)
        return locate(self.borders, t)

    @property
    def borders(self) -> Array:
        """The nodes at which the window moves on."""
        return self.x[(self.width + 1) // 2 : len(self.x) - self.width // 2]

    def which(self, points: Points) -> Array | None:
        """Each point's window, as `core` and the kernels take it."""
        return None if self.is_whole else self.starts(points.places)

    # A long table is read by pages, so that only the windows near the points cost anything.

    def pages(self, t: Array, length: int) -> list[tuple[int, Selection]]:
        """The first node of each page of so many windows that is needed, with its points."""
        if not len(borders := self.borders[length - 1 :: length]):
            return [(0, slice(0, len(t)))]
        if len(t) > len(borders) and (t[:-1] <= t[1:]).all():
            cuts = [0, *np.searchsorted(t, borders).tolist(), len(t)]
            spans = enumerate(itertools.pairwise(cuts))
            return [(page * length, slice(*span)) for page, span in spans if span[0] < span[1]]
        pages = locate(borders, t)
        order = pages.astype(np.min_scalar_type(len(borders))).argsort(kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(pages[order])) + 1)
        return [(int(pages[group[0]]) * length, group) for group in groups]

    def page(self, first: int, length: int) -> Self:
        if len(self.x) < length + self.width:
            return self
        if (first, length) not in self._pages:
            x = self.x[first : first + length + self.width - 1]
            self._pages[first, length] = self.rebuilt(self.field, x)
        return self._pages[first, length]

    @cached
    def _pages(self) -> dict[tuple[int, int], Self]:
        return {}

    def page_length(self, field: Field) -> int:
        """For results in that field. Exact numbers grow, so their pages are shorter."""
        entries = entries_at_once(field.adopt(self.x[:1]) if field.is_exact else field.full(1, 0))
        cost = self.width * (1 + self.width // 16) * (1 if field.unit_roundoff else 4 * self.width)
        return max(entries // cost, 1)

    # The basis

    def basis(self, working: Field, points: Points) -> Array:
        """A row for each point, in a working field that leaves no rounding errors to watch."""
        nodes = self.nodes.within(working)
        return nodes.basis(points.within(working), points.order, self.which(points))

    def rounded_basis(self, points: Points) -> Array:
        """The same in the axis's own field, which rounds."""

        def task(working: Field, part: Points) -> Array:
            basis = self.bounded_basis(working, part, self.starts(part.places))
            return narrowed_to_field(working, basis.rows)

        def batch(part: slice) -> Array:
            return compute_in_range(self.field, functools.partial(task, part=points.at(part)))

        return in_batches(batch, points.t, self.count * (points.order + 1))

    def bounded_basis(self, working: Field, points: Points, starts: Array) -> Basis:
        """A bound is the same formula run on absolute values."""
        if (order := points.order) >= self.width:
            zeros = working.full((len(starts), self.width), 0)
            return Basis(zeros, zeros, np.zeros(len(starts), int))
        d, exponent = self.nodes.scaled_denominators(working)
        d = d.reshape(-1, self.width).T.take(starts, axis=1).T
        x, t = self._nodes_for(points, starts), points.t
        in_doubles = isinstance(working, FloatField)
        if in_doubles and self.nodes.is_moderate and not order and t.dtype.kind == "f":
            return Basis(rows := _plain_basis(working, x, d, t), rows)
        with np.errstate(over="ignore"):
            distances = sizes(self.field.sub(t[:, None], x))
        g = derivatives.gaps(working, working.adopt(x), working.adopt(t), distances.argmin(axis=1))
        if in_doubles and not self.nodes.is_moderate:  # a product of many gaps seldom fits a double
            common = narrowed(derivatives.common_factor(WIDE, wide(g.to_others), order), -exponent)
        else:
            common = derivatives.common_factor(working, g.to_others, order)
        rows = derivatives.basis_derivatives(working, d, g, common, order)
        if not order:
            is_node = working.is_zero(g.to_pivot[:, 0])
            rows[is_node, g.pivots[1][is_node]] = working.full(1, 1)  # exactly, not nearly
            return Basis(rows, rows)
        apart = derivatives.Gaps(g.pivots, absolute(g.to_pivot), absolute(g.to_others))
        bounds = derivatives.basis_derivatives(working, d, apart, common, order)
        return Basis(rows, bounds, g.pivots[1])

    def _nodes_for(self, points: Points, starts: Array) -> Array:
        """Each point's, measured from its origin."""
        x = self._nodes_from(starts)
        return x if points.origins is None else self.field.sub(x, points.origins[:, None])

    def _nodes_from(self, starts: Array) -> Array:
        """A row for each start. In memory they lie side by side, as NumPy is slow across few."""
        return self._windows.take(starts, axis=1).T

    @cached
    def _windows(self) -> Array:
        return windows(self.x, self.width).T.copy()

    def magnification(self, t: Array) -> Array:
        """log2 Σ |l_k(t)|: the bits by which these nodes, which are floats, magnify errors in y."""
        bits, length = np.empty(len(t)), self.page_length(self.field)
        for first, at in self.pages(t, length):
            jobs = [t[at][part] for part in batches(len(t[at]), batch_length(self.width))]
            bits[at] = np.concatenate(run_all(self.page(first, length)._magnification, jobs))
        return bits

    @np.errstate(all="ignore")
    def _magnification(self, t: Array) -> Array:
        def in_wide_floats(part: slice) -> Array:
            points = Points(t[failed[part]])
            basis = Axis.bounded_basis(self, WIDE, points, self.starts(points.t))
            return log_sizes(WIDE.sum(absolute(basis.rows)))

        bits = np.log2(self._ones.values(t, self.which(Points(t)))[1])
        if len(failed := np.flatnonzero(~np.isfinite(bits))):
            bits[failed] = in_batches(in_wide_floats, failed, self.width)
        return bits

    @cached
    def _ones(self) -> ScaledSamples:
        assert isinstance(self.nodes, FloatNodes)
        return ScaledSamples(self.nodes, np.ones((len(self.x), 1)))


def _plain_basis(field: Field, x: Array, d: Array, t: Array) -> Array:
    """Quicker than with pivots. At a node it is exactly 0 or 1, and the formula has stand-ins."""
    is_node = t[:, None] == x
    if len(hits := np.flatnonzero(is_node.any(axis=1))):
        t = t.copy()
        t[hits], x[hits] = 0, 1
    rows = lagrange.basis(field, x, d, t)
    rows[hits] = is_node[hits]
    return rows


class SlopedAxis(Axis):
    """Each node has a value and then a slope."""

    data_at_a_node = 2

    def basis(self, working: Field, points: Points) -> Array:
        x = working.adopt(self._nodes_from(self.starts(points.places)))
        orders = (points._replace(order=k) for k in range(points.order + 1))
        bases = [Axis.basis(self, working, lower) for lower in orders]
        own_slopes = functools.reduce(working.add, slopes.own_slope_terms(working, x))
        g = working.sub(points.within(working)[:, None], x)
        return slopes.basis(working, bases, g, own_slopes)

    def bounded_basis(self, working: Field, points: Points, starts: Array) -> Basis:
        orders = (points._replace(order=k) for k in range(points.order + 1))
        bases = [Axis.bounded_basis(self, working, lower, starts) for lower in orders]
        x = working.adopt(self._nodes_for(points, starts))
        g = working.sub(working.adopt(points.t)[:, None], x)
        terms = slopes.own_slope_terms(working, working.adopt(self._nodes_from(starts)))
        own_slopes = functools.reduce(working.add, terms)
        own_sizes = functools.reduce(working.add, map(absolute, terms))
        rows = slopes.basis(working, [basis.rows for basis in bases], g, own_slopes)
        bounds = [absolute(basis.bounds) for basis in bases]
        bound = slopes.basis(working, bounds, absolute(g), working.negatives(own_sizes))
        return Basis(rows, bound, bases[-1].nearest)
