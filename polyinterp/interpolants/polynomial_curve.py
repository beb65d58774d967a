"""A curve that is one polynomial, and so has coefficients and integrals."""

from collections.abc import Callable
from typing import Any, Self, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis.pieces import Pieces
from polyinterp.caching import PerField, cached
from polyinterp.core import chebyshev, newton, powers
from polyinterp.errors import InterpolationError, collecting_warnings
from polyinterp.evaluation import cautions, quadrature
from polyinterp.evaluation.error_bounds import rounding_noise
from polyinterp.evaluation.estimates import Estimator
from polyinterp.evaluation.float_approximation import (
    APPROXIMATION_TOLERANCE,
    FloatApproximation,
    float_estimator,
    rounded_floats,
)
from polyinterp.evaluation.quadrature import chebyshev_shares
from polyinterp.evaluation.swings import Swing, find_swing
from polyinterp.fields import FLOAT, Array, Element, Field, FloatField, MpField, objects
from polyinterp.fields.arrays import run_starts
from polyinterp.inputs.annotations import Floats
from polyinterp.inputs.distinct import find_repeat
from polyinterp.inputs.elements import require_real
from polyinterp.interpolants.integrals import Antiderivative, CurveWithIntegrals
from polyinterp.interpolants.polynomial import Polynomial, roots_in_field
from polyinterp.working import many_columns
from polyinterp.working.compute import certified, compute, expansion_loss, for_derivative

_ADVICE_FOR_SWINGS = "use interpolate_local (--window), floater_hormann or Chebyshev points"
_UNBOUNDED_FLOATS = MpField(20)  # in which a sample too small for a float is not yet zero


