"""The one ladder from quick values to right ones.

    rough      a fused kernel, whose Lebesgue function clears most points
    bounded    a sharp bound, for the others
    certified  balls, for what must have every digit

A field that rounds takes the first two steps. Exact data take the last, after the first two on a
stand-in of floats if many floats are asked for.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from polyinterp.evaluation.axis import Points, Query
from polyinterp.evaluation.evaluator import Evaluator, Part
from polyinterp.evaluation.sizes import exact_floats, rounded_floats, sizes
from polyinterp.fields import FLOAT, Array, Field, FloatField, MpField, each
from polyinterp.fields.arrays import batches
from polyinterp.fields.kernels.threads import run_all
from polyinterp.working import many_columns
from polyinterp.working.certification import ROUNDED_FLOATS
from polyinterp.working.compute import certified, for_derivative

_UNDERFLOW = 2.0**-950  # of the largest y: more than all the terms that can vanish in a sum
_MOST_REDONE = 1 << 16  # doubtful points times the data in a window: under a second on balls
_FEWEST_FOR_A_STAND_IN = 16  # points
_UNBOUNDED_FLOATS = MpField(20)  # in which a sample too small for a float is not yet zero
_NONE = np.empty(0, int)


class Tolerance(NamedTuple):
    """A point is doubtful if its error may pass both of these shares."""

    of_value: float
    of_data: float

    def exceeded(self, usual: Array, values: Array, errors: Array) -> Array:
        """The one test of doubt: the rows that fail it. `usual` is the size of such data."""
        least = self.of_data and self.of_data * usual
        allowed = np.maximum(self.of_value * sizes(values), least)
        return np.flatnonzero(~np.all((errors <= allowed) & (allowed < math.inf), axis=1))


_FOR_A_STAND_IN = Tolerance(2.0**-36, 0)  # of a bound, which true errors stay far below


class Estimate(NamedTuple):
    values: Array  # a row for each point
    doubtful: Array = _NONE  # the positions of points
    errors: Array = _NONE  # a row of bounds for each of those
    # At each point, whether the Lebesgue function may pass `notable`. Known only if all is finite.
    is_magnified: Array | None = None


def half_digits(field: Field) -> float:
    """The relative error at which users are warned."""
    return math.sqrt(field.unit_roundoff)


def warning_tolerance(field: Field) -> Tolerance:
    return Tolerance(half := half_digits(field), half)


def estimate(
    evaluator: Evaluator, field: Field, query: Query, notable: float = math.inf
) -> Estimate:
    """In a field that stores its data as the evaluator's does."""
    if order := max([points.order for points in query]):
        field = for_derivative(field, order)
    if not (evaluator.has_stable_formula and field.unit_roundoff):
        field = certified(field)
    if not field.unit_roundoff:
        return Estimate(_right_values(evaluator, field, query))
    found = _rounded(evaluator, query, warning_tolerance(field), notable)
    if order and len(found.doubtful) and isinstance(field, FloatField):
        return _certified_in_doubt(evaluator, query, found)
    return found


def _rounded(evaluator: Evaluator, query: Query, tolerance: Tolerance, notable: float) -> Estimate:
    """Batch by batch, so that each stays in the cache from the kernel to the verdict."""
    count, jobs = len(query[0].t), _jobs(evaluator, query)
    if len(jobs) == 1:  # whose values need no copying
        return _rounded_batch(jobs[0].evaluator, query, tolerance, notable)
    kinds = {a.dtype for a in (*(p.t for p in query), *(axis.x for axis in evaluator.axes))}
    values = np.empty((count, evaluator.y.shape[1]), np.result_type(evaluator.y, *kinds))

    def fill(job: Part) -> Estimate:
        found = _rounded_batch(job.evaluator, job.of(query), tolerance, notable)
        values[job.cells] = found.values
        return found._replace(values=_NONE)

    # A user's arithmetic may depend on its thread, as Decimal's does.
    results = run_all(fill, jobs) if isinstance(evaluator.field, FloatField) else [*map(fill, jobs)]
    rows = [job.among(found.doubtful) for job, found in zip(jobs, results)]
    doubtful = np.unique(np.concatenate(rows))  # jobs may share a point, and split its columns
    errors, is_magnified = np.zeros((len(doubtful), values.shape[1])), np.zeros(count, bool)
    for job, found, at in zip(jobs, results, rows):
        if len(at):
            errors[job._replace(at=doubtful.searchsorted(at)).cells] = found.errors
        if found.is_magnified is not None:
            is_magnified[job.at] |= found.is_magnified
    is_known = all(found.is_magnified is not None for found in results)
    return Estimate(values, doubtful, errors, is_magnified if is_known else None)


def _jobs(evaluator: Evaluator, query: Query) -> list[Part]:
    jobs = []
    for part in evaluator.parts(evaluator.field, query):
        at, length = part.at, part.evaluator.batch_length(query)
        if isinstance(at, slice) and at.stop - at.start <= length:
            jobs.append(part)
        elif isinstance(at, slice):
            spans = batches(at.stop - at.start, length)
            jobs += [part._replace(at=slice(at.start + s.start, at.start + s.stop)) for s in spans]
        else:
            jobs += [part._replace(at=at[span]) for span in batches(len(at), length)]
    return jobs


