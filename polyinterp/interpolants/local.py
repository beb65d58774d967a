"""Interpolation in a long table, through a window of nodes round each point."""

from fractions import Fraction
from typing import Any, NamedTuple, TypedDict, Unpack, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.caching import cached
from polyinterp.errors import InterpolationError, brief, warn_accuracy
from polyinterp.evaluation import float_approximation
from polyinterp.evaluation.float_approximation import APPROXIMATION_TOLERANCE, FloatApproximation
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, Field, each
from polyinterp.fields.multiprecision import CertifiedField
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.containers import Data
from polyinterp.inputs.distinct import ascending_order
from polyinterp.inputs.elements import numbers, plain_integers, require_real, stored
from polyinterp.inputs.field_choice import choose_field
from polyinterp.inputs.scale import Scale, exactly_in_unit, placed_nodes, reach_outside
from polyinterp.interpolants.angles import Angles, gather_periods
from polyinterp.interpolants.breaks import CutTable, placed_breaks
from polyinterp.interpolants.integrals import CurveWithIntegrals
from polyinterp.scalars import exact
from polyinterp.working.compute import compute, for_derivative

_EXTRAPOLATED = (
    "a point lies outside the table, so its value is extrapolated from the nearest window and may "
    "be far off; extend the table to cover it"
)


class _Options(TypedDict, total=False):
    slopes: object
    wrap: object
    breaks: object


class Extras(NamedTuple):
    """Those options, as elements of the field."""

    slopes: Array | None = None
    periods: Array | None = None
    breaks: Array | None = None


@overload
def interpolate_local(
    x: object, y: Column, window: int, field: Rational, **options: Unpack[_Options]
) -> "LocalInterpolant[Fraction]": ...
@overload
def interpolate_local(  # type: ignore[overload-overlap]
    x: Exacts, y: Exacts, window: int, field: None = None, **options: Unpack[_Options]
) -> "LocalInterpolant[Fraction]": ...
@overload
def interpolate_local(
    x: Reals, y: Reals, window: int, field: FloatOrNone = None, **options: Unpack[_Options]
) -> "LocalInterpolant[float]": ...
@overload
def interpolate_local(
    x: object, y: Column, window: int, field: Field[Element], **options: Unpack[_Options]
) -> "LocalInterpolant[Element]": ...
@overload
def interpolate_local(
    x: object, y: object, window: int, field: object = None, **options: Unpack[_Options]
) -> "LocalInterpolant[Any]": ...
def interpolate_local(
    x: object,
    y: object,
    window: int,
    field: object = None,
    *,
    slopes: object = None,
    wrap: object = None,
    breaks: object = (),
) -> "LocalInterpolant[Any]":
    """Interpolate in a long table, by the polynomial through a few nodes round each point.

    Those nodes are the window. A window of 2 gives straight lines, and one of 4 gives cubics. With
    sorted nodes and `x[i] <= t < x[i + 1]`, the window for t starts at node
    `i - (window - 1) // 2`. At the table's ends it moves inwards.

    Args:
        x: The nodes, real, distinct and in any order.
        y: The value at each node, or a row of values.
        window: How many nodes each value uses.
        field: The number system to compute in. See `interpolate` for the choices and the default.
            It must not be finite.
        slopes: dy/dx at each node, which the curve then matches too.
        wrap: The period of y if it is an angle, such as 360. Or a period or None for each column.
        breaks: The x at which the function jumps or has a corner. No window reaches across one.
            Such an x may stand twice in the table, for its left and right values.

    Returns:
        A `LocalInterpolant`.

    Raises:
        InterpolationError: The window is longer than the table, or than a part between breaks. Or
            the nodes are not real. Also for data that `interpolate` refuses.

    Warns:
        AccuracyWarning: When the result is used outside the table, or as for `interpolate`.

    Cost: O(log n + window) operations a value in n rows, after O(window^2) for each window used.

    Examples:
        >>> from polyinterp import interpolate_local
        >>> interpolate_local([0, 1, 2, 3], [0, 1, 8, 27], window=2)("5/2")
        Fraction(35, 2)
        >>> interpolate_local([0, 1], [358, 6], window=2, wrap=360)("1/2")
        Fraction(2, 1)
    """
    chosen, given, values = arguments.gather_samples(x, y, field, most=limits.MATRIX_ENTRIES)
    if (window := exact.whole_number(window, "window", 1)) > (n := len(given.array)):
        raise InterpolationError(f"window is {brief(window)}, but the table has only {n:,} points")
    limits.require_quadratic(window)
    rates = None if slopes is None else _gather_slopes(slopes, given, values, field)
    chosen = choose_field(field, given, values, rates) if rates else chosen
    is_plain = slopes is None and wrap is None and isinstance(breaks, tuple) and not breaks
    nodes, rows = (plain_integers(chosen, a) if is_plain else None for a in (given, values))
    axis, nodes = placed_nodes(chosen, given) if nodes is None else (Scale(unit=given.unit), nodes)
    cuts = placed_breaks(chosen, axis, breaks, given, nodes)
    order = ascending_order(chosen, nodes, given, "interpolate_local", may_repeat=cuts)
    nodes, rows = nodes[order], (numbers(chosen, values) if rows is None else rows)[order]
    periods = None if wrap is None else gather_periods(chosen, wrap, rows[0:1].size, values.unit)
    extras = Extras(numbers(chosen, rates)[order] if rates else None, periods, cuts)
    return LocalInterpolant(chosen, axis, nodes, rows, window, *extras)._with_y_unit(values.unit)


