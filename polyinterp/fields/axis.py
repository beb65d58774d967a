"""The x axis: how nodes and points become elements of a field."""

import dataclasses
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields import exact, times
from polyinterp.fields.arrays import Array, each
from polyinterp.fields.base import Field
from polyinterp.fields.data import Data
from polyinterp.fields.floats import FloatField, nearest_float

_FAR = 4  # nodes this many spans from zero would lose digits to their offset


@dataclasses.dataclass(frozen=True)
class Axis:
    """Times become seconds since the earliest node. Floats are measured from an exact origin."""

    origin: Fraction = Fraction(0)
    clock: times.Clock | None = None
    counts: Array | None = dataclasses.field(default=None, compare=False)  # of times in floats

    @staticmethod
    def through(x: Data, field: Field) -> "tuple[Axis, Array]":
        """The axis that suits these nodes, and their places on it."""
        if x.clock:
            if field.characteristic:
                raise InterpolationError(f"x holds {x.clock.value}, which {field} cannot hold")
            if not (finite := x.finite()).all():
                raise x.error(int(finite.argmin()), "NaT is not a time")
            counts = x.array.copy() if field.unit_roundoff else None
            axis = Axis(Fraction(*exact.ratio(x.array.min())), x.clock, counts)
            return axis, axis.place(x, field)
        nodes = field.convert_all(x)
        already_floats = x.array.dtype.kind == "f" and x.array.itemsize <= 8
        if isinstance(field, FloatField) and nodes.dtype.kind == "f" and not already_floats:
            least, greatest = float(nodes.min()), float(nodes.max())
            if min(abs(least), abs(greatest)) > _FAR * (greatest - least):
                axis = Axis(Fraction(*exact.ratio(x.array[nodes.argmin()])))
                return axis, axis.place(x, field)
        return PLAIN, nodes

    def place(self, points: Data, field: Field) -> Array:
        """Finite points as elements of the field."""
        if points.clock != self.clock and points.array.size:
            times.common_clock([self.clock, points.clock], f"x and {points.name}")
        if not (self.origin or self.clock):
            return field.convert_all(points)
        unit = times.SECOND if self.clock else 1
        if isinstance(field, FloatField):
            return self._place_floats(points, field, unit)
        seconds = points.map(lambda count: (Fraction(*exact.ratio(count)) - self.origin) / unit)
        return field.convert_all(points.holding(seconds))

    def _place_floats(self, points: Data, field: Field, unit: int) -> Array:
        array, (above, below) = points.array, self.origin.as_integer_ratio()
        if array.dtype.kind in "fc" and np.finfo(array.dtype).bits <= 64:
            return self._from_origin(field.convert_all(points))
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

        return field.convert_all(points.holding(points.map(offset)))

    def _from_origin(self, t: Any) -> Any:
        leading = float(self.origin)
        return np.asarray(t - leading - float(self.origin - Fraction(leading)))

    def present(self, places: Array, field: Field) -> Any:
        """All the nodes, in the order of these places, as users know them."""
        if self.clock and self.counts is not None:
            ranks = places.argsort().argsort()
            return times.from_nanoseconds(np.sort(self.counts)[ranks], self.clock)
        if self.clock:
            seconds = each(lambda place: Fraction(*exact.ratio(place)), places)
            counts = each(round, seconds * times.SECOND + self.origin)
            return times.from_nanoseconds(counts, self.clock)
        if self.origin:
            return each(lambda place: float(Fraction(place) + self.origin), places).astype(float)
        return field.present(places.copy())

    @property
    def shift(self) -> Fraction:
        """What to add to a place to get the polynomial's variable, which for times is the place."""
        return Fraction(0) if self.clock else self.origin


PLAIN = Axis()
