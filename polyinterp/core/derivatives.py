"""Derivatives of Lagrange's basis, by a formula that also holds at a node and next to one.

Each point t has a pivot j: the node that it may equal, or lie nearest to. With g_i = t - x_i, and L
the product of all these gaps but g_j:

    l_j(t + h) = L / D_j                 · Π over i ≠ j    of (1 + h / g_i)
    l_k(t + h) = L / (D_k g_k) (g_j + h) · Π over i ≠ j, k of (1 + h / g_i)

Nothing divides by g_j. A derivative of order m is m! times the coefficient of h^m, and in those
products that is the elementary symmetric sum e_m of the 1 / g_i.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from polyinterp.fields import Array, Field


class Gaps(NamedTuple):
    """t - x_k, a row for each point, with the pivot's set apart."""

    pivots: tuple[Array, Array]  # their row and their column
    to_pivot: Array  # as a column
    to_others: Array  # with 1 in the pivot's place


def gaps(field: Field, x: Array, t: Array, pivot: Array) -> Gaps:
    g, pivots = field.sub(t[:, None], x), (np.arange(len(t)), pivot)
    to_pivot = g[pivots][:, None]
    g[pivots] = field.full(1, 1)
    return Gaps(pivots, to_pivot, g)


def common_factor(field: Field, to_others: Array, order: int) -> Array:
    """order! L, as a column."""
    return field.mul(field.product(to_others), field.integers([math.factorial(order)]))[:, None]


def basis_derivatives(field: Field, d: Array, g: Gaps, common: Array, order: int) -> Array:
    """That derivative of every l_k, a row for each point, in O(n order) operations a point."""
    above = field.mul(common, _taylor_coefficients(field, g, order))
    return field.div(above, field.mul(d, g.to_others))


def at_nodes(
    field: Field, d: Array, w: list[Array], gaps: list[Array], rises: list[Array], order: int
) -> Array:
    """That derivative of P at each node x_j, given D_j (Schneider and Werner 1986).

    The lists hold w_k, x_k - x_j and y_k - y_j for each other node k. A divided difference of P in
    X is a polynomial of lower degree, so its Σ w_k vanishes. That gives its value at x_j.
    """
    for step in range(order):
        slopes = [*map(field.div, rises, gaps)]
        negative = field.mul(d, functools.reduce(field.add, map(field.mul, w, slopes)))
        if step + 1 < order:
            rises = [field.add(slope, negative) for slope in slopes]
    return field.mul(negative, field.integers([-math.factorial(order)]))


def _taylor_coefficients(field: Field, g: Gaps, order: int) -> Array:
    """Of h^order, in the parts of l_k(t + h) that depend on h."""
    if order == 0:
        terms = g.to_pivot.repeat(g.to_others.shape[1], axis=1)
        terms[g.pivots] = field.full(1, 1)
        return terms
    u = field.reciprocals(g.to_others)
    u[g.pivots] = field.full(1, 0)
    lower, upper = _symmetric_sums_without_each(field, u, order)
    terms = field.add(field.mul(g.to_pivot, upper), lower)
    terms[g.pivots] = upper[g.pivots]
    return terms


def _symmetric_sums_without_each(field: Field, u: Array, degree: int) -> tuple[Array, Array]:
    """e_(degree - 1) and e_degree of each row less one entry.

    They are built from the entries before it and after it: subtracting its share would cancel.
    """
    before = _symmetric_sums_before_each(field, u, degree)
    after = [sums[:, ::-1] for sums in _symmetric_sums_before_each(field, u[:, ::-1], degree)]

    def of_both(m: int) -> Array:
        mixed = [field.mul(before[k], after[m - k]) for k in range(1, m)]
        return functools.reduce(field.add, [*mixed, after[m]] if m else [], before[m])

    return of_both(degree - 1), of_both(degree)


def _symmetric_sums_before_each(field: Field, u: Array, degree: int) -> list[Array]:
    """e_0 .. e_degree. Each e_m sums u_i times the e_(m - 1) of the entries before i."""
    sums = [field.full((1, 1), 1)]
    for m in range(degree):
        terms = field.mul(u, sums[-1]) if m else u
        running = np.empty_like(terms)
        running[:, 0], running[:, 1:] = field.full(1, 0), field.running_sums(terms)[:, :-1]
        sums.append(running)
    return sums
