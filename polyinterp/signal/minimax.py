"""From a specification to the best taps that the precision can express."""

import numpy as np

from polyinterp import limits
from polyinterp.fields.arrays import Array
from polyinterp.signal.arithmetic import FLOATS, sharply
from polyinterp.signal.exchange import Levelled, exchange, leja_reference
from polyinterp.signal.extrema import Samples
from polyinterp.signal.measurement import Measured, measure
from polyinterp.signal.phase import LinearPhase
from polyinterp.signal.specification import Specification

_CONVERGED = 0.05
_EVEN_ENOUGH = 1e-4
_MOST_CORRECTIONS = 4
_FLOOR = 1e5  # roundoffs of the taps: an error this small is as good as they can show


def best_taps(phase: LinearPhase) -> Measured:
    """The optimum if taps can show it; if not, the best design that is no longer, padded."""
    with np.errstate(all="ignore"):
        full, _ = _attempt(phase)
        return full if full.is_optimal else _best_shorter(phase, full)


def error_floor(spec: Specification) -> float:
    gain, weight = spec.sampled()
    return _FLOOR * spec.arithmetic.tap_roundoff * min(abs(gain * weight).max(), 1)


def _best_shorter(phase: LinearPhase, full: Measured) -> Measured:
    """Halve the range between lengths that can be confirmed and lengths that drown in rounding."""
    floor, best, hints = error_floor(phase.spec), full, None
    confirmed, drowned = 0, phase.terms
    while drowned - confirmed > 1 and (best is full or best.error > floor):
        terms = (confirmed + drowned) // 2
        shorter, reference = _attempt(
            LinearPhase(phase.spec, phase.count - 2 * (phase.terms - terms))
        )
        if shorter.error < best.error or shorter.error <= floor:
            best, hints = shorter, reference
        confirmed, drowned = (terms, drowned) if shorter.is_optimal else (confirmed, terms)
    if hints is None:
        return full
    padding = phase.spec.arithmetic.rounded(best.taps[:1] * 0).repeat(
        (phase.count - len(best.taps)) // 2
    )
    return measure(phase, np.concatenate([abs(padding), best.taps, abs(padding)]), hints)


def _attempt(phase: LinearPhase) -> tuple[Measured, Samples]:
    spec, arithmetic = phase.spec, phase.spec.arithmetic
    rough = phase if arithmetic is FLOATS else LinearPhase(Specification(spec.request), phase.count)
    reference = leja_reference(rough)
    if len(reference.f) <= phase.terms:  # so few frequencies that all can be met exactly
        reference = _sharpened(reference, phase)
        values = spec.wanted(reference.f, reference.band)[0] / phase.factor(reference.f)
        return _realised(phase, reference, reference.f, values, False), reference
    levelled: Levelled = exchange(rough, reference)
    if rough is not phase:
        start = levelled.reference if levelled.spread < _CONVERGED else reference
        levelled = exchange(phase, _sharpened(start, phase))
    f, values = (np.delete(a, levelled.spare) for a in (levelled.reference.f, levelled.values))
    converged = levelled.spread < _CONVERGED
    return _realised(phase, levelled.reference, f, values, converged), levelled.reference


def _sharpened(reference: Samples, phase: LinearPhase) -> Samples:
    """Float frequencies at the working precision, and inside its bands."""
    low, high = phase.spec.edges[reference.band].T
    f = np.minimum(np.maximum(phase.spec.arithmetic.array(reference.f), low), high)
    return Samples(f, reference.band, f)


def _realised(
    phase: LinearPhase, hints: Samples, f: Array, values: Array, converged: bool
) -> Measured:
    """The taps of the polynomial with these values.

    They come from samples all round the circle, and those between the bands are ill-conditioned.
    In floats, first correct the taps by what they miss; if that fails, take certified samples.
    """
    arithmetic, x = phase.spec.arithmetic, phase.variable(f)
    if not len(f):
        return measure(phase, arithmetic.rounded(phase.taps(lambda t: t * 0)), hints)
    _, through = arithmetic.nodes(x)
    taps = phase.taps(through(values))
    if arithmetic is not FLOATS:
        return measure(phase, arithmetic.rounded(taps), hints)
    factor = phase.factor(f)
    best, least = taps, np.inf
    for _ in range(_MOST_CORRECTIONS):
        misses = values - phase.amplitude(taps)(f) / factor
        if not (size := abs(misses * factor).max()) < least / 2:
            break
        best, least = taps, size
        if size <= 8 * arithmetic.roundoff * abs(values * factor).max():
            break
        taps = taps + phase.taps(through(misses))
    measured = measure(phase, best, hints)
    if measured.unevenness <= _EVEN_ENOUGH or not converged or len(f) > limits.CERTIFIED_TAPS // 2:
        return measured
    certified = measure(phase, phase.taps(lambda t: sharply(x, values, t)), hints)
    return min(measured, certified, key=lambda m: (not m.is_optimal, m.error))
