"""Curves that are a barycentric quotient."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from polyinterp.caching import PerField, cached
from polyinterp.core import barycentric_rational, derivatives, lagrange
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Axis, Points, Query
from polyinterp.evaluation.evaluator import Evaluator, Part, Rough, Variants, either
from polyinterp.evaluation.sizes import sizes
from polyinterp.fields import FLOAT, Array, Field, FloatField
from polyinterp.fields.arrays import batches, entries_at_once, in_batches, joined
from polyinterp.fields.kernels import reals
from polyinterp.fields.kernels.threads import batch_length, run_all
from polyinterp.working.compute import narrowed_to_field
from polyinterp.working.stable_floats import GREATEST_SUM, LEAST_SUM, exact_origin
from polyinterp.working.user_fields import wide_enough

_MOST_BITS_SHOWN = 40  # by a sum that cancels in doubles
_FAR = 4  # times as far from the middle as any node


class Quotient(Evaluator):
    has_stable_formula = True
    is_certified_in_doubt = False  # balls would need every weight, and each order costs them digits
    degree = None

    def weights(self, working: Field) -> Array:
        raise NotImplementedError

    @cached
    def _tables(self) -> PerField[tuple[Array, Array, Array]]:
        return PerField()

    def table(self, working: Field) -> tuple[Array, Array, Array]:
        """The nodes, weights and values."""
        x, y = self.axes[0].x, self.y
        return self._tables.find(working, lambda f: (f.adopt(x), self.weights(f), f.adopt(y)))

    def values(self, working: Field, query: Query) -> Array:
        (x, w, y), (points,) = self.table(working), query
        t, order = points.within(working), points.order

        def batch(part: slice) -> Array:
            pivot = working.is_zero(working.sub(t[part, None], x)).argmax(axis=1)
            gaps = derivatives.gaps(working, x, t[part], pivot)
            a = barycentric_rational.weight_series(working, x, w, gaps, order)
            rises = working.sub(y, y[pivot, None])
            last = barycentric_rational.quotient_coefficient(working, a, rises)
            if order:
                return working.mul(last, working.integers([math.factorial(order)]))
            return working.add(y[pivot], last)

        return in_batches(batch, t, y.size * (order + 1))

    def bounded(self, query: Query) -> tuple[Array, Array]:
        working, (points,) = wide_enough(self.field), query
        parts = batches(len(points.t), entries_at_once(self.y) // self.y.size // (points.order + 1))
        found = [bounds.of_quotient(working, *self.table(working), points.at(p)) for p in parts]
        values, errors = joined(found)
        return narrowed_to_field(working, values), errors

    def rough(self, query: Query) -> Rough | None:
        (points,) = query
        if points.order or not isinstance(self.field, FloatField):
            return None
        (x, w, y), t = self.table(FLOAT), points.t
        if points.origins is not None:
            x, t = x - (origin := exact_origin(x)), points.origins - origin + t
        for_y, for_one, size, _ = reals.cauchy_sums(x, w, y, t)
        values, sums = for_y / for_one[:, None], np.column_stack([abs(for_y), size])
        outgrowth = np.fmax.reduce(abs(values) / self.largest, axis=1, initial=1)
        growth = size / abs(for_one) * outgrowth  # the divisor's error scales the value
        growth[~((sums > LEAST_SUM) & (sums < GREATEST_SUM)).all(axis=1)] = math.nan
        return Rough(values, growth, bounds.quotient_factor(FLOAT, len(x)))

    def batch_length(self, query: Query) -> int:
        return batch_length(self.y.size)

    def rate(self, number: int, axis: Axis, slack: float = 1) -> Array:
        """One more node than in a window shapes it, and far nodes inflate its bounds."""
        return super().rate(number, wider := self._wider_axis, slack=8 * wider.width)

    @cached
    def _wider_axis(self) -> Axis:
        (axis,) = self.axes
        return axis.rebuilt(self.field, axis.x, 0 if axis.is_whole else 1)

    def fraction(self, working: Field) -> Array:
        """The coefficients of each column's numerator, and then of the denominator."""

        def expanded(field: Field) -> Array:
            return barycentric_rational.numerator_and_denominator(field, *self.table(field))

        return self._fractions.find(working, expanded).copy()

    @cached
    def _fractions(self) -> PerField[Array]:
        return PerField()

    def formula(self, order: int) -> Callable[[Field], Array]:
        def differentiated(working: Field) -> Array:
            terms = self.fraction(working)
            for _ in range(order):
                terms = barycentric_rational.differentiated(working, terms)
            return terms

        return differentiated


