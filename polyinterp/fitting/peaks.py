"""The peaks of a weighted error, found off any grid."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp.core.exchange import alternating_peaks
from polyinterp.fields import Array
from polyinterp.fields.arrays import run_starts
from polyinterp.fitting.minimax_problem import Error, MinimaxProblem

_NARROWING = 6
_SECTIONS = 4  # of a rough peak's bracket, on either side
_OFFSETS = np.array([-4, -3, -2, -1, 1, 2, 3, 4]) / _SECTIONS
_SHARPEST_BEND = 16  # of a smooth peak, over its height, for a width of one step


class BandPoints(NamedTuple):
    """By ascending band and t."""

    t: Array
    band: Array

    def at(self, index: Array) -> "BandPoints":
        return BandPoints(self.t[index], self.band[index])


class Samples(NamedTuple):
    """Of the error, by ascending band and t."""

    t: Array
    band: Array
    error: Array

    @property
    def points(self) -> BandPoints:
        return BandPoints(self.t, self.band)

    def at(self, index: Array) -> "Samples":
        return Samples(self.t[index], self.band[index], self.error[index])

    def alternating(self, count: int) -> "Samples":
        return self.at(alternating_peaks(self.error, count))

    def with_others(self, others: "Samples") -> "Samples":
        both = Samples(*map(np.concatenate, zip(self, others)))
        return both.at(_ascending(both.t, both.band))


def _ascending(t: Array, band: Array) -> Array:
    return np.lexsort((t, band))


def find_peaks(
    problem: MinimaxProblem, error: Error, edges: Array, hints: BandPoints, steps: int, finest: Any
) -> Samples:
    """The local extrema of the error, found with `steps` samples a ripple and then closed in on.

    `hints` are near the peaks. `finest` is the last parabola's width, as a share of a step; the
    heights found are right to about its fourth power.
    """
    climb = _Climb(error, *_grid(edges, hints, steps, problem.widest_ripple), edges)
    share = problem.field.convert(1)
    guess = climb.first_guess if problem.is_smooth else climb.try_around(climb.best, share)
    while share > finest:
        share = max(share * min(share * _NARROWING, 1) / _NARROWING, finest)
        guess = climb.try_around(guess, share)
    climb.try_at(guess[:, None])
    if not problem.is_smooth:
        climb.bisect_rough_peaks(share, problem)
    found = Samples(climb.best, climb.band, climb.height * climb.sign)
    return found.at(_ascending(found.t, found.band))


def _grid(edges: Array, hints: BandPoints, steps: int, spacing: float) -> tuple[Array, Array]:
    """The edges, and `steps` points from each hinted peak to the next, or to every `spacing`.

    Ripples crowd towards the edges, and the hints with them. The hints themselves are left out.
    """
    bands = np.arange(len(edges))
    t, band = (
        np.concatenate([edges.ravel(), hints.t]),
        np.concatenate([bands.repeat(2), hints.band]),
    )
    order = _ascending(t, band)
    t, band = t[order], band[order]
    widths = t[1:] - t[:-1]
    counts = steps * np.ceil(widths.astype(float) / spacing).astype(int) * (band[1:] == band[:-1])
    places = np.arange(0.5, counts.sum()) - run_starts(counts).repeat(counts)
    inner = t[:-1].repeat(counts) + widths.repeat(counts) * (places / counts.repeat(counts))
    t = np.concatenate([edges[:, 0], inner, edges[:, 1]])
    band = np.concatenate([bands, band[:-1].repeat(counts), bands])
    order = band.argsort(kind="stable")
    return t[order], band[order]


class _Climb:
    """The highest point yet found of every peak that a grid shows."""

    def __init__(self, error: Error, t: Array, band: Array, edges: Array) -> None:
        e, same = error(t, band), band[1:] == band[:-1]
        before, after = np.arange(len(t)), np.arange(len(t))
        before[1:] -= same
        after[:-1] += same
        sign = np.where(e < 0, -1, 1)
        (at,) = (np.minimum(sign * (e - e[before]), sign * (e - e[after])) >= 0).nonzero()
        left, right = before[at], after[at]
        self.best, self.height, self.sign, self.band = t[at], abs(e[at]), sign[at], band[at]
        self._step = np.maximum(t[right] - self.best, self.best - t[left])
        self._error, (self._low, self._high) = error, edges.T.take(self.band, axis=1)
        middle = left + right - at  # at an edge, the parabola's three points all lie on one side
        three = np.array([before[middle], middle, after[middle]])
        self.first_guess = self._top(t[three], e[three] * self.sign)

    def _top(self, t: Array, heights: Array) -> Array:
        """Of the parabola through three points for each peak, if it lies between them."""
        left, right = t[1:] - t[:-1]
        rise, fall = heights[1] - heights[::2]
        bend, lean = rise * right + fall * left, rise * right * right - fall * left * left
        top = t[1] + lean / np.where(bend > 0, 2 * bend, 1)
        return np.where((bend > 0) & (t[0] < top) & (top < t[2]), top, self.best)

    def try_around(self, guess: Array, share: Any) -> Array:
        """Try each guess and a point on either side. Returns the top of the parabola they give."""
        low, high = self._low, self._high
        reach = np.minimum(self._step * share, (high - low) / 2)
        centre = np.minimum(np.maximum(guess, low + reach), high - reach)
        trials = np.array(
            [np.maximum(centre - reach, low), centre, np.minimum(centre + reach, high)]
        )
        left, middle, right = self.try_at(trials.T).T
        self._bend = bend = 2 * middle - left - right
        self._is_cap = is_cap = abs(right - left) < 2 * bend
        vertex = centre + reach * (right - left) / np.where(is_cap, 2 * bend, 1)
        return np.where(is_cap, np.minimum(np.maximum(vertex, low), high), self.best)

    def bisect_rough_peaks(self, share: Any, problem: MinimaxProblem) -> None:
        """Parabolas miss corners, cusps and jumps. Those are followed to the last digit of t.

        A peak is smooth if the last parabola, which had that share of a step, fitted it.
        """
        is_mild = abs(self._bend) <= self.height * (_SHARPEST_BEND * share**2) + problem.noise
        is_settled = self._is_cap | (abs(self._bend) <= problem.noise)
        at_edge = (self.best == self._low) | (self.best == self._high)
        at = np.flatnonzero(~(at_edge | (is_mild & is_settled)))
        reach, least = self._step[at], self._step[at] * problem.field.unit_roundoff**2
        while len(at):
            best = self.best[at]
            trials = best[:, None] + reach[:, None] * _OFFSETS
            trials[:, 0] = np.where(abs(best) < reach, best * 0, trials[:, 0])  # a likely cusp
            trials = np.minimum(np.maximum(trials, self._low[at, None]), self._high[at, None])
            drop = self.height[at] - self.try_at(trials, at).min(axis=1)
            is_flat = abs(drop) <= self.height[at] * problem.tolerance + problem.noise
            reach = reach / _SECTIONS
            has_settled = is_flat & (best == self.best[at])
            goes_on = (best + reach / 2 != best) & (reach > least) & ~has_settled
            at, reach, least = at[goes_on], reach[goes_on], least[goes_on]

    def try_at(self, trials: Array, at: Array | slice = slice(None)) -> Array:
        """The heights at a row of points for each peak, or for some."""
        errors = self._error(trials.ravel(), self.band[at].repeat(trials.shape[1]))
        heights = errors.reshape(trials.shape) * self.sign[at, None]
        top = np.arange(len(trials)), heights.argmax(axis=1)
        is_higher = (highest := heights[top]) > self.height[at]
        self.best[at] = np.where(is_higher, trials[top], self.best[at])
        self.height[at] = np.where(is_higher, highest, self.height[at])
        return heights
