"""Interpolation in several variables, on a grid."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Generic, Self, TypeAlias, overload

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached, uncached_attributes
from polyinterp.core import grid
from polyinterp.errors import InterpolationError, collecting_warnings, warn_accuracy
from polyinterp.evaluation import cautions, float_approximation
from polyinterp.evaluation.float_approximation import (
    APPROXIMATION_TOLERANCE,
    FEWEST_POINTS_TO_APPROXIMATE,
)
from polyinterp.evaluation.grid_cautions import GridSwings, check_coefficients
from polyinterp.evaluation.grid_values import GridValues, Points
from polyinterp.fields import FLOAT, Array, Element, Field, FloatField, objects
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
from polyinterp.pickling import Pickled
from polyinterp.working.certification import ROUNDED_FLOATS
from polyinterp.working.compute import certified, compute, expansion_loss, for_derivative

_MOST_REDONE = 1 << 16  # doubtful points times the values in a window, computed again on balls
_ADVICE = "the nodes magnify errors there. Stay inside the grid, and use a small window"
_ADVICE_FOR_DERIVATIVES = "derivatives magnify errors; use a small window, or exact data in mp"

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
    return GridInterpolant(chosen, scales, nodes, y, windows, table.unit)


class GridInterpolant(Pickled, Generic[Element]):
    """The function of several variables that `interpolate_grid` returns.

    Call it for values. It has `derivative` and `coefficients`, and its data in `axes`, `values` and
    `field`. It is immutable, and you do not construct it yourself.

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
    ) -> None:
        self._field, self._scales, self._nodes, self._windows = field, scales, nodes, windows
        self._y_unit, self._shape, self._orders = unit, y.shape[1:], (0,) * len(nodes)
        self._grid = GridValues(field, nodes, arguments.columns(y), windows)
        self._swings = GridSwings(self._grid)
        self._unit([1] * len(nodes))  # which refuses a mixture of libraries

    def _defining_data(self) -> tuple[Any, ...]:
        scales = tuple(scale.defining_data() for scale in self._scales)
        y = self._grid.y.reshape(len(self._grid.y), *self._shape)
        one = self._y_unit and self._y_unit.one
        return self._orders, self._field, scales, tuple(self._nodes), y, tuple(self._windows), one

    def _set_up(self, *data: Any) -> None:
        orders, field, scales, nodes, y, windows, one = data
        scales, nodes = [Scale.restored(*s) for s in scales], [stored(field, x) for x in nodes]
        y, unit = stored(field, y), restored_unit(one)
        GridInterpolant.__init__(self, field, scales, nodes, y, windows, unit)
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
        rows = self._at_grid_points().reshape(*self._grid.shape, *self._shape)
        return with_unit(presented(self._field, rows), self._unit(self._orders))

    def _at_grid_points(self) -> Array:
        if not (any(self._orders) and self._grid.y.size):
            return self._grid.y.copy()
        return self._grid.at_grid_points(certified(self._field), self._orders)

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
        shifts = [scale.shift for scale in self._scales]

        def task(working: Field) -> Array:
            axes = [axis.nodes.within(working) for axis in values.axes]
            origins = [working.adopt(objects([shift])) if shift else None for shift in shifts]
            return grid.coefficients(working, axes, values.within(working), self._orders, origins)

        terms = values.y
        if terms.size:
            terms = compute(certified(field), task, loss=expansion_loss(sum(values.shape)))
        if isinstance(field, FloatField) and terms.size and np.isfinite(terms).all():
            with collecting_warnings():
                samples = self._at_grid_points()
            axes = [x + float(shift) for x, shift in zip(self._nodes, shifts)]
            check_coefficients(terms, shape, axes, samples)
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
        coordinates = grid_points.gather_coordinates(point, self._scales, self._field)
        results = arguments.over_points(self._field, self._evaluate, self._shape, *coordinates)
        return with_unit(results, self._unit(self._orders))

    def _evaluate(self, field: Field, *coordinates: Data) -> Array:
        """A row of values for each point. `field` is that of the answers."""
        many = coordinates[0].array.size >= FEWEST_POINTS_TO_APPROXIMATE
        rows = self._approximated(coordinates) if many and field == ROUNDED_FLOATS else None
        if rows is None:
            t = self._placed(field, coordinates)
            rows = self._values(for_derivative(field, max(self._orders)), t)
        for number, (scale, x) in enumerate(zip(self._scales, self._nodes)):
            if self._windows[number] and reach_outside(field, scale, x, coordinates[number]):
                warn_accuracy(
                    f"a point lies outside the grid along axes[{number}], so its value is "
                    "extrapolated from the nearest window and may be far off; extend the grid to "
                    "cover it"
                )
        return rows

    def _placed(self, field: Field, coordinates: Sequence[Data]) -> Points:
        t = []
        for number, (scale, data) in enumerate(zip(self._scales, coordinates)):
            with grids.naming_axis(number):
                t.append(scale.place(data, field).ravel())
                if self._windows[number]:
                    require_real(field, t[-1], "the coordinate", "a window")
        return t

    def _values(self, field: Field, t: Points) -> Array:
        values, orders = self._grid, self._orders
        if not field.unit_roundoff:
            return values.values(field, t, orders)
        estimate, magnifying = values.estimate(t, orders)
        can_redo = any(orders) and 0 < len(estimate.doubtful) * values.count <= _MOST_REDONE
        if can_redo and isinstance(field, FloatField):
            estimate = cautions.with_derivatives_redone(
                estimate, lambda at: values.values(ROUNDED_FLOATS, [a[at] for a in t], orders)
            )
        for number in () if len(estimate.doubtful) else sorted(magnifying):
            self._swings.warn_at(number, t[number])
        advice = _ADVICE_FOR_DERIVATIVES if any(orders) else _ADVICE
        return cautions.checked_for_rounding(estimate, advice)

    def _approximated(self, coordinates: Sequence[Data]) -> Array | None:
        """An exact grid at many float points: in floats, wherever the error bound allows."""
        if not (all(data.array.dtype.char in "efd" for data in coordinates) and self._in_floats):
            return None
        t = [data.array.astype(float).ravel() for data in coordinates]
        values, doubtful, _ = self._in_floats.estimate(t, self._orders, APPROXIMATION_TOLERANCE)[0]
        if len(doubtful):
            few = [data.holding(along[doubtful]) for data, along in zip(coordinates, t)]
            values[doubtful] = self._values(ROUNDED_FLOATS, self._placed(ROUNDED_FLOATS, few))
        return values

    @cached
    def _in_floats(self) -> GridValues | None:
        exactly, rounded = float_approximation.exact_floats, float_approximation.rounded_floats
        is_high = for_derivative(FLOAT, max(self._orders)) != FLOAT
        if is_high or any(scale.clock for scale in self._scales):
            return None
        nodes = [floats for x in self._nodes if (floats := exactly(x)) is not None]
        if len(nodes) < len(self._nodes):
            return None
        y = (exactly if any(self._orders) else rounded)(self._grid.y)
        return None if y is None else GridValues(FLOAT, nodes, y, self._windows)
