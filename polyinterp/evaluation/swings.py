"""Where a curve swings: its nodes magnify errors, and the data have errors to magnify.

A gap between two nodes is judged at its middle, by two kinds of evidence.

- Newton's terms. Those of a smooth function die away as ever further nodes are taken in. Those of
  rounded data stop falling, and grow. That shows even a slight swing, but takes a high degree.
- The curve leaves the straight line between the two rows, and more rows would not bear that out.

Sizes are kept as base-2 logarithms, or bits, since those of mp pass the range of floats.
"""

import math
from typing import NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached
from polyinterp.core import newton
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.outline import Heights, Outline, outline_of, unevenness
from polyinterp.evaluation.rounded_data import apparent_roundoff
from polyinterp.evaluation.sizes import log_sizes
from polyinterp.evaluation.truncation import likely_error
from polyinterp.evaluation.values import estimate
from polyinterp.fields import Array, Field, MpField
from polyinterp.fields.arrays import in_batches, run_starts
from polyinterp.fields.kernels.reals import locate
from polyinterp.working.compute import compute, compute_in_range
from polyinterp.working.stable_floats import small_lebesgue

# tests/test_warning_corpus.py holds these to the misses and false alarms that they give.
_MAGNIFYING = 100  # a Lebesgue function; that of 14 evenly spaced nodes passes it
_NEARLY_EVEN = 4  # bits of `unevenness`
_FEWEST_FOR_A_TREND = 8  # of Newton's terms
_VISIBLE = 0.1  # a swing, over the spread of the data, if spare rows speak against it
_GROSS = 10  # the same where the curve uses every row, and so may be just what was meant
_VISIBLE_IN_THE_MEAN = 0.015  # the same for an integral
_EXAMINED_TOGETHER = 4096  # gaps, which cost about as much as the calls that examine one
_FEW_DIGITS = MpField(5)


class _Swinging(NamedTuple):
    """An entry for each gap. Outside the nodes, the nearest gap counts."""

    size: Array  # in bits; -inf if it does not swing, and NaN until it is examined
    onset: Array  # the magnification, in bits, past which a value in it is spoilt
    excess: Array  # an integral is spoilt if the mean of this passes 1


def harmless_growth(curve: Evaluator, number: int) -> float:
    """The Lebesgue function along that axis up to which no value swings: a quick first look."""
    axis, count = curve.axes[number], curve.reach(number)
    is_a_parabola = len(axis.x) == 3 and count <= 4  # which is what its three points mean
    if is_a_parabola or min(count, len(axis.x)) < 3 or count > limits.QUADRATIC_NODES:
        return math.inf
    is_quick = axis.x.dtype.kind == "f" and len(axis.x) <= 256
    return _by_spacing(axis.x, count, axis.width) if is_quick else small_lebesgue(axis.width)


def _by_spacing(x: Array, count: int, width: int) -> float:
    """Nearly even nodes swing only where they magnify much, and a few of them never do."""
    if (bits := unevenness(x, count)) > _NEARLY_EVEN:
        return small_lebesgue(width)
    of_even_nodes = count - 1 - math.log2(1.5 * count)  # a bound on their magnification
    return _MAGNIFYING if bits + of_even_nodes > math.log2(_MAGNIFYING) else math.inf


