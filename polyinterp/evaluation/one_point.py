"""A table or a grid at one point of Python floats, where NumPy would outlast the arithmetic.

Lagrange's formula runs on packed doubles. A value is NaN if the judge must see its point.
"""

import bisect
import math
from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polyinterp.core import lagrange
from polyinterp.evaluation.axis import Axis
from polyinterp.fields import FLOAT, Array
from polyinterp.working.python_numbers import PythonFloats
from polyinterp.working.stable_floats import small_lebesgue

_BYTES = FLOAT.dtype.itemsize


class PackedAxis:
    """It declines past the `greatest` Lebesgue function, and past the `harmless` one unless the
    point's gap `is_clear` of swings.
    """

    def __init__(
        self, axis: Axis, harmless: float, greatest: float, is_clear: Callable[[int], bool]
    ) -> None:
        self._axis, self._is_clear, self._length = axis, is_clear, axis.page_length(FLOAT)
        self._x, self.width = np.ascontiguousarray(axis.x).data, axis.width
        ends = np.sort(axis.x) if axis.is_whole else axis.x
        self._low, self._high = ends[[0, -1]].tolist()
        self._wary = PythonFloats(small_lebesgue(axis.width), min(harmless, greatest))
        self._trusting = PythonFloats(small_lebesgue(axis.width), greatest)
        self._pages: dict[int, tuple[bytes, bytes]] = {}

    def window(self, t: float) -> tuple[int, tuple[Any, ...]] | None:
        """Its first node, and the first arguments of `value`. None outside the nodes."""
        if not self._low <= t <= self._high:
            return None
        nodes, width = self._x, self.width
        last = len(nodes) - width
        gap = bisect.bisect_right(nodes, t, 1, len(nodes) - 1) - 1 if last else 0
        start = gap - (width - 1) // 2
        start = 0 if start < 0 else last if start > last else start
        number, k = divmod(start, self._length)
        if not (page := self._pages.get(number) or self._packed(number)):
            return None
        (x, w), size = page, width * _BYTES
        return start, (t, gap, x[k * _BYTES : k * _BYTES + size], w[k * size : k * size + size])

    def _packed(self, number: int) -> tuple[bytes, bytes] | None:
        nodes = self._axis.page(number * self._length, self._length).nodes
        if nodes.is_moderate:
            self._pages[number] = nodes.x.tobytes(), nodes.within(FLOAT).weights.tobytes()
        return self._pages.get(number)

    def value(self, t: Any, gap: int, x: Any, w: Any, y: Any) -> Any:
        value = lagrange.values(self._wary, x, w, y, t)
        if value != value and self._is_clear(gap):
            return lagrange.values(self._trusting, x, w, y, t)
        return value


def table_value(axis: PackedAxis, y: Array, t: float) -> Any:
    if not (window := axis.window(t)):
        return math.nan
    start, (t, gap, x, w) = window
    return axis.value(t, gap, x, w, y[start : start + axis.width].tobytes())


def grid_value(axes: Sequence[PackedAxis], y: Array, point: Sequence[float]) -> Any:
    """Along each line of the last axis, which leaves a grid with one axis fewer."""
    windows = [window for axis, t in zip(axes, point) if (window := axis.window(t))]
    if len(windows) < len(axes):
        return math.nan
    block = y[tuple([slice(start, start + axis.width) for axis, (start, _) in zip(axes, windows)])]
    packed = block.tobytes()
    for axis, (_, (t, gap, x, w)) in zip(axes[::-1], windows[::-1]):
        firsts = range(0, len(packed), size := len(x))
        values = [axis.value(t, gap, x, w, packed[k : k + size]) for k in firsts]
        packed = array("d", values).tobytes()
    return values[0]
