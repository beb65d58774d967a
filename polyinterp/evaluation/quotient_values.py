"""Values of a barycentric quotient, and in a field that rounds the doubtful points."""

import math
from collections.abc import Callable

import numpy as np

from polyinterp.caching import PerField
from polyinterp.core import barycentric_rational, derivatives, lagrange
from polyinterp.evaluation.error_bounds import half_digits, nearest_nodes, sizes, usual_rate
from polyinterp.evaluation.estimates import MAGNIFYING, Estimate
from polyinterp.evaluation.stable_form import GREATEST_SUM, LEAST_SUM
from polyinterp.fields import FLOAT, Array, Field, FloatField
from polyinterp.fields.arrays import batches, entries_at_once, joined
from polyinterp.fields.kernels import reals
from polyinterp.fields.kernels.threads import batch_length, run_all
from polyinterp.working.compute import compute
from polyinterp.working.nodes import working_nodes

_FAR = 4  # times as far from the middle as any node


class Quotient:
    """With the weights w. `width` is about how many nodes shape it at one point."""

    def __init__(self, x: Array, y: Array, w: Callable[[Field], Array], width: int) -> None:
        self._x, self._y, self._w, self._width = x, y, w, width
        self._tables: PerField[tuple[Array, Array, Array]] = PerField()

    @staticmethod
    def of_windows(field: Field, x: Array, y: Array, d: int) -> "Quotient":
        """Floater and Hormann's, for ascending nodes."""
        windows = working_nodes(field, x, d + 1)

        def weights(working: Field) -> Array:
            of_windows = lagrange.weights(working, windows.scaled_denominators(working)[0])
            return barycentric_rational.floater_hormann_weights(working, of_windows)

        return Quotient(x, y, weights, min(d + 2, len(x)))

    def _table(self, working: Field) -> tuple[Array, Array, Array]:
        return working.adopt(self._x), self._w(working), working.adopt(self._y)

    def formula(self, working: Field) -> Array:
        """The coefficients of each column's numerator, and then of the denominator."""
        table = self._tables.find(working, self._table)
        return barycentric_rational.numerator_and_denominator(working, *table)

    def estimate(self, field: Field, t: Array, order: int) -> Estimate:
        if not field.unit_roundoff:
            values = compute(field, lambda f: self._series(f, f.adopt(t), order)[0])
            return Estimate(values, np.empty(0, int))
        if isinstance(field, FloatField):
            parts = list(batches(len(t), batch_length(self._y.size)))
            values, growth = joined(run_all(lambda p: self._in_floats(field, t[p], order), parts))
        else:
            values, growth = self._series(field, t, order)
        errors = (3 * len(self._y) + 4) * field.unit_roundoff * growth
        sound = (errors <= half_digits(field)) & np.isfinite(values.astype(complex)).all(axis=1)
        return Estimate(values, np.flatnonzero(~sound), order > 0 or growth.max() > MAGNIFYING)

    def _in_floats(self, field: Field, t: Array, order: int) -> tuple[Array, Array]:
        """The plain quotient wherever its sums stay in range, which is far quicker."""
        with np.errstate(all="ignore"):
            if order:
                return self._series(field, t, order)
            for_y, for_one, size, _ = reals.cauchy_sums(*self._tables.find(field, self._table), t)
            values, lebesgue = for_y / for_one[:, None], size / abs(for_one)
            sums = np.column_stack([abs(for_y), size])
            if (failed := ~((sums > LEAST_SUM) & (sums < GREATEST_SUM)).all(axis=1)).any():
                values[failed], lebesgue[failed] = self._series(field, t[failed], 0)
            return values, lebesgue

    def _series(self, field: Field, t: Array, order: int) -> tuple[Array, Array]:
        """The derivative at each point, and if the field rounds, the growth of its errors."""
        x, w, y = self._tables.find(field, self._table)

        def batch(t: Array) -> tuple[Array, Array]:
            pivot = nearest_nodes(field, x, t)
            gaps, rises = derivatives.gaps(field, x, t, pivot), field.sub(y, y[pivot, None])
            a = barycentric_rational.weight_series(field, x, w, gaps, order)
            last = barycentric_rational.quotient_coefficient(field, a, rises)
            growth = np.zeros(len(t))
            if field.unit_roundoff:
                growth = self._growth(field, a, rises, last)
            if order:
                return field.mul(last, field.integers([math.factorial(order)])), growth
            return field.add(y[pivot], last), growth

        parts = batches(len(t), entries_at_once(t) // (y.size * (order + 1)))
        values, growth = joined([batch(t[part]) for part in parts])
        return values, growth

    def _growth(self, field: Field, a: list[Array], rises: Array, last: Array) -> Array:
        """For a value, the Lebesgue function.

        For a derivative, its steps are retraced on sizes, so that nothing cancels, and the result
        is measured against the derivative or what is usual for such data.
        """
        shares = [sizes(terms) / sizes(field.sum(a[0]))[:, None] for terms in a]
        lebesgue, *below = (share.sum(axis=1, keepdims=True) for share in shares)
        if not (order := len(a) - 1):
            return lebesgue[:, 0]
        bounds: list[Array] = []
        for share in shares:
            carried = sum(bound * later for bound, later in zip(reversed(bounds), below))
            bounds.append(np.einsum("tk,tkc->tc", share, sizes(rises)) + carried)
        x, width = self._x, self._width
        with np.errstate(all="ignore"):
            rate = usual_rate(field, x, self._y, width, slack=8 * width)  # far nodes inflate bounds
            usual = sizes(self._y).max(axis=0) * rate**order / math.factorial(order)
            scale = np.maximum(sizes(last), usual) * len(x)  # the bounds count the terms already
            growth = np.where(bounds[-1] == 0, 0, bounds[-1] / scale).max(axis=1)
        return np.maximum(growth, lebesgue[:, 0])


class LoweredQuotient(Quotient):
    """In floats, with degrees below those that its nodes allow.

    Each degree that a sum lacks is a moment Σ w_k (x_k - c)^j that vanishes. Far away, the rounding
    of those moments would be all that is left. Multiplying each term by (x_k - c) / (t - c) for
    each of them leaves the sum as it should be, and drops that rounding.
    """

    def __init__(self, x: Array, y: Array, w: Array, degrees: tuple[int, int]) -> None:
        super().__init__(x, y, lambda working: working.adopt(w), len(x))
        inmost = x[abs(x - (x / len(x)).sum()).argmin()]
        self._centre = inmost / 2 + x[abs(x - inmost).argsort()[1]] / 2  # which is no node
        self._radius, self._power = abs(x - self._centre).max(), degrees[0] - degrees[1]
        s = (x - self._centre) / self._radius
        weights = w * s ** (len(x) - 1 - degrees[1])
        self._rest = Quotient(x, y / s[:, None] ** self._power, lambda _: weights, len(x))

    def estimate(self, field: Field, t: Array, order: int) -> Estimate:
        with np.errstate(all="ignore"):
            if field != FLOAT or not (is_far := abs(t - self._centre) > _FAR * self._radius).any():
                return super().estimate(field, t, order)
            own = self._far_away(t[is_far], order)
        values = np.empty((len(t), self._y.shape[1]), own.values.dtype)
        parts = [(np.flatnonzero(is_far), own)]
        if len(near := np.flatnonzero(~is_far)):
            parts.append((near, super().estimate(field, t[near], order)))
        for at, part in parts:
            values[at] = part.values
        return Estimate(values, np.concatenate([at[part.doubtful] for at, part in parts]))

    def _far_away(self, t: Array, order: int) -> Estimate:
        """A power of t - c times the rest, differentiated by Leibniz's rule."""
        gaps = (t - self._centre)[:, None]
        factor, values, doubtful = (gaps / self._radius) ** self._power, 0 * gaps, []
        for k in range(order + 1):
            rest = self._rest.estimate(FLOAT, t, order - k)
            values = values + math.comb(order, k) * factor * rest.values
            factor = factor * (self._power - k) / gaps
            doubtful.append(rest.doubtful)
        doubtful.append(np.flatnonzero(~np.isfinite(values).all(axis=1)))
        return Estimate(values, np.unique(np.concatenate(doubtful)))
