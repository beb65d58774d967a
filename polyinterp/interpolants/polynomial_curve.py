"""A curve that is one polynomial, and so has coefficients."""

from typing import Any, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis import polynomials
from polyinterp.analysis.pieces import Pieces
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.findings import Verdict
from polyinterp.evaluation.polynomials import IntegratedPolynomial, OnePolynomial
from polyinterp.fields import FLOAT, Array, Element, Field, objects
from polyinterp.inputs.annotations import Floats
from polyinterp.inputs.containers import Data
from polyinterp.inputs.elements import require_real
from polyinterp.interpolants.curve import Antiderivative, Curve
from polyinterp.interpolants.polynomial import Polynomial
from polyinterp.interpolants.wording import Advice

_OTHER_CURVES = "use interpolate_local (--window), floater_hormann or Chebyshev points"


class PolynomialCurve(Curve[Element]):
    _evaluator: OnePolynomial
    _advice = Advice(
        rounding="a polynomial through these nodes magnifies errors there. Stay between the "
        f"nodes, and {_OTHER_CURVES}",
        swing=_OTHER_CURVES,
    )

    @property
    def _count(self) -> int:
        """Of its coefficients, before any differentiation."""
        return self._evaluator.degree + 1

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
        if not self._field.is_exact:
            limits.require_quadratic(self._count)
        found = polynomials.coefficients(self._evaluator, self._order, self._scale.shift)
        return self._present(self._reported(found))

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
        ends = self._interval()
        if self._count - self._order > 1 and ends[0] == ends[1]:
            raise InterpolationError("a Chebyshev series needs an interval, and there is one node")
        found = polynomials.chebyshev_coefficients(
            self._evaluator, self._order, ends, self._samples
        )
        return self._present(self._reported(found))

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
        entries = self._reported(polynomials.divided_differences(self._evaluator))
        return [*map(self._present, np.split(entries, np.arange(self._count, 1, -1).cumsum()))]

    def _pieces(self, ends: Array) -> Pieces:
        pieces = Curve._pieces(self, ends)
        if self._field != FLOAT and self._field.unit_roundoff:  # which has no roots
            return pieces
        size = None if self._is_stored else pieces.size
        noise = polynomials.rounding_noise(self._field, self._x, self._y, size)
        return pieces._replace(noise=noise * self._count**self._order)

    def _integrals(self, field: Field, a: Array, b: Array) -> Verdict:
        if not polynomials.integrates_by_coefficients(self._evaluator):
            is_real = np.result_type(a, b).kind == "f"
            ends = (
                np.array([min(a.min(), b.min()), max(a.max(), b.max())]) if is_real else a[[0, 0]]
            )
            return self._integrals_of(self._pieces(ends), field, a, b)
        totals, findings, _ = polynomials.integrals(self._evaluator, self._order, field, a, b)
        return Verdict(totals, findings or self._findings_between(a, b, on_average=True))

    def antiderivative(self) -> "PolynomialCurve[Element]":
        """The integral as a polynomial curve, which is zero at the interval's lower end.

        `roots` defines the interval. In a finite field the result is zero at 0.
        """
        return PolynomialAntiderivative(self)


class PolynomialAntiderivative(PolynomialCurve[Element], Antiderivative[Element]):
    """What a polynomial's `antiderivative` returns."""

    _seeks_swings = False  # it asks the curve that it wraps

    def __init__(self, base: PolynomialCurve[Element]) -> None:
        super().__init__(base)
        self._evaluator = IntegratedPolynomial(base._evaluator, base._order, self._start)

    def _evaluate(self, field: Field, points: Data) -> Array:
        return Curve._evaluate(self, field, points)

    def _verdict(self, field: Field, points: Points) -> Verdict:
        if not polynomials.integrates_by_coefficients(self._evaluator):
            return super()._verdict(field, points)
        values, findings, _ = self._judge.verdict(field, [points])
        return Verdict(values, findings or self._findings_between(self._start, points.places, True))
