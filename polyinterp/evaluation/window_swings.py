"""Where the windows of a table swing: at its ends, and inside it if the rows are uneven."""

import contextlib

import numpy as np

from polyinterp.caching import cached
from polyinterp.evaluation import swings
from polyinterp.evaluation.estimates import MAGNIFYING
from polyinterp.evaluation.lebesgue import samples_of_one
from polyinterp.evaluation.swings import FEWEST_TO_SWING, Swing
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import Array
from polyinterp.fields.arrays import entries_at_once
from polyinterp.fields.kernels.reals import locate


class WindowSwings:
    """An inner window serves only its central gap. Those are examined by pages, on first need."""

    def __init__(self, windows: Windows) -> None:
        self._windows, self._conditions = windows, windows.degree + 1
        self._before = (windows.width - 1) // 2  # rows, before the central gap
        self._page_length = max(entries_at_once(windows.x) // (4 * self._conditions), 1)
        self._pages: dict[int, Swing | None] = {}

    def at(self, t: Array, order: int) -> Swing | None:
        """A swing that spoils that derivative at one of these real points, within the table."""
        windows = self._windows
        if windows.field.is_exact or windows.width < FEWEST_TO_SWING:
            return None
        for swing, near in windows.end_swings(t):
            if swing.is_at(near[(windows.x[0] <= near) & (near <= windows.x[-1])], order):
                return swing
        if self._uneven_nodes is None:
            return None
        inner = map(self._page, self._pages_to_search(t))
        return next((swing for swing in inner if swing and swing.is_at(t, order)), None)

    @cached
    def _uneven_nodes(self) -> Array | None:
        x = swings.real_floats(self._windows.x)
        if x is None or not (gaps := np.diff(x)).all():
            return None
        return None if swings.are_nearly_even(gaps.min(), gaps.max(), self._conditions) else x

    @cached
    def _tolerance(self) -> Array:
        return swings.tolerable_error(self._windows.field, self._windows.y)

    def _pages_to_search(self, t: Array) -> list[int]:
        x, length = self._windows.x, self._page_length
        borders = x[self._before + length : len(x) - self._windows.width // 2 - 1 : length]
        if not len(borders) or len(self._pages) > len(borders):
            return list(range(len(borders) + 1))
        return np.flatnonzero(np.bincount(locate(borders, t))).tolist()

    def _page(self, number: int) -> Swing | None:
        if number not in self._pages:
            first, swing = number * self._page_length, None
            with np.errstate(all="ignore"), contextlib.suppress(OverflowError):  # of sizes of y
                swing = self._find(
                    slice(first, first + self._page_length + self._windows.width - 1)
                )
            self._pages[number] = swing
        return self._pages[number]

    def _find(self, rows: slice) -> Swing | None:
        assert self._uneven_nodes is not None
        windows, x = self._windows, self._uneven_nodes[rows]
        field, width = windows.field, windows.width
        given = [a[rows] for a in (windows.y, windows.slopes) if a is not None]
        edges = x[self._before : len(x) - width // 2 + 1]
        middles, every = edges[:-1] / 2 + edges[1:] / 2, np.arange(len(edges) - 1)
        lebesgue = samples_of_one(x, width).values(middles, every)[1]
        growth = swings.magnification(lebesgue, width, self._conditions)
        if not len(suspects := np.flatnonzero(growth > MAGNIFYING)):
            return None
        conditions = np.stack(given, axis=1).reshape(len(x) * len(given), -1)
        if not swings.may_be_rounded(field, conditions):
            return None
        t, counts = middles[suspects], np.full(len(x), len(given))
        nearest_first = suspects + abs(x[suspects + np.arange(width)[:, None]] - t).argsort(axis=0)
        errors = swings.lasting_terms(field, windows.x[rows], conditions, counts, nearest_first, t)
        in_gap = np.zeros(len(edges) + 1, bool)
        in_gap[suspects + 1] = (errors > self._tolerance).any(axis=1)
        return Swing(edges, in_gap, errors.max()) if in_gap.any() else None
