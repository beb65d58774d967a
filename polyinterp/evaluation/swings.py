"""Where a polynomial swings: its nodes magnify errors, and the data have errors to magnify.

The data show their errors in Newton's terms. Those of a smooth function die away as ever further
nodes are taken in. Those of rounded data stop falling, and grow.
"""

import contextlib
import math
import sys
from typing import Any, NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.core import newton
from polyinterp.errors import warn_accuracy
from polyinterp.evaluation.error_bounds import half_digits, sizes
from polyinterp.evaluation.estimates import MAGNIFYING
from polyinterp.evaluation.float_approximation import rounded_floats
from polyinterp.evaluation.lebesgue import samples_of_one, wide_lebesgue
from polyinterp.evaluation.stable_form import small_lebesgue
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.arrays import run_starts
from polyinterp.fields.wide_floats import narrowed
from polyinterp.scalars import exact
from polyinterp.working.compute import compute, compute_in_range
from polyinterp.working.nodes import FloatNodes

FEWEST_TO_SWING = 3  # nodes
_FEWEST_FOR_A_TREND = 8  # of Newton's terms
_MEASURABLE = 2.0**500  # a magnification under which Newton's terms still fit a float
_FLOAT_NOISE = 2.0**-44
_SINGLE_ROUNDOFF = 2.0**-24
_TOLERATED_ROUNDINGS = 1024  # of the largest y; more than 16 evenly spaced nodes make of one
_NEARLY_EVEN = 16  # times the Lebesgue function of evenly spaced nodes


class Swing(NamedTuple):
    x: Array  # ascending floats
    in_gap: Array  # for each gap between them, and for either side, whether it swings there
    size: float
    is_of_floats: bool = False  # the rounding of the data to floats accounts for it

    def is_at(self, t: Array, order: int) -> bool:
        """At a node the value is sound, but a derivative shares the fate of the gaps beside it."""
        points = _nearest_floats(t)
        below, above = (self.x.searchsorted(points.real, side) for side in ("left", "right"))
        is_sound = (below < above) & (points.imag == 0) & (order == 0)
        return bool(((self.in_gap[below] | self.in_gap[above]) & ~is_sound).any())

    def warn_at(self, t: Array, advice: str, order: int = 0) -> None:
        if self.is_at(t, order):
            self.warn(advice)

    def is_between(self, a: Array, b: Array) -> bool:
        """Between any pair of these ends."""
        lows, highs = np.sort([_nearest_floats(a).real, _nearest_floats(b).real], axis=0)
        gaps_before = np.append(0, self.in_gap.cumsum())  # that swing
        first, last = self.x.searchsorted(lows, "right"), self.x.searchsorted(highs)
        return bool((gaps_before[last + 1] > gaps_before[first]).any())

    def warn(self, advice: str) -> None:
        warn_accuracy(
            f"the polynomial swings between its nodes, by as much as {self.size:.1g}, as the data "
            f"are rounded or not smooth enough for so high a degree: {advice}"
        )


def _nearest_floats(t: Array) -> Array:
    """Even of numbers that floats cannot hold: they still lie in some gap, or on either side."""

    def nearest(number: Any) -> complex:
        try:
            return complex(number)
        except OverflowError:
            return math.inf if _real_parts(number)[0] > 0 else -math.inf

    floats = rounded_floats(t)
    return np.array([*map(nearest, t.flat)]) if floats is None else floats


def find_swing(
    field: Field, x: Array, conditions: Array, counts: Array, table: Array | None = None
) -> Swing | None:
    """Node k has counts[k] of the conditions: its value, and then derivatives.

    If these are one window, `table` is all of y.
    """
    if (floats := _nodes_at_risk(field, x, conditions)) is None:
        return None
    ascending, basis = np.sort(floats), samples_of_one(floats)
    middles = ascending[:-1] / 2 + ascending[1:] / 2
    with np.errstate(all="ignore"), contextlib.suppress(OverflowError):  # floats cannot size y
        lebesgue = basis.values(middles)[1]
        if np.isnan(lebesgue).any():  # the weights pass the range of floats
            lebesgue = wide_lebesgue(FloatNodes(floats), middles)
        growth = magnification(lebesgue, len(x), len(conditions))
        if growth.max() <= MAGNIFYING:
            return None
        y = conditions[run_starts(counts)] if table is None else table
        tolerance = tolerable_error(field, y)
        if (_bound_on_noise(floats, basis.w, conditions) * growth.max() <= tolerance).all():
            return None
        worst = np.where(growth < _MEASURABLE, growth, MAGNIFYING).argmax()
        t = middles[[worst]]
        nearest_first = abs(floats[:, None] - t).argsort(axis=0)
        error = lasting_terms(field, x, conditions, counts, nearest_first, t)[0]
        errors = np.outer(growth / growth[worst], error)
        in_gap = (growth > MAGNIFYING) & (errors > tolerance).any(axis=1)
        is_of_floats = bool((error / growth[worst] <= _FLOAT_NOISE * _spread(field, y)).all())
        if in_gap.any():
            return Swing(ascending, np.pad(in_gap, 1, "edge"), errors.max(), is_of_floats)
    return None


def _nodes_at_risk(field: Field, x: Array, conditions: Array) -> Array | None:
    """The nodes as floats, unless there can be no swing or no way to tell."""
    if field.is_exact or len(conditions) > limits.QUADRATIC_NODES:
        return None
    floats = real_floats(x)
    if floats is None or not may_swing(floats, len(conditions)):
        return None
    are_distinct = floats is x or len(np.unique(floats)) == len(x)
    return floats if are_distinct and may_be_rounded(field, conditions) else None


