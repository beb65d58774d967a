"""The scale of x: how nodes and points become elements of a field."""

import dataclasses
import math
import sys
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields import RATIONAL, Array, Field, FloatField, each
from polyinterp.fields.floats import nearest_float
from polyinterp.inputs import times
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.elements import converted, presented
from polyinterp.inputs.field_choice import answering_field
from polyinterp.inputs.units import Unit, restored_unit, times_power, with_unit
from polyinterp.scalars import exact
from polyinterp.working.certification import RoundedFloatField

_FAR = 4  # nodes this many spans from zero would lose digits to their offset


@dataclasses.dataclass(frozen=True)
class Scale:
    """Times become seconds since the earliest node. Floats are measured from an exact origin."""

    origin: Fraction | int = 0
    clock: times.Clock | None = None
    counts: Array | None = dataclasses.field(default=None, compare=False)  # of times in floats
    unit: Unit | None = dataclasses.field(default=None, compare=False)

    def gathered(self, t: object, name: str, field: Field) -> Data:
        """A user's points, in the unit of the nodes, for an interpolant in that field."""
        return self.in_own_unit(gather(t, name), field)

    def in_own_unit(self, points: Data, field: Field) -> Data:
        if self.unit and points.clock is times.Clock.DURATION:
            seconds = points.map(lambda count: count * Fraction(1, times.SECOND))
            points = dataclasses.replace(points, array=seconds, clock=None, unit=self.unit.second)
        if not points.unit:
            return points
        if self.clock is times.Clock.DURATION:
            counts = exactly_in_unit(points, points.unit.nanosecond, RATIONAL)
            return dataclasses.replace(
                counts, array=counts.array.astype(object), clock=self.clock, unit=None
            )
        return exactly_in_unit(points, self.unit, answering_field(field, points))

    def unit_of(self, y: Unit | None, power: int) -> Unit | None:
        """That of y x^power. Times count in seconds."""
        return times_power(y, y.second if y and self.clock else self.unit, power)

    def place(self, points: Data, field: Field) -> Array:
        """Finite points as elements of the field."""
        if points.clock != self.clock and points.array.size:
            times.common_clock([self.clock, points.clock], f"x and {points.name}")
        if not (self.origin or self.clock):
            return converted(field, points)
        unit = times.SECOND if self.clock else 1
        if isinstance(field, FloatField):
            return self._place_floats(points, field, unit)
        seconds = points.map(lambda count: (Fraction(*exact.ratio(count)) - self.origin) / unit)
        return converted(field, points.holding(seconds))

    def place_for_values(self, points: Data, field: Field) -> Array:
        """The same in a row. Floats stay floats for an exact curve, which may answer in floats."""
        is_plain = points.array.dtype.char in "efd" and not self.clock
        if is_plain and isinstance(field, RoundedFloatField):
            return points.array.astype(float).ravel()
        return self.place(points, field).ravel()

    def _place_floats(self, points: Data, field: Field, unit: int) -> Array:
        array, (above, below) = points.array, self.origin.as_integer_ratio()
        if array.dtype.kind in "fc" and np.finfo(array.dtype).bits <= 64:
            return self._from_origin(converted(field, points))
        if array.dtype.kind in "iu" and array.size and below == 1:
            least, greatest = int(array.min()), int(array.max())
            if max(map(abs, [above, least, greatest, least - above, greatest - above])) < 2**63:
                return np.asarray((array.astype(np.int64) - above) / unit)

        def offset(value: Any) -> float | complex:
            if exact.is_complex(value):
                return complex(offset(value.real), field.convert(value.imag))
            numerator, denominator = exact.ratio(value)
            return nearest_float(
                numerator * below - above * denominator, denominator * below * unit
            )

        return converted(field, points.holding(points.map(offset)))

    def _from_origin(self, t: Any) -> Any:
        leading = float(self.origin)
        return np.asarray(t - leading - float(self.origin - Fraction(leading)))

    def present(self, places: Array, field: Field) -> Any:
        """All the nodes, in the order of these places, as users know them."""
        if self.clock and self.counts is not None:
            ranks = places.argsort().argsort()
            return times.from_nanoseconds(np.sort(self.counts)[ranks], self.clock)
        return self.present_points(places, field)

    def present_points(self, places: Array, field: Field) -> Any:
        if self.clock:
            seconds = each(lambda place: Fraction(*exact.ratio(place)), places)
            counts = each(round, seconds * times.SECOND + self.origin)
            return times.from_nanoseconds(counts, self.clock)
        if self.origin:
            places = each(lambda place: float(Fraction(place) + self.origin), places).astype(float)
        return with_unit(presented(field, places.copy()), self.unit)

    def defining_data(self) -> tuple[Any, ...]:
        return self.origin, self.clock and self.clock.name, self.counts, self.unit and self.unit.one

    @staticmethod
    def restored(origin: Fraction | int, clock: str | None, counts: Any, one: Any) -> "Scale":
        return Scale(origin, times.Clock[clock] if clock else None, counts, restored_unit(one))

    @property
    def shift(self) -> Fraction | int:
        """What to add to a place to get the polynomial's variable, which for times is the place."""
        return 0 if self.clock else self.origin


