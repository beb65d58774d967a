"""Where a curve has a value, and where it peaks."""

from collections.abc import Callable, Mapping
from typing import Any, overload

import numpy as np

from polyinterp.analysis.pieces import Pieces, StretchError
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, objects
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Floats
from polyinterp.inputs.containers import gather
from polyinterp.inputs.elements import numbers, require_real
from polyinterp.inputs.field_choice import field_of_irrationals
from polyinterp.inputs.scale import exactly_in_unit
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.piecewise_curve import PiecewiseCurve, one_warning
from polyinterp.working.certification import SPARE_BITS


class CurveWithRoots(PiecewiseCurve[Element]):
    """It has roots and extrema, for each column of y."""

    def _by_column(self, answer: Callable[[int], object]) -> Any:
        """An error names its column."""

        def answered(column: int) -> object:
            try:
                return answer(column)
            except StretchError as error:
                message = self._in_column(column) + error.text(*map(self._shown, error.ends))
                ends = self._axis.present_points(error.ends, self._field)
                raise StretchError(ends, message) from None
            except InterpolationError as error:
                if name := self._in_column(column):
                    raise InterpolationError(f"{name}{error}") from None
                raise

        return objects(map(answered, range(self._y.shape[1])), self._shape).tolist()

    @overload
    def roots(
        self: "CurveWithRoots[float]", value: object = 0, between: object = None
    ) -> Floats: ...
    @overload
    def roots(self, value: object = 0, between: object = None) -> Any: ...
    def roots(self, value: object = 0, between: object = None) -> Any:
        """The real x at which the curve has a given value.

        They are sought in the curve's interval. That is the one given to `approximate` or
        `minimax`, or else from the least node to the greatest. A finite field is searched whole.

        Args:
            value: The value to look for.
            between: A pair (a, b), to search there instead.

        Returns:
            The roots in ascending order, each once. If y has columns, each gets its own list. In
            the field `rational`, a root that is no fraction is an mpmath number.

        Raises:
            InterpolationError: The curve has that value along a whole stretch, or the data are
                complex.

        Warns:
            AccuracyWarning: The curve is unreliable there, or rounding may hide roots.

        Cost: in floats, a small eigenvalue problem for each smooth piece of the curve that comes
        near the value. In other fields the polynomial is multiplied out, and its roots are
        isolated.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([0, 1, 2], [1, 2, 5]).roots(2, between=(-5, 5)))  # of x^2 + 1
            -1 1
        """
        given = exactly_in_unit(gather(value, "value"), self._unit(), self._field)
        level = numbers(self._field, given)
        if level.ndim:
            raise InterpolationError("value must be a single number")
        if self._field.order and between is None:
            return self._by_column(lambda column: self._finite_roots(column, level.reshape(1)))
        require_real(self._field, level.ravel(), "value", "a root")
        ends = self._interval() if between is None else self._between(between)
        require_real(self._field, self._y.ravel(), "y", "a root")
        with one_warning():
            return self._real_roots(self._pieces(ends, "a root"), level.item())

    def _between(self, between: Any) -> Array:
        try:
            a, b = [] if isinstance(between, str | bytes | Mapping) else between
        except (TypeError, ValueError):
            raise InterpolationError("between must be a pair (a, b)") from None
        ends = arguments.interval(self._field, self._axis, a, b)[1]
        require_real(self._field, ends, "between", "a root")
        return np.sort(ends)

    def _finite_roots(self, column: int, level: Array) -> Any:
        raise InterpolationError(f"roots cannot be found in {brief(self._field)}")

    def _real_roots(self, pieces: Pieces, level: Any) -> Any:
        if self._field == FLOAT:
            from polyinterp.analysis import float_roots, series

            fitted = series.Series(pieces)
            return self._by_column(
                lambda k: self._axis.present_points(
                    float_roots.roots(pieces, fitted, k, level), FLOAT
                )
            )
        from polyinterp.analysis import exact_roots

        bits = field_of_irrationals(self._field).bits + SPARE_BITS
        return self._by_column(
            lambda k: self._exact_points(exact_roots.roots(pieces, k, level, bits))
        )

    def _exact_points(self, roots: list[Any]) -> Any:
        if self._axis.clock:
            return self._axis.present_points(objects(root.place for root in roots), self._field)
        return with_unit([self._exact_result(*root) for root in roots], self._axis.unit)

    def _exact_result(self, number: Any, is_exact: bool) -> Any:
        if is_exact and self._field == RATIONAL:
            return RATIONAL.export(number)
        return field_of_irrationals(self._field).nearest(number)

    def maximum(self) -> Any:
        """Where the curve is greatest in its interval, which `roots` defines.

        Returns:
            The pair (x, value), with the least x in a tie. If y has columns, a pair for each.

        Raises:
            InterpolationError: The data are not real, or the curve has a pole or wraps as an angle.

        Cost: that of the derivative's `roots`.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([0, 1, 3], [0, 2, 0]).maximum())
            3/2 9/4
        """
        return self._extremum(1)

    def minimum(self) -> Any:
        """The pair (x, value) at which the curve is least. In all else it is like `maximum`."""
        return self._extremum(-1)

    def _extremum(self, sign: int) -> Any:
        require_real(self._field, self._x, "x", "an extremum")
        require_real(self._field, self._y.ravel(), "y", "an extremum")
        with one_warning():
            pieces = self._continuous_pieces(ends := self._interval(), "an extremum")
            self._require_no_pole(ends[:1], ends[1:])
            return self._by_column(self._extremum_finder(pieces, sign))

    def _extremum_finder(self, pieces: Pieces, sign: int) -> Callable[[int], tuple[Any, Any]]:
        from polyinterp.analysis import float_roots, series

        fitted = series.Series(pieces) if self._field == FLOAT else None

        def find(column: int) -> tuple[Any, Any]:
            if fitted:
                place, height = float_roots.extremum(pieces, fitted, column, sign)
                point, value = self._axis.present_points(np.array([place]), FLOAT)[0], float(height)
                point = float(point) if isinstance(point, float) else point
                return point, with_unit(value, self._unit())
            from polyinterp.analysis import exact_roots

            bits = field_of_irrationals(self._field).bits + SPARE_BITS
            root, height = exact_roots.extremum(pieces, column, sign, bits)
            value = self._exact_result(height, root.is_exact)
            return self._exact_points([root])[0], with_unit(value, self._unit())

        return find
