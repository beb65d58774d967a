"""Values from the basis itself, in a field that rounds, with sharp bounds on their errors.

A bound is the same formula run on absolute values, so that nothing cancels, times the roundoff.
"""

import math

import numpy as np

from polyinterp.core.derivatives import Gaps, basis_derivatives, common_factor, gaps
from polyinterp.fields import Array, Field, FloatField, MpField, each
from polyinterp.fields.arrays import (
    batches,
    entries_at_once,
    in_batches,
    joined,
    part_of,
    pick,
    windows,
)
from polyinterp.fields.wide_floats import WIDE, absolute, narrowed, wide
from polyinterp.working.compute import compute_in_range
from polyinterp.working.nodes import WorkingNodes, WorkingSamples


def half_digits(field: Field) -> float:
    """The relative error at which users are warned."""
    return math.sqrt(field.unit_roundoff)


def error_factor(field: Field, n: int) -> float:
    """A value's error is at most this times Σ |l_k y_k| (Higham 2004)."""
    return (5 * n + 5) * field.unit_roundoff


def sizes(a: Array) -> Array:
    return np.asarray(abs(a), float)


def usual_rate(field: Field, x: Array, y: Array, width: int, slack: float = 1) -> Array:
    """One over the distance in which each column changes by its own size, or over a window's span.

    Dense samples of a smooth function change little, and so its derivatives are small.
    """
    largest, x, y = sizes(y).max(axis=0), windows(x, width), windows(y, width)
    span, rise = sizes(field.sub(x, x[:, :1])).max(), sizes(field.sub(y, y[:, :1])).max(axis=(0, 1))
    return np.minimum(slack * rise / np.where(largest, largest, 1), 1) / (span or 1)


def rounding_noise(field: Field, x: Array, y: Array, size: Array | None) -> Array:
    """How far rounding may have moved each column of one polynomial; `size` stands in for y's.

    Samples of a steep function also bear the rounding of its argument.
    """
    if isinstance(field, MpField):
        lengths = each(lambda number: number.p.bit_length() * (int(number.q).bit_count() == 1), y)
        is_rounded = (lengths.max(axis=0) >= field.bits - 16) & (y != each(round, y)).any(axis=0)
        return abs(y).max(axis=0) * is_rounded.astype(object) * 16 / 2**field.bits
    if not field.unit_roundoff:
        return np.zeros(y.shape[1])
    order = x.argsort()
    with np.errstate(all="ignore"):
        steps = np.diff(x[order])[:, None] / (x[order[-1]] - x[order[0]])
        steepest = (abs(np.diff(y[order], axis=0)) / steps).max(axis=0, initial=0)
    largest = abs(y).max(axis=0) + steepest / 4 if size is None else size
    return 8 * field.unit_roundoff * np.nan_to_num(largest, posinf=0)


def nearest_nodes(field: Field, x: Array, t: Array) -> Array:
    """Pivots for `core.derivatives`. Where nothing rounds, only a node equal to t is near."""
    with np.errstate(over="ignore"):
        g = field.sub(t[:, None], x)
    return (sizes(g) if field.unit_roundoff else ~field.is_zero(g)).argmin(axis=1)


def rounded_basis(field: Field, nodes: WorkingNodes, t: Array, order: int = 0) -> Array:
    """That derivative of every l_k, a row for each point."""
    if order >= nodes.count or not len(t):
        return field.full((len(t), nodes.count), 0)
    cost = nodes.count * (order + 1)
    return in_batches(lambda part: _basis(field, nodes, t[part], order), t, cost)


def _basis(field: Field, nodes: WorkingNodes, t: Array, order: int) -> Array:
    nearest = nearest_nodes(field, nodes.x, t)

    def task(working: Field) -> Array:
        d, shortfall = nodes.scaled_denominators(working)
        g = gaps(working, nodes.within(working).x, working.adopt(t), nearest)
        common, exponent = _split_common_factor(working, g, order)
        return _scaled(basis_derivatives(working, d, g, common, order), exponent - shortfall)

    basis = compute_in_range(field, task)
    if not order:  # exactly 1 at a node, not nearly
        hits = np.flatnonzero(field.is_zero(field.sub(t, nodes.x[nearest])))
        basis[hits, nearest[hits]] = field.full(1, 1)
    return basis


def bounded_values(
    field: Field, form: WorkingSamples, t: Array, order: int = 0, which: Array | None = None
) -> tuple[Array, Array]:
    """That derivative, a row for each point, and bounds on its errors."""
    n, columns = form.nodes.count, form.y.shape[1]
    if order >= n:
        return field.full((len(t), columns), 0), np.zeros((len(t), columns))
    cost = n * (order + 1 + (columns if order or which is not None else 0))
    parts = batches(len(t), entries_at_once(t) // cost)
    values, errors = joined([_bounded(field, form, t[p], order, part_of(which, p)) for p in parts])
    return values, errors


def _bounded(
    field: Field, form: WorkingSamples, t: Array, order: int, which: Array | None
) -> tuple[Array, Array]:
    nodes = form.nodes
    pivot = nearest_nodes(field, pick(windows(nodes.x, nodes.width), which), t)
    nearest = pivot if which is None else pivot + which
    # The errors of derivatives hardly grow with the number of nodes.
    factor = error_factor(field, nodes.count) / (nodes.count if order else 1)

    def task(working: Field) -> tuple[Array, Array]:
        own, (d, shortfall) = form.within(working), nodes.scaled_denominators(working)
        x, y = (own.nodes.for_points(a, which) for a in (own.nodes.x, own.y))
        d, g = pick(d, which), gaps(working, x, working.adopt(t), pivot)
        common, exponent = _split_common_factor(working, g, order)
        rows = bounds = basis_derivatives(working, d, g, common, order)
        if order:  # a constant has no derivative, and without the nearest y the terms are smaller
            y = working.sub(y, own.y[nearest, None])
            distances = Gaps(g.pivots, absolute(g.to_pivot), absolute(g.to_others))
            bounds = basis_derivatives(working, d, distances, common, order)
        sums, terms = working.combine(rows, y), working.combine(absolute(bounds), absolute(y))
        terms = terms if terms.dtype.names else wide(sizes(terms))
        errors = WIDE.mul(terms, wide(np.array([factor])))
        return _scaled(sums, exponent - shortfall), _scaled(errors, exponent - shortfall)

    values, errors = compute_in_range(field, task)
    if not order:
        hits = field.is_zero(field.sub(t, nodes.x[nearest]))
        values[hits], errors[hits] = form.y[nearest[hits]], 0
    return values, errors


def _split_common_factor(working: Field, g: Gaps, order: int) -> tuple[Array, Array | int]:
    """And a binary exponent: that product of many gaps seldom fits a double."""
    if not isinstance(working, FloatField):
        return common_factor(working, g.to_others, order), 0
    common = common_factor(WIDE, wide(g.to_others), order)
    return common["mantissa"], common["exponent"]


@np.errstate(all="ignore")
def _scaled(a: Array, exponent: Array | int) -> Array:
    """a 2^exponent, in the user's field."""
    return a if a.dtype.hasobject else narrowed(WIDE.adopt(a), exponent)