def may_swing(x: Array, conditions: int) -> bool:
    """A first look, in about a microsecond: a few float nodes must be far from even."""
    if len(x) < FEWEST_TO_SWING or conditions >= _FEWEST_FOR_A_TREND or x.dtype.kind != "f":
        return len(x) >= FEWEST_TO_SWING
    ascending = sorted(x.tolist())
    gaps = list(map(float.__sub__, ascending[1:], ascending))
    return not are_nearly_even(min(gaps), max(gaps), conditions)


def real_floats(x: Array) -> Array | None:
    floats = x if x.dtype.kind in "fc" else rounded_floats(x)
    return floats if floats is not None and floats.dtype.kind == "f" else None


def are_nearly_even(least_gap: float, greatest_gap: float, conditions: int) -> bool:
    """If so, errors are magnified only off the centre of a window, and only of a wide one.

    Each factor of a basis polynomial is that for even gaps times, at most, the ratio of two gaps.
    """
    return bool(greatest_gap / _NEARLY_EVEN ** (1 / (conditions - 1)) <= least_gap)


def may_be_rounded(field: Field, data: Array) -> bool:
    """Rounding leaves decimal or binary fractions. In mp, integers and thirds are meant."""
    if field.unit_roundoff:
        return True
    parts = (part for entry in data.flat for part in _real_parts(entry))
    denominators = {exact.ratio(part)[1] for part in parts}
    return max(denominators, default=1) > 8 and not any(
        pow(10, d.bit_length(), d) for d in denominators
    )


def _real_parts(entry: Any) -> tuple[Any, ...]:
    return (entry.real, entry.imag) if exact.is_complex(entry) else (entry,)


def magnification(lebesgue: Array, nodes: int, conditions: int) -> Array:
    """With derivatives, what is excessive in the Lebesgue function counts once for each."""
    harmless = small_lebesgue(nodes)
    return np.fmin(harmless * (lebesgue / harmless) ** (conditions / nodes), sys.float_info.max)


def tolerable_error(field: Field, y: Array) -> Array:
    """For each column: half the digits of its spread, unless its type holds little more."""
    were_singles = np.array(False)
    if y.dtype.kind in "fc":
        singles = y.astype(np.float32 if y.dtype.kind == "f" else np.complex64)
        were_singles = (singles == y).all(axis=0) & (y.round() != y).any(axis=0)
    share = np.where(were_singles, math.sqrt(_SINGLE_ROUNDOFF), half_digits(FLOAT))
    roundoff = np.where(were_singles, _SINGLE_ROUNDOFF, field.unit_roundoff)
    least = _TOLERATED_ROUNDINGS * roundoff * sizes(_subtractable(y)).max(axis=0)
    return np.maximum(share * _spread(field, y), least)


def _spread(field: Field, y: Array) -> Array:
    y = _subtractable(y)
    return sizes(field.sub(y, y[:1]) if y.dtype.hasobject else y - y[:1]).max(axis=0)


def _subtractable(a: Array) -> Array:
    """Exact complex numbers have no arithmetic of their own."""
    is_exactly_complex = a.dtype.hasobject and any(map(exact.is_complex, a.flat))
    return a.astype(complex) if is_exactly_complex else a


def _bound_on_noise(x: Array, w: Array, conditions: Array) -> Array:
    """Newton's last two terms are at most about this times the Lebesgue function.

    They come from the two leading coefficients, which the weights give far sooner than the table.
    """
    if conditions.dtype.hasobject or len(conditions) > len(x):
        return np.array(math.inf)
    weights = np.array([w, w * (x - x.min()), w * (x - x.max())])
    return 2 * (abs(weights @ conditions) / abs(weights).sum(axis=1, keepdims=True)).max(axis=0)


def lasting_terms(
    field: Field, x: Array, conditions: Array, counts: Array, nearest_first: Array, t: Array
) -> Array:
    """A row for each point: the size of Newton's last terms there, or 0 if they are harmless.

    `nearest_first` has a column for each point, with the positions of its nodes.
    """
    terms = _newton_terms(field, x, conditions, counts, nearest_first, t)
    envelope = np.maximum(terms[1:], terms[:-1])  # symmetry can make every other term vanish
    final = envelope[-1]
    if len(terms) < _FEWEST_FOR_A_TREND:  # then only a swing that dwarfs the data is plain
        y = conditions[run_starts(counts)[nearest_first]]
        return np.where(final > _spread(field, y), final, 0)
    dies_away = final < envelope[len(envelope) // 2 - 1 : -2].min(axis=0)
    return np.where(dies_away | np.isnan(final), 0, final)


def _newton_terms(
    field: Field, x: Array, conditions: Array, counts: Array, order: Array, t: Array
) -> Array:
    """Their sizes, by term, point and column. The points' nodes have like counts."""
    repeats, points = counts[order[:, 0]], np.fromiter(map(field.convert, t), x.dtype)
    firsts = run_starts(repeats).repeat(repeats)
    positions = order.repeat(repeats, axis=0)
    rows = run_starts(counts)[positions] + (np.arange(len(firsts)) - firsts)[:, None]

    def task(working: Field) -> Array:
        nodes, y = working.adopt(x[positions]), working.adopt(conditions[rows].swapaxes(1, 2))
        c = newton.confluent_differences(working, nodes, y, firsts)
        return newton.terms(working, nodes, c, working.adopt(points))

    terms = compute_in_range(field, task) if field.unit_roundoff else compute(field, task)
    return sizes(_subtractable(narrowed(terms))).swapaxes(1, 2)
