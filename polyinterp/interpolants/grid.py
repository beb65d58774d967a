"""Interpolation in several variables, on a grid."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Generic, Self, TypeAlias, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis.polynomials import grid_coefficients
from polyinterp.analysis.weights import grid_integral
from polyinterp.caching import cached, uncached_attributes
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Axis, Points, Query
from polyinterp.evaluation.findings import Cause, Finding
from polyinterp.evaluation.grid import Grid
from polyinterp.evaluation.judge import Judge
from polyinterp.evaluation.one_point import PackedAxis, grid_value
from polyinterp.evaluation.truncation import likely_error
from polyinterp.fields import Array, Element, Field
from polyinterp.inputs import arguments, grid_points, grids
from polyinterp.inputs.annotations import (
    Column,
    Exacts,
    FloatOrNone,
    Floats,
    Rational,
    Real,
    Reals,
)
from polyinterp.inputs.containers import Data
from polyinterp.inputs.elements import numbers, presented, require_real, stored
from polyinterp.inputs.field_choice import choose_field
from polyinterp.inputs.scale import Scale, reach_outside
from polyinterp.inputs.units import Unit, restored_unit, with_unit
from polyinterp.interpolants.wording import Advice, checked_for_overflow, report
from polyinterp.pickling import Pickled

_ADVICE = Advice(
    rounding="the nodes magnify errors there. Stay inside the grid, and use a small window",
    derivatives="derivatives magnify errors; use a small window, or exact data in mp",
    outside="a point lies outside the grid along axes[{axis}], so its value is extrapolated from "
    "the nearest window and may be far off; extend the grid to cover it",
    coefficients="centre and scale the axes, or use mp or rational",
    variables="its variables",
)

# Type checkers cannot count the axes, so they take a table of one or two levels for single values.
_Window: TypeAlias = int | Sequence[int | None] | None
_FloatTable: TypeAlias = Reals | Sequence[Reals] | np.ndarray[tuple[int, int], np.dtype[np.float64]]
_Table: TypeAlias = _FloatTable | Column | Sequence[Column]


@overload
def interpolate_grid(
    axes: object, values: _Table, window: _Window, field: Rational
) -> "GridInterpolant[Fraction]": ...
@overload
def interpolate_grid(
    axes: object, values: _Table, window: _Window = None, *, field: Rational
) -> "GridInterpolant[Fraction]": ...
@overload
def interpolate_grid(  # type: ignore[overload-overlap]
    axes: Sequence[Exacts],
    values: Exacts | Sequence[Exacts],
    window: _Window = None,
    field: None = None,
) -> "GridInterpolant[Fraction]": ...
@overload
def interpolate_grid(
    axes: Sequence[Reals], values: _FloatTable, window: _Window = None, field: FloatOrNone = None
) -> "GridInterpolant[float]": ...
@overload
def interpolate_grid(
    axes: object, values: _Table, window: _Window, field: Field[Element]
) -> "GridInterpolant[Element]": ...
@overload
def interpolate_grid(
    axes: object, values: _Table, window: _Window = None, *, field: Field[Element]
) -> "GridInterpolant[Element]": ...
@overload
def interpolate_grid(
    axes: object, values: object, window: object = None, field: object = None
) -> "GridInterpolant[Any]": ...
def interpolate_grid(
    axes: object, values: object, window: object = None, field: object = None
) -> "GridInterpolant[Any]":
    """Interpolate a table in several variables, whose points form a grid.

    With two axes, `values[i][j]` is the value at `(axes[0][i], axes[1][j])`.

    Args:
        axes: For each variable, its distinct nodes in any order.
        values: The table, nested as the axes are, or flat with the last axis changing fastest. Each
            entry may be a row of values.
        window: How many nodes round a point to use, as in `interpolate_local`. Give one number, or
            a number or None for each axis. None, the default, uses the whole axis.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        A `GridInterpolant`.

    Raises:
        InterpolationError: The table's shape does not fit the axes. Or an axis with a window is too
            short or not real. Also for data that `interpolate` refuses.

    Warns:
        AccuracyWarning: When the result is called, as for `interpolate` and `interpolate_local`.

    Cost: for each value, about one multiplication for each grid point that it uses.

    Examples:
        >>> from polyinterp import interpolate_grid
        >>> g = interpolate_grid([[0, 1], [0, 1, 2]], [[0, 1, 4], [1, 3, 7]])  # x + xy + y^2
        >>> g([2, 3])
        Fraction(17, 1)
    """
    given = grids.gather_axes(axes, limits.TREE_NODES if window is None else limits.MATRIX_ENTRIES)
    shape = tuple(len(data.array) for data in given)
    windows = grids.gather_windows(window, shape)
    table = grids.gather_table(values, shape)
    further = grids.value_shape(table, shape)
    chosen = choose_field(field, *given, table)
    scales, nodes, y = grids.placed_grid(chosen, given, windows, numbers(chosen, table))
    y = y.reshape(math.prod(shape), *further)
    were_floats = any(data.kind for data in [*given, table])
    return GridInterpolant(chosen, scales, nodes, y, windows, table.unit, were_floats)


def _as_floats(point: Any, count: int) -> Sequence[float] | None:
    """If it is one point, of that many floats."""
    if type(point) is np.ndarray and point.shape == (count,) and point.dtype == float:
        return point.tolist()
    is_one = type(point) in (list, tuple) and len(point) == count
    return point if is_one and all(isinstance(t, float) for t in point) else None


class GridInterpolant(Pickled, Generic[Element]):
    """The function of several variables that `interpolate_grid` returns.

    Call it for values. It has `derivative`, `integral`, `error_estimate` and `coefficients`, and
    its data in `axes`, `values` and `field`. It is immutable, and you do not construct it yourself.

    Examples:
        >>> from polyinterp import interpolate_grid
        >>> g = interpolate_grid([[0, 1], [0, 1]], [[0, 0], [0, 1]])  # xy
        >>> print(*g([[2, 3], [4, 5]]), g.derivative([1, 0])([2, 3]))
        6 20 3
    """

    _public_name = "GridInterpolant"

    def __init__(
        self,
        field: Field,
        scales: Sequence[Scale],
        nodes: Sequence[Array],
        y: Array,
        windows: Sequence[int | None],
        unit: Unit | None,
        were_floats: bool,
    ) -> None:
        self._field, self._scales, self._nodes, self._windows = field, scales, nodes, windows
        self._y_unit, self._shape, self._orders = unit, y.shape[1:], (0,) * len(nodes)
        axes = [Axis(field, x, window) for x, window in zip(nodes, windows)]
        self._grid, self._were_floats = Grid(axes, arguments.columns(y)), were_floats
        self._judge = Judge(self._grid, were_floats)
        self._unit([1] * len(nodes))  # which refuses a mixture of libraries

    def _without_swing_warnings(self) -> Self:
        self._judge = Judge(self._grid, self._were_floats, seeks_swings=False)
        return self

    def _defining_data(self) -> tuple[Any, ...]:
        scales = tuple(scale.defining_data() for scale in self._scales)
        y = self._grid.y.reshape(len(self._grid.y), *self._shape)
        one = self._y_unit and self._y_unit.one
        nodes = tuple(arguments.marked(self._field, x, self._were_floats) for x in self._nodes)
        return self._orders, self._field, scales, nodes, y, tuple(self._windows), one

    def _set_up(self, *data: Any) -> None:
        orders, field, scales, nodes, y, windows, one = data
        were_floats = any(map(arguments.is_marked, nodes))
        scales, nodes = [Scale.restored(*s) for s in scales], [stored(field, x) for x in nodes]
        y, unit = stored(field, y), restored_unit(one)
        GridInterpolant.__init__(self, field, scales, nodes, y, windows, unit, were_floats)
        self._orders = orders

    def _unit(self, orders: Sequence[int]) -> Unit | None:
        """Of that derivative. Times come last, as they take their seconds from another unit."""
        unit = self._y_unit
        for scale, order in sorted(zip(self._scales, orders), key=lambda pair: bool(pair[0].clock)):
            unit = scale.unit_of(unit, -order)
        return unit

    def __repr__(self) -> str:
        name, shape = type(self).__name__, " by ".join(f"{n:,}" for n in self._grid.shape)
        name = f"derivative {self._orders} of {name}" if any(self._orders) else name
        windows = f", window {tuple(self._windows)}," if any(self._windows) else ""
        return f"<{name} through {shape} points{windows} in {self._field!r}>"

    @property
    def field(self) -> Field[Element]:
        """The field that it computes in."""
        return self._field

    @property
    def axes(self) -> list[Any]:
        """The nodes of each axis. Those of an axis with a window ascend."""
        return [scale.present(x, self._field) for scale, x in zip(self._scales, self._nodes)]

    @property
    def values(self) -> Any:
        """Its values at the grid points, nested in the order of `axes`."""
        rows = checked_for_overflow(self._field, self._grid.at_grid_points(self._orders))
        rows = rows.reshape(*self._grid.shape, *self._shape)
        return with_unit(presented(self._field, rows), self._unit(self._orders))

    def derivative(self, orders: Sequence[int] | Array) -> Self:
        """A partial derivative. Along an axis of times it is per second.

        Args:
            orders: How many times to differentiate along each axis.

        Returns:
            A `GridInterpolant` that is called in the same way.

        Raises:
            InterpolationError: There is not one whole number for each axis.

        Cost: nothing until it is called.

        Examples:
            >>> from polyinterp import interpolate_grid
            >>> g = interpolate_grid([[0, 1], [0, 1]], [[0, 0], [0, 1]])  # xy
            >>> print(g.derivative([1, 0])([2, 3]))
            3
        """
        derived = object.__new__(type(self))
        vars(derived).update(uncached_attributes(self))
        totals = []
        for number, order in enumerate(grids.one_for_each_axis(orders, len(self._nodes), "orders")):
            with grids.naming_axis(number):
                totals.append(arguments.derivative_order(order, self._orders[number]))
        derived._orders = tuple(totals)
        return derived

    @overload
    def coefficients(self: "GridInterpolant[float]") -> Floats: ...
    @overload
    def coefficients(self) -> Any: ...
    def coefficients(self) -> Any:
        """The coefficients of the polynomial. Times count in seconds from the earliest.

        Returns:
            A table whose entry `[i][j]` belongs to x^i y^j, with any zeros. Each derivative has one
            fewer along its axis. A float is within one unit in the last place of the exact one.

        Raises:
            InterpolationError: A window is shorter than its axis, so there is no one polynomial.

        Warns:
            AccuracyWarning: Float coefficients, though right, miss the data when evaluated.

        Cost: one interpolation in one variable for each line of the grid, along each axis.

        Examples:
            >>> from polyinterp import interpolate_grid
            >>> g = interpolate_grid([[0, 1], [0, 1]], [[0, 0], [0, 1]])  # xy
            >>> print(*g.coefficients()[1])
            0 1
        """
        field, values = self._field, self._grid
        for number, axis in enumerate(values.axes):
            if not axis.is_whole:
                raise InterpolationError(
                    f"axes[{number}] has a window, so there is a polynomial for each window; "
                    "coefficients need the whole grid"
                )
            if not field.is_exact:
                limits.require_quadratic(axis.width)
        shape = [max(n - order, 1) for n, order in zip(values.shape, self._orders)]
        terms = values.y
        if terms.size:
            shifts = [scale.shift for scale in self._scales]
            terms, findings, _ = grid_coefficients(values, self._orders, shifts)
            self._report(findings)
        return presented(field, terms.reshape(*shape, *self._shape))

    @overload
    def __call__(self: "GridInterpolant[float]", point: Sequence[Real]) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self: "GridInterpolant[float]", point: Sequence[Reals]) -> Floats: ...
    @overload
    def __call__(self: "GridInterpolant[Fraction]", point: Exacts) -> Fraction: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self: "GridInterpolant[Fraction]", point: Sequence[Real]) -> float: ...
    @overload
    def __call__(self, point: Sequence[int]) -> Element: ...
    @overload
    def __call__(self, point: object) -> Any: ...
    def __call__(self, point: Any) -> Any:
        """The value at a point, or the values at many.

        Args:
            point: A sequence with one coordinate for each axis, or an array with such rows.

        Returns:
            The value at each point. A point with NaN or infinity in it gets NaN.

        Raises:
            InterpolationError: The coordinates are too few or too many, or not in the field.

        Warns:
            AccuracyWarning: A point lies outside an axis with a window, or a value is inaccurate.

        Cost: for each point, one operation for each entry of its window, or of the whole grid.
        """
        if (axes := self._packed_axes) and (floats := _as_floats(point, len(axes))):
            value = grid_value(axes, self._grid.y.reshape(self._grid.shape), floats)
            if value == value:
                return value
        coordinates = grid_points.gather_coordinates(point, self._scales, self._field)
        results = arguments.over_points(self._field, self._evaluate, self._shape, *coordinates)
        return with_unit(results, self._unit(self._orders))

    @cached
    def _packed_axes(self) -> list[PackedAxis] | None:
        has_units = self._y_unit or any(scale.origin or scale.clock for scale in self._scales)
        is_plain = not (any(self._orders) or self._shape or has_units)
        return self._judge.packed_axes() if is_plain else None

    def _evaluate(self, field: Field, *coordinates: Data) -> Array:
        """A row of values for each point. `field` is that of the answers."""
        values, findings, _ = self._judge.verdict(field, self._query(field, coordinates))
        self._report(findings + self._outside(field, coordinates))
        return values

    def _query(self, field: Field, coordinates: Sequence[Data], needs_order: str = "") -> Query:
        query = []
        for number, (scale, data) in enumerate(zip(self._scales, coordinates)):
            with grids.naming_axis(number):
                query.append(Points(scale.place_for_values(data, field), self._orders[number]))
                if purpose := needs_order or "a window" * bool(self._windows[number]):
                    require_real(field, query[-1].t, "the coordinate", purpose)
        return query

    def _outside(self, field: Field, coordinates: Sequence[Data]) -> list[Finding]:
        return [
            Finding(Cause.OUTSIDE, axis=number)
            for number, (scale, x) in enumerate(zip(self._scales, self._nodes))
            if self._windows[number] and reach_outside(field, scale, x, coordinates[number])
        ]

    def _report(self, findings: list[Finding]) -> None:
        for finding in findings:
            window = "a window" if self._grid.axes[finding.axis].is_whole else "a smaller window"
            rounding = _ADVICE.derivatives if any(self._orders) else _ADVICE.rounding
            swing = f"use {window} along axes[{{axis}}]"
            report([finding], _ADVICE._replace(rounding=rounding, swing=swing))

    def error_estimate(self, point: object) -> Any:
        """How far the value is likely to lie from the function that was sampled.

        It is the sum of the `error_estimate`s of a curve along each axis, and no bound.

        Args:
            point: A real point, or many, as for a call.

        Returns:
            The size of the likely error at each point.

        Raises:
            InterpolationError: The nodes or points are not real, or the grid has only one point.

        Cost: that of a few calls for each axis.

        Examples:
            >>> from polyinterp import interpolate_grid
            >>> g = interpolate_grid([[0, 1, 2], [0, 1]], [[0, 0], [1, 1], [4, 4]], window=2)  # x^2
            >>> print(g(["1/2", 0]), g.error_estimate(["1/2", 0]))
            1/2 1/4
        """

        def evaluate(field: Field, *coordinates: Data) -> Array:
            return likely_error(
                self._grid, field, self._query(field, coordinates, "error_estimate")
            )

        for number, x in enumerate(self._nodes):
            require_real(self._field, x, f"axes[{number}]", "error_estimate")
        coordinates = grid_points.gather_coordinates(point, self._scales, self._field)
        errors = arguments.over_points(self._field, evaluate, self._shape, *coordinates)
        return with_unit(errors, (unit := self._unit(self._orders)) and unit.of_differences)

    def integral(self, a: object = None, b: object = None) -> Any:
        """The integral over the whole grid, or over the box between two corners.

        Along an axis of times it is taken over seconds.

        Args:
            a: The corner at which it starts, as a point. By default, the least node of each axis.
            b: The corner at which it ends. By default, the greatest nodes.

        Returns:
            The integral. Each axis along which b lies below a reverses its sign.

        Raises:
            InterpolationError: A corner is no single finite point, or is left out where the nodes
                have no order. Or the field has no such integral.

        Warns:
            AccuracyWarning: A corner lies outside an axis with a window, or the grid is unreliable
                within the box.

        Cost: about one operation for each grid point.

        Examples:
            >>> from polyinterp import interpolate_grid
            >>> g = interpolate_grid([[0, 1], [0, 1]], [[0, 0], [0, 1]])  # xy
            >>> print(g.integral(), g.integral([0, 0], [2, 3]))
            1/4 9
        """
        field, box, corners = grid_points.gather_box(a, b, self._scales, self._nodes, self._field)
        if self._grid.y.size:
            for number, ends in enumerate(box):
                with grids.naming_axis(number):
                    if self._windows[number]:
                        require_real(field, ends, "a corner", "a window")
            totals, findings, _ = grid_integral(self._grid, field, self._orders, box)
            for number, (ends, order) in enumerate(zip(box, self._orders)):
                swings = self._judge.swing_between(ends[:1], ends[1:], not order, number)
                findings = findings or swings
            outside = [finding for corner in corners for finding in self._outside(field, corner)]
            self._report(findings + outside[:1])
        else:
            totals = arguments.no_results(field, self._shape)
        unit = self._unit([order - 1 for order in self._orders])
        return with_unit(presented(field, totals.reshape(self._shape)), unit)
