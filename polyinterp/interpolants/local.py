"""Interpolation in a long table, through a window of nodes round each point."""

from fractions import Fraction
from typing import Any, NamedTuple, TypedDict, Unpack, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis.pieces import Pieces
from polyinterp.caching import cached
from polyinterp.errors import InterpolationError, brief
from polyinterp.evaluation.angles import Angles
from polyinterp.evaluation.axis import Axis, Points, SlopedAxis
from polyinterp.evaluation.breaks import CutTable
from polyinterp.evaluation.findings import Cause, Finding, Verdict
from polyinterp.evaluation.one_point import PackedAxis, table_value
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import FLOAT, Array, Element, Field
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.breaks import placed_breaks
from polyinterp.inputs.containers import Data
from polyinterp.inputs.distinct import ascending_order
from polyinterp.inputs.elements import numbers, plain_integers, require_real, stored
from polyinterp.inputs.field_choice import choose_field
from polyinterp.inputs.periods import gather_periods
from polyinterp.inputs.scale import Scale, exactly_in_unit, placed_nodes, reach_outside
from polyinterp.interpolants.answers import in_column
from polyinterp.interpolants.curve import Curve
from polyinterp.interpolants.wording import Advice
from polyinterp.scalars import exact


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
    scale, nodes = placed_nodes(chosen, given) if nodes is None else (Scale(unit=given.unit), nodes)
    cuts = placed_breaks(chosen, scale, breaks, given, nodes)
    order = ascending_order(chosen, nodes, given, "interpolate_local", may_repeat=cuts)
    nodes, rows = nodes[order], (numbers(chosen, values) if rows is None else rows)[order]
    periods = None if wrap is None else gather_periods(chosen, wrap, rows[0:1].size, values.unit)
    extras = Extras(numbers(chosen, rates)[order] if rates else None, periods, cuts)
    curve = LocalInterpolant[Any](chosen, scale, nodes, rows, window, extras)
    return curve._completed(values.unit, given, values, rates or values)


def _gather_slopes(slopes: object, x: Data, y: Data, field: object) -> Data:
    data = arguments.gather_values(slopes, len(x.array), "slopes")
    if data.array.shape != y.array.shape:
        raise InterpolationError(f"slopes has the shape {data.array.shape}, and y {y.array.shape}")
    unit = data.unit and Scale(clock=x.clock, unit=x.unit).unit_of(y.unit, -1)
    return exactly_in_unit(data, unit, choose_field(field, x, y, data))


class LocalInterpolant(Curve[Element]):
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
    _advice = Advice(
        "stay inside the table, and use a smaller window", swing="use a smaller window"
    )

    def __init__(
        self, field: Field, scale: Scale, x: Array, y: Array, window: int, extras: Extras
    ) -> None:
        self._extras, self._angles = extras, None
        slopes, periods, breaks = extras
        data = [arguments.columns(a) for a in (y, slopes) if a is not None]
        if periods is not None:
            for name, rows in zip(("y", "slopes"), data):
                require_real(field, rows[:, ~field.is_zero(periods)].ravel(), name, "wrap")
            self._angles = Angles(field, data[0], periods)
            data[0] = self._angles.unwrapped(x, *data)
        nodes, table = Axis(field, x, window), data[0]
        if slopes is not None:
            nodes = SlopedAxis(field, x, window)
            table = np.stack(data, axis=1).reshape(2 * len(x), data[0].shape[1])
        cuts = x[:0] if breaks is None else breaks[(x[0] < breaks) & (breaks < x[-1])]
        windows = CutTable(nodes, table, cuts) if len(cuts) else Windows([nodes], table)
        super().__init__(scale, windows, x, y)
        if self._angles:
            self._y = self._angles.wrapped(self._plain_y.copy())

    def _definition(self) -> tuple[Any, ...]:
        window = self._evaluator.axes[0].width
        return self._shaped(self._field.adopt(self._plain_y)), window, *self._extras

    def _set_up(self, *data: Any) -> None:
        extras = (a if a is None else stored(data[1], a) for a in data[-3:])
        super()._set_up(*data[:-3], Extras(*extras))

    def _at(self, t: Any) -> Any:
        if isinstance(t, float) and (axes := self._packed_axes):
            value = table_value(axes[0], self._y, t)
            if value == value:
                return value
        return super()._at(t)

    @cached
    def _packed_axes(self) -> list[PackedAxis] | None:
        has_units = self._y_unit or self._scale.origin or self._scale.clock
        is_plain = not (self._order or self._shape or self._angles or has_units)
        return self._judge.packed_axes() if is_plain else None

    def _evaluate(self, field: Field, points: Data) -> Array:
        values = super()._evaluate(field, points)
        if reach_outside(field, self._scale, self._field.adopt(self._plain_x[[0, -1]]), points):
            self._report([Finding(Cause.OUTSIDE)])
        return values

    def _verdict(self, field: Field, points: Points) -> Verdict:
        require_real(field, points.t, "t", "interpolate_local")
        if not self._angles or self._order:
            return super()._verdict(field, points)
        return self._angles.judged(self._judge, field, points)

    def _pieces(self, ends: Array) -> Pieces:
        pieces = super()._pieces(ends)
        if self._order or not self._angles:
            return pieces
        size = self._evaluator.largest if self._field == FLOAT else pieces.size
        return pieces._replace(size=size, periods=self._extras.periods)

    def _findings_between(self, a: Array, b: Array, on_average: bool) -> list[Finding]:
        is_outside = min(a.min(), b.min()) < self._x[0] or max(a.max(), b.max()) > self._x[-1]
        return super()._findings_between(a, b, on_average) + [Finding(Cause.OUTSIDE)] * int(
            is_outside
        )

    def _require_no_pole_or_wrap(self, a: Array, b: Array, purpose: str) -> None:
        if self._angles and not self._order and len(columns := self._angles.columns):
            reason = f"an angle that wraps cannot have {purpose}; unwrap the data"
            raise InterpolationError(in_column(self._shape, columns[0]) + reason)