@np.errstate(all="ignore")
def _rounded_batch(
    evaluator: Evaluator, query: Query, tolerance: Tolerance, notable: float
) -> Estimate:
    usual, largest = evaluator.usual_size(query), evaluator.largest
    if (rough := evaluator.rough(query)) is None:
        values, errors = evaluator.bounded(query)
        doubtful = tolerance.exceeded(usual, values, errors + _UNDERFLOW * usual)
        return Estimate(values, doubtful, errors[doubtful])
    values, growth, factor = rough
    share = 1 if usual is largest else np.fmin.reduce(usual / largest, initial=math.inf)
    harmless, greatest, is_magnified = tolerance.of_data * share / factor, growth.max(), None
    if not greatest * evaluator.largest_of_all < math.inf:  # a value may have overflowed
        harmless = 0
    elif usual is largest:
        is_magnified = growth > notable
    if greatest <= harmless:
        return Estimate(values, is_magnified=is_magnified)
    suspects = np.flatnonzero(~(growth <= harmless))
    rough_errors = growth[suspects, None] * factor * largest
    if not len(suspects := suspects[tolerance.exceeded(usual, values[suspects], rough_errors)]):
        return Estimate(values, is_magnified=is_magnified)
    values[suspects], errors = evaluator.bounded([points.at(suspects) for points in query])
    doubtful = tolerance.exceeded(usual, values[suspects], errors + _UNDERFLOW * usual)
    return Estimate(values, suspects[doubtful], errors[doubtful], is_magnified)


@np.errstate(all="ignore")
def _certified_in_doubt(evaluator: Evaluator, query: Query, found: Estimate) -> Estimate:
    """A point stays in doubt if that changes half its digits: the rounding of y then has too."""
    values, doubtful, errors, _ = found
    work = len(doubtful) * math.prod(axis.count for axis in evaluator.axes)
    if work > _MOST_REDONE or not evaluator.is_certified_in_doubt:
        return found
    right = _certified(evaluator, ROUNDED_FLOATS, [points.at(doubtful) for points in query])
    was_right = (abs(values[doubtful] - right) <= half_digits(FLOAT) * abs(right)) | (right == 0)
    values[doubtful] = right
    remains = ~(was_right & np.isfinite(right)).all(axis=1)
    return Estimate(values, doubtful[remains], errors[remains])


def _right_values(evaluator: Evaluator, field: Field, query: Query) -> Array:
    if not (stand_in := _stand_in_for(evaluator, field, query)):
        return _certified(evaluator, field, query)
    floats, orders = stand_in
    own = [points._replace(order=order) for points, order in zip(query, orders)]
    values, doubtful, *_ = _rounded(floats, own, _FOR_A_STAND_IN, math.inf)
    if not evaluator.field.is_exact:  # a node gets its stored value
        doubtful = np.union1d(doubtful, np.flatnonzero(np.isin(query[0].t, evaluator.axes[0].x)))
    if len(doubtful):
        values[doubtful] = _certified(evaluator, field, [points.at(doubtful) for points in query])
    return values


def _certified(evaluator: Evaluator, field: Field, query: Query) -> Array:
    if evaluator.field.is_exact and not field.is_exact:  # floats cannot be compared with its nodes
        query = [
            p if p.t.dtype.hasobject else p._replace(t=each(field.convert, p.t)) for p in query
        ]

    task = functools.partial(in_working_field, field=field, query=query)
    return evaluator.computed(field, task, 0 if field.is_exact else evaluator.loss(field, query))


def in_working_field(working: Field, evaluator: Evaluator, field: Field, query: Query) -> Array:
    """The plain mathematics, as a step in a task for that field."""
    if len(parts := evaluator.parts(field, query)) == 1:
        return parts[0].evaluator.values(working, query)
    values = np.empty((len(query[0].t), evaluator.y.shape[1]), working.dtype)
    for part in parts:
        values[part.cells] = part.evaluator.values(working, part.of(query))
    return values


class _StandIn(NamedTuple):
    floats: Evaluator
    orders: tuple[int, ...]  # that remain to be taken


def _stand_in_for(evaluator: Evaluator, field: Field, query: Query) -> _StandIn | None:
    """It has a cost for each column, and `many_columns` has one for each point."""
    count, y = len(query[0].t), evaluator.y
    if count < _FEWEST_FOR_A_STAND_IN or field != ROUNDED_FLOATS:
        return None
    if any(points.t.dtype.kind != "f" for points in query):
        return None
    orders = tuple(points.order for points in query)
    if not evaluator.field.is_exact and for_derivative(FLOAT, max(orders)) != FLOAT:
        return None
    if count < y.shape[1] and many_columns.are_many(field, y) and evaluator.formula(0):
        return None
    if orders not in evaluator.stand_ins:
        evaluator.stand_ins[orders] = _in_floats(evaluator, orders)
    return evaluator.stand_ins[orders]


def _in_floats(evaluator: Evaluator, orders: tuple[int, ...]) -> _StandIn | None:
    """Samples of the derivative itself, if it is one polynomial. Else the same data as floats."""

    def samples(x: Array) -> Array | None:
        return rounded_floats(_certified(evaluator, _UNBOUNDED_FLOATS, [Points(x, orders[0])]))

    converted = _converted(evaluator, orders)
    if converted and not any(orders):
        return converted
    resampled = evaluator.resampled(samples)
    return _StandIn(resampled, (0,)) if resampled else converted


def _converted(evaluator: Evaluator, orders: tuple[int, ...]) -> _StandIn | None:
    """A bound covers the rounding of y in a value, but not in a derivative, nor that of x."""
    if not evaluator.field.is_exact or for_derivative(FLOAT, max(orders)) != FLOAT:
        return None
    nodes = [x for axis in evaluator.axes if (x := exact_floats(axis.x)) is not None]
    y = (exact_floats if any(orders) else rounded_floats)(evaluator.y)
    if len(nodes) < len(orders) or y is None:
        return None
    floats = evaluator.rebuilt(FLOAT, nodes, y)
    return _StandIn(floats, orders) if floats else None
