"""One step of Remez's exchange, towards the polynomial whose greatest weighted error is least.

That polynomial's error reaches its greatest size once more often than it has coefficients, with
alternating signs (Chebyshev). So level the error on a reference of that many points, find the
peaks of the error, and take the highest that alternate as the next reference.
"""

import heapq
from typing import NamedTuple

import numpy as np

from polyinterp.fields import Array, Field


class Level(NamedTuple):
    """The polynomial whose weighted error on the reference is +δ, -δ, +δ ..."""

    delta: Array  # of one entry; no polynomial of the degree has a smaller error than |δ|
    values: Array  # on the reference
    spare: int  # the point that the others determine best


def level(field: Field, w: Array, f: Array, importance: Array) -> Level:
    """P(x_k) = f_k - δ s_k, where s_k = ±1 / importance_k, and w are the reference's weights.

    P has one coefficient fewer than there are points, so Σ w_k P(x_k) = 0: δ = Σ w f / Σ w s.
    """
    s = field.reciprocals(importance)
    s[1::2] = field.negatives(s[1::2])
    shares = field.mul(w, s)
    delta = field.div(field.sum(field.mul(w, f)[None]), field.sum(shares[None]))
    return Level(delta, field.sub(f, field.mul(delta, s)), int(abs(shares).argmax()))


def alternating_peaks(errors: Array, count: int) -> Array:
    """The positions of up to `count` errors that alternate in sign, the lowest dropped first."""
    peaks = _highest_of_each_run(errors)
    return peaks[_highest(abs(errors[peaks]).tolist(), count)] if len(peaks) > count else peaks


def _highest_of_each_run(errors: Array) -> Array:
    negative = errors < 0
    is_first = np.ones(len(errors), bool)
    is_first[1:] = negative[1:] != negative[:-1]
    return np.lexsort((-abs(errors), is_first.cumsum()))[is_first]


def _highest(heights: list[float], count: int) -> Array:
    """Which to keep of peaks that alternate, so that they still do."""
    end, surplus = len(heights), len(heights) - count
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
    return kept
