"""The polynomials through the windows of a table, each point taking the window round it."""

import itertools

import numpy as np

from polyinterp.evaluation.estimates import Estimate, Estimator, Tolerance, estimator
from polyinterp.evaluation.sloped_windows import SlopedEstimator
from polyinterp.evaluation.swings import FEWEST_TO_SWING, Swing, find_swing
from polyinterp.evaluation.truncation import likely_error
from polyinterp.fields import Array, Field, FloatField
from polyinterp.fields.arrays import entries_at_once
from polyinterp.fields.kernels.reals import locate
from polyinterp.fields.kernels.threads import run_all
from polyinterp.working.compute import compute
from polyinterp.working.nodes import WorkingSamples, working_nodes


class Windows:
    """For ascending x. Windows are grouped in pages, whose weights are found on first need."""

    def __init__(self, field: Field, x: Array, y: Array, width: int, slopes: Array | None) -> None:
        self.field, self.x, self.y, self.width, self.slopes = field, x, y, width, slopes
        self.degree = width * (1 if slopes is None else 2) - 1
        self._page_length = max(
            entries_at_once(field.adopt(x[:1])) // (width * (1 + width // 16)), 1
        )
        if not field.unit_roundoff:
            self._page_length = max(self._page_length // (4 * width), 1)
        self._pages: dict[int, Estimator] = {}
        self._others: dict[int, Windows] = {}  # by width
        self._swings: dict[int, Swing | None] = {}  # by first row

    def _page(self, number: int) -> Estimator:
        if number not in self._pages:
            first = number * self._page_length
            rows = slice(first, first + self._page_length + self.width - 1)
            nodes = working_nodes(self.field, self.x[rows], self.width)
            samples = WorkingSamples(nodes, self.y[rows])
            if self.slopes is None:
                self._pages[number] = estimator(self.field, samples)
            else:
                self._pages[number] = SlopedEstimator(self.field, samples, self.slopes[rows])
        return self._pages[number]

    def _groups(self, t: Array) -> list[tuple[int, Array | slice]]:
        """Each page that is needed, with the positions of its points."""
        before, last = (self.width - 1) // 2, len(self.x) - self.width
        # The page changes where a point reaches the node that moves the window onto a new one.
        borders = self.x[before + self._page_length : last + before + 1 : self._page_length]
        if len(t) > len(borders) and (t[:-1] <= t[1:]).all():
            cuts = [0, *np.searchsorted(t, borders).tolist(), len(t)]
            spans = enumerate(itertools.pairwise(cuts))
            return [(page, slice(*span)) for page, span in spans if span[0] < span[1]]
        pages = locate(borders, t)
        order = pages.astype(np.min_scalar_type(len(borders))).argsort(kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(pages[order])) + 1)
        return [(int(pages[group[0]]), group) for group in groups]

    def _which(self, page: int, t: Array) -> Array:
        """For points of that page, the number of each one's window within it."""
        first = page * self._page_length + (self.width - 1) // 2 + 1
        stop = min(first + self._page_length - 1, len(self.x) - self.width // 2)
        return locate(self.x[first:stop], t)

    def values(self, field: Field, t: Array, order: int) -> Array:
        """That derivative, in a field that stores its data as ours does. Nothing is warned of."""
        if field.unit_roundoff:
            return self.estimate(t, order).values
        groups = [(page, at, self._which(page, t[at])) for page, at in self._groups(t)]

        def task(working: Field) -> Array:
            values = np.empty((len(t), self.y.shape[1]), working.dtype)
            for page, at, which in groups:
                values[at] = self._page(page).values(working, t[at], order, which)
            return values

        return compute(field, task)

    def estimate(self, t: Array, order: int, tolerance: Tolerance | None = None) -> Estimate:
        kind = self.y.dtype if self.slopes is None else np.result_type(self.y, self.slopes)
        values, doubtful = np.empty((len(t), self.y.shape[1]), kind), np.zeros(len(t), bool)

        def fill(group: tuple[int, Array | slice]) -> bool:
            page, at = group
            points = t[at]
            own = self._page(page).estimate(points, order, self._which(page, points), tolerance)
            values[at], rough = own.values, own.doubtful
            doubtful[at.start + rough if isinstance(at, slice) else at[rough]] = True
            return own.is_magnified

        if isinstance(self.field, FloatField):
            are_magnified = run_all(fill, self._groups(t))
        else:  # a user's arithmetic may depend on its thread, as Decimal's does
            are_magnified = list(map(fill, self._groups(t)))
        return Estimate(values, np.flatnonzero(doubtful), any(are_magnified))

    def likely_error(self, field: Field, t: Array, order: int) -> Array:
        def values_with(step: int) -> Array:
            if (width := self.width + step) not in self._others:
                self._others[width] = Windows(self.field, self.x, self.y, width, self.slopes)
            return self._others[width].values(field, t, order)

        return likely_error(values_with, len(self.x) - self.width, self.width - 1)

    def end_swings(self, t: Array) -> list[tuple[Swing, Array]]:
        """Those of the two end windows, whose points lie off centre; with those points."""
        found = []
        half, last = self.width // 2, len(self.x) - self.width
        for first in {0, last} if self.degree + 1 >= FEWEST_TO_SWING else ():
            if first not in self._swings:
                self._swings[first] = self._find_swing(slice(first, first + self.width))
            if swing := self._swings[first]:
                near = (t < self.x[half]) & (first == 0) | (t > self.x[-1 - half]) & (first == last)
                found.append((swing, t[near]))
        return found

    def _find_swing(self, rows: slice) -> Swing | None:
        given = [a[rows] for a in (self.y, self.slopes) if a is not None]
        conditions = np.stack(given, axis=1).reshape(self.degree + 1, -1)
        counts = np.full(self.width, len(given))
        return find_swing(self.field, self.x[rows], conditions, counts, self.y)
