"""The warnings about a grid in a field that rounds, other than those of its error bounds."""

from collections.abc import Sequence

import numpy as np

from polyinterp.core import grid
from polyinterp.errors import warn_accuracy
from polyinterp.evaluation.error_bounds import half_digits, sizes
from polyinterp.evaluation.grid_values import GridValues
from polyinterp.evaluation.swings import FEWEST_TO_SWING, Swing, find_swing
from polyinterp.fields import FLOAT, Array
from polyinterp.working.compute import compute


class GridSwings:
    """Those along each axis: of all its nodes or of its two end windows, found on first need."""

    def __init__(self, values: GridValues) -> None:
        self.values = values
        self._found: dict[tuple[int, int], Swing | None] = {}  # by axis and first node

    def warn_at(self, number: int, t: Array) -> None:
        axis = self.values.axes[number]
        if axis.width < FEWEST_TO_SWING:
            return
        if not axis.is_whole:  # a point outside has a warning of its own
            t = t[(axis.x[0] < t) & (t < axis.x[-1])]
        starts = axis.starts(t)
        for first in {0, len(axis.x) - axis.width}:
            if (number, first) not in self._found:
                self._found[number, first] = self._find(number, slice(first, first + axis.width))
            if swing := self._found[number, first]:
                window = "a window" if axis.is_whole else "a smaller window"
                swing.warn_at(t[starts == first], f"use {window} along axes[{number}]")

    def _find(self, number: int, rows: slice) -> Swing | None:
        values, x = self.values, self.values.axes[number].x[rows]
        table = grid.lines(values.y, values.shape, number)[rows]
        swing = find_swing(values.field, x, table, np.ones(len(x), int))
        # Each line is judged by its own size, and one along a zero of the function is all noise.
        largest = values.largest_values
        least = half_digits(FLOAT) * largest[largest > 0].min(initial=np.inf)
        return swing if swing and swing.size > least else None


def check_coefficients(
    terms: Array, shape: Sequence[int], axes: Sequence[Array], samples: Array
) -> None:
    """Warn if float coefficients miss their polynomial's values on the grid."""
    misses = compute(FLOAT, lambda _: abs(grid.power_values(FLOAT, terms, shape, axes) - samples))
    if not (misses <= half_digits(FLOAT) * sizes(samples).max(axis=0)).all():
        warn_accuracy(
            "floats cannot carry this polynomial in powers of its variables: the coefficients are "
            f"right to the last place, yet evaluating them misses the data by {misses.max():.2g}. "
            "Call the interpolant itself, centre and scale the axes, or use mp or rational"
        )