class Swings:
    """Of a curve along one axis. Its gaps are examined on first need.

    The curve's columns may be the lines of a grid, and `table` is then the grid's own y.
    """

    def __init__(self, curve: Evaluator, table: Array) -> None:
        self._curve, self._axis, self._table = curve, curve.axes[0], table
        self._count = int(curve.counts[: self._axis.width].sum())
        self._harmless = math.log2(small_lebesgue(self._axis.width))
        self._unexamined, self._has_found_any = len(self._axis.x) - 1, False

    @cached
    def _outline(self) -> Outline | None:
        return outline_of(self._curve, self._table)

    @cached
    def _by_spacing(self) -> float:
        return _by_spacing(self._ready.ascending, self._curve.reach(0), self._axis.width)

    @cached
    def _found(self) -> _Swinging:
        return _Swinging(*np.full((3, len(self._axis.x) - 1), math.nan))

    @property
    def are_ruled_out(self) -> bool:
        if not self._outline or self._by_spacing == math.inf:
            return True
        return not (self._unexamined or self._has_found_any)

    def is_clear(self, gap: int) -> bool:
        """Whether that gap does not swing. Many round it are examined with it, for later calls."""
        if self.are_ruled_out:
            return True
        if math.isnan(self._found.size.item(gap)):
            first = gap - gap % _EXAMINED_TOGETHER
            self._examine(np.arange(first, min(first + _EXAMINED_TOGETHER, len(self._found.size))))
        if self._axis.is_whole:  # its nodes have no order, and so its gaps no numbers
            return self.are_ruled_out
        return bool(self._found.size.item(gap) == -math.inf)

    def at(self, points: Points) -> float | None:
        """The size of a swing that spoils one of them, if there is one."""
        if self.are_ruled_out:
            return None
        t, x, found = self._ready.places(points.t), self._ready.ascending, self._found
        self._examine(None if len(t) >= len(x) else self._gaps_beside(t.real).ravel())
        if not self._has_found_any:
            return None
        is_near = found.size > -math.inf
        is_near[1:] |= is_near[:-1].copy()  # a node also belongs to the gap below it
        t = in_batches(lambda part: t[part][is_near.take(locate(x[1:-1], t[part].real))], t, 1)
        gaps = self._gaps_beside(t.real)
        sizes = np.fmax.reduce(found.size[gaps], initial=-math.inf)
        if len(at := np.flatnonzero(sizes > -math.inf)) and not points.order:
            # A value is sound near a node, but a derivative shares the fate of the gaps beside it.
            growth = self._growth(t[at].real)
            at = at[~(growth <= found.onset[gaps[1, at]]) | (t[at].imag != 0)]
        return float(sizes[at].max()) if len(at) else None

    def between(self, a: Array, b: Array, on_average: bool) -> float | None:
        """The same anywhere between a pair of these ends, or in the mean as for an integral."""
        if self.are_ruled_out:
            return None
        outline = self._ready
        lows, highs = np.sort([outline.places(a).real, outline.places(b).real], axis=0)
        first, last = self._gaps_beside(lows)[1], self._gaps_beside(highs)[0]
        self._examine(np.arange(first.min(), last.max() + 1))
        if not self._has_found_any:
            return None
        weights = self._found.size > -math.inf
        if on_average:  # the cap keeps the running sums from cancelling
            excess = np.where(weights, self._found.excess, 0).clip(max=2.0**32)
            weights = np.diff(outline.ascending) * (excess - 1)
        before = np.append(0, weights.cumsum())
        if not ((before[last + 1] > before[first]) & (lows < highs)).any():
            return None
        return float(np.fmax.reduce(self._found.size[first.min() : last.max() + 1]))

    @np.errstate(all="ignore")
    def beyond(self, t: Array) -> float | None:
        """The same at the farthest of these points outside the nodes, where no gap tells."""
        if not (outline := self._outline) or not (at := outline.farthest_outside(t)):
            return None
        places = outline.places(t[at]).real
        if (data := outline.data) is None:
            return None
        is_magnified = self._growth(places) > math.log2(_MAGNIFYING)
        errors = self._departures(t[at], self._gaps_beside(places)[1], is_magnified, data)
        return size if (size := float(errors.max())) > -math.inf else None

    def spoils_extrapolation(self, t: Array) -> bool:
        """Whether the data's rounding, which mp does not bound, is magnified beyond the nodes."""
        if not (isinstance(self._curve.field, MpField) and (outline := self._outline)):
            return False
        if not len(t := t[outline.farthest_outside(t)]) or self._roundoff == -math.inf:
            return False
        values = estimate(self._curve, _FEW_DIGITS, [Points(t)]).values
        largest = log_sizes(self._curve.at_nodes).max(axis=0)
        errors = self._growth(outline.places(t).real)[:, None] + largest + self._roundoff
        return bool((errors > np.maximum(log_sizes(values), largest) - 53 / 2).any())

    @cached
    def _roundoff(self) -> float:
        return max(apparent_roundoff(self._axis.x), apparent_roundoff(self._table))

    def _gaps_beside(self, t: Array) -> Array:
        """Below and above each point. They are the same gap unless it is a node."""
        x = self._ready.ascending
        above = locate(x[1:-1], t)
        return np.stack([above - ((t == x[above]) & (above > 0)), above])

    @property
    def _ready(self) -> Outline:
        assert self._outline
        return self._outline

    def _growth(self, t: Array) -> Array:
        """In bits. With derivatives, what is excessive in the Lebesgue function counts for each."""
        excessive = self._curve.magnification(self._ready.axis, t) - self._harmless
        return self._harmless + excessive * (self._count / self._axis.width)

    def _examine(self, gaps: Array | None) -> None:
        """Those gaps, or all. An end window serves several, which are examined together."""
        found, (n, width) = self._found, (len(self._axis.x), self._axis.width)
        if gaps is not None and not np.isnan(found.size[gaps]).any():
            return
        is_wanted = np.full(n - 1, gaps is None)
        if gaps is not None:
            is_wanted[gaps] = True
        inner = slice((width + 1) // 2, n - 1 - width // 2)
        for end in [slice(None)] if n == width else [slice(inner.start), slice(inner.stop, None)]:
            is_wanted[end] = is_wanted[end].any()
        if not len(gaps := np.flatnonzero(is_wanted & np.isnan(found.size))):
            return
        x, suspects = self._ready.ascending, gaps
        if self._by_spacing == _MAGNIFYING:  # then errors are magnified only off a window's centre
            suspects = gaps[(gaps < inner.start) | (gaps >= inner.stop)]
        middles = x[:-1].take(suspects) / 2 + x[1:].take(suspects) / 2
        growth = self._growth(middles) if len(middles) else middles
        at, sizes = np.flatnonzero(growth > math.log2(self._by_spacing)), np.full(n - 1, -math.inf)
        if len(at) and (data := self._ready.data):
            with np.errstate(all="ignore"):
                sizes[suspects[at]] = self._sizes(suspects[at], growth[at], data)
            if sizes.max() > -math.inf:
                self._has_found_any = True
        found.size[gaps] = sizes.take(gaps)  # after all that goes with it, for other threads' sake
        self._unexamined = int(np.isnan(found.size).sum())

    def _sizes(self, gaps: Array, growth: Array, data: Heights) -> Array:
        """Of the swings in those gaps, whose onset and excess it notes."""
        beyond = growth - math.log2(_MAGNIFYING)
        errors = self._departures(self._middles(gaps), gaps, beyond > 0, data)
        if self._count >= _FEWEST_FOR_A_TREND and (is_magnified := beyond > 0).any():
            lasting = self._lasting_errors(gaps[is_magnified], growth[is_magnified])
            errors[is_magnified] = np.maximum(errors[is_magnified], lasting)
        errors[~(errors > np.log2(data.tolerance))] = -math.inf

        def over(size: Array) -> Array:
            return np.fmax.reduce(errors - np.log2(size), axis=1, initial=-math.inf)

        # A result is spoilt where the error is magnified much, or is large enough to see.
        visible = np.maximum(growth - over(data.spread * _VISIBLE), self._harmless)
        self._found.onset[gaps] = np.minimum(visible, math.log2(_MAGNIFYING))
        magnified = np.minimum(beyond, over(data.tolerance))
        in_the_mean = over(data.spread * _VISIBLE_IN_THE_MEAN)
        self._found.excess[gaps] = np.exp2(np.maximum(magnified, in_the_mean))
        return errors.max(axis=1, initial=-math.inf)

    def _middles(self, gaps: Array) -> Array:
        field, x = self._curve.field, self._axis.x[self._ready.order]
        below, above = (field.div(x[k], field.full(1, 2)) for k in (gaps, gaps + 1))
        return field.add(below, above)

    def _departures(self, t: Array, gaps: Array, is_magnified: Array, data: Heights) -> Array:
        """In bits, for each column: how far the curve leaves the chord with no rows to confirm it.

        That must be visible beside all the data or, if magnified, beside those of the window.
        """
        curve, (n, width) = self._curve, (len(self._axis.x), self._axis.width)
        x, rows = self._ready.ascending, data.heights[self._ready.order]
        values = self._ready.heights(estimate(curve, curve.field, [Points(t)]).values)
        along = ((self._ready.places(t).real - x[gaps]) / (x[gaps + 1] - x[gaps]))[:, None]
        departures = abs(values - (rows[gaps] * (1 - along) + rows[gaps + 1] * along))
        share = _VISIBLE if width < n else _GROSS
        least = np.tile(np.fmax(share * data.spread, 0), (len(gaps), 1))
        starts, which = np.unique(self._starts(gaps[is_magnified]), return_inverse=True)
        windows = rows[starts + np.arange(width)[:, None]]
        own = np.maximum(abs(windows - windows[0]).max(axis=0, initial=0), data.tolerance)
        least[is_magnified] = np.minimum(own[which], least[is_magnified])
        errors = np.log2(departures)
        if len(at := np.flatnonzero((departures > least).any(axis=1))) and curve.variants:
            unconfirmed = log_sizes(likely_error(curve, curve.field, [Points(t[at])]))
            errors[at] = np.minimum(errors[at], unconfirmed)
        return np.where(errors > np.log2(least), errors, -math.inf)

    def _starts(self, gaps: Array) -> Array:
        """Of their windows."""
        return self._axis.starts(self._axis.x[gaps])

    def _lasting_errors(self, gaps: Array, growth: Array) -> Array:
        """In bits, for each column: Newton's last terms, unless they die away.

        They are found in each window's worst gap, and scaled to its others.
        """
        outline, width, starts = self._ready, self._axis.width, self._starts(gaps)
        by_window = np.lexsort((-growth, starts))
        _, firsts, which = np.unique(starts, return_index=True, return_inverse=True)
        worst = by_window[firsts]
        nodes, x = starts[worst] + np.arange(width)[:, None], outline.ascending
        distances = abs(x[nodes] - (x[gaps[worst]] / 2 + x[gaps[worst] + 1] / 2))
        nearest_first = np.take_along_axis(nodes, distances.argsort(axis=0), axis=0)
        positions, t = np.arange(len(x))[outline.order][nearest_first], self._middles(gaps[worst])

        def last_terms(part: slice) -> Array:
            terms = _newton_terms(self._curve, positions[:, part], t[part])
            envelope = np.maximum(terms[1:], terms[:-1])  # symmetry can make every other one vanish
            dies_away = envelope[-1] < envelope[len(envelope) // 2 - 1 : -2].min(axis=0)
            return np.where(dies_away | np.isnan(envelope[-1]), -math.inf, envelope[-1])

        final = in_batches(last_terms, t, self._count * self._curve.y.shape[1])
        return final[which] + (growth - growth[worst][which])[:, None]


def _newton_terms(curve: Evaluator, positions: Array, t: Array) -> Array:
    """Their sizes in bits, by term, point and column. Each point has a column of positions."""
    repeats = curve.counts[positions[:, 0]]
    firsts, positions = run_starts(repeats).repeat(repeats), positions.repeat(repeats, axis=0)
    rows = run_starts(curve.counts)[positions] + (np.arange(len(firsts)) - firsts)[:, None]
    x, y = curve.axes[0].x[positions], curve.y[rows].swapaxes(1, 2)

    def task(working: Field) -> Array:
        nodes = working.adopt(x)
        c = newton.confluent_differences(working, nodes, working.adopt(y), firsts)
        return newton.terms(working, nodes, c, working.adopt(t))

    rounds = curve.field.unit_roundoff
    terms = compute_in_range(curve.field, task) if rounds else compute(_FEW_DIGITS, task)
    return log_sizes(terms).swapaxes(1, 2)
