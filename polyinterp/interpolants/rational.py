"""The rational function through given points."""

import contextlib
from fractions import Fraction
from typing import Any, overload

import numpy as np

from polyinterp.analysis.pieces import Pieces, require_builtin_field
from polyinterp.analysis.poles import FittedPoles
from polyinterp.caching import cached
from polyinterp.core import newton
from polyinterp.errors import InterpolationError, collecting_warnings
from polyinterp.evaluation.axis import Axis, Points
from polyinterp.evaluation.quotients import FittedQuotient
from polyinterp.evaluation.truncation import from_terms
from polyinterp.fields import FLOAT, Array, Element, Field, objects
from polyinterp.fitting.rational import FLOAT_NOISE, Degrees, Fitted, fitted
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import numbers, presented, stored
from polyinterp.inputs.field_choice import field_of_irrationals
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.polynomial import Polynomial, trimmed_polynomial
from polyinterp.interpolants.quotient_curve import QuotientCurve
from polyinterp.interpolants.wording import Advice
from polyinterp.scalars import exact
from polyinterp.working.compute import certified, compute

_MISFIT_BETWEEN = 4  # how much more it may miss between the samples than at them


@overload
def interpolate_rational(  # type: ignore[overload-overlap]
    x: Exacts, y: Exacts, degrees: Degrees | None = None, field: Rational | None = None
) -> "RationalInterpolant[Fraction]": ...
@overload
def interpolate_rational(
    x: Reals, y: Reals, degrees: Degrees | None = None, field: FloatOrNone = None
) -> "RationalInterpolant[float]": ...
@overload
def interpolate_rational(
    x: object, y: Column, degrees: Degrees | None = None, *, field: Field[Element]
) -> "RationalInterpolant[Element]": ...
@overload
def interpolate_rational(
    x: object, y: object, degrees: Degrees | None = None, field: object = None
) -> "RationalInterpolant[Any]": ...
def interpolate_rational(
    x: object, y: object, degrees: Degrees | None = None, field: object = None
) -> "RationalInterpolant[Any]":
    """A quotient of two polynomials that passes through the points.

    Unlike a polynomial it can have poles, where the denominator is zero. Unless you give the
    degrees, it takes the lowest that fit. An exact field needs a spare point to confirm them.
    `float` and `mp` use the AAA algorithm, and match the data up to rounding.

    Args:
        x: The nodes, distinct and in any order.
        y: One number for each node.
        degrees: The highest degrees (m, n) of the numerator and the denominator. They need m + n +
            1 points.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        A `RationalInterpolant`.

    Raises:
        InterpolationError: The points are too few for the degrees, or no such quotient passes
            through them. Also for data that `interpolate` refuses.

    Warns:
        AccuracyWarning: In `float` or `mp`, the closest quotient found misses the points.

    Cost: O(n^2) operations for n exact points. In `float` and `mp`, O(n d^3) for the degree d.

    Examples:
        >>> from polyinterp import interpolate_rational
        >>> r = interpolate_rational([0, 1, 2, 3], [1, "1/2", "1/3", "1/4"])
        >>> r(9)
        Fraction(1, 10)
    """
    chosen, given, values = arguments.gather_samples(x, y, field)
    if values.array.ndim > 1:
        raise InterpolationError("interpolate_rational takes one column of y at a time")
    scale, nodes = placed_nodes(chosen, given)
    require_distinct(chosen, nodes, given)
    rows = numbers(chosen, values)
    fit = fitted(chosen, nodes, rows, None if degrees is None else _checked(degrees, len(nodes)))
    return RationalInterpolant[Any](chosen, scale, nodes, rows, *fit)._completed(values.unit)


def _checked(degrees: Any, count: int) -> Degrees:
    try:
        top, bottom = degrees
    except (TypeError, ValueError):
        raise InterpolationError(
            "degrees must be a pair: the numerator's and the denominator's"
        ) from None
    top, bottom = (exact.whole_number(degree, "a degree") for degree in (top, bottom))
    if top + bottom >= count:
        needed = top + bottom + 1
        raise InterpolationError(f"degrees ({top}, {bottom}) need {needed} points, not {count}")
    return top, bottom


