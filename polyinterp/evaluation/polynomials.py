"""Curves that are one polynomial, and so have coefficients."""

import functools
from collections.abc import Callable, Sequence
from typing import Self

import numpy as np

from polyinterp.caching import PerField, cached, uncached_attributes
from polyinterp.core import methods, newton, powers
from polyinterp.evaluation.axis import Axis, Query
from polyinterp.evaluation.conditioning import leja_order
from polyinterp.evaluation.evaluator import Evaluator, Part, Variants, either
from polyinterp.evaluation.sizes import rounded_floats
from polyinterp.evaluation.windows import Lagrange, Windows
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.arrays import run_starts
from polyinterp.working import chebyshev, many_columns
from polyinterp.working.compute import compute


class OnePolynomial(Evaluator):
    """By default its values come from its coefficients, in a field that loses nothing by that."""

    def expansion(self, working: Field) -> Array:
        """Its coefficients, in ascending powers of the axis's own variable."""
        raise NotImplementedError

    def with_data(self, y: Array) -> Self:
        other = object.__new__(type(self))
        vars(other).update(uncached_attributes(self), y=y)
        return other

    @property
    def degree(self) -> int:
        return len(self.y) - 1

    @cached
    def _expansions(self) -> PerField[Array]:
        return PerField()

    def coefficients(self, working: Field, order: int = 0) -> Array:
        return powers.differentiated(working, self._expansions.find(working, self.expansion), order)

    def values(self, working: Field, query: Query) -> Array:
        (points,) = query
        terms = self.coefficients(working, points.order)
        return powers.values(working, terms, points.within(working))

    def loss(self, field: Field, query: Query) -> int:
        return 2 * (self.degree + 1)

    def computed(self, field: Field, task: Callable[[Field, Self], Array], loss: int) -> Array:
        if many_columns.are_many(field, self.y):
            return many_columns.rounded_results(
                lambda working, y: task(working, self.with_data(y)), self.y, loss
            )
        return compute(field, lambda working: task(working, self), loss)

    def formula(self, order: int) -> Callable[[Field], Array]:
        def over_one(working: Field) -> Array:
            terms = self.coefficients(working, order)
            one = working.full((len(terms), 1), 0)
            one[0] = working.full(1, 1)
            return np.concatenate([terms, one], axis=1)

        return over_one

    def sample_points(self) -> Array | None:
        """As many as define it, among its nodes' span; None if floats cannot hold them."""
        x = rounded_floats(self.axes[0].x)
        if x is None or x.dtype.kind == "c":
            return None
        return x.min() + ((x.max() - x.min()) or 1) * chebyshev.shares(self.degree + 1)

    def resampled(self, values: Callable[[Array], Array | None]) -> Evaluator | None:
        x = self.sample_points()
        if x is None or not np.isfinite(x).all() or len(np.unique(x)) < len(x):
            return None
        return None if (y := values(x)) is None else LagrangePolynomial([Axis(FLOAT, x)], y)


class LagrangePolynomial(Lagrange, OnePolynomial):
    """Through a value at each node."""

    def expansion(self, working: Field) -> Array:
        return self.samples.within(working).coefficients

    def loss(self, field: Field, query: Query) -> int:
        n, work = len(self.y), len(query[0].t) * (query[0].order + 1)
        expands = methods.values_by_coefficients(field, n, work, 1)
        return 3 * n if expands else min(n, 64)

    def sample_points(self) -> Array | None:
        return rounded_floats(self.axes[0].x)

    @cached
    def variants(self) -> Sequence[Variants]:
        x = self.field.adopt(self.axes[0].x)
        y = self.y[order := x.argsort()]
        return [Variants.along(Axis(self.field, x[order]), lambda axis: Windows([axis], y))]


class HermitePolynomial(OnePolynomial):
    """Node k has counts[k] rows of y: its value, and then derivatives."""

    def __init__(self, axis: Axis, y: Array, counts: Array) -> None:
        super().__init__([axis], y)
        self.counts = counts

    @property
    def at_nodes(self) -> Array:
        return self.y[run_starts(self.counts)]

    def reach(self, number: int) -> int:
        return len(self.y)

    def _rows(self, order: Array) -> Array:
        """Those of y, with the nodes in that order."""
        counts = self.counts[order]
        shifts = run_starts(self.counts)[order] - run_starts(counts)
        return np.arange(len(self.y)) + shifts.repeat(counts)

    def _newton_form(self, working: Field) -> tuple[Array, Array]:
        """Where the field rounds, it is stable only if each node lies far from those before."""
        x = self.axes[0].x
        order = leja_order(self.field, x) if working.unit_roundoff else np.arange(len(x))
        counts, y = self.counts[order], working.adopt(self.y[self._rows(order)])
        x, firsts = working.adopt(x[order]).repeat(counts), run_starts(counts).repeat(counts)
        return x, newton.confluent_differences(working, x, y, firsts)

    @cached
    def _newton_forms(self) -> PerField[tuple[Array, Array]]:
        return PerField()

    def expansion(self, working: Field) -> Array:
        return newton.coefficients(working, *self._newton_form(working))

    def values(self, working: Field, query: Query) -> Array:
        if not working.unit_roundoff:
            return super().values(working, query)
        (x, c), (points,) = self._newton_forms.find(working, self._newton_form), query
        if points.origins is not None:
            x = working.sub(x[:, None], working.adopt(points.origins))
        return newton.values(working, x, c, working.adopt(points.t), points.order)

    @cached
    def variants(self) -> Sequence[Variants]:
        return [Variants(functools.cache(lambda step: _Shortened(self, -step)), 0, self.degree)]

    def without(self, count: int, at_top: bool) -> "HermitePolynomial":
        """So many conditions fewer, at one end."""
        x, kept = self.axes[0].x, len(self.y) - count
        order = x.argsort()[:: 1 if at_top else -1]
        counts = np.diff(np.minimum(self.counts[order].cumsum(), kept), prepend=0)
        axis = Axis(self.field, x[order][counts > 0])
        return HermitePolynomial(axis, self.y[self._rows(order)[:kept]], counts[counts > 0])


class _Shortened(Evaluator):
    """A Hermite polynomial with so many conditions fewer, at the end that is far from the point."""

    def __init__(self, whole: HermitePolynomial, count: int) -> None:
        super().__init__(whole.axes, whole.at_nodes)
        self._sides = whole.without(count, at_top=True), whole.without(count, at_top=False)

    def parts(self, field: Field, query: Query) -> list[Part]:
        x = np.sort(self.axes[0].x)
        is_low = query[0].places <= x[(len(x) - 1) // 2]
        return either(is_low, *self._sides)


class IntegratedPolynomial(OnePolynomial):
    """The integral of that derivative of a polynomial, from `start`."""

    def __init__(self, integrand: OnePolynomial, order: int, start: Array) -> None:
        super().__init__(integrand.axes, integrand.y)
        self.integrand, self.order, self.start = integrand, order, start

    def with_data(self, y: Array) -> Self:
        return type(self)(self.integrand.with_data(y), self.order, self.start)

    @property
    def degree(self) -> int:
        return max(self.integrand.degree - self.order, 0) + 1

    def expansion(self, working: Field) -> Array:
        terms = powers.integrated(working, self.integrand.coefficients(working, self.order))
        terms[:1] = working.sub(terms[:1], powers.values(working, terms, working.adopt(self.start)))
        return terms