def _gather_slopes(slopes: object, x: Data, y: Data, field: object) -> Data:
    data = arguments.gather_values(slopes, len(x.array), "slopes")
    if data.array.shape != y.array.shape:
        raise InterpolationError(f"slopes has the shape {data.array.shape}, and y {y.array.shape}")
    unit = data.unit and Scale(clock=x.clock, unit=x.unit).unit_of(y.unit, -1)
    return exactly_in_unit(data, unit, choose_field(field, x, y, data))


class LocalInterpolant(CurveWithIntegrals[Element]):
    """The curve through a table that `interpolate_local` returns, made of polynomial pieces.

    Call it for values. It has the derivatives, integrals, roots, extrema, `error_estimate` and
    `plot` of an `Interpolant`, but no coefficients. Its derivative can jump at a node. Its `nodes`
    ascend. It is immutable, and you do not construct it yourself.

    Examples:
        >>> from polyinterp import interpolate_local
        >>> speed = interpolate_local([0, 1, 3], [0, 2, 1], window=2)
        >>> print(speed(2), speed.integral(0, 3), *speed.roots(1))
        3/2 4 1/2 3
    """

    _public_name = "LocalInterpolant"
    _advice = "stay inside the table, and use a smaller window"

    def __init__(
        self,
        field: Field,
        axis: Scale,
        x: Array,
        y: Array,
        window: int,
        slopes: Array | None = None,
        periods: Array | None = None,
        breaks: Array | None = None,
    ) -> None:
        super().__init__(field, axis, x, y)
        self._count, self._extras = window, Extras(slopes, periods, breaks)
        self._angles = None
        rows, rates = self._plain_y, None if slopes is None else arguments.columns(slopes)
        if periods is not None:
            self._angles = Angles(field, rows, periods)
            self._y = self._angles.wrapped(rows.copy())
            rows = self._angles.unwrapped(x, rows, rates)
        self._breaks = x[:0] if breaks is None else breaks[(x[0] < breaks) & (breaks < x[-1])]
        self._table = CutTable(field, x, rows, window, rates, self._breaks)

    def _definition(self) -> tuple[Any, ...]:
        return self._shaped(self._field.adopt(self._plain_y)), self._count, *self._extras

    def _set_up(self, *data: Any) -> None:
        extras = (a if a is None else stored(data[1], a) for a in data[-3:])
        super()._set_up(*data[:-3], *extras)

    def _evaluate(self, field: Field, points: Data) -> Array:
        values = super()._evaluate(field, points)
        if reach_outside(field, self._axis, self._field.adopt(self._plain_x[[0, -1]]), points):
            warn_accuracy(_EXTRAPOLATED)
        return values

    def _values(self, field: Field, t: Array) -> Array:
        if not self._angles or self._order:
            return self._unwrapped_values(field, t)
        if not isinstance(field, CertifiedField):
            return self._angles.wrapped(self._unwrapped_values(field, t))
        values = self._values(RATIONAL, each(RATIONAL.convert, t))  # whole turns would cost digits
        return compute(field, lambda working: working.adopt(values))

    def _unwrapped_values(self, field: Field, t: Array) -> Array:
        require_real(field, t, "t", "interpolate_local")
        table, order = self._table, self._order
        if field.unit_roundoff:
            return self._checked(table.estimate(t, lambda own, at: own.estimate(at, order)), t)
        if not self._field.unit_roundoff:
            self._warn_of_swing(t)
        return table.values(t, lambda own, at: own.values(field, at, order))

    def _warn_of_swing(self, t: Array) -> None:
        if not self._field.is_exact and (swing := self._table.swing_at(t, self._order)):
            swing.warn("use a smaller window")

    def _described(self, pieces: Pieces) -> Pieces:
        low, high = pieces.edges
        if low < self._x[0] or high > self._x[-1]:
            warn_accuracy(_EXTRAPOLATED)
        inner = np.concatenate([self._x, self._breaks])
        pieces = pieces._replace(
            edges=edges_between(low, high, inner),
            degree=max(self._table.degree - self._order, 0),
            jumps=inner if self._order or self._count == 1 else self._breaks,
        )
        if self._order or not self._angles:
            return pieces
        size = pieces.size
        if self._field == FLOAT:
            size = abs(self._unwrapped_values(FLOAT, self._x)).max(axis=0)
        periods = self._extras.periods
        return pieces._replace(values=self._unwrapped_values, size=size, periods=periods)

    def _likely_error(self, field: Field, t: Array) -> Array:
        return self._table.values(t, lambda own, at: own.likely_error(field, at, self._order))

    @cached
    def _approximation(self) -> FloatApproximation | None:
        exactly, rounded = float_approximation.exact_floats, float_approximation.rounded_floats
        x, y = exactly(self._plain_x), (exactly if self._order else rounded)(self._plain_y)
        is_plain = all(extra is None for extra in self._extras)
        if x is None or y is None or not is_plain or for_derivative(FLOAT, self._order) != FLOAT:
            return None
        windows = Windows(FLOAT, x, y, self._count, None)
        return lambda t: windows.estimate(t, self._order, APPROXIMATION_TOLERANCE)
