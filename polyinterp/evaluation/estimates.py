"""Values in a field that rounds, with the points at which rounding may have spoilt them."""

import math
from typing import NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.evaluation.error_bounds import (
    bounded_values,
    error_factor,
    half_digits,
    sizes,
    usual_rate,
)
from polyinterp.evaluation.stable_form import ScaledSamples
from polyinterp.fields import Array, Field
from polyinterp.fields.arrays import batches, part_of
from polyinterp.fields.kernels import far_field
from polyinterp.fields.kernels.threads import batch_length, run_all
from polyinterp.working.nodes import FloatNodes, WorkingSamples

MAGNIFYING = 100  # a Lebesgue function; that of 14 evenly spaced nodes passes it
_UNDERFLOW = 2.0**-950  # of the largest y: more than all the terms that can vanish in a sum


class Estimate(NamedTuple):
    values: Array  # a row for each point
    doubtful: Array  # the positions of points
    is_magnified: bool = True  # the nodes may magnify the data's errors at some point


class Tolerance(NamedTuple):
    """A point is doubtful if its error may pass both of these shares."""

    of_value: float
    of_data: float


class Estimator:
    """For any field that rounds. The default tolerance is half the digits."""

    def __init__(self, field: Field, form: WorkingSamples) -> None:
        self.field, self.form = field, form
        self._half_digits = Tolerance(half_digits(field), half_digits(field))

    @cached
    def largest_values(self) -> Array:
        return sizes(self.form.y).max(axis=0)

    def values(self, working: Field, t: Array, order: int, which: Array) -> Array:
        """In a working field that leaves no rounding errors to watch."""
        return self.form.within(working).values(working.adopt(t), order, which)

    def estimate(
        self,
        t: Array,
        order: int = 0,
        which: Array | None = None,
        tolerance: Tolerance | None = None,
    ) -> Estimate:
        with np.errstate(all="ignore"):
            values, errors = bounded_values(self.field, self.form, t, order, which)
            errors += _UNDERFLOW * self._usual_size(order)
            doubts = self._doubts(values, errors, order, tolerance or self._half_digits)
        return Estimate(values, np.flatnonzero(doubts))

    def _doubts(self, values: Array, errors: Array, order: int, tolerance: Tolerance) -> Array:
        least = tolerance.of_data and tolerance.of_data * self._usual_size(order)
        allowed = np.maximum(tolerance.of_value * sizes(values), least)
        return ~np.all((errors <= allowed) & (allowed < math.inf), axis=1)

    def _usual_size(self, order: int) -> Array:
        """What a derivative of this order is small against."""
        return self.largest_values * self._rate**order if order else self.largest_values

    @cached
    def _rate(self) -> Array:
        return usual_rate(self.field, self.form.nodes.x, self.form.y, self.form.nodes.count)


class FloatEstimator(Estimator):
    """For doubles: in threads, and by the stable form first, which leaves few points in doubt."""

    def __init__(self, field: Field, form: WorkingSamples, nodes: FloatNodes) -> None:
        super().__init__(field, form)
        self._nodes = nodes

    @cached
    def scaled_samples(self) -> ScaledSamples:
        with np.errstate(all="ignore"):
            return ScaledSamples(self._nodes, self.form.y)

    def estimate(
        self,
        t: Array,
        order: int = 0,
        which: Array | None = None,
        tolerance: Tolerance | None = None,
    ) -> Estimate:
        x, y, tolerance = self._nodes.x, self.form.y, tolerance or self._half_digits
        far = not (order or self._nodes.width) and far_field.repays(x, y, t)
        size = batch_length((far_field.COST if far else self._nodes.count) * y.shape[1])
        if len(t) <= size:  # one batch, whose values need no copying
            return self._batch(t, order, which, tolerance, far)
        values = np.empty((len(t), y.shape[1]), np.result_type(t, x, y))

        def fill(part: slice) -> tuple[Array, bool]:
            batch = self._batch(t[part], order, part_of(which, part), tolerance, far)
            values[part] = batch.values
            return batch.doubtful + part.start, batch.is_magnified

        _ = self.scaled_samples.far_field if far else self.scaled_samples  # before the threads
        doubtful, are_magnified = zip(*run_all(fill, list(batches(len(t), size))))
        return Estimate(values, np.concatenate(doubtful), any(are_magnified))

    def _batch(
        self, t: Array, order: int, which: Array | None, tolerance: Tolerance, far: bool
    ) -> Estimate:
        if order:
            return super().estimate(t, order, which, tolerance)
        with np.errstate(all="ignore"):
            values, lebesgue = self.scaled_samples.values(t, which, far)
            factor = error_factor(self.field, self._nodes.count)
            may_overflow = np.count_nonzero(self.scaled_samples.y_exponent)
            harmless = 0 if may_overflow else tolerance.of_data / factor
            is_magnified = not (greatest := lebesgue.max()) <= MAGNIFYING
            if greatest <= harmless:
                return Estimate(values, np.empty(0, int), is_magnified)
            suspects = self._without_nodes(np.flatnonzero(~(lebesgue <= harmless)), t, values)
            is_unknown = np.isnan(lebesgue[suspects]).any()  # as it is at a node, too
            is_magnified = bool(is_unknown or np.fmax.reduce(lebesgue) > MAGNIFYING)
            errors = lebesgue[suspects, None] * (factor * self.largest_values)
            suspects = suspects[self._doubts(values[suspects], errors, 0, tolerance)]
        if not len(suspects):
            return Estimate(values, suspects, is_magnified)
        values[suspects], doubtful, _ = super().estimate(
            t[suspects], 0, part_of(which, suspects), tolerance
        )
        return Estimate(values, suspects[doubtful], is_magnified)

    @cached
    def _ascending(self) -> Array:
        return self._nodes.x.argsort(kind="stable")

    def _without_nodes(self, suspects: Array, t: Array, values: Array) -> Array:
        """The suspects that are no nodes. The others get the stored values."""
        x, order = self._nodes.x, self._ascending
        node = order[x.searchsorted(t[suspects], sorter=order).clip(max=len(x) - 1)]
        is_node = x[node] == t[suspects]
        values[suspects[is_node]] = self.form.y[node[is_node]]
        return suspects[~is_node]


def estimator(field: Field, form: WorkingSamples) -> Estimator:
    if isinstance(form.nodes, FloatNodes):
        return FloatEstimator(field, form, form.nodes)
    return Estimator(field, form)
