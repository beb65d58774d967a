"""The fewest taps that keep within given ripples."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import ElementError, InterpolationError
from polyinterp.fields.arrays import Array
from polyinterp.signal.design import Filter, finished
from polyinterp.signal.measurement import Measured
from polyinterp.signal.minimax import best_taps
from polyinterp.signal.phase import LinearPhase
from polyinterp.signal.specification import Request, Specification, per_band

_LEAST_DEVIATION = 1e-12  # of the largest gain


def shortest_filter(bands: Any, desired: Any, deviations: Any, *, fs: Any = 1.0) -> Filter:
    """The shortest symmetric filter whose gain keeps within `deviations` of `desired` in each band.

    Its weights are 1 / deviations, so that its `.error` is at most 1. The length is confirmed by
    designing it and the two below it; the search takes about ten designs.

    >>> len(shortest_filter([0, 0.2, 0.3, 0.5], [1, 0], [0.01, 0.001]).taps)
    28
    """
    plain = Specification(Request.of(bands, desired, None, "bandpass", fs))
    request = plain.request
    spec = Specification(
        Request.of(request.bands, request.desired, _weights(plain, deviations), "bandpass", fs)
    )
    guess = _estimate(spec)

    @functools.cache
    def design(count: int) -> Measured:
        limits.require_within(
            count, limits.TAPS, "the number of taps needed", "widen the transitions"
        )
        measured = best_taps(LinearPhase(spec, count))
        if measured.error > 1 and not measured.is_optimal:
            lost.append(count)
        return measured

    def is_enough(count: int) -> bool:
        return bool(design(count).error <= 1 or count in lost)

    lost: list[int] = []
    counts = [_least(is_enough, guess | 1)]
    if counts[0] > 1 and not LinearPhase(spec, 2).obstacle() and is_enough(counts[0] - 1):
        counts.append(_least(is_enough, counts[0] - 1))
    if not (met := [count for count in counts if count not in lost]):
        raise InterpolationError(
            "float taps cannot meet these deviations; allow more, or narrow the widest gap"
        )
    return finished(LinearPhase(spec, min(met)), design(min(met)))


def _weights(spec: Specification, deviations: Any) -> list[float]:
    given = per_band(deviations, len(spec.bands), "deviations")
    least = _LEAST_DEVIATION * max(abs(spec.sampled()[0]).max(), 1e-80)
    weights = []
    for k, entry in enumerate(given):
        if not (deviation := spec.number(entry, "deviations", k)) >= least:
            raise ElementError("deviations", (k,), f"it must be positive, and at least {least:.2g}")
        weights.append(1 / deviation)
    return weights


def _estimate(spec: Specification) -> int:
    """Kaiser's formula, for the hardest transition."""
    edges: Array = spec.edges
    gain, weight = (
        a.reshape(-1, 2) for a in spec.wanted(edges.ravel(), np.arange(edges.size) // 2)
    )
    guess = 1.0
    for k in range(1, len(edges)):
        jump, width = abs(gain[k, 0] - gain[k - 1, 1]), edges[k, 0] - edges[k - 1, 1]
        before, after = 1 / weight[k - 1, 1], 1 / weight[k, 0]
        if jump > before + after:
            if not width:
                raise InterpolationError(
                    f"bands {k - 1} and {k} touch, and their gains differ by more than the "
                    "deviations allow; leave a transition between them"
                )
            decibels = 20 * math.log10(jump / math.sqrt(before * after))
            guess = max(guess, max(decibels - 13, 1) / (14.6 * width))
    return int(min(guess, 1e15))


def _least(is_enough: Callable[[int], bool], guess: int) -> int:
    """The least count of the guess's parity, found by widening steps and then by halving."""
    stride = 2 * max(guess // 64, 1)
    low = high = guess
    while not is_enough(high):
        low, high, stride = high, high + stride, 2 * stride
    while low > 0 and is_enough(low):
        low, high, stride = max(low - stride, -(guess % 2)), low, 2 * stride
    while high - low > 2:
        middle = low + (high - low) // 4 * 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
