"""Whether any length within the limit can meet a request, judged by how the error falls."""

import itertools
import math

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError
from polyinterp.fitting.remez import leja_reference, run_exchange
from polyinterp.signal.phase import LinearPhase
from polyinterp.signal.specification import Specification

_LEAST_JUDGED = 1000  # taps; to fewer, a steep slope looks like a jump
_MOST_STALLED = 4000  # taps, past which an exchange that stalls ends the inquiry
_CONVERGED = 0.005  # the spread of an exchange
_NO_GAIN = 0.01  # in the logarithm of the error, over a doubling


def require_within_reach(spec: Specification, count: int) -> None:
    """Double the length until the error may be 1 or less, or is seen not to get there."""
    trend: list[tuple[int, float]] = []
    while count <= limits.TAPS:
        error = _least_error(LinearPhase(spec, count))
        if error is not None:
            if error <= 1:
                return
            trend.append((count, error))
        elif not trend or count > _MOST_STALLED:
            return
        if len(trend) >= 3 and trend[-1][0] >= _LEAST_JUDGED:
            _judge(trend[-3:])
        count = 2 * count + 1


def _least_error(phase: LinearPhase) -> float | None:
    """None if the exchange stalls. It needs no taps, and so no slow remedy for rounding."""
    with np.errstate(all="ignore"):
        if len((start := leja_reference(phase)).t) <= phase.terms:
            return 0.0
        levelled = run_exchange(phase, start)
        is_sure = levelled.spread < _CONVERGED or levelled.worst <= 1
    return float(levelled.level) if is_sure else None


def _judge(trend: list[tuple[int, float]]) -> None:
    """Each doubling gains as much as the last at a corner, and twice as much on a smooth curve."""
    earlier, gain = (
        math.log(before / after) / math.log2(more / fewer)
        for (fewer, before), (more, after) in itertools.pairwise(trend)
    )
    count, error = trend[-1]
    state = f"the error is {error:.3g} times the deviations at {count:,} taps"
    if max(earlier, gain) < _NO_GAIN:
        raise InterpolationError(
            f"{state}, and doubling them brings no gain, as when the desired gain is too steep "
            "in a band; cut the band there and leave a transition, or allow larger deviations"
        )
    if min(earlier, gain) < _NO_GAIN:
        return  # no trend yet
    growth, doublings = min(max(gain / earlier, 1), 2), math.log2(limits.TAPS / count)
    to_come = sum(
        gain * growth ** (k + 1) * min(doublings - k, 1) for k in range(math.ceil(doublings))
    )
    if to_come < math.log(error):
        raise InterpolationError(
            f"{state}, and falls too slowly for the limit of {limits.TAPS:,} taps; allow larger "
            "deviations, or keep the bands clear of corners in the desired gain (a slope that "
            "reaches 0 or fs/2 makes one)"
        )