class PolynomialCurve(CurveWithIntegrals[Element]):
    _watches_swings = True

    def _expand(self, working: Field, conditions: Array) -> Array:
        """Coefficients in the axis's own variable, before any differentiation, for such data."""
        raise NotImplementedError

    def _expansion(self, working: Field) -> Array:
        """The same for its own data."""
        raise NotImplementedError

    @cached
    def _float_samples(self) -> Estimator | None:
        """The same polynomial, as rounded values at float nodes."""
        raise NotImplementedError

    def _without_swing_warnings(self) -> Self:
        self._watches_swings = False
        return self

    def _conditions(self) -> tuple[Array, Array]:
        """The values and derivatives that it meets, node by node, and how many each node has."""
        return self._plain_y, np.ones(len(self._x), int)

    @cached
    def _swing(self) -> Swing | None:
        if self._field.is_exact or not self._watches_swings:
            return None
        return find_swing(self._field, self._x, *self._conditions())

    def _warn_of_swing(self, t: Array) -> None:
        if self._swing:
            self._swing.warn_at(t, _ADVICE_FOR_SWINGS, self._order)

    def _warn_of_swing_between(self, a: Array, b: Array) -> None:
        if self._swing and self._swing.is_between(a, b):
            self._swing.warn(_ADVICE_FOR_SWINGS)

    def _check_integrals(self, totals: Array, a: Array, b: Array) -> None:
        self._warn_of_swing_between(a, b)

    def _resampled(self, x: Array) -> Estimator | None:
        if not np.isfinite(x).all() or find_repeat(FLOAT, x):
            return None
        with collecting_warnings():
            y = rounded_floats(self._values(_UNBOUNDED_FLOATS, x))
        return None if y is None else float_estimator(x, y)

    def _repays_approximation(self, points: int) -> bool:
        """It has a cost for each column, and `many_columns` has one for each point."""
        y = self._conditions()[0]
        is_wider = points < y.shape[1] and many_columns.are_many(certified(FLOAT), y)
        return super()._repays_approximation(points) and not is_wider

    @cached
    def _approximation(self) -> FloatApproximation | None:
        if (samples := self._float_samples) is None:
            return None
        return lambda t: samples.estimate(t, tolerance=APPROXIMATION_TOLERANCE)

    def _terms(self, working: Field) -> Array:
        return powers.differentiated(working, self._expansion(working), self._order)

    def _certified(self, field: Field, task: Callable[[Field, Array], Array], loss: int) -> Array:
        """task(working, its coefficients), with every digit right. It must be linear in them."""

        def for_data(working: Field, conditions: Array) -> Array:
            terms = powers.differentiated(working, self._expand(working, conditions), self._order)
            return task(working, terms)

        if many_columns.are_many(field := certified(field), conditions := self._conditions()[0]):
            return many_columns.rounded_results(for_data, conditions, loss)
        return compute(field, lambda working: task(working, self._terms(working)), loss)

    @overload
    def coefficients(self: "PolynomialCurve[float]") -> Floats: ...  # type: ignore[overload-overlap]
    @overload
    def coefficients(self) -> list[Element]: ...
    def coefficients(self) -> Any:
        """The coefficients of 1, x, x^2 and so on. For times, x is seconds since the earliest.

        Returns:
            As many coefficients as there are data, with any zeros. Each derivative has one fewer. A
            float is within one unit in the last place of the exact coefficient.

        Raises:
            InterpolationError: The work would pass a limit on size.

        Warns:
            AccuracyWarning: Float coefficients, though right, miss the data when evaluated.

        Cost: O(n log^2 n) operations where the field multiplies polynomials fast, else O(n^2).

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([0, 1, 2], [1, 2, 5]).coefficients())
            1 0 1
        """
        field, shift = self._field, self._axis.shift
        if not field.is_exact:
            limits.require_quadratic(self._count)

        def task(working: Field, terms: Array) -> Array:
            if not shift:
                return terms
            return newton.shifted(working, terms, working.adopt(objects([shift])))

        coefficients = self._certified(field, task, loss=expansion_loss(self._count))
        are_floats = isinstance(field, FloatField) and coefficients.size
        if are_floats and np.isfinite(coefficients).all() and self._float_samples:
            cautions.check_coefficients(coefficients, self._float_samples, float(shift))
        return self._present(coefficients)

    def polynomial(self) -> Polynomial[Element]:
        """The `coefficients` as a `Polynomial`. If y has columns, a list with one for each."""
        coefficients = self.coefficients()
        if not self._shape:
            return Polynomial(coefficients, self._field)
        rows = np.array(coefficients, object).reshape(len(coefficients), -1)
        return objects((Polynomial(c, self._field) for c in rows.T), self._shape).tolist()

    def _expression(self, t: Any) -> Any:
        polynomials = np.array(self.polynomial(), object)
        return objects((p._expression(t) for p in polynomials.flat), self._shape).tolist()

    def chebyshev_coefficients(self) -> Any:
        """The coefficients of the Chebyshev polynomials T_0, T_1 and so on.

        The curve's interval, which `roots` defines, takes the place of their usual -1 to 1.

        Raises:
            InterpolationError: The nodes are not real, or the interval is a single point.

        Cost: O(n^2) operations for n nodes.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([-1, 0, 1], [1, 0, 1]).chebyshev_coefficients())  # x^2
            1/2 0 1/2
        """
        require_real(self._field, self._x, "x", "a Chebyshev series")
        limits.require_quadratic(self._count if self._field != FLOAT else 0)
        field, ends, count = self._field, self._interval(), max(self._count - self._order, 1)
        if count > 1 and ends[0] == ends[1]:
            raise InterpolationError("a Chebyshev series needs an interval, and there is one node")
        if quadrature.should_sample(field, self._x, self._count):
            from polyinterp.analysis.series import chebyshev_terms

            t = quadrature.fejer_rule(count, ends)[0][::-1]
            return self._present(
                chebyshev_terms(self._values(for_derivative(field, self._order), t))
            )

        def task(working: Field, terms: Array) -> Array:
            return chebyshev.from_powers(working, terms, working.adopt(ends))

        return self._present(self._certified(field, task, loss=3 * count))

    def divided_differences(self) -> list[Any]:
        """Newton's table of divided differences, for the nodes in the order given.

        Returns:
            A list of columns. Entry i of column k is `f[x_i, ..., x_(i+k)]`, so column 0 is y.

        Raises:
            InterpolationError: This is a derivative or an integral, or the nodes are too many.

        Cost: O(n^2) operations for n nodes.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([0, 1, 2], [1, 2, 5]).divided_differences()[1])
            1 3
        """
        if not self._is_stored:
            raise InterpolationError("only an interpolant itself has a table of its data")
        conditions, counts = self._conditions()
        limits.require_within(len(conditions), limits.WRITTEN_NODES, "the number of nodes")
        firsts = run_starts(counts).repeat(counts)

        def task(working: Field) -> Array:
            x, y = working.adopt(self._x.repeat(counts)), working.adopt(conditions)
            return np.concatenate(list(newton.table(working, x, y, firsts)))

        entries = compute(certified(self._field), task, loss=len(firsts))
        return [*map(self._present, np.split(entries, np.arange(len(firsts), 1, -1).cumsum()))]

    def _formula(self, working: Field) -> Array:
        terms = self._terms(working)
        one = working.full((len(terms), 1), 0)
        one[0] = working.full(1, 1)
        return np.concatenate([terms, one], axis=1)

    def _described(self, pieces: Pieces) -> Pieces:
        noise = rounding_noise(
            self._field, self._x, self._y, pieces.size if not self._is_stored else None
        )
        degree = max(self._count - self._order - 1, 0)
        return pieces._replace(
            degree=degree, formula=self._formula, noise=noise * self._count**self._order
        )

    def _finite_roots(self, column: int, level: Array) -> Any:
        return roots_in_field(self._field, compute(self._field, self._terms)[:, column], level)

    def _integrals(self, field: Field, a: Array, b: Array) -> Array:
        def task(working: Field, terms: Array) -> Array:
            rising = powers.integrated(working, terms)
            return working.sub(*(powers.values(working, rising, working.adopt(t)) for t in (b, a)))

        if not quadrature.should_sample(field, self._x, self._count):
            totals = self._certified(field, task, loss=expansion_loss(self._count))
            self._check_integrals(totals, a, b)
            return totals
        if len(a) > 1 and np.result_type(a, b).kind == "f":
            return super()._integrals(field, a, b)
        return np.stack([self._by_quadrature(pair) for pair in np.stack([a, b], axis=1)])

    def _by_quadrature(self, ends: Array) -> Array:
        t, weights = quadrature.fejer_rule(self._count, ends)
        samples = self._values(for_derivative(self._field, self._order), t)
        return cautions.checked_for_overflow(compute(self._field, lambda _: weights @ samples))

    def antiderivative(self) -> "PolynomialCurve[Element]":
        """The integral as a polynomial curve, which is zero at the interval's lower end.

        `roots` defines the interval. In a finite field the result is zero at 0.
        """
        return PolynomialAntiderivative(self)