PLAIN = Scale()


def reach_outside(field: Field, scale: Scale, x: Array, points: Data) -> bool:
    """Whether real points do, of the ascending nodes x."""
    array = points.array
    if array.dtype.kind not in "iuf":
        t = scale.place(points, field)
        return bool(t.min() < x[0] or t.max() > x[-1])
    ends = np.array([array.min(), array.max()])
    if ends.dtype == float:  # the float nearest an exact end may lie just beyond it
        ends = np.nextafter(ends, [sys.float_info.max, -sys.float_info.max])
    least, greatest = scale.place(points.holding(ends), field)
    return bool(least < x[0] or greatest > x[-1])


def exactly_in_unit(data: Data, unit: Unit | None, field: Field) -> Data:
    """`Data.in_unit`, with no rounding where the field has more digits than the unit's library."""
    if not data.unit or isinstance(field, FloatField | RoundedFloatField):
        return data.in_unit(unit)
    if not (conversion := data.unit.exact_conversion(unit, data.name)):
        return data.in_unit(unit)
    factor, offset = conversion

    def exactly(value: Any) -> Any:
        if exact.is_complex(value):
            return exact.ExactComplex(exactly(value.real), exactly(value.imag) - offset)
        return Fraction(*exact.ratio(value)) * factor + offset if exact.is_finite(value) else value

    array = data.array if factor == 1 and not offset else data.map(exactly)
    return dataclasses.replace(data, array=array, unit=unit)


def placed_nodes(field: Field, x: Data, scale: Scale | None = None) -> tuple[Scale, Array]:
    """The scale that suits these nodes, unless one is given, and their places on it."""
    if scale is None and x.clock:
        scale = _time_scale(field, x, x.clock)
    nodes = converted(field, x) if scale is None else scale.place(x, field)
    if nodes.dtype.kind == "c":
        _extent(nodes.real), _extent(nodes.imag)
    elif nodes.dtype.kind == "f":
        least, greatest = _extent(nodes)
        were_floats = x.array.dtype.kind == "f" and x.array.itemsize <= 8
        if not (scale or were_floats) and min(abs(least), abs(greatest)) > _FAR * (
            greatest - least
        ):
            origin = Fraction(*exact.ratio(x.array[nodes.argmin()]))
            return placed_nodes(field, x, Scale(origin, unit=x.unit))
    scale = scale or (Scale(unit=x.unit) if x.unit else PLAIN)
    return scale, nodes.copy() if nodes is x.array and x.came_as_array else nodes


def _time_scale(field: Field, x: Data, clock: times.Clock) -> Scale:
    if field.characteristic:
        raise InterpolationError(f"x holds {clock.value}, which {field} cannot hold")
    if not (finite := x.finite()).all():
        raise x.error(int(finite.argmin()), "NaT is not a time")
    counts = x.array.copy() if field.unit_roundoff else None
    return Scale(Fraction(*exact.ratio(x.array.min())), clock, counts)


def _extent(floats: Array) -> tuple[float, float]:
    least, greatest = floats.item(floats.argmin()), floats.item(floats.argmax())
    if greatest - least == math.inf:
        raise InterpolationError("x spans more than a float can hold; use the field mp")
    return least, greatest
