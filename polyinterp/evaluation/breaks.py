"""Cutting a table at the x where its function jumps or has a corner."""

from collections.abc import Sequence

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Axis, Points, Query, Selection
from polyinterp.evaluation.evaluator import Evaluator, Part, Segment
from polyinterp.evaluation.sizes import rounded_floats, sizes
from polyinterp.evaluation.truncation import likely_error
from polyinterp.evaluation.values import estimate
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.kernels.reals import locate

_PLAIN_MISS = 10  # times what a side may be expected to miss a row by


class CutTable(Evaluator):
    """The windows of a table, none of which reaches across a break. x and the breaks ascend."""

    has_stable_formula = True

    def __init__(self, axis: Axis, y: Array, breaks: Array) -> None:
        super().__init__([axis], y)
        x, by_node = axis.x, y.reshape(len(axis.x), axis.data_at_a_node, y.shape[1])

        def windows(rows: slice, columns: Selection) -> Windows:
            data = by_node[rows][:, :, columns]
            data = data.reshape(len(data) * axis.data_at_a_node, data.shape[2])
            return Windows([axis.rebuilt(self.field, x[rows])], data)

        self._breaks = breaks
        self._groups = [  # of the columns in which each row at a break serves the same sides
            (columns, [windows(rows, columns) for rows in _rows(x, breaks, left_out, axis.width)])
            for columns, left_out in _alike_columns(x, self.at_nodes, breaks, axis.width)
        ]
        lows, highs = [None, *breaks], [*breaks, None]
        self._segments = [s for _, sides in self._groups for s in map(Segment, sides, lows, highs)]

    def segments_at(self, query: Query) -> list[Part]:
        """A point at a break takes the side that has its row."""
        t, parts = query[0].places, list[Part]()
        for columns, sides in self._groups:
            numbers = locate(self._breaks, t)
            for number, (place, left, right) in enumerate(zip(self._breaks, sides, sides[1:])):
                if right.axes[0].x[0] != place and left.axes[0].x[-1] == place:
                    numbers[t == place] = number
            used = np.unique(numbers).tolist()
            parts += (Part(sides[k], np.flatnonzero(numbers == k), columns) for k in used)
        return parts

    @property
    def segments(self) -> Sequence[Segment]:
        return self._segments

    def parts(self, field: Field, query: Query) -> list[Part]:
        return [
            Part(page.evaluator, np.asarray(segment.at)[page.at], segment.columns)
            for segment in self.segments_at(query)
            for page in segment.evaluator.parts(field, segment.of(query))
        ]

    def joints(self, order: int) -> tuple[Array, Array]:
        joints = np.concatenate([self.axes[0].x, self._breaks])
        return joints, joints if order or self.axes[0].width == 1 else self._breaks


def _rows(x: Array, breaks: Array, left_out: Array, window: int) -> list[slice]:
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
    if not y.size:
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
    query, rounding = [Points(places[middle : middle + 1])], 1e-12 * sizes(values).max(axis=0)

    def miss_and_slack(rows: slice) -> tuple[Array, Array]:
        side = Windows([Axis(FLOAT, places[rows])], values[rows])
        miss = sizes(estimate(side, FLOAT, query).values[0] - values[middle])
        return miss, likely_error(side, FLOAT, query)[0] + rounding

    left, left_slack = miss_and_slack(slice(middle))
    right, right_slack = miss_and_slack(slice(middle + 1, None))
    return np.column_stack(
        [left > left_slack + _PLAIN_MISS * right, right > right_slack + _PLAIN_MISS * left]
    )
