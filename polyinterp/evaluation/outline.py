"""The nodes and data of a real curve as floats, which are enough to look for swings."""

import math
from typing import Any, NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.evaluation.axis import Axis
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.values import half_digits
from polyinterp.fields import FLOAT, Array, Field, FloatField, each
from polyinterp.fields.rational import ExactDataField
from polyinterp.scalars import exact

_SINGLE_ROUNDOFF = 2.0**-24
_TOLERATED_ROUNDINGS = 1024  # of the largest y; more than 16 evenly spaced nodes make of one
_FARTHEST = 1e300


def unevenness(x: Array, count: int) -> float:
    """In bits: at most how much more than evenly spaced nodes so many of these magnify errors.

    Each factor of a basis polynomial is that for even gaps times, at most, a ratio of gaps.
    """
    gaps: Any
    if len(x) <= 32:  # NumPy would take longer
        few = sorted(x.tolist())
        least, greatest = min(gaps := [*map(float.__sub__, few[1:], few)]), max(gaps)
    else:
        least, greatest = (gaps := np.diff(np.sort(x, kind="stable"))).min(), gaps.max()
    return (count - 1) * (math.log2(greatest) - math.log2(least)) if least else math.inf


class Heights(NamedTuple):
    """A column for each of the curve's."""

    heights: Array  # above the first node's value
    spread: Array
    tolerance: Array  # half the digits of the spread, unless the data's type holds little more


class Outline:
    """Its places count from the first node, so that floats can tell the nodes apart."""

    def __init__(self, curve: Evaluator, table: Array) -> None:
        self._curve, self._table, self._field, (axis,) = curve, table, curve.field, curve.axes
        self._origin = axis.x[:1]
        self._unit = self._field.sub(axis.x[-1:], self._origin)
        x, is_in_floats = self.places(axis.x), isinstance(self._field, FloatField)
        self.order = x.argsort() if axis.is_whole else slice(None)
        self.ascending = x[self.order]
        self.is_usable = x.dtype.kind == "f" and (is_in_floats or np.diff(self.ascending).all())
        self.axis = axis if is_in_floats else Axis(FLOAT, self.ascending, axis.width)

    def places(self, t: Array) -> Array:
        """Even of numbers that floats cannot hold: they still lie in some gap, or outside."""
        if isinstance(self._field, FloatField):
            return t
        real, is_complex = _parts(self._field, t)
        shares = self._field.div(self._field.sub(real, self._origin), self._unit)
        floats = _floats(shares).clip(-_FARTHEST, _FARTHEST)
        floats = floats if _floats(self._unit)[0] >= 0 else -floats
        return floats + 1j * is_complex if is_complex.any() else floats

    def farthest_outside(self, t: Array) -> list[int]:
        """The positions of the least and the greatest point, if they lie beyond the nodes."""
        real, (low, high) = _parts(self._field, t)[0].tolist(), self._ends
        return [real.index(end) for end in (min(real), max(real)) if not low <= end <= high]

    @cached
    def _ends(self) -> list[Any]:
        return self._curve.axes[0].x[self.order][[0, -1]].tolist()

    def heights(self, values: Array) -> Array:
        return _differences(self._field, values, self._curve.at_nodes[:1])

    @cached
    @np.errstate(all="ignore")
    def data(self) -> Heights | None:
        """None if floats cannot hold them."""
        field, y = self._field, self._table
        spread = abs(_differences(field, y, y[:1])).max(axis=0)
        were_singles = np.array(False)
        if y.dtype.kind in "fc":
            singles = y.astype(np.float32 if y.dtype.kind == "f" else np.complex64)
            were_singles = (singles == y).all(axis=0) & (y.round() != y).any(axis=0)
        roundoff = np.where(were_singles, _SINGLE_ROUNDOFF, field.unit_roundoff)
        least = _TOLERATED_ROUNDINGS * roundoff * abs(_floats(y)).max(axis=0)
        tolerance = np.maximum(np.maximum(np.sqrt(roundoff), half_digits(FLOAT)) * spread, least)
        if not np.isfinite(tolerance).all():
            return None
        lines = self._curve.y.shape[1] // y.shape[1]
        heights = self.heights(self._curve.at_nodes)
        return Heights(heights, np.tile(spread, lines), np.tile(tolerance, lines))


def outline_of(curve: Evaluator, table: Array) -> Outline | None:
    """None unless the nodes are real, and floats can tell them apart."""
    if not curve.field.is_ordered or any(map(exact.is_complex, _kinds(curve.axes[0].x))):
        return None
    return outline if (outline := Outline(curve, table)).is_usable else None


def _kinds(a: Array) -> Any:
    """An entry of each type."""
    return dict(zip(map(type, a.flat), a.flat)).values() if a.dtype.hasobject else a.flat[:1]


def _parts(field: Field, t: Array) -> tuple[Array, Array]:
    """The real parts, and which numbers have another."""
    if not any(map(exact.is_complex, _kinds(t))):
        return t, np.zeros(t.shape, bool)
    parts = each(lambda u: (u.real, u.imag != 0) if exact.is_complex(u) else (u, False), t)
    return each(lambda pair: pair[0], parts), each(lambda pair: pair[1], parts).astype(bool)


def _differences(field: Field, a: Array, b: Array) -> Array:
    """Taken in the field, where an offset costs no digits. Exact complex numbers cannot be."""
    if isinstance(field, ExactDataField):
        if any(map(exact.is_complex, [*_kinds(a), *_kinds(b)])):
            return _floats(a) - _floats(b)
        a = each(field.convert, a)
    return _floats(field.sub(a, b))


def _floats(a: Array) -> Array:
    def nearest(number: Any) -> complex:
        try:
            return complex(number) if exact.is_complex(number) else float(number)
        except OverflowError:
            return -math.inf if not exact.is_complex(number) and number < 0 else math.inf

    return np.array([*map(nearest, a.flat)]).reshape(a.shape) if a.dtype.hasobject else a
