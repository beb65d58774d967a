"""Windows whose nodes have slopes as well as values."""

import functools

import numpy as np

from polyinterp.core import slopes
from polyinterp.evaluation.error_bounds import error_factor, nearest_nodes, sizes
from polyinterp.evaluation.estimates import Estimate, Estimator, Tolerance
from polyinterp.fields import Array, Field
from polyinterp.fields.arrays import batches, entries_at_once, joined
from polyinterp.fields.wide_floats import absolute, narrowed
from polyinterp.working.compute import compute_in_range
from polyinterp.working.nodes import WorkingSamples


class SlopedEstimator(Estimator):
    def __init__(self, field: Field, form: WorkingSamples, slopes: Array) -> None:
        super().__init__(field, form)
        self.slopes = slopes

    def values(self, working: Field, t: Array, order: int, which: Array) -> Array:
        return _total(working, self._terms(working, t, order, which, None))

    def _terms(
        self, working: Field, t: Array, order: int, which: Array, level: Array | None
    ) -> list[Array]:
        """For y less a level for each point."""
        own, t = self.form.within(working), working.adopt(t)
        data = own.nodes.x, own.y, working.adopt(self.slopes)
        x, y, given = (own.nodes.for_points(a, which) for a in data)
        y = y if level is None else working.sub(y, working.adopt(level)[:, None])
        basis = [own.nodes.basis(t, k, which) for k in range(order + 1)]
        return slopes.terms(working, basis, x, y, slopes.line_slopes(working, x, y, given), t)

    def estimate(
        self,
        t: Array,
        order: int = 0,
        which: Array | None = None,
        tolerance: Tolerance | None = None,
    ) -> Estimate:
        assert which is not None
        cost = self.form.nodes.count * (self.form.y.shape[1] + order + 1)
        parts = batches(len(t), entries_at_once(t) // cost)
        values, errors = joined([self._bounded(t[part], order, which[part]) for part in parts])
        with np.errstate(all="ignore"):
            doubts = self._doubts(values, errors, order, tolerance or self._half_digits)
        return Estimate(values, np.flatnonzero(doubts))

    def _bounded(self, t: Array, order: int, which: Array) -> tuple[Array, Array]:
        """Without the nearest y the terms are smaller, and at a node they are all zero."""
        field, nodes = self.field, self.form.nodes
        x = nodes.within(field).for_points(nodes.x, which)
        level = self.form.y[which + nearest_nodes(field, x, t)]

        def task(working: Field) -> tuple[Array, Array]:
            terms = self._terms(working, t, order, which, level)
            return _total(working, terms), _total(working, [absolute(term) for term in terms])

        total, size = compute_in_range(field, task)
        with np.errstate(all="ignore"):
            values = narrowed(total) if order else field.add(narrowed(total), level)
            return values, sizes(narrowed(size)) * error_factor(field, nodes.count)


def _total(field: Field, terms: list[Array]) -> Array:
    return functools.reduce(field.add, functools.reduce(field.add, terms).swapaxes(0, 1))
