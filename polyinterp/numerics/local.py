"""Interpolation in a long table, through a window of nodes round each point."""

import itertools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.caching import Recent, cached
from polyinterp.core import boundary, methods, sizes
from polyinterp.core.basis import Basis
from polyinterp.core.curve import Curve
from polyinterp.core.evaluation import Form, half_digits
from polyinterp.core.twins import TWIN_TOLERANCE, Twin, exact_floats, rounded_floats
from polyinterp.errors import InterpolationError, brief, warn_accuracy
from polyinterp.fields import Field, exact
from polyinterp.fields.arrays import Array
from polyinterp.fields.axis import PLAIN, Axis
from polyinterp.fields.data import Data
from polyinterp.fields.floats import FLOAT
from polyinterp.fields.inference import choose_field


def interpolate_local(x: Any, y: Any, window: int, field: Any = None) -> "LocalInterpolant":
    """At each point, the polynomial through `window` nodes round it. x are real, in any order.

    With sorted x[i] <= t < x[i + 1], the window starts at i - (window - 1) // 2, moved inwards at
    the table's ends. Points outside the table warn. A value takes O(log n + window) operations,
    once its window's weights have been found.

    >>> interpolate_local([0, 1, 2, 3], [0, 1, 8, 27], window=2)("5/2")
    Fraction(35, 2)
    """
    given = boundary.gather_nodes(x)
    values = boundary.gather_values(y, n := len(given.array))
    if (window := exact.whole_number(window, "window", 1)) > n:
        raise InterpolationError(f"window is {brief(window)}, but the table has only {n:,} points")
    sizes.require_quadratic(window)
    chosen = choose_field(field, given, values)
    axis, nodes = boundary.placed_nodes(chosen, given)
    order = boundary.ascending_order(chosen, nodes, given, "interpolate_local")
    y = boundary.numbers(chosen, values)[order]
    return LocalInterpolant(chosen, axis, nodes[order], y, window)


class LocalInterpolant(Curve):
    """What `interpolate_local` returns. Immutable.

    The windows are grouped in pages, whose weights are found together when a point first needs one.
    """

    _advice = "stay inside the table, and use a smaller window"

    def __init__(self, field: Field, axis: Axis, x: Array, y: Array, window: int) -> None:
        super().__init__(field, axis, x, y)
        self._window = window
        self._page_length = max(field.batch_size // (window * (1 + window // 16)), 1)
        if not field.unit_roundoff:
            self._page_length = max(self._page_length // (4 * window), 1)
        self._pages: Recent[dict[int, Form]] = Recent()

    def _page(self, working: Field, number: int) -> Form:
        pages = self._pages.find(working, dict)
        if number not in pages:
            first = number * self._page_length
            rows = slice(first, first + self._page_length + self._window - 1)
            basis = Basis(working, working.adopt(self._x[rows]), self._window)
            pages[number] = Form(basis, working.adopt(self._y[rows]))
        return pages[number]

    def _evaluate(self, field: Field, points: Data) -> Array:
        values = super()._evaluate(field, points)
        if self._reach_outside(field, points):
            warn_accuracy(
                "a point lies outside the table, so its value is extrapolated from the nearest "
                "window and may be far off; extend the table to cover it"
            )
        return values

    def _reach_outside(self, field: Field, points: Data) -> bool:
        array = points.array
        if array.dtype.kind not in "iuf":
            t = self._axis.place(points, field)
            return bool(t.min() < self._x[0] or t.max() > self._x[-1])
        ends = np.array([array.min(), array.max()])
        if ends.dtype == float:  # the float nearest an exact end may lie just beyond it
            ends = np.nextafter(ends, [sys.float_info.max, -sys.float_info.max])
        least, greatest = self._axis.place(points.holding(ends), field)
        return bool(least < self._x[0] or greatest > self._x[-1])

    def _groups(self, field: Field, t: Array) -> list[tuple[int, Array | slice]]:
        """Each page that is needed, with the positions of its points."""
        boundary.require_real(field, t, "t", "interpolate_local")
        before = (self._window - 1) // 2
        last = len(self._x) - self._window
        # The page changes where a point reaches the node that moves the window onto a new one.
        borders = self._x[before + self._page_length : last + before + 1 : self._page_length]
        if len(t) > len(borders) and (t[:-1] <= t[1:]).all():
            cuts = [0, *np.searchsorted(t, borders).tolist(), len(t)]
            spans = enumerate(itertools.pairwise(cuts))
            return [(page, slice(*span)) for page, span in spans if span[0] < span[1]]
        pages = field.locate(borders, t)
        order = pages.astype(np.min_scalar_type(len(borders))).argsort(kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(pages[order])) + 1)
        return [(int(pages[group[0]]), group) for group in groups]

    def _windows(self, field: Field, page: int, t: Array) -> Array:
        """For points of that page, the number of each one's window within it."""
        first = page * self._page_length + (self._window - 1) // 2 + 1
        stop = min(first + self._page_length - 1, len(self._x) - self._window // 2)
        return field.locate(self._x[first:stop], t)

    def _values(self, field: Field, t: Array) -> Array:
        if field.unit_roundoff:
            order = self._order
            estimate = self._estimate(t, half_digits(field), lambda form: form.usual_size(order))
            return self._warn_of_rounding(*estimate)
        groups = [
            (page, at, self._windows(field, page, t[at])) for page, at in self._groups(field, t)
        ]

        def task(working: Field) -> Array:
            values = np.empty((len(t), self._y.shape[1]), working.dtype)
            for page, at, which in groups:
                values[at] = self._page(working, page).values(
                    working.adopt(t[at]), self._order, which
                )
            return values

        return field.compute(task)

    def _estimate(
        self, t: Array, tolerance: float, floor: Callable[[Form], Any]
    ) -> tuple[Array, Array]:
        field = self._field
        values = np.empty((len(t), self._y.shape[1]), self._y.dtype)
        doubtful = np.zeros(len(t), bool)

        def fill(group: tuple[int, Array | slice]) -> None:
            page, at = group
            form, points = self._page(field, page), t[at]
            which = self._windows(field, page, points)
            values[at], rough = form.estimate(points, self._order, tolerance, floor(form), which)
            doubtful[at.start + rough if isinstance(at, slice) else at[rough]] = True

        field.map(fill, self._groups(field, t))
        return values, np.flatnonzero(doubtful)

    @cached
    def _twin(self) -> Twin | None:
        x = exact_floats(self._x)
        y = exact_floats(self._y) if self._order else rounded_floats(self._y)
        if x is None or y is None or methods.field_for_derivative(FLOAT, self._order) != FLOAT:
            return None
        twin = LocalInterpolant(FLOAT, PLAIN, x, y, self._window).derivative(self._order)
        return lambda t: twin._estimate(t, TWIN_TOLERANCE, lambda _: 0)
