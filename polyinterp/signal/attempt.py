"""One design, of one length at one precision: from a first reference to measured taps."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.fields import Array
from polyinterp.fitting.peaks import BandPoints
from polyinterp.fitting.reference_nodes import interpolation
from polyinterp.fitting.remez import leja_reference, run_exchange
from polyinterp.interpolants.interpolant import interpolate
from polyinterp.signal.measurement import Measured, measure
from polyinterp.signal.phase import LinearPhase
from polyinterp.signal.precision import FLOATS

_CONVERGED = 0.05  # the spread of an exchange
_EVEN_ENOUGH = 1e-4
_MOST_CORRECTIONS = 4


class Attempt(NamedTuple):
    measured: Measured
    reference: BandPoints
    optimum: Any  # the least error of unrounded taps, roughly; None if the exchange stalled


def attempt(phase: LinearPhase) -> Attempt:
    """At any precision the exchange begins in floats, which are far faster."""
    rough = phase if phase.spec.precision is FLOATS else phase.at_precision(FLOATS)
    start = leja_reference(rough)
    if len(start.t) <= phase.terms:
        return _met_exactly(phase, in_precision_of(phase, start))
    levelled = run_exchange(rough, start)
    if rough is not phase:
        is_close = levelled.spread < _CONVERGED
        start = levelled.reference.points if is_close else start
        levelled = run_exchange(phase, in_precision_of(phase, start), is_close)
    reference = levelled.reference.points
    f, values = (np.delete(a, levelled.spare) for a in (reference.t, levelled.values))
    measured = measure(phase, phase.with_symmetry(_taps_through(phase, f, values)), reference)
    if not levelled.spread < _CONVERGED:
        return Attempt(measured, reference, None)
    is_uneven = rough is phase and measured.unevenness > _EVEN_ENOUGH
    if is_uneven and phase.count <= limits.CERTIFIED_TAPS:
        certified = interpolate(phase.variable(f), values, "mp:17")  # however ill-conditioned
        certified = certified._without_swing_warnings()
        taps = phase.with_symmetry(phase.taps(lambda t: certified(t).astype(float)))
        measured = min(measured, measure(phase, taps, reference), key=lambda m: m.rank)
    return Attempt(measured, reference, levelled.level)


def in_precision_of(phase: LinearPhase, reference: BandPoints) -> BandPoints:
    """Float frequencies at the working precision, and inside its bands."""
    low, high = phase.spec.edges[reference.band].T
    f = np.minimum(np.maximum(phase.field.adopt(reference.t), low), high)
    return BandPoints(f, reference.band)


def _met_exactly(phase: LinearPhase, points: BandPoints) -> Attempt:
    """The bands hold so few frequencies that the taps can have the gain asked for at each."""
    values = phase.spec.wanted(points.t, points.band)[0] / phase.factor(points.t)
    return Attempt(measure(phase, _taps_through(phase, points.t, values), points), points, 0)


def _taps_through(phase: LinearPhase, f: Array, values: Array) -> Array:
    """The taps of the polynomial with these values.

    They come from samples all round the circle, and those between the bands are ill-conditioned.
    So float taps are corrected by what they miss, for as long as that helps.
    """
    precision = phase.spec.precision
    if not len(f):
        return precision.rounded(phase.taps(lambda t: t * 0))
    _, through = interpolation(phase.field, phase.variable(f))
    taps = phase.taps(through(values))
    if precision is not FLOATS:
        return precision.rounded(taps)
    factor, best, least = phase.factor(f), taps, np.inf
    for _ in range(_MOST_CORRECTIONS):
        misses = values - phase.amplitude(taps)(f) / factor
        if not (size := abs(misses * factor).max()) < least / 2:
            break
        best, least = taps, size
        if size <= 8 * phase.field.unit_roundoff * abs(values * factor).max():
            break
        taps = taps + phase.taps(through(misses))
    return best
