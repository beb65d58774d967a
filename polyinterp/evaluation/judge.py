"""The one judge: it has the values computed, and says what is to be held against them.

    values.py       computes them, bounds their errors, and computes doubtful ones again
    swings.py       asks whether the nodes have magnified the errors of the data
    truncation.py   estimates the distance from the function that was sampled

Nothing here warns. Findings are data, of which `interpolants/wording.py` makes warnings.
"""

import functools
import math

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import grid
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Query
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.findings import Cause, Finding, Verdict
from polyinterp.evaluation.grid import Grid
from polyinterp.evaluation.one_point import PackedAxis
from polyinterp.evaluation.polynomials import LagrangePolynomial
from polyinterp.evaluation.rounded_data import look_rounded
from polyinterp.evaluation.sizes import are_finite
from polyinterp.evaluation.swings import Swings, harmless_growth
from polyinterp.evaluation.values import Estimate, estimate, half_digits
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import FLOAT, Array, Field, FloatField, MpField
from polyinterp.fields.kernels.reals import are_compiled_for
from polyinterp.working.python_numbers import PythonForm, python_form
from polyinterp.working.stable_floats import is_moderate

_FAR_FROM_DOUBT = half_digits(FLOAT) / 64
_MOST_PACKED_LINES = 200  # of a grid's window; NumPy is quicker for more


