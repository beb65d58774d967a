"""What every kind of interpolant does: it is called, differentiated, drawn and pickled."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached, deferred, uncached_attributes
from polyinterp.evaluation.cautions import checked_for_rounding, with_derivatives_redone
from polyinterp.evaluation.estimates import Estimate
from polyinterp.evaluation.float_approximation import (
    FEWEST_POINTS_TO_APPROXIMATE,
    FloatApproximation,
)
from polyinterp.fields import Array, Element, Field, FloatField, RationalField, digits_of
from polyinterp.inputs import arguments, dask_arrays
from polyinterp.inputs.containers import Data
from polyinterp.inputs.elements import converted, presented, require_real, stored
from polyinterp.inputs.foreign import is_symbolic
from polyinterp.inputs.scale import Scale
from polyinterp.inputs.units import Unit, restored_unit, with_unit
from polyinterp.interpolants.function import Function, vector_property
from polyinterp.working.certification import ROUNDED_FLOATS
from polyinterp.working.compute import for_derivative

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_REDONE = 4096  # doubtful points times conditions, that are computed again on balls
_ADVICE_FOR_DERIVATIVES = "high derivatives magnify errors; use fewer nodes, or exact data in mp"


class Curve(Function[Element]):
    """A function through samples, or one of its derivatives. Immutable."""

    _order = 0
    _y_unit: Unit | None = None
    _highest_order = limits.DERIVATIVE_ORDER
    _count: int  # of the conditions that one value depends on
    _advice = ""  # for when rounding has cost half the digits

    def __init__(self, field: Field, axis: Scale, x: Array, y: Array) -> None:
        """x and y are elements, or `plain_integers`."""
        self._field, self._axis, self._shape = field, axis, y.shape[1:]
        self._plain_x, self._plain_y = x, arguments.columns(y)
        if not isinstance(field, RationalField):  # else they become fractions when first needed
            self._x, self._y = x, self._plain_y

    @deferred
    def _x(self) -> Array:
        return self._field.adopt(self._plain_x)

    @deferred
    def _y(self) -> Array:
        return self._field.adopt(self._plain_y)

    def _values(self, field: Field, t: Array) -> Array:
        """A row of values for each place on the axis."""
        raise NotImplementedError

    def _definition(self) -> tuple[Any, ...]:
        """The constructor's arguments after x."""
        raise NotImplementedError

    def _likely_error(self, field: Field, t: Array) -> Array:
        raise NotImplementedError

    def _with_y_unit(self, unit: Unit | None) -> Self:
        """The last step of its making."""
        if unit:
            unit.in_same_library(self._axis.unit or unit, "x and y")  # or it refuses
            self._y_unit = unit
        return self

    def _unit(self, integrals: int = 0) -> Unit | None:
        """Of its values, or of their integral."""
        return self._axis.unit_of(self._y_unit, integrals - self._order)

    def _defining_data(self) -> tuple[Any, ...]:
        axis, one = self._axis.defining_data(), self._y_unit and self._y_unit.one
        return self._order, self._field, axis, one, self._x, *self._definition()

    def _set_up(self, *data: Any) -> None:
        self._order, field, axis, one, x, y, *rest = data
        super()._set_up(field, Scale.restored(*axis), stored(field, x), stored(field, y), *rest)
        self._y_unit = restored_unit(one)

    @property
    def nodes(self) -> Any:
        """The x of the data."""
        return self._axis.present(self._x, self._field)

    @vector_property
    def values(self) -> Any:
        """The curve's value at each of the `nodes`."""
        is_stored = self._is_stored or not self._y.size
        rows = self._y.copy() if is_stored else self._values(self._field, self._x)
        return with_unit(self._present(rows), self._unit())

    @property
    def _is_stored(self) -> bool:
        """Whether its values at the nodes are y."""
        return not self._order

    def _shaped(self, rows: Array) -> Array:
        return rows.reshape(len(rows), *self._shape)

    def _present(self, rows: Array) -> Any:
        return presented(self._field, self._shaped(rows))

    def __repr__(self) -> str:
        name = type(self).__name__
        name = f"derivative {self._order} of {name}" if self._order else name
        return f"<{name} through {len(self._x):,} points in {self._field!r}>"

    def _at(self, t: Any) -> Any:
        if dask_arrays.is_lazy(t) and not self._unit():
            return dask_arrays.mapped(self, t, self._shape, self._result_dtype(t.dtype))
        if is_symbolic(t):
            return self._expression(t)
        points = self._axis.gathered(t, "t", self._field)
        results = arguments.over_points(self._field, self._evaluate, self._shape, points)
        return with_unit(results, self._unit()) if self._y_unit or self._order else results

    def error_estimate(self, t: object) -> Any:
        """How far the curve is likely to lie from the function that was sampled.

        It is what more rows of the table would change. If the curve uses every row, it is what
        leaving some out changes. It is no bound: a feature between the rows goes unseen.

        Args:
            t: A real point, or many.

        Returns:
            The size of the likely error at each point.

        Raises:
            InterpolationError: The nodes or points are not real, or there is only one node.

        Cost: about that of a few more interpolants through the same data.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate(range(5), [0, 1, 4, 9, 16]).error_estimate("1/2"))  # a parabola
            0
        """
        require_real(self._field, self._x, "x", "error_estimate")

        def evaluate(field: Field, points: Data) -> Array:
            require_real(field, t := self._axis.place(points, field).ravel(), "t", "error_estimate")
            return self._likely_error(for_derivative(field, self._order), t)

        points = self._axis.gathered(t, "t", self._field)
        errors = arguments.over_points(self._field, evaluate, self._shape, points)
        return with_unit(errors, (unit := self._unit()) and unit.of_differences)

    def derivative(self, order: int = 1) -> Self:
        """The derivative, as a curve. Where x are times, it is per second.

        Args:
            order: How many times to differentiate.

        Returns:
            A curve that is called in the same way.

        Raises:
            InterpolationError: The order is negative, not an integer, or past the limit.

        Cost: nothing until it is called. A value then takes work in proportion to the order.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate([0, 1, 2], [1, 2, 5]).derivative()(3))  # of x^2 + 1
            6
        """
        derived = object.__new__(type(self))
        vars(derived).update(uncached_attributes(self))
        derived._order = arguments.derivative_order(order, self._order, self._highest_order)
        return derived

    @cached
    def _approximation(self) -> FloatApproximation | None:
        return None

    def _repays_approximation(self, points: int) -> bool:
        return points >= FEWEST_POINTS_TO_APPROXIMATE

    def _evaluate(self, field: Field, points: Data) -> Array:
        array = points.array
        many_floats = array.dtype.char in "efd" and self._repays_approximation(array.size)
        if many_floats and field == ROUNDED_FLOATS and not self._axis.clock and self._approximation:
            values, doubtful, _ = self._approximation(array.astype(float).ravel())
            if len(doubtful):
                t = converted(field, points.holding(array.ravel()[doubtful]))
                values[doubtful] = self._values(field, t)
            return values
        t = self._axis.place(points, field).ravel()
        return self._values(for_derivative(field, self._order), t)

    def _checked(self, estimate: Estimate, t: Array) -> Array:
        """The values of a polynomial, after any remedy and any warning."""
        can_redo = self._order and 0 < len(estimate.doubtful) * self._count <= _MOST_REDONE
        if can_redo and isinstance(self._field, FloatField):
            estimate = with_derivatives_redone(
                estimate, lambda at: self._values(ROUNDED_FLOATS, t[at])
            )
        if estimate.is_magnified and not len(estimate.doubtful):
            self._warn_of_swing(t)
        return self._warned(estimate)

    def _warned(self, estimate: Estimate) -> Array:
        advice = _ADVICE_FOR_DERIVATIVES if self._order > 1 else self._advice
        return checked_for_rounding(estimate, advice)

    def _warn_of_swing(self, t: Array) -> None:
        """If the data's own errors are magnified at some of these places."""

    def _result_dtype(self, points: np.dtype[Any]) -> np.dtype[Any]:
        inexact = [d for d in (self._x.dtype, self._y.dtype, points) if d.kind in "fc"]
        in_floats = inexact and not (digits_of(self._field) or self._field.characteristic)
        in_floats = in_floats and not points.hasobject  # which may hold complex numbers
        return np.result_type(float, *inexact) if in_floats else np.dtype(object)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        x_label: str | None = None,
        y_labels: Sequence[str] | None = None,
        at: object = (),
    ) -> "Axes":
        """Draw the data and the curve.

        This needs matplotlib. In a clone of polyinterp, run `pip install '.[plot]'`.

        Args:
            ax: The matplotlib axes to draw on. By default, those of a new figure.
            x_label: The label of the x axis.
            y_labels: A label for each column of y.
            at: Points to mark on the curve.

        Returns:
            The axes. Columns of different scales get a panel each, and the top one is returned.

        Raises:
            InterpolationError: matplotlib is missing, or the data are not real numbers.
        """
        from polyinterp.interpolants.picture import draw

        return draw(self, ax, x_label, y_labels, at)
