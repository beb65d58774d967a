"""The integrals of a curve."""

import operator
from typing import Any, overload

import numpy as np

from polyinterp.analysis.pieces import Pieces
from polyinterp.errors import InterpolationError
from polyinterp.fields import FLOAT, Array, Element, Field
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Exact, Floats, Real, Reals
from polyinterp.inputs.elements import presented, require_real
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.piecewise_curve import one_warning
from polyinterp.interpolants.roots_and_extrema import CurveWithRoots


class CurveWithIntegrals(CurveWithRoots[Element]):
    """It has integrals, beside its roots and extrema."""

    @overload
    def integral(self: "CurveWithIntegrals[float]", a: Real, b: Real) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def integral(self: "CurveWithIntegrals[float]", a: Real | Reals, b: Real | Reals) -> Floats: ...
    @overload
    def integral(self, a: Element | Exact, b: Element | Exact) -> Element: ...
    @overload
    def integral(self, a: object, b: object) -> Any: ...
    def integral(self, a: object, b: object) -> Any:
        """The integral from a to b. Where x are times, it is taken over seconds.

        Args:
            a: The start, or an array of starts.
            b: The end, or an array of ends.

        Returns:
            The integral for each pair of ends. That of a quotient of polynomials is seldom a
            fraction, so in the field `rational` it is an mpmath number.

        Raises:
            InterpolationError: A pole lies between the ends, y is an angle that wraps, or the field
                has no such integral.

        Warns:
            AccuracyWarning: The curve is unreliable between the ends, or a float overflows.

        Cost: for one polynomial, that of its `coefficients`, and then O(n) for each pair of ends.
        Other curves are integrated piece by piece.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate([0, 1, 2], [1, 2, 5]).integral(0, 3))  # of x^2 + 1
            12
        """
        field, lows, highs, as_array = arguments.intervals(self._field, self._axis, a, b)
        field, shape = self._field_of_integrals(field), lows.shape + self._shape
        if not (lows.size and self._y.size):
            totals = arguments.no_results(field, shape)
        else:
            totals = self._integrals(field, lows.ravel(), highs.ravel())
        return with_unit(presented(field, totals.reshape(shape), as_array), self._unit(integrals=1))

    def _field_of_integrals(self, field: Field) -> Field:
        return field

    def _integrals(self, field: Field, a: Array, b: Array) -> Array:
        """A row for each pair of ends."""
        require_real(self._field, both := np.concatenate([a, b]), "an end", "an integral")
        ends = np.array([both.min(), both.max()])
        with one_warning():
            pieces = self._continuous_pieces(ends, "an integral")
            self._require_no_pole(a, b)
            if self._field == FLOAT:
                from polyinterp.analysis import float_integrals

                return float_integrals.integrals(pieces, a, b)
            from polyinterp.analysis import exact_integrals

            return exact_integrals.integrals(pieces, field, a, b)

    def antiderivative(self) -> "CurveWithIntegrals[Element]":
        """The integral as a curve, which is zero at the interval's lower end.

        `roots` defines the interval. Calling the result raises the errors of `integral`.
        """
        return Antiderivative(self)

    def _start(self) -> Array:
        if self._field.order or not self._field.is_ordered:
            return self._field.full(1, 0)
        require_real(self._field, self._x, "x", "an antiderivative")
        return self._interval()[:1]


class Antiderivative(CurveWithIntegrals[Element]):
    """What `antiderivative` returns."""

    def __init__(self, base: CurveWithIntegrals[Element]) -> None:
        self._base, self._lower_end = base, base._start()
        self._field = base._field_of_integrals(base._field)
        self._axis, self._x = base._axis, base._x
        self._y, self._shape, self._ends = base._y, base._shape, base._ends
        self._with_y_unit(base._unit(integrals=1))

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("antiderivative"), (self._base,)

    def __repr__(self) -> str:
        return f"<antiderivative of {repr(self._base)[1:]}"

    @property
    def _is_stored(self) -> bool:
        return False

    def derivative(self, order: int = 1) -> Any:
        """That derivative; the first is the curve that was integrated."""
        order = arguments.derivative_order(order)
        return self._base.derivative(order - 1) if order else self

    def _values(self, field: Field, t: Array) -> Array:
        return self._base._integrals(field, self._lower_end.repeat(len(t)), t)

    def _likely_error(self, field: Field, t: Array) -> Array:
        raise InterpolationError("estimate the error of the curve itself, and not of its integral")

    def _require_no_pole(self, a: Array, b: Array) -> None:
        self._base._require_no_pole(a, b)

    def _described(self, pieces: Pieces) -> Pieces:
        own = self._base._described(pieces)
        if own.degree is None and self._field != FLOAT:
            raise InterpolationError(
                "the antiderivative of a quotient can be analysed only in float"
            )
        degree = None if own.degree is None else own.degree + 1
        return pieces._replace(edges=own.edges, degree=degree)
