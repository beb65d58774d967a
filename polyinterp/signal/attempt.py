"""One design, of one length at one precision: from a first reference to measured taps."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.fields.arrays import Array
from polyinterp.signal.arithmetic import FLOATS, certified_values
from polyinterp.signal.exchange import exchange, leja_reference
from polyinterp.signal.extrema import Frequencies
from polyinterp.signal.measurement import Measured, measure
from polyinterp.signal.phase import LinearPhase

_CONVERGED = 0.05  # the spread of an exchange
_EVEN_ENOUGH = 1e-4
_MOST_CORRECTIONS = 4


class Attempt(NamedTuple):
    measured: Measured
    reference: Frequencies
    optimum: Any  # the least error of unrounded taps, roughly; None if the exchange stalled


def attempt(phase: LinearPhase) -> Attempt:
    """At any precision the exchange begins in floats, which are far faster."""
    rough = phase if phase.spec.arithmetic is FLOATS else phase.in_arithmetic(FLOATS)
    start = leja_reference(rough)
    if len(start.f) <= phase.terms:
        return _met_exactly(phase, in_precision_of(phase, start))
    levelled = exchange(rough, start)
    if rough is not phase:
        is_close = levelled.spread < _CONVERGED
        start = levelled.reference.frequencies if is_close else start
        levelled = exchange(phase, in_precision_of(phase, start), is_close)
    reference = levelled.reference.frequencies
    f, values = (np.delete(a, levelled.spare) for a in (reference.f, levelled.values))
    measured = measure(phase, _taps_through(phase, f, values), reference)
    if not levelled.spread < _CONVERGED:
        return Attempt(measured, reference, None)
    is_uneven = rough is phase and measured.unevenness > _EVEN_ENOUGH
    if is_uneven and phase.count <= limits.CERTIFIED_TAPS:
        taps = phase.taps(lambda t: certified_values(phase.variable(f), values, t))
        measured = min(measured, measure(phase, taps, reference), key=lambda m: m.rank)
    return Attempt(measured, reference, levelled.level)


def in_precision_of(phase: LinearPhase, reference: Frequencies) -> Frequencies:
    """Float frequencies at the working precision, and inside its bands."""
    low, high = phase.spec.edges[reference.band].T
    f = np.minimum(np.maximum(phase.spec.arithmetic.array(reference.f), low), high)
    return Frequencies(f, reference.band)


def _met_exactly(phase: LinearPhase, points: Frequencies) -> Attempt:
    """The bands hold so few frequencies that the taps can have the gain asked for at each."""
    values = phase.spec.wanted(points.f, points.band)[0] / phase.factor(points.f)
    return Attempt(measure(phase, _taps_through(phase, points.f, values), points), points, 0)


def _taps_through(phase: LinearPhase, f: Array, values: Array) -> Array:
    """The taps of the polynomial with these values.

    They come from samples all round the circle, and those between the bands are ill-conditioned.
    So float taps are corrected by what they miss, for as long as that helps.
    """
    arithmetic = phase.spec.arithmetic
    if not len(f):
        return arithmetic.rounded(phase.taps(lambda t: t * 0))
    _, through = arithmetic.nodes(phase.variable(f))
    taps = phase.taps(through(values))
    if arithmetic is not FLOATS:
        return arithmetic.rounded(taps)
    factor, best, least = phase.factor(f), taps, np.inf
    for _ in range(_MOST_CORRECTIONS):
        misses = values - phase.amplitude(taps)(f) / factor
        if not (size := abs(misses * factor).max()) < least / 2:
            break
        best, least = taps, size
        if size <= 8 * arithmetic.roundoff * abs(values * factor).max():
            break
        taps = taps + phase.taps(through(misses))
    return best
