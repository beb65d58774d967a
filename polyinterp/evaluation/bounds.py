"""Values in a field that rounds, with bounds on their errors.

A bound is the same formula run on absolute values, so that nothing cancels, times the roundoff.
"""

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np

from polyinterp.core import barycentric_rational, derivatives, grid
from polyinterp.evaluation.axis import Axis, Basis, Points, Query
from polyinterp.evaluation.sizes import sizes
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.arrays import batches, entries_at_once, joined, windows
from polyinterp.fields.wide_floats import absolute
from polyinterp.working.compute import compute_in_range, narrowed_to_field
from polyinterp.working.user_fields import changes_by_rounding

_ENTRIES_IN_CACHE = 12_000  # of each of some twenty arrays


def error_factor(axes: Sequence[Axis], query: Query = ()) -> float:
    """A value's error is at most this times Σ |l_k y_k| (Higham 2004).

    The errors of derivatives hardly grow with the number of nodes.
    """
    roundings, is_derivative = 0.0, query and any(points.order for points in query)
    for axis in axes:
        roundings += 5 + 5 / axis.width if is_derivative else 5 * axis.width + 5
    return roundings * axes[0].field.unit_roundoff


def by_bases(axes: Sequence[Axis], y: Array, query: Query) -> tuple[Array, Array]:
    """Σ y l_i l_j ..., over any number of axes."""
    is_shared = all(axis.is_whole and not points.order for axis, points in zip(axes, query))
    cost = sum(axis.count * (points.order + 1) for axis, points in zip(axes, query))
    cost += 0 if is_shared else math.prod(axis.count for axis in axes) * y.shape[1]

    def batch(part: slice) -> tuple[Array, Array]:
        own = [points.at(part) for points in query]
        starts = [axis.starts(points.places) for axis, points in zip(axes, own)]
        blocks = y if is_shared else y[corners(axes, starts)[:, None] + offsets(axes)]
        task = functools.partial(_sums_of_bases, axes=axes, query=own, starts=starts, y=blocks)
        return compute_in_range(axes[0].field, task)

    parts = batches(len(query[0].t), entries_at_once(y) // cost)
    values, errors = joined([batch(part) for part in parts])
    return values, errors


def _sums_of_bases(
    working: Field, axes: Sequence[Axis], query: Query, starts: list[Array], y: Array
) -> tuple[Array, Array]:
    bases = bases_of(working, axes, query, starts)
    y, derived = working.adopt(y), [k for k, points in enumerate(query) if points.order]
    for number in derived:  # a constant has no derivative
        values = _values_along(axes, number, y)
        rises = working.sub(values, values[np.arange(len(y)), :, bases[number].nearest, None])
        if number == derived[0]:  # and without the nearest y the terms are smaller
            values[...] = rises
        elif y.size:  # once is enough, for twice would hide the rounding of y from the bound
            is_level = working.is_zero(rises).reshape(len(y), -1, y.shape[2]).all(axis=1)
            y.swapaxes(1, 2)[is_level] = working.full(1, 0)
    terms = (grid.values(working, [*map(absolute, term)], absolute(y)) for term in weighing(bases))
    errors = sizes(finite(functools.reduce(working.add, terms)), error_factor(axes, query))
    return narrowed_to_field(
        working, grid.values(working, [basis.rows for basis in bases], y)
    ), errors


def at_nodes(axis: Axis, y: Array, order: int) -> tuple[Array, Array]:
    """That derivative at the nodes of every window, in floats: by node, window and column.

    The bounds are by window and column.
    """
    width = axis.width
    d = axis.nodes.scaled_denominators(FLOAT)[0].reshape(-1, width).T[:, :, None]
    x, y = (windows(a, width).swapaxes(0, 1) for a in (axis.x[:, None], y))

    def others(a: Array) -> list[Array]:
        twice = np.concatenate([a, a[:-1]])
        return [twice[lag : lag + width] for lag in range(1, width)]

    values, terms = np.empty(y.shape, y.dtype), np.empty(y.shape[1:])
    for part in batches(y.shape[1], _ENTRIES_IN_CACHE // y[:, 0].size):
        gaps, rises = ([other - a[:, part] for other in others(a[:, part])] for a in (x, y))
        own, w = d[:, part], others(1 / d[:, part])
        values[:, part] = derivatives.at_nodes(FLOAT, own, w, gaps, rises, order)
        w, gaps, rises = ([*map(abs, a)] for a in (w, gaps, rises))
        terms[part] = derivatives.at_nodes(FLOAT, abs(own), w, gaps, rises, order).min(axis=0)
    return values, terms * (-order * error_factor([axis], [Points(axis.x, order)]))


def bases_of(
    working: Field, axes: Sequence[Axis], query: Query, starts: list[Array]
) -> list[Basis]:
    return [axis.bounded_basis(working, t, own) for axis, t, own in zip(axes, query, starts)]


def _values_along(axes: Sequence[Axis], number: int, y: Array) -> Array:
    """A view of each point's y without any slopes, whose third index runs along that axis."""
    before, axis = math.prod(axis.count for axis in axes[:number]), axes[number]
    return y.reshape(len(y), before, axis.width, axis.data_at_a_node, -1)[:, :, :, 0]


def weighing(bases: Sequence[Basis]) -> list[list[Array]]:
    """The bases whose absolute values weigh an error: each derivative's bounds in turn."""
    derived = [basis for basis in bases if basis.nearest is not None] or bases[:1]
    return [[other.bounds if other is one else other.rows for other in bases] for one in derived]


def corners(axes: Sequence[Axis], starts: Sequence[Array]) -> Array:
    """The row of y at which each point's window starts."""
    return _row_numbers(axes, [start * axis.data_at_a_node for axis, start in zip(axes, starts)])


def offsets(axes: Sequence[Axis]) -> Array:
    """The rows of y in the first window."""
    return _row_numbers(axes, np.indices([axis.count for axis in axes], sparse=True)).ravel()


def _row_numbers(axes: Sequence[Axis], indices: Sequence[Array]) -> Array:
    return grid.row_numbers([len(axis.x) * axis.data_at_a_node for axis in axes], indices)


def finite(sums: Array) -> Array:
    if sums.dtype.kind in "fc" and not np.isfinite(sums).all():
        raise FloatingPointError  # which NumPy does not, for an overflow in one of BLAS's threads
    return sums


def quotient_factor(field: Field, n: int) -> float:
    """The same as `error_factor` for a barycentric quotient (Higham 2004)."""
    return (3 * n + 4) * field.unit_roundoff


def of_quotient(field: Field, x: Array, w: Array, y: Array, points: Points) -> tuple[Array, Array]:
    """Its long division is retraced on sizes. The divisor cancels by the Lebesgue function."""
    nodes = x if points.origins is None else field.sub(x, field.adopt(points.origins)[:, None])
    t, order = field.adopt(points.t), points.order
    pivot = sizes(field.sub(t[:, None], nodes)).argmin(axis=1)
    gaps, rises = derivatives.gaps(field, nodes, t, pivot), field.sub(y, y[pivot, None])
    a = barycentric_rational.weight_series(field, x, w, gaps, order)
    last = barycentric_rational.quotient_coefficient(field, a, rises)
    shares = [sizes(field.div(terms, field.sum(a[0])[:, None])) for terms in a]
    lebesgue, *below = (share.sum(axis=1, keepdims=True) for share in shares)
    factor = quotient_factor(field, len(x))
    if not order:
        values = field.add(y[pivot], last)
        return values, np.maximum(shares[0] @ sizes(y, factor), lebesgue * sizes(values, factor))
    bounds: list[Array] = []
    for share in shares:
        carried = sum(bound * later for bound, later in zip(reversed(bounds), below))
        bounds.append(np.einsum("tk,tkc->tc", share, sizes(rises)) + carried)
    errors = np.maximum(bounds[-1] * (factor / len(x)), lebesgue * sizes(last, factor))
    return field.mul(last, field.integers([math.factorial(order)])), errors * math.factorial(order)


def by_perturbing(field: Field, task: Callable[[Field], Array]) -> tuple[Array, Array]:
    """For a formula with no bound of its own: how far it moves if each step rounds worse."""

    def both(working: Field) -> tuple[Array, Array]:
        results = task(working)
        errors = sizes(changes_by_rounding(working, task, results)).max(axis=0)
        return narrowed_to_field(working, results), errors

    return compute_in_range(field, both)
