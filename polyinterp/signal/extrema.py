"""The peaks of a weighted error, found off any grid, and the choice of alternating ones."""

import heapq
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from polyinterp.fields.arrays import Array
from polyinterp.signal.phase import LinearPhase

# From frequencies, band after band, and the number of each one's band.
Error: TypeAlias = Callable[[Array, Array], Array]

_WIDEST_RIPPLE = 1.5  # over the number of taps
_LEAST_COUNT_FOR_FUNCTIONS = 1000  # their features are sought as finely as so many taps' ripples
_NARROWING = 6
_BISECTIONS = 24


class Frequencies(NamedTuple):
    """By ascending band and frequency."""

    f: Array
    band: Array

    def at(self, index: Any) -> "Frequencies":
        return Frequencies(self.f[index], self.band[index])


class Samples(NamedTuple):
    """Of the error, by ascending band and frequency."""

    f: Array
    band: Array
    error: Array

    @property
    def frequencies(self) -> Frequencies:
        return Frequencies(self.f, self.band)

    def at(self, index: Any) -> "Samples":
        return Samples(self.f[index], self.band[index], self.error[index])

    def with_others(self, others: "Samples") -> "Samples":
        both = Samples(*map(np.concatenate, zip(self, others)))
        return both.at(_ascending(both.f, both.band))


def _ascending(f: Array, band: Array) -> Array:
    order = f.argsort(kind="stable")
    return order[band[order].argsort(kind="stable")]


def peaks(
    phase: LinearPhase, error: Error, edges: Array, hints: Frequencies, steps: int, finest: Any
) -> Samples:
    """The local extrema of the error, found with `steps` samples a ripple and then closed in on.

    `hints` are near the peaks. `finest` is the last parabola's width, as a share of a step; the
    heights found are right to about its fourth power.
    """
    is_smooth = phase.spec.is_smooth
    count = phase.count if is_smooth else max(phase.count, _LEAST_COUNT_FOR_FUNCTIONS)
    climb = _Climb(error, *_grid(edges, hints, steps, _WIDEST_RIPPLE / count), edges)
    share = phase.spec.arithmetic.number(1)
    for _ in range(0 if is_smooth else _BISECTIONS):  # parabolas miss corners and jumps
        climb.try_around(climb.best, share := share / 2)
    guess = climb.try_around(climb.best, share)
    while share > finest:
        share = max(share * min(share * _NARROWING, 1) / _NARROWING, finest)
        guess = climb.try_around(guess, share)
    climb.try_at(guess[:, None])
    found = Samples(climb.best, climb.band, climb.height * climb.sign)
    return found.at(_ascending(found.f, found.band))


def _grid(edges: Array, hints: Frequencies, steps: int, spacing: float) -> tuple[Array, Array]:
    """The edges, and `steps` frequencies from each hinted peak to the next, or to every `spacing`.

    Ripples crowd towards the edges, and the hints with them. The hints themselves are left out.
    """
    f = np.concatenate([edges.ravel(), hints.f])
    band = np.concatenate([np.arange(len(edges)).repeat(2), hints.band])
    order = _ascending(f, band)
    f, band = f[order], band[order]
    widths = np.diff(f)
    counts = steps * np.ceil(widths.astype(float) / spacing).astype(int) * (np.diff(band) == 0)
    gap = np.arange(len(counts)).repeat(counts)
    shares = (np.arange(len(gap)) - (counts.cumsum() - counts)[gap] + 0.5) / counts[gap]
    f = np.concatenate([edges[:, 0], f[gap] + widths[gap] * shares, edges[:, 1]])
    band = np.concatenate([np.arange(len(edges)), band[gap], np.arange(len(edges))])
    order = band.argsort(kind="stable")
    return f[order], band[order]


class _Climb:
    """The highest point yet found of every peak that a grid shows."""

    def __init__(self, error: Error, f: Array, band: Array, edges: Array) -> None:
        e, same = error(f, band), band[1:] == band[:-1]
        before, after = np.arange(len(f)), np.arange(len(f))
        before[1:] -= same
        after[:-1] += same
        sign = np.where(e < 0, -1, 1)
        at = np.flatnonzero((sign * (e - e[before]) >= 0) & (sign * (e - e[after]) >= 0))
        self.best, self.height, self.sign, self.band = f[at], abs(e[at]), sign[at], band[at]
        self._step = np.maximum(f[after[at]] - f[at], f[at] - f[before[at]])
        self._error, (self._low, self._high) = error, edges[self.band].T

    def try_around(self, guess: Array, share: Any) -> Array:
        """Try each guess and a point on either side. Returns the top of the parabola they give."""
        low, high = self._low, self._high
        reach = np.minimum(self._step * share, (high - low) / 2)
        centre = np.minimum(np.maximum(guess, low + reach), high - reach)
        trials = np.stack(
            [np.maximum(centre - reach, low), centre, np.minimum(centre + reach, high)], axis=1
        )
        left, middle, right = self.try_at(trials).T
        bend = 2 * middle - left - right
        is_cap = abs(right - left) < 2 * bend
        vertex = centre + reach * (right - left) / np.where(is_cap, 2 * bend, 1)
        return np.where(is_cap, np.minimum(np.maximum(vertex, low), high), self.best)

    def try_at(self, trials: Array) -> Array:
        """The heights at a row of frequencies for each peak."""
        errors = self._error(trials.ravel(), self.band.repeat(trials.shape[1]))
        heights = errors.reshape(trials.shape) * self.sign[:, None]
        top = np.arange(len(trials)), heights.argmax(axis=1)
        is_higher = heights[top] > self.height
        self.best = np.where(is_higher, trials[top], self.best)
        self.height = np.where(is_higher, heights[top], self.height)
        return heights


def alternating(samples: Samples) -> Samples:
    """The highest of each run of one sign."""
    if not len(samples.f):
        return samples
    negative = samples.error < 0
    run = np.concatenate([[0], (negative[1:] != negative[:-1]).cumsum()])
    order = (-abs(samples.error)).argsort(kind="stable")
    return samples.at(order[np.unique(run[order], return_index=True)[1]])


def highest(samples: Samples, count: int) -> Samples:
    """`count` of the alternating samples, still alternating, with the lowest dropped first."""
    if (surplus := len(samples.f) - count) <= 0:
        return samples
    heights, end = abs(samples.error).tolist(), len(samples.f)
    before, after = [end, *range(end)], [*range(1, end + 1), 0]  # a ring, closed by `end`
    kept = np.ones(end, bool)
    waiting = [(height, k) for k, height in enumerate(heights)]
    heapq.heapify(waiting)

    def drop(k: int) -> None:
        kept[k] = False
        after[before[k]], before[after[k]] = after[k], before[k]

    while surplus > 1:
        if kept[k := heapq.heappop(waiting)[1]]:
            neighbours = before[k], after[k]
            drop(k)
            surplus -= 1
            if end not in neighbours:  # they now have one sign
                drop(min(neighbours, key=heights.__getitem__))
                surplus -= 1
    if surplus:
        drop(min(after[end], before[end], key=heights.__getitem__))
    return samples.at(kept)
