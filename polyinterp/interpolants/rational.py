"""The rational function through given points."""

import contextlib
from fractions import Fraction
from typing import Any, overload

import numpy as np

from polyinterp.analysis import poles
from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.caching import cached
from polyinterp.core import newton
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.quotient_values import LoweredQuotient, Quotient
from polyinterp.evaluation.truncation import likely_error
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, Field, objects
from polyinterp.fitting.rational import FLOAT_NOISE, Degrees, Fitted, fitted
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import numbers, stored
from polyinterp.inputs.field_choice import field_of_irrationals
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.polynomial import Polynomial, roots_in_field, trimmed_polynomial
from polyinterp.interpolants.quotient_curve import QuotientCurve
from polyinterp.scalars import exact
from polyinterp.working.compute import certified, compute

_FIRST_PIECES = 16  # into which it is cut for a search
_MISFIT_BETWEEN = 4  # how much more it may miss between the samples than at them
_POLE_BITS = 64  # to which an irrational pole is found, for a message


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
    axis, nodes = placed_nodes(chosen, given)
    require_distinct(chosen, nodes, given)
    rows = numbers(chosen, values)
    fit = fitted(chosen, nodes, rows, None if degrees is None else _checked(degrees, len(nodes)))
    return RationalInterpolant(chosen, axis, nodes, rows, *fit)._with_y_unit(values.unit)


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
    _advice = "the point lies very near a pole, or far from the samples; use the field mp"

    def __init__(
        self,
        field: Field,
        axis: Scale,
        x: Array,
        y: Array,
        support: Array,
        w: Array,
        degrees: Degrees,
    ) -> None:
        super().__init__(field, axis, x, y)
        self._support, self._w, self._degrees = support, w, degrees
        self._nodes_in_a_piece = max(len(x) // _FIRST_PIECES, 1)
        z, values = x[support], self._y[support]
        if field == FLOAT and min(degrees) < len(z) - 1:
            self._quotient = LoweredQuotient(z, values, w, degrees)
        else:
            self._quotient = Quotient(z, values, lambda working: working.adopt(w), len(z))

    def _definition(self) -> tuple[Any, ...]:
        return self._shaped(self._y), self._support, self._w, self._degrees

    def _set_up(self, *data: Any) -> None:
        super()._set_up(*data[:-2], stored(data[1], data[-2]), data[-1])

    @property
    def _is_stored(self) -> bool:
        return not self._order and self._field.is_exact

    def _monic(self, working: Field) -> Array:
        """The coefficients above and below the line, without those that are only rounding."""
        top, bottom = self._degrees
        terms = self._quotient.formula(working)
        terms = working.div(terms, terms[bottom : bottom + 1, 1])
        terms[top + 1 :, 0] = terms[bottom + 1 :, 1] = working.full(1, 0)
        return terms

    def _formula(self, working: Field) -> Array:
        return self._differentiated(working, self._monic(working))

    @cached
    def _polynomials(self) -> list[Polynomial[Element]]:
        def task(working: Field) -> Array:
            terms, shift = self._formula(working), objects([self._axis.shift])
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
        field = self._field
        if field.order:
            return roots_in_field(field, compute(field, self._monic)[:, 1], field.full(1, 0))
        if field == FLOAT and self._axis.clock:
            return self._as_times(np.sort(self._real_poles[0]).tolist())
        if field == FLOAT:
            found = self._float_poles + float(self._axis.shift)
            return with_unit(found if found.imag.any() else found.real, self._axis.unit)
        from polyinterp.analysis.polynomial_roots import complex_roots

        roots = complex_roots(
            field,
            lambda working: self._monic(working)[: self._degrees[1] + 1, 1],
            field_of_irrationals(field),
        )
        if self._axis.clock:
            return self._as_times([root for root in roots if not root.imag])
        return with_unit(roots, self._axis.unit)

    def _as_times(self, seconds: list[Any]) -> Any:
        return self._axis.present_points(objects(seconds), self._field)

    @cached
    def _float_poles(self) -> Array:
        return poles.float_poles(self._x[self._support], self._w, self._degrees[1])

    @cached
    def _real_poles(self) -> tuple[Array, Array]:
        return poles.real_poles(self._x[self._support], self._w, self._float_poles)

    def _require_no_pole(self, a: Array, b: Array) -> None:
        low, high = np.minimum(a, b), np.maximum(a, b)
        if self._field == FLOAT:
            found = list(zip(*self._real_poles))
        else:
            from polyinterp.analysis.polynomial_roots import real_roots

            below = RATIONAL.ring.make(self._monic(RATIONAL)[:, 1])
            found = [(r.place, 0) for r in real_roots(below, low.min(), high.max(), _POLE_BITS)]
        for place, radius in found:
            if ((low <= place + radius) & (place - radius <= high)).any():
                raise InterpolationError(f"the function has a pole at {self._shown(place)}")

    def _described(self, pieces: Pieces) -> Pieces:
        """A search closes in on each pole, where values lose their digits to no harm."""
        if self._field != FLOAT:
            return super()._described(pieces)
        places, radii = self._real_poles
        before, after = places - radii, places + radii

        def values(field: Field, t: Array) -> Array:
            found = self._quotient.estimate(field, t, self._order).values
            for low, high in zip(before, after):
                found[(low < t) & (t < high)] = np.nan
            return found

        inner = np.concatenate(
            [super()._described(pieces).edges, self._float_poles.real, before, after]
        )
        edges = edges_between(pieces.edges[0], pieces.edges[-1], inner)
        noise = pieces.size * self._misfit * float(len(self._support)) ** self._order
        return pieces._replace(values=values, edges=edges, noise=noise)

    @cached
    def _misfit(self) -> float:
        """As a share of the largest y, and as far as it was not warned of."""
        misses = abs(self._quotient.estimate(FLOAT, self._x, 0).values - self._y)
        share = misses.max() / (abs(self._y).max() or 1) + FLOAT.unit_roundoff
        return _MISFIT_BETWEEN * min(share, 2.0**FLOAT_NOISE)

    def _likely_error(self, field: Field, t: Array) -> Array:
        """What leaving out every third sample changes."""

        def values_with(step: int) -> Array:
            if not step:
                return self._values(field, t)
            kept = np.delete(self._x.argsort(), np.s_[1:-1:3] if len(self._x) > 2 else 1)
            x, y = self._x[kept], self._y[kept, 0]
            fewer = RationalInterpolant[Element](self._field, self._axis, x, y, *self._refit(x, y))
            return fewer.derivative(self._order)._values(field, t)

        if self._field.is_exact and sum(self._degrees) + 1 < len(self._x):
            return self._values(field, t) * 0  # spare points lie on it exactly
        return likely_error(values_with, 0, min(len(self._x) - 1, 1))

    def _refit(self, x: Array, y: Array) -> Fitted:
        """Through fewer points. Exact degrees keep their proportion, as nearly as is attainable."""
        if not self._field.is_exact:
            return fitted(self._field, x, y, None)
        total = len(x) - 1
        for bottom in range(round(total * self._degrees[1] / sum(self._degrees)), 0, -1):
            with contextlib.suppress(InterpolationError):
                return fitted(self._field, x, y, (total - bottom, bottom))
        return fitted(self._field, x, y, (total, 0))
