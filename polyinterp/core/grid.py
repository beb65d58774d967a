"""Lagrange's formula in several variables. On a grid, with a basis l for each axis,

    P(s, t, ...) = Σ over i, j, ... of y[i, j, ...] l_i(s) l_j(t) ...

y has a row for each grid point, in row-major order. A window is a small grid of its own.
"""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Sequence

from polyinterp.core import newton, powers
from polyinterp.core.node_set import LagrangeForm, NodeSet
from polyinterp.fields import Array, Field

Shape = Sequence[int]


def values(field: Field, bases: Sequence[Array], y: Array) -> Array:
    """P, from each axis's basis with a row for each point. A point may have its own y[i]."""
    first, second = halves(field, bases)
    sums = field.combine(first, y.reshape(*y.shape[:-2], first.shape[1], -1))
    return field.combine(second, sums.reshape(len(sums), second.shape[1], -1))


def window_values(
    field: Field, bases: Sequence[Array], y: Array, corners: Array, offsets: Array
) -> Array:
    """The same where each point takes the rows of y at those offsets from its own corner."""
    first, second = halves(field, bases)
    return field.bilinear_forms(first, second, y, corners, offsets.reshape(first.shape[1], -1))


def halves(field: Field, bases: Sequence[Array]) -> tuple[Array, Array]:
    """The bases merged into two, so that one matrix product does nearly all the work."""
    cut = first_half([basis.shape[1] for basis in bases])
    merge = functools.partial(kronecker, field)
    rest = bases[cut:] or [field.full((len(bases[0]), 1), 1)]
    return functools.reduce(merge, bases[:cut]), functools.reduce(merge, rest)


def first_half(shape: Shape) -> int:
    """How many axes come nearest to the square root of the number of grid points."""
    total, counts = math.prod(shape), itertools.accumulate(shape, operator.mul)
    return min((count + total // count, taken) for taken, count in enumerate(counts, 1))[1]


def kronecker(field: Field, a: Array, b: Array) -> Array:
    """a[i, j] b[i, k] for every pair j, k: the basis of two axes taken as one."""
    return field.mul(a[:, :, None], b[:, None, :]).reshape(len(a), -1)


def row_numbers(shape: Shape, indices: Sequence[Array]) -> Array:
    """The rows of y that belong to the grid points with these indices along each axis."""
    rows = indices[0]
    for n, index in zip(shape[1:], indices[1:]):
        rows = rows * n + index
    return rows


def lines(y: Array, shape: Shape, axis: int) -> Array:
    """y as a table in one variable: a row for each node of that axis."""
    before, n = math.prod(shape[:axis]), shape[axis]
    return y.reshape(before, n, -1).swapaxes(0, 1).reshape(n, -1)


def axis_by_axis(y: Array, shape: Shape, operation: Callable[[int, Array], Array]) -> Array:
    """operation(axis, table) is linear, acts on each column, and may change the number of rows."""
    columns, done = y.shape[1], 1
    for axis, n in enumerate(shape):
        table = operation(axis, lines(y, [done, n], 1))
        y = table.reshape(len(table), done, -1).swapaxes(0, 1)
        done *= len(table)
    return y.reshape(done, columns)


def coefficients(
    field: Field, axes: Sequence[NodeSet], y: Array, orders: Shape, origins: Sequence[Array | None]
) -> Array:
    """Those of a derivative of P(s - origin, ...), in row-major order and ascending powers."""

    def expanded(axis: int, table: Array) -> Array:
        terms = LagrangeForm(axes[axis], table).coefficients
        terms = powers.differentiated(field, terms, orders[axis])
        origin = origins[axis]
        return terms if origin is None else newton.shifted(field, terms, origin)

    return axis_by_axis(y, [nodes.count for nodes in axes], expanded)


def power_values(field: Field, terms: Array, shape: Shape, axes: Sequence[Array]) -> Array:
    """The polynomial with those coefficients, of that shape, at every point of a grid."""

    def evaluated(axis: int, table: Array) -> Array:
        return powers.values(field, table, axes[axis])

    return axis_by_axis(terms, shape, evaluated)
