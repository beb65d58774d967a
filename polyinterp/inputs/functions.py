"""Calling a user's function at many points, whether or not it takes arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import FLOAT, Array, Field, MpField
from polyinterp.inputs.units import Unit, split_quantity, with_unit
from polyinterp.scalars import exact

_PLAIN = {float, np.float64}


class SampledFunction:
    """A user's function, as one from an array of bare numbers to another, in float or in mp.

    It is given quantities if x has a unit, and may return them.
    """

    unit: Unit | None = None  # that of its first value which has one
    has_floats = False  # among its values in mp

    def __init__(
        self, function: Callable[[Any], Any], name: str, x_unit: Unit | None, tries_arrays: bool
    ) -> None:
        if not callable(function):
            raise InterpolationError(f"{name} must be a function, not {brief(function)}")
        self._function, self._name, self._x_unit = function, name, x_unit
        self._tries_arrays = tries_arrays

    def __call__(self, field: Field, points: Array) -> Array:
        if isinstance(field, MpField):
            values = call_on_mpmath(self._bare, points, field.digits)
            floats = (value for value in values if isinstance(value, float | complex))
            self.has_floats |= any(abs(value) % 2**-20 for value in floats)  # short ones are exact
        elif self._tries_arrays:
            values = call_on_floats(self._bare, points)
        else:
            values = [*map(self._bare, points.tolist())]
        kinds = {values.dtype.type} if isinstance(values, np.ndarray) else {*map(type, values)}
        if field == FLOAT and kinds <= _PLAIN and np.isfinite(array := np.array(values)).all():
            return array
        return np.array([self._number(field, *pair) for pair in zip(points, values)])

    def real_values(self, field: Field, points: Array) -> Array:
        values = self(field, points)
        if values.dtype != float and any(map(exact.is_complex, values)):
            k = np.argmax([bool(value.imag) for value in values])
            raise self._fault(points[k], f"{brief(values[k])} is complex")
        return values

    def _bare(self, x: Any) -> Any:
        try:
            value = self._function(with_unit(x, self._x_unit) if self._x_unit else x)
        except Exception as error:
            error.add_note(f"raised by {self._name}({brief(x)})")
            raise
        if isinstance(value, float) or not (quantity := split_quantity(value)):
            return value
        numbers, unit = quantity
        if not (self.unit or unit.is_plain):
            self.unit = unit
        return np.asarray(unit.converted(numbers, self.unit, "a value of the function"))[()]

    def _number(self, field: Field, point: Any, value: Any) -> Any:
        if isinstance(field, MpField) and type(value).__name__ == "mpf" and exact.is_finite(value):
            return value
        try:
            is_boxed = isinstance(value, np.ndarray) and not value.ndim
            return field.export(field.convert(value.item() if is_boxed else value))
        except InterpolationError as error:
            raise self._fault(point, error) from None

    def _fault(self, point: Any, cause: object) -> InterpolationError:
        return InterpolationError(f"{self._name}({brief(point)}): {cause}")


def call_on_floats(function: Callable[[Any], Any], points: Array) -> Any:
    try:
        values = np.asarray(function(points.copy()))
        if values.shape == points.shape:
            return values
    except (TypeError, ValueError, AttributeError):
        pass
    return [function(point) for point in points.tolist()]


def call_on_mpmath(function: Callable[[Any], Any], points: Array, digits: int) -> list[Any]:
    import mpmath

    from polyinterp.scalars.mpmath_precision import working_digits

    with working_digits(digits):
        try:
            return [function(mpmath.mpf(point)) for point in points]
        except (TypeError, AttributeError) as error:
            raise InterpolationError(
                "in mp a function must take mpmath numbers, so use mpmath.sin and the like; "
                f"this one raised {error!r}"
            ) from error