class Judge:
    """`were_floats` says that some data came as floats or mpmath numbers, and so are rounded."""

    def __init__(self, evaluator: Evaluator, were_floats: bool, seeks_swings: bool = True) -> None:
        self.evaluator, self._were_floats = evaluator, were_floats
        self._seeks_swings = seeks_swings and evaluator.may_swing and not evaluator.field.is_exact
        self._swings: dict[tuple[int, int], Swings] = {}

    def verdict(self, field: Field, query: Query) -> Verdict:
        """The values in that field, which stores its data as the evaluator's does."""
        found = estimate(self.evaluator, field, query, notable := min(self._harmless))
        findings, mask = _on_rounding(field, found), found.is_magnified
        count = len(found.values) if mask is None else np.count_nonzero(mask)
        if count and notable < math.inf and not len(found.doubtful):
            if mask is not None and count < len(self.evaluator.y):  # else every gap is examined
                query = [points.at(mask) for points in query]
            findings[:0] = self._swing_at(query)
        return Verdict(found.values, findings)

    def samples(self, field: Field, query: Query) -> Verdict:
        """The same for a question about an interval, which asks `swing_between` once instead."""
        found = estimate(self.evaluator, field, query)
        findings, errors = [Finding(f.cause) for f in _on_rounding(field, found)], None
        if len(found.doubtful):
            errors = np.zeros(found.values.shape)
            errors[found.doubtful] = found.errors
        return Verdict(found.values, findings, errors)

    def swing_between(self, a: Array, b: Array, on_average: bool, axis: int = 0) -> list[Finding]:
        """Anywhere between a pair of those ends or, as for an integral, in the mean."""
        for segment in self.evaluator.segments if self._harmless[axis] < math.inf else ():
            swings = self._swings_of(segment.evaluator, axis)
            ends = np.stack([segment.clipped(a), segment.clipped(b)])
            if (ends := ends[:, ends[0] != ends[1]]).size:
                size = swings.between(ends[0], ends[1], on_average)
                if findings := self._against(swings, size, ends.ravel(), axis):
                    return findings
        return []

    def python_form(self) -> PythonForm | None:
        """For one Python number. It answers only where `verdict` would have no findings."""
        curve, greatest = self.evaluator, math.inf
        if type(curve) is not LagrangePolynomial:
            return None
        if isinstance(curve.field, FloatField):
            greatest = _FAR_FROM_DOUBT / bounds.error_factor(curve.axes)
            is_clear = self._swings and self._swings_of(curve, 0).are_ruled_out
            if self._seeks_swings and not is_clear:
                greatest = min(greatest, harmless_growth(curve, 0))
        return python_form(curve.field, curve.axes[0].nodes, curve.y, greatest)

    def packed_axes(self) -> list[PackedAxis] | None:
        """The same for a table or a grid of real floats, with one column."""
        table, axes = self.evaluator, self.evaluator.axes
        is_plain = (
            type(table) in (Windows, Grid) and axes[0].data_at_a_node == table.y.shape[1] == 1
        )
        if not (is_plain and are_compiled_for(table.y, *(axis.x for axis in axes))):
            return None
        lines = math.prod(axis.width for axis in axes[:-1])
        if lines > _MOST_PACKED_LINES or not is_moderate(table.largest_of_all):
            return None
        greatest = (_FAR_FROM_DOUBT / bounds.error_factor(axes)) ** (1 / len(axes))
        return [
            PackedAxis(axis, harmless, greatest, functools.partial(self._is_clear, number))
            for number, (axis, harmless) in enumerate(zip(axes, self._harmless))
        ]

    def _is_clear(self, axis: int, gap: int) -> bool:
        is_harmless = self._harmless[axis] == math.inf
        return is_harmless or self._swings_of(self.evaluator, axis).is_clear(gap)

    @property
    def _checks_for_swings(self) -> bool:
        """In mp, data that look exact are taken as exact, and so are their swings."""
        curve = self.evaluator
        if not (self._seeks_swings and isinstance(curve.field, MpField)) or self._were_floats:
            return self._seeks_swings
        return look_rounded(curve.y) or any(look_rounded(axis.x) for axis in curve.axes)

    @cached
    def _harmless(self) -> list[float]:
        """For each axis, the Lebesgue function up to which no value swings."""
        curve, is_wary = self.evaluator, self._checks_for_swings
        return [harmless_growth(curve, k) if is_wary else math.inf for k in range(len(curve.axes))]

    def _swing_at(self, query: Query) -> list[Finding]:
        for number, harmless in enumerate(self._harmless):
            for part in self.evaluator.segments_at(query) if harmless < math.inf else ():
                swings, points = self._swings_of(part.evaluator, number), query[number].at(part.at)
                if findings := self._against(swings, swings.at(points), points.t, number):
                    return findings
        return []

    def _against(self, swings: Swings, size: float | None, t: Array, axis: int) -> list[Finding]:
        """`size` is that of a swing between its nodes. The points may also lie beyond them."""
        if size is None and len(self.evaluator.segments) > 1:  # up to a break, and no further
            size = swings.beyond(t.clip(*self.evaluator.axes[0].x[[0, -1]]))
        if size is not None:
            return [Finding(Cause.SWING, size, axis)]
        return [Finding(Cause.ROUNDED_DATA, axis=axis)] * swings.spoils_extrapolation(t)

    def _swings_of(self, segment: Evaluator, number: int) -> Swings:
        if (key := (id(segment), number)) not in self._swings:
            self._swings[key] = Swings(_along(segment, number), segment.at_nodes)
        return self._swings[key]


def _along(evaluator: Evaluator, number: int) -> Evaluator:
    """The lines of a grid along that axis, as the columns of one curve."""
    if not isinstance(evaluator, Grid):
        return evaluator
    axis, lines = evaluator.axes[number], grid.lines(evaluator.y, evaluator.shape, number)
    return (LagrangePolynomial if axis.is_whole else Windows)([axis], lines)


def _on_rounding(field: Field, found: Estimate) -> list[Finding]:
    values, doubtful, _, is_magnified = found
    if not len(doubtful):
        return overflow_in(field, values) if is_magnified is None else []
    rounding = Finding(Cause.ROUNDING, (len(doubtful), len(values)))
    return overflow_in(field, values[doubtful]) or [rounding]


def overflow_in(field: Field, results: Array) -> list[Finding]:
    has_range = field.unit_roundoff or results.dtype.kind in "fc"
    return [Finding(Cause.OVERFLOW)] if has_range and not are_finite(results) else []