class RationalInterpolant(QuotientCurve[Element]):
    """The quotient of polynomials that `interpolate_rational` returns.

    Call it for values. It has a `numerator`, a `denominator` and `poles`. It also has the
    derivatives, integrals, roots, extrema, `error_estimate` and `plot` of an `Interpolant`. It is
    immutable, and you do not construct it yourself.

    Examples:
        >>> from polyinterp import interpolate_rational
        >>> r = interpolate_rational([0, 1, 2, 3], [1, "1/2", "1/3", "1/4"])
        >>> print(r.numerator, r.denominator, *r.poles(), sep=" | ")
        1 | x + 1 | -1
    """

    _public_name = "RationalInterpolant"
    _evaluator: FittedQuotient
    _advice = Advice("the point lies very near a pole, or far from the samples; use the field mp")

    def __init__(
        self,
        field: Field,
        scale: Scale,
        x: Array,
        y: Array,
        support: Array,
        w: Array,
        degrees: Degrees,
    ) -> None:
        fit = FittedQuotient(Axis(field, x[support]), y[support, None], w, degrees)
        super().__init__(scale, fit, x, y)
        self._support, self._poles = support, FittedPoles(fit)

    def _definition(self) -> tuple[Any, ...]:
        return self._shaped(self._y), self._support, self._evaluator.w, self._evaluator.degrees

    def _set_up(self, *data: Any) -> None:
        super()._set_up(*data[:-2], stored(data[1], data[-2]), data[-1])

    @property
    def _is_stored(self) -> bool:
        return not self._order and self._field.is_exact

    @cached
    def _polynomials(self) -> list[Polynomial[Element]]:
        def task(working: Field) -> Array:
            terms = self._evaluator.formula(self._order)(working)
            shift = objects([self._scale.shift])
            return newton.shifted(working, terms, working.adopt(shift)) if shift[0] else terms

        terms = compute(certified(self._field), task)
        return [trimmed_polynomial(self._field, column) for column in terms.T]

    @property
    def numerator(self) -> Polynomial[Element]:
        """The `Polynomial` above the line. In floats, calling the interpolant is more accurate."""
        return self._polynomials[0]

    @property
    def denominator(self) -> Polynomial[Element]:
        """The `Polynomial` below the line, scaled so that its highest coefficient is 1."""
        return self._polynomials[1]

    def poles(self) -> Any:
        """The x at which the denominator is zero.

        Returns:
            The real and complex poles, by ascending real part. In the field `rational` each comes
            once, and one that is no fraction is an mpmath number. A finite field gives those that
            lie in it. Where x are times, only the real poles come, as times.

        Cost: in floats, the eigenvalues of a matrix about as large as the degree. In other fields,
        the roots of the denominator.

        Examples:
            >>> from polyinterp import interpolate_rational
            >>> print(*interpolate_rational([0, 1, 2, 3], [1, "1/2", "1/3", "1/4"]).poles())
            -1
        """
        field, scale, poles = self._field, self._scale, self._poles
        if field.order:
            return presented(field, poles.in_finite_field())
        if field == FLOAT and scale.clock:
            return scale.present_points(np.sort(poles.real[0]), field)
        if field == FLOAT:
            found = poles.in_floats + float(scale.shift)
            return with_unit(found if found.imag.any() else found.real, scale.unit)
        from polyinterp.analysis.polynomial_roots import complex_roots

        roots = complex_roots(field, poles.denominator, field_of_irrationals(field))
        if scale.clock:
            return scale.present_points(objects(root for root in roots if not root.imag), field)
        return with_unit(roots, scale.unit)

    def _require_no_pole_or_wrap(self, a: Array, b: Array, purpose: str) -> None:
        require_builtin_field(self._field, purpose)
        if (place := self._poles.between(a, b)) is not None:
            raise InterpolationError(f"the function has a pole at {self._shown(place)}")

    def _pieces(self, ends: Array) -> Pieces:
        pieces = super()._pieces(ends)
        if self._field != FLOAT:
            return pieces
        noise = pieces.size * self._misfit * float(len(self._support)) ** self._order
        return self._poles.cut(pieces, noise)

    @cached
    def _misfit(self) -> float:
        """As a share of the largest y, and as far as it was not warned of."""
        misses = abs(self._judge.samples(FLOAT, [Points(self._x)]).values - self._y)
        share = misses.max() / (abs(self._y).max() or 1) + FLOAT.unit_roundoff
        return _MISFIT_BETWEEN * min(share, 2.0**FLOAT_NOISE)

    def _likely_error(self, field: Field, points: Points) -> Array:
        """What leaving out every third sample changes."""

        def values_with(step: int) -> Array:
            return (self._sparser if step else self)._judge.samples(field, [points]).values

        if self._field.is_exact and sum(self._evaluator.degrees) + 1 < len(self._x):
            return from_terms(field, lambda _: values_with(0), 0, 1)  # spare points lie on it
        return from_terms(field, values_with, 0, min(len(self._x) - 1, 1))

    @cached
    def _sparser(self) -> "RationalInterpolant[Element]":
        kept = np.delete(self._x.argsort(), np.s_[1:-1:3] if len(self._x) > 2 else 1)
        x, y = self._x[kept], self._y[kept, 0]
        with collecting_warnings():
            return RationalInterpolant(self._field, self._scale, x, y, *self._refit(x, y))

    def _refit(self, x: Array, y: Array) -> Fitted:
        """Through fewer points. Exact degrees keep their proportion, as nearly as is attainable."""
        if not self._field.is_exact:
            return fitted(self._field, x, y, None)
        total, degrees = len(x) - 1, self._evaluator.degrees
        for bottom in range(round(total * degrees[1] / sum(degrees)), 0, -1):
            with contextlib.suppress(InterpolationError):
                return fitted(self._field, x, y, (total - bottom, bottom))
        return fitted(self._field, x, y, (total, 0))
