"""The minimax polynomial of a function, and whether it is proven the best."""

import contextlib
from typing import Any, NamedTuple

import numpy as np

from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import FLOAT, Array, Field, MpField, digits_of, each
from polyinterp.fields.multiprecision import with_guard_digits
from polyinterp.fitting.minimax_problem import MinimaxProblem
from polyinterp.fitting.remez import Levelled, leja_reference, run_exchange
from polyinterp.fitting.sampling import FunctionInAnyField, spectrum
from polyinterp.working import chebyshev

_FLOAT_TOLERANCE = 1e-13
_GUARD_DIGITS = 10
_LEAST_RIPPLES = 64  # the features of f are sought as finely as the error of such a degree
_OPTIMAL_WITHIN = 1e-3
_APPROACH = np.array([2**28, 2**18, 2**8, 0])  # distances from a peak, in roundings of x
_UNSLOWED = 0.99  # the rise over the second of those steps, against the first; a logarithm has 1
_CLOSER_LOOK = 200  # more digits, which show a top term down to 1e-100 of f


class FunctionProblem(MinimaxProblem):
    is_smooth = False  # nothing is known of f

    def __init__(
        self, f: FunctionInAnyField, weight: FunctionInAnyField | None, relative: bool,
        field: Field, ends: Array, degree: int,
    ) -> None:  # fmt: skip
        self._f, self._weight, self._relative = f, weight, relative
        self._results, self._ends, self.terms = field, ends, degree + 1
        self.field, self._sampled_in, self.tolerance = FLOAT, field, _FLOAT_TOLERANCE
        if isinstance(field, MpField):
            from polyinterp.fields.mpmath_floats import MpmathFloatField

            self.field = MpmathFloatField(2 * field.digits + _GUARD_DIGITS)
            self._sampled_in = self.field.certified
            self.tolerance = self.field.convert(f"1e-{field.digits + 2}")
            ends = each(self.field.convert, ends)
        self.edges = ends[None]
        self.widest_ripple = 2 * float(ends[1] / 2 - ends[0] / 2) / max(self.terms, _LEAST_RIPPLES)

    def variable(self, t: Array) -> Array:
        low, high = self.edges[0]
        return t if self.field == FLOAT else (t - low) / (high - low)

    def wanted(self, t: Array, band: Array) -> tuple[Array, Array]:
        values, weights = self.field.adopt(self._f(self._sampled_in, t)), self.field.full(len(t), 1)
        if self._weight:
            weights = self.field.adopt(self._weight(self._sampled_in, t))
        if not (weights > 0).all():
            raise InterpolationError(f"weight({brief(t[(weights > 0).argmin()])}) is not positive")
        if self._relative and not ((values > 0).all() or (values < 0).all()):
            place = brief(t[abs(values).argmin()])
            raise InterpolationError(f"f is zero at or near {place}, so it has no relative error")
        return values, weights / abs(values) if self._relative else weights

    def rounded(self, numbers: Array) -> Array:
        field = self._results
        return each(field.nearest, numbers) if isinstance(field, MpField) else numbers

    def is_polynomial(self) -> bool:
        """Whether f is one of the degree: its series stops, where that of another would fade.

        A fading series has a term between half the digits and the rounding. So may a polynomial's,
        and therefore f is seen with many more digits, if it gives them.
        """
        field, count = self._sampled_in, 2 * self.terms + 8  # even: f may fail at the middle
        y = self._f(field, chebyshev.points(field, self._ends, count))
        sharper = with_guard_digits((digits_of(field) or 0) + _CLOSER_LOOK)
        with contextlib.suppress(Exception):  # f need take nothing but floats
            x = chebyshev.points(sharper, each(sharper.convert, self._ends), count)
            if ((longer := self._f(sharper, x)) != longer.astype(float)).any():
                field, y = sharper, longer
        bits, sizes = field.bits if isinstance(field, MpField) else 53, spectrum(field, y)
        last = np.flatnonzero(sizes > np.log2(self.terms) + 2 - bits).max(initial=-1)
        return bool(last < 0 or (last < self.terms and sizes[last] > -bits / 2))


class BestPolynomial(NamedTuple):
    x: Array
    y: Array
    error: Any
    peaks: Array
    shortcoming: str | None  # why it is not proven the best


def best_polynomial(problem: FunctionProblem) -> BestPolynomial:
    with np.errstate(all="ignore"):
        if len((start := leja_reference(problem)).t) <= problem.terms:
            raise InterpolationError("too few floats lie between a and b; use the field mp")
        best = run_exchange(problem, start)
        shortcoming = _shortcoming(problem, best)
    x, y = (np.delete(part, best.spare) for part in (best.reference.t, best.values))
    error, peaks = problem.rounded(np.array([best.worst])), problem.rounded(best.reference.t)
    return BestPolynomial(x, y, error.item(), peaks, shortcoming)


def _shortcoming(problem: FunctionProblem, best: Levelled) -> str | None:
    rounding = problem.noise * (4 + problem.terms / 4)
    excess, allowed = best.worst - best.level, best.worst * _OPTIMAL_WITHIN
    if not excess <= allowed + rounding:
        return (
            f"the error could not be levelled: it is {float(best.worst):.3g}, and the least "
            f"possible is over {float(best.level):.3g}. f may jump, or be noisy; split the "
            "interval, or use mp"
        )
    if len(places := _unbounded_at(problem, best, rounding)):
        return (
            f"f seems to grow without bound near {float(places[0]):.10g}, so no polynomial is "
            "best; choose an interval without that point"
        )
    # Peaks that are level to less than one rounding of f are so by chance.
    if max(excess, problem.noise / 8) <= allowed or problem.is_polynomial():
        return None
    return (
        "the error is so near the rounding of f that the best polynomial's may be smaller; use "
        f"{'the field mp' if problem.field == FLOAT else 'mp with more digits'}, or a lower degree"
    )


def _unbounded_at(problem: FunctionProblem, best: Levelled, rounding: Any) -> Array:
    """The peaks towards which f rises ever as fast, right up to the rounding of x. A cusp slows."""
    (low, high), peaks = problem.edges[0], best.reference.t
    steps = problem.field.adopt(_APPROACH) * (problem.field.unit_roundoff * max(-low, high))
    t, peaks = np.concatenate([peaks[:, None] - steps, peaks[:, None] + steps]), np.tile(peaks, 2)
    if not (is_inside := (low <= t[:, 0]) & (t[:, 0] <= high)).any():
        return peaks[:0]
    t, peaks = t[is_inside].ravel(), peaks[is_inside]
    values, weights = (a.reshape(len(peaks), -1) for a in problem.wanted(t, np.zeros(len(t), int)))
    first, second, last = (abs(np.diff(values)) * weights[:, :1]).T
    matters = (second > rounding) & (second + last > best.worst * _OPTIMAL_WITHIN)
    return peaks[matters & (second > first * _UNSLOWED)]
