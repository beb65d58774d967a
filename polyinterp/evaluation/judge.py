"""The one judge: it has the values computed, and says what is to be held against them.

    values.py       computes them, bounds their errors, and computes doubtful ones again
    swings.py       asks whether the nodes have magnified the errors of the data
    truncation.py   estimates the distance from the function that was sampled

Nothing here warns. Findings are data, of which `interpolants/wording.py` makes warnings.
"""

import math

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import grid
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Query
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.findings import Cause, Finding, Verdict
from polyinterp.evaluation.grid import Grid
from polyinterp.evaluation.measured import look_rounded
from polyinterp.evaluation.polynomials import LagrangePolynomial
from polyinterp.evaluation.sizes import are_finite
from polyinterp.evaluation.swings import Swings, harmless_growth
from polyinterp.evaluation.values import Estimate, estimate, half_digits
from polyinterp.evaluation.windows import Windows
from polyinterp.fields import FLOAT, Array, Field, MpField
from polyinterp.working.python_numbers import PythonForm, python_form

_FAR_FROM_DOUBT = half_digits(FLOAT) / 64


class Judge:
    """`were_floats` says that some data came as floats or mpmath numbers, and so are rounded."""

    def __init__(self, evaluator: Evaluator, were_floats: bool, seeks_swings: bool = True) -> None:
        self.evaluator, self._were_floats = evaluator, were_floats
        self._seeks_swings = seeks_swings and evaluator.may_swing and not evaluator.field.is_exact
        self._swings: dict[tuple[int, int], Swings] = {}

    def verdict(self, field: Field, query: Query) -> Verdict:
        """The values in that field, which stores its data as the evaluator's does."""
        is_long = len(query[0].t) > len(self.evaluator.y)  # and so repays a look at all the data
        notable = self._unseen if is_long else min(self._harmless)
        found = estimate(self.evaluator, field, query, notable)
        findings, at = _on_rounding(field, found), found.magnified
        if notable < math.inf and not len(found.doubtful) and (at is None or len(at)):
            findings[:0] = self._swing_at(query if at is None else [t.at(at) for t in query])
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
        for stretch in self.evaluator.all_stretches if self._harmless[axis] < math.inf else ():
            swings = self._swings_of(stretch.evaluator, axis)
            size = swings.between(stretch.clipped(a), stretch.clipped(b), on_average)
            if size is not None:
                return [Finding(Cause.SWING, size, axis)]
        return []

    def python_form(self) -> PythonForm | None:
        """For one Python number. It answers only where `verdict` would have no findings."""
        curve, greatest = self.evaluator, math.inf
        if type(curve) is not LagrangePolynomial:
            return None
        if curve.field == FLOAT:
            greatest = _FAR_FROM_DOUBT / bounds.error_factor(curve.axes, ())
            if not (self._swings and self._swings_of(curve, 0).are_ruled_out):
                greatest = min(greatest, *self._harmless)
        return python_form(curve.field, curve.axes[0].nodes, curve.y, greatest)

    @property
    def _is_wary(self) -> bool:
        """Integers and thirds are meant, in mp, and so is the polynomial through them."""
        curve = self.evaluator
        if not (self._seeks_swings and isinstance(curve.field, MpField)) or self._were_floats:
            return self._seeks_swings
        return look_rounded(curve.y) or any(look_rounded(axis.x) for axis in curve.axes)

    @cached
    def _harmless(self) -> list[float]:
        """For each axis, the Lebesgue function up to which no value swings."""
        curve, is_wary = self.evaluator, self._is_wary
        return [harmless_growth(curve, k) if is_wary else math.inf for k in range(len(curve.axes))]

    @cached
    def _unseen(self) -> float:
        """The least of those, each raised to what the data would hide."""
        stretches = [stretch.evaluator for stretch in self.evaluator.all_stretches]
        return min(
            max(harmless, min(self._swings_of(stretch, k).unseen for stretch in stretches))
            if harmless < math.inf
            else harmless
            for k, harmless in enumerate(self._harmless)
        )

    def _swing_at(self, query: Query) -> list[Finding]:
        for number, harmless in enumerate(self._harmless):
            for part in self.evaluator.stretches(query) if harmless < math.inf else ():
                swings, points = self._swings_of(part.evaluator, number), query[number].at(part.at)
                if (size := swings.at(points)) is not None:
                    return [Finding(Cause.SWING, size, number)]
                if swings.spoils_extrapolation(points):
                    return [Finding(Cause.ROUNDED_DATA, axis=number)]
        return []

    def _swings_of(self, stretch: Evaluator, number: int) -> Swings:
        if (key := (id(stretch), number)) not in self._swings:
            self._swings[key] = Swings(_along(stretch, number), stretch.at_nodes)
        return self._swings[key]


def _along(evaluator: Evaluator, number: int) -> Evaluator:
    """The lines of a grid along that axis, as the columns of one curve."""
    if not isinstance(evaluator, Grid):
        return evaluator
    axis, lines = evaluator.axes[number], grid.lines(evaluator.y, evaluator.shape, number)
    return (LagrangePolynomial if axis.is_whole else Windows)([axis], lines)


def _on_rounding(field: Field, found: Estimate) -> list[Finding]:
    values, doubtful, _, magnified = found
    if not len(doubtful):
        return overflow_in(field, values) if magnified is None else []
    rounding = Finding(Cause.ROUNDING, (len(doubtful), len(values)))
    return overflow_in(field, values[doubtful]) or [rounding]


def overflow_in(field: Field, results: Array) -> list[Finding]:
    has_range = field.unit_roundoff or results.dtype.kind in "fc"
    return [Finding(Cause.OVERFLOW)] if has_range and not are_finite(results) else []