class Blend(Quotient):
    """Floater and Hormann's, of the polynomials through the windows of its axis."""

    def weights(self, working: Field) -> Array:
        (axis,) = self.axes
        d = axis.nodes.scaled_denominators(working)[0].reshape(-1, axis.width)
        return barycentric_rational.floater_hormann_weights(working, lagrange.weights(working, d))

    def rebuilt(self, field: Field, nodes: Sequence[Array], y: Array) -> Evaluator:
        return Blend([self.axes[0].rebuilt(field, nodes[0])], y)

    @cached
    def variants(self) -> Sequence[Variants]:
        return [Variants.along(self.axes[0], lambda axis: Blend([axis], self.y))]

    def reach(self, number: int) -> int:
        """Even a blend of straight lines feels the nodes beside them."""
        return max(self.axes[0].width, 4)

    def magnification(self, axis: Axis, t: Array) -> Array:
        ones = np.ones((len(axis.x), 1))
        with np.errstate(all="ignore"):
            w = Blend([axis], ones).weights(FLOAT)

        @np.errstate(all="ignore")
        def batch(part: slice) -> Array:
            _, total, size, _ = reals.cauchy_sums(axis.x, w, ones, t[part])
            return np.log2(np.fmax(size / abs(total), 1))

        bits = np.concatenate(run_all(batch, list(batches(len(t), batch_length(len(w))))))
        if len(at := np.flatnonzero(bits > _MOST_BITS_SHOWN)):  # its windows may show more
            bits[at] = np.maximum(bits[at], axis.magnification(t[at]))
        return bits


class FittedQuotient(Quotient):
    """With weights that a fit has chosen, for a numerator and a denominator of those degrees."""

    may_swing = False  # it may have true poles

    def __init__(self, axis: Axis, y: Array, w: Array, degrees: tuple[int, int]) -> None:
        super().__init__([axis], y)
        self.w, self.degrees = w, degrees

    def weights(self, working: Field) -> Array:
        return working.adopt(self.w)

    def fraction(self, working: Field) -> Array:
        """Monic, and without the coefficients that are only rounding."""
        (top, bottom), terms = self.degrees, super().fraction(working)
        terms = working.div(terms, terms[bottom : bottom + 1, 1])
        terms[top + 1 :, 0] = terms[bottom + 1 :, 1] = working.full(1, 0)
        return terms

    def parts(self, field: Field, query: Query) -> list[Part]:
        if field != FLOAT or min(self.degrees) == len(self.y) - 1:
            return super().parts(field, query)
        return either(self._far_away.serves(query[0].places), self._far_away, self)

    @cached
    def _far_away(self) -> "_FarAway":
        return _FarAway(self)


class _FarAway(Evaluator):
    """A fit in floats, with degrees below those that its nodes allow.

    Each degree that a sum lacks is a moment Σ w_k (x_k - c)^j that vanishes. Far away, the rounding
    of those moments would be all that is left. Multiplying each term by (x_k - c) / (t - c) for
    each of them leaves the sum as it should be, and drops that rounding.
    """

    def __init__(self, fit: FittedQuotient) -> None:
        super().__init__(fit.axes, fit.y)
        x, (top, bottom) = fit.axes[0].x, fit.degrees
        inmost = x[abs(x - (x / len(x)).sum()).argmin()]
        self._centre = inmost / 2 + x[abs(x - inmost).argsort()[1]] / 2  # which is no node
        self._radius, self._power = abs(x - self._centre).max(), top - bottom
        s = (x - self._centre) / self._radius
        y, w = fit.y / s[:, None] ** self._power, fit.w * s ** (len(x) - 1 - bottom)
        self._rest = FittedQuotient(fit.axes[0], y, w, (len(x) - 1,) * 2)

    @np.errstate(all="ignore")
    def serves(self, t: Array) -> Array:
        return abs(t - self._centre) > _FAR * self._radius

    def bounded(self, query: Query) -> tuple[Array, Array]:
        """A power of t - c times the rest, differentiated by Leibniz's rule."""
        t, order = query[0].within(FLOAT), query[0].order
        gaps = (t - self._centre)[:, None]
        factor, values, errors = (gaps / self._radius) ** self._power, 0 * gaps, 0.0
        for k in range(order + 1):
            rest, bound = self._rest.bounded([Points(t, order - k)])
            values = values + math.comb(order, k) * factor * rest
            errors = errors + math.comb(order, k) * sizes(factor) * bound
            factor = factor * (self._power - k) / gaps
        return values, np.asarray(errors)
