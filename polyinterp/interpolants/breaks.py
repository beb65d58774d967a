"""Cutting a table at the x where its function jumps or has a corner."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from polyinterp.caching import cached
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.error_bounds import sizes
from polyinterp.evaluation.estimates import Estimate
from polyinterp.evaluation.float_approximation import rounded_floats
from polyinterp.evaluation.swings import Swing
from polyinterp.evaluation.window_swings import WindowSwings
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.kernels.reals import locate
from polyinterp.inputs.containers import Data, Kind
from polyinterp.inputs.elements import require_real
from polyinterp.inputs.scale import Scale

_PLAIN_MISS = 10  # times what a side may be expected to miss a row by
_NEAR_ULPS = 4  # of the largest x, whose rounding a grid from arange or linspace bears throughout
_NEAR_SHARE = 100  # a break that is moved to a node lies this many times as far from the next


def placed_breaks(field: Field, axis: Scale, breaks: object, x: Data, nodes: Array) -> Array | None:
    """Ascending. One that misses a node only by the rounding of floats is put on it."""
    if breaks is None or not (given := axis.gathered(breaks, "breaks", field)).array.size:
        return None
    require_real(field, places := axis.place(given, field).ravel(), "breaks", "interpolate_local")
    require_real(field, nodes, "x", "interpolate_local")
    epsilon = max(_epsilon(x), _epsilon(given))
    if not epsilon or len(nodes := np.unique(nodes)) < 2:
        return np.unique(places)
    after = nodes.searchsorted(places).clip(1, len(nodes) - 1)
    below, above = nodes[after - 1], nodes[after]
    nearest = np.where(places - below < above - places, below, above)
    miss = abs(places - nearest)
    largest = abs(nodes[[0, -1]]).max() + abs(field.convert(axis.shift))
    is_near = miss <= largest * field.convert(_NEAR_ULPS * epsilon)
    return np.unique(np.where(is_near & (miss <= (above - below) / _NEAR_SHARE), nearest, places))


def _epsilon(data: Data) -> float:
    if data.kind is not Kind.FLOAT:
        return 0
    return float(np.finfo(data.array.dtype if data.array.dtype.kind == "f" else float).eps)


class _Columns(NamedTuple):
    """Those in which each row at a break serves the same sides."""

    which: Array | slice
    stretches: list[Windows]


class CutTable:
    """The windows of a table, none of which reaches across a break. x and the breaks ascend."""

    def __init__(
        self, field: Field, x: Array, y: Array, window: int, slopes: Array | None, breaks: Array
    ) -> None:
        def windows(rows: slice, which: Array | slice) -> Windows:
            rates = None if slopes is None else slopes[rows, which]
            return Windows(field, x[rows], y[rows, which], window, rates)

        self._breaks, self._width = breaks, y.shape[1]
        self._groups = [
            _Columns(
                which, [windows(rows, which) for rows in stretches(x, breaks, left_out, window)]
            )
            for which, left_out in _alike_columns(x, y, breaks, window)
        ]
        self.degree = self._groups[0].stretches[0].degree

    def estimate(self, t: Array, part: Callable[[Windows, Array], Estimate]) -> Estimate:
        """part(a stretch, its points), put together for all the points and columns."""
        if not len(self._breaks):
            return part(self._groups[0].stretches[0], t)
        parts = [(at, which, part(own, t[at])) for own, at, which in self._by_stretch(t)]
        values = np.empty((len(t), self._width), parts[0][2].values.dtype)
        doubtful = np.zeros(len(t), bool)
        for at, which, own in parts:
            values[at if isinstance(which, slice) else at[:, None], which] = own.values
            doubtful[at[own.doubtful]] = True
        is_magnified = any(own.is_magnified for *_, own in parts)
        return Estimate(values, np.flatnonzero(doubtful), is_magnified)

    def values(self, t: Array, part: Callable[[Windows, Array], Array]) -> Array:
        """The same for results that are not in doubt."""
        return self.estimate(t, lambda own, at: Estimate(part(own, at), np.empty(0, int))).values

    def _by_stretch(self, t: Array) -> Iterator[tuple[Windows, Array, Array | slice]]:
        """With its points and columns. A point at a break takes the side that has its row."""
        for which, sides in self._groups:
            numbers = locate(self._breaks, t)
            for number, (place, left, right) in enumerate(zip(self._breaks, sides, sides[1:])):
                if right.x[0] != place and left.x[-1] == place:
                    numbers[t == place] = number
            for number in np.unique(numbers):
                yield sides[number], np.flatnonzero(numbers == number), which

    @cached
    def _swings(self) -> list[WindowSwings]:
        return [WindowSwings(own) for group in self._groups for own in group.stretches]

    def swing_at(self, t: Array, order: int) -> Swing | None:
        return next(filter(None, (own.at(t, order) for own in self._swings)), None)


def stretches(x: Array, breaks: Array, left_out: Array, window: int) -> list[slice]:
    """The rows on either side of each break.

    Two rows at a break are its left and right values. A single one serves both sides, as at a
    corner, unless `left_out[break, side]` says otherwise, as at a jump.
    """
    lows, highs = x.searchsorted(breaks, "left").tolist(), x.searchsorted(breaks, "right").tolist()
    starts, stops = [0], []
    for low, high, (from_left, from_right) in zip(lows, highs, left_out.tolist()):
        stops.append(low + (high > low and not from_left))
        starts.append(high - (high > low and not from_right))
    rows = list(map(slice, starts, [*stops, len(x)]))
    for number, part in enumerate(rows):
        if (count := part.stop - part.start) < window:
            where = f"after break {number}" if number else "before the first break"
            raise InterpolationError(f"window is {window}, but only {count} rows lie {where}")
    return rows


def _alike_columns(
    x: Array, y: Array, breaks: Array, window: int
) -> list[tuple[Array | slice, Array]]:
    """Sets of columns, each with the sides that leave out the row at each break."""
    left_out = np.zeros((y.shape[1], len(breaks), 2), bool)
    if not left_out.size:
        return [(slice(None), np.zeros((len(breaks), 2), bool))]
    lows, highs = x.searchsorted(breaks, "left").tolist(), x.searchsorted(breaks, "right").tolist()
    for k, (start, low, high, stop) in enumerate(
        zip([0, *highs], lows, highs, [*lows[1:], len(x)])
    ):
        if high == low + 1 and (width := min(window, low - start, stop - high)) > 1:
            near = slice(low - width, high + width)
            left_out[:, k] = _plainly_missed(x[near] - x[low], y[near])
    if (left_out == left_out[0]).all():
        return [(slice(None), left_out[0])]
    patterns, numbers = np.unique(left_out, axis=0, return_inverse=True)
    return [(np.flatnonzero(numbers == k), pattern) for k, pattern in enumerate(patterns)]


def _plainly_missed(x: Array, y: Array) -> Array:
    """By column and side: whether that side misses the middle row far more than the other."""
    places, values, middle = rounded_floats(x), rounded_floats(y), len(x) // 2
    if places is None or values is None:
        return np.zeros((y.shape[1], 2), bool)
    t, rounding = places[middle : middle + 1], 1e-12 * sizes(values).max(axis=0)

    def miss_and_slack(rows: slice) -> tuple[Array, Array]:
        side = Windows(FLOAT, places[rows], values[rows], middle, None)
        miss = sizes(side.values(FLOAT, t, 0)[0] - values[middle])
        return miss, side.likely_error(FLOAT, t, 0)[0] + rounding

    left, left_slack = miss_and_slack(slice(middle))
    right, right_slack = miss_and_slack(slice(middle + 1, None))
    return np.column_stack(
        [left > left_slack + _PLAIN_MISS * right, right > right_slack + _PLAIN_MISS * left]
    )