class ExpandedCurve(PolynomialCurve[Element]):
    """A polynomial whose values come from its coefficients, with every digit right."""

    _expansions: PerField[Array]

    def _expansion(self, working: Field) -> Array:
        return self._expansions.find(working, lambda f: self._expand(f, self._conditions()[0]))

    def _values(self, field: Field, t: Array) -> Array:
        self._warn_of_swing(t)
        is_much = isinstance(field, FloatField) and self._repays_approximation(len(t))
        if not (is_much and self._approximation):
            return self._certified_values(field, t)
        values, doubtful, _ = self._approximation(t)
        doubtful = np.union1d(doubtful, np.flatnonzero(np.isin(t, self._x)))
        if len(doubtful):
            values[doubtful] = self._certified_values(field, t[doubtful])
        return values

    def _certified_values(self, field: Field, t: Array) -> Array:
        def task(working: Field, terms: Array) -> Array:
            return powers.values(working, terms, working.adopt(t))

        return self._certified(field, task, loss=2 * self._count)

    @cached
    def _float_samples(self) -> Estimator | None:
        if self._x.dtype.kind == "c":
            return None
        try:
            least, greatest = float(self._x.min()), float(self._x.max())
        except OverflowError:
            return None
        return self._resampled(least + ((greatest - least) or 1) * chebyshev_shares(self._count))


class PolynomialAntiderivative(ExpandedCurve[Element], Antiderivative[Element]):
    """What a polynomial's `antiderivative` returns."""

    def __init__(self, base: PolynomialCurve[Element]) -> None:
        super().__init__(base)
        self._count, self._expansions = max(base._count - base._order, 1) + 1, PerField()
        self._integrand = base

    def _conditions(self) -> tuple[Array, Array]:
        return self._integrand._conditions()

    def _warn_of_swing(self, t: Array) -> None:
        self._integrand._warn_of_swing_between(self._lower_end.repeat(len(t)), t)

    def _warn_of_swing_between(self, a: Array, b: Array) -> None:
        self._warn_of_swing(np.concatenate([a, b]))

    def _expand(self, working: Field, conditions: Array) -> Array:
        terms = self._integrand._expand(working, conditions)
        terms = powers.differentiated(working, terms, self._integrand._order)
        terms = powers.integrated(working, terms)
        terms[:1] = working.sub(
            terms[:1], powers.values(working, terms, working.adopt(self._lower_end))
        )
        return terms
