"""Integrals of the basis of an axis: quadrature weights, and from them the integral of a grid."""

import functools
from collections.abc import Sequence

import numpy as np

from polyinterp.analysis.pieces import edges_between
from polyinterp.analysis.sums import Rule
from polyinterp.core import grid, vandermonde
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Axis, Points
from polyinterp.evaluation.findings import Cause, Finding, Verdict
from polyinterp.evaluation.grid import Grid
from polyinterp.evaluation.judge import overflow_in
from polyinterp.evaluation.sizes import sizes
from polyinterp.evaluation.values import warning_tolerance
from polyinterp.fields import Array, Field, FloatField
from polyinterp.fields.arrays import batches, entries_at_once
from polyinterp.fields.kernels.threads import run_all
from polyinterp.working.compute import certified, compute, for_derivative

_MOST_NODES_TO_CERTIFY = 100  # in floats; 200 would take a second


def field_of_integrals(field: Field, count: int) -> Field:
    """For one polynomial with so many terms: floats are certified, unless that is slow."""
    return certified(field) if count <= _MOST_NODES_TO_CERTIFY else field


def quadrature_weights(axis: Axis, field: Field, ends: Array) -> Array:
    field = field_of_integrals(field, axis.count)
    if field.unit_roundoff:
        return _weights(axis, field, 0, ends)
    return compute(field, lambda working: _weights(axis, working, 0, ends), loss=3 * axis.count)


def _weights(axis: Axis, working: Field, order: int, ends: Array) -> Array:
    """One for each node. Each window gives those of its own piece."""
    if axis.is_whole and not working.unit_roundoff:  # which needs no order among the elements
        if order:
            return working.sub(*axis.basis(working, Points(ends, order - 1))[::-1, None])[0]
        return vandermonde.quadrature_weights(working, working.adopt(axis.x), working.adopt(ends))
    if axis.is_whole:
        return rounded_weights(axis, order, ends[:1], ends[1:])[0]
    edges = edges_between(ends.min(), ends.max(), axis.borders)
    low, high = edges[:-1], edges[1:]
    if working.unit_roundoff:
        rows = rounded_weights(axis, order, low, high)
    else:
        rule = Rule(axis.field, axis.count)
        basis = axis.basis(working, rule.points(low, high)._replace(order=order))
        rows = rule.integrals(working, low, high, basis)
    weights, starts = working.full(len(axis.x), 0), axis.starts(low)
    for k, column in enumerate(rows.T):
        weights[starts + k] = working.add(weights[starts + k], column)
    return working.negatives(weights) if ends[0] > ends[1] else weights


@np.errstate(all="ignore")
def rounded_weights(axis: Axis, order: int, a: Array, b: Array) -> Array:
    """A row for each pair of ends within one window, in the axis's own field, which rounds."""
    field, rule = axis.field, Rule(axis.field, axis.count)
    points = rule.points(a, b)._replace(order=order)
    positions = np.arange(len(points.t)).reshape(len(a), -1)

    def share(part: slice) -> Array:
        basis = axis.rounded_basis(points.at(positions[:, part].ravel()))
        weights = rule.weights[None, part].repeat(len(a), axis=0)
        with np.errstate(all="ignore"):
            return field.combine(weights, basis.reshape(len(a), -1, axis.count))

    parts = list(batches(axis.count, entries_at_once(a) // len(a) // axis.count))
    shares = run_all(share, parts) if isinstance(field, FloatField) else map(share, parts)
    return field.mul(functools.reduce(field.add, shares), field.sub(b, a)[:, None])


@np.errstate(all="ignore")
def rounding_in(field: Field, totals: Array, errors: Array, usual: Array) -> list[Finding]:
    """Of integrals. `usual` is that of the largest y."""
    is_doubtful = len(warning_tolerance(field).exceeded(usual, totals, errors)) > 0
    return overflow_in(field, totals) or [Finding(Cause.ROUNDED_INTEGRAL)] * is_doubtful


@np.errstate(all="ignore")
def grid_integral(
    table: Grid, field: Field, orders: Sequence[int], box: Sequence[Array]
) -> Verdict:
    """Of that derivative, as one row. The box has two ends for each axis."""
    field, axes = for_derivative(field, max(orders)), table.axes

    def bases(working: Field) -> list[Array]:
        return [
            _weights(a, working, order, ends)[None] for a, order, ends in zip(axes, orders, box)
        ]

    if not field.unit_roundoff:
        loss = 3 * sum(axis.count for axis in axes)
        totals = compute(field, lambda f: grid.values(f, bases(f), table.within(f)), loss)
        return Verdict(totals, overflow_in(field, totals))
    rows, query = bases(field), [Points(ends, order) for ends, order in zip(box, orders)]
    totals = grid.values(field, rows, table.y)
    errors = grid.values(field, [*map(abs, rows)], abs(table.y))
    volume = np.prod([sizes(field.sub(ends[1:], ends[:1])) for ends in box])
    errors = sizes(errors, bounds.error_factor(axes, query))
    usual = table.usual_size(query) * volume
    return Verdict(totals, rounding_in(field, totals, errors, usual))
