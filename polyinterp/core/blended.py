"""Floater and Hormann's (2007) rational interpolant, a blend of the polynomials on windows."""

import math
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.caching import Recent
from polyinterp.core import boundary, sizes
from polyinterp.core.barycentric import GREATEST_SUM, LEAST_SUM
from polyinterp.core.basis import Basis, neighbourhood
from polyinterp.core.curve import Curve
from polyinterp.core.evaluation import half_digits
from polyinterp.errors import InterpolationError
from polyinterp.fields import Field, exact
from polyinterp.fields.arrays import Array, batches, joined
from polyinterp.fields.axis import Axis
from polyinterp.fields.inference import choose_field


def floater_hormann(x: Any, y: Any, d: int = 3, field: Any = None) -> "BlendedInterpolant":
    """A smooth rational function through the points, with no real pole and no Runge oscillation.

    It reproduces polynomials of degree d, and its error falls as the spacing to the power d + 1.
    x are real, in any order. The weights take O(n d^2) operations, and a value O(n).

    >>> floater_hormann(range(6), [0, 1, 4, 9, 16, 25])("5/2")
    Fraction(25, 4)
    """
    given = boundary.gather_nodes(x)
    values = boundary.gather_values(y, n := len(given.array))
    if (d := exact.whole_number(d, "d")) >= n:
        raise InterpolationError(f"d is {d}, and must be less than the number of nodes, {n}")
    sizes.require_matrix(n - d, (d + 1) ** 2)
    chosen = choose_field(field, given, values)
    axis, nodes = boundary.placed_nodes(chosen, given)
    order = boundary.ascending_order(chosen, nodes, given, "floater_hormann")
    return BlendedInterpolant(
        chosen, axis, nodes[order], boundary.numbers(chosen, values)[order], d
    )


class BlendedInterpolant(Curve):
    """What `floater_hormann` returns. Immutable."""

    _highest_order = limits.BLENDED_DERIVATIVE_ORDER
    _advice = "stay between the nodes, and use a lower d or more evenly spaced nodes"

    def __init__(self, field: Field, axis: Axis, x: Array, y: Array, d: int) -> None:
        super().__init__(field, axis, x, y)
        self._d = d
        self._tables: Recent[tuple[Array, Array, Array]] = Recent()

    def _table(self, field: Field) -> tuple[Array, Array, Array]:
        """Nodes, weights and values. The weights are an alternating sum of the windows' own."""

        def build() -> tuple[Array, Array, Array]:
            x = field.adopt(self._x)
            mantissa, exponent = Basis(field, x, self._d + 1).denominators
            shares = field.scale(field.reciprocals(mantissa), exponent.min() - exponent)
            shares[1::2] = field.sub(field.full(1, 0), shares[1::2])
            weights = field.full(len(x), 0)
            for first, column in enumerate(shares.T):
                span = slice(first, first + len(shares))
                weights[span] = field.add(weights[span], column)
            return x, weights, field.adopt(self._y)

        return self._tables.find(field, build)

    def _values(self, field: Field, t: Array) -> Array:
        if not field.unit_roundoff:
            return field.compute(lambda working: self._careful(working, working.adopt(t))[0])
        cost = len(self._x) * self._y.shape[1]
        values, lebesgue = joined(
            field.in_batches(lambda p: self._quick(field, t[p]), len(t), cost)
        )
        errors = (3 * len(self._x) + 4) * field.unit_roundoff * lebesgue
        sound = (errors <= half_digits(field)) & np.isfinite(values.astype(complex)).all(axis=1)
        return self._warn_of_rounding(values, np.flatnonzero(~sound))

    def _quick(self, field: Field, t: Array) -> tuple[Array, Array]:
        if self._order or not field.has_certified_twin:
            return self._careful(field, t)
        x, weights, y = self._table(field)
        sums, denominator, size, _ = field.cauchy_sums(t, x[None], weights[None], y[None])
        values, lebesgue = sums / denominator[:, None], size / abs(denominator)
        sizes = np.column_stack([abs(sums), size])
        if (failed := ~((sizes > LEAST_SUM) & (sizes < GREATEST_SUM)).all(axis=1)).any():
            values[failed], lebesgue[failed] = self._careful(field, t[failed])
        return values, lebesgue

    def _careful(self, field: Field, t: Array) -> tuple[Array, Array]:
        parts = batches(len(t), field.batch_size // (self._y.size * (self._order + 1)))
        values, lebesgue = joined([self._series(field, t[part]) for part in parts])
        return values, lebesgue

    def _series(self, field: Field, t: Array) -> tuple[Array, Array]:
        """The derivative at each point, and in floats the growth of rounding errors.

        With j the nearest node and a_k = w_k (t + h - x_j) / (t + h - x_k), the value at t + h is
        y_j + sum a_k (y_k - y_j) / sum a_k. The two sums are divided as power series in h.
        """
        x, weights, y = self._table(field)
        near = neighbourhood(field, t, x[None])
        rises, each_own = field.sub(y[None], y[near.nearest, None]), np.arange(len(t))
        ratios = field.div(near.gap[:, None], near.differences)
        ratios[near.at_nearest] = field.full(1, 1)
        terms = [field.mul(weights, ratios)]  # of a, by powers of h
        if self._order:  # this is w_k - a_k, without the cancellation
            apart = field.div(field.sub(x[near.nearest, None], x), near.differences)
            terms.append(field.div(field.mul(weights, apart), near.differences))
        while len(terms) <= self._order:
            terms.append(field.div(field.sub(field.full(1, 0), terms[-1]), near.differences))
        below = [field.sum(a)[:, None] for a in terms]
        if field.is_exact and field.is_zero(below[0]).any():
            raise InterpolationError("t is a pole of the rational interpolant")
        quotients: list[Array] = []
        for a in terms:
            above = field.weighted_sums(a, rises, each_own)
            for quotient, later in zip(reversed(quotients), below[1:]):
                above = field.sub(above, field.mul(quotient, later))
            quotients.append(field.div(above, below[0]))
        growth = (
            self._growth(terms, rises, quotients[-1]) if field.unit_roundoff else np.zeros(len(t))
        )
        if self._order:
            return field.mul(quotients[-1], field.integers([math.factorial(self._order)])), growth
        return field.add(y[near.nearest], quotients[0]), growth

    def _growth(self, terms: list[Array], rises: Array, quotient: Array) -> Array:
        """How much `_series` may magnify rounding errors: for a value, the Lebesgue function.

        For a derivative, its steps are retraced on magnitudes, so that nothing cancels, and the
        result is measured against the derivative or the largest y over a window's span^order.
        """
        field, size = self._field, self._field.magnitude
        shares = [size(a) / size(field.sum(terms[0]))[:, None] for a in terms]
        lebesgue, *below = (share.sum(axis=1, keepdims=True) for share in shares)
        if not self._order:
            return lebesgue[:, 0]
        bounds: list[Array] = []
        for share in shares:
            carried = sum(bound * later for bound, later in zip(reversed(bounds), below))
            bounds.append(np.einsum("tk,tkc->tc", share, size(rises)) + carried)
        x, gaps = self._x, min(self._d + 1, len(self._x) - 1)
        span = size(field.sub(x[gaps:], x[: len(x) - gaps])).max()
        with np.errstate(all="ignore"):
            usual = size(self._y).max(axis=0) / span**self._order / math.factorial(self._order)
            scale = np.maximum(size(quotient), usual) * len(x)  # the bounds count the terms already
            growth = np.where(bounds[-1] == 0, 0, bounds[-1] / scale).max(axis=1)
        return np.maximum(growth, lebesgue[:, 0])
