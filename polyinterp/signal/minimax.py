"""From a specification to the best taps that the precision can express."""

from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.signal.arithmetic import FLOATS, SharpenedFloats
from polyinterp.signal.attempt import Attempt, attempt, in_precision_of
from polyinterp.signal.measurement import Measured, best_of, measure
from polyinterp.signal.phase import LinearPhase
from polyinterp.signal.specification import Band, constant

_NEGLIGIBLE = 1e5  # roundoffs of the taps
_LEAST_RIPPLE = 20  # rounding errors: no lower ripple survives rounding, not even by luck
_WEIGHT_OF_GAPS = 1e-12  # of the bands'; then rounding the taps adds under 0.1% to the error
_HARMLESS_DOUBT = 1e-3  # of the error


def best_taps(phase: LinearPhase) -> Measured:
    """The optimum if taps can show it; if not, the best of some designs that they can show."""
    with np.errstate(all="ignore"):
        full = attempt(phase)
        if full.measured.is_optimal:
            return full.measured
        designs = [full, _shorter(phase, full)]
        best = _best(designs).measured
        if best.is_optimal or best.error <= _floor(phase) or phase.spec.arithmetic is not FLOATS:
            return best
        if _needs_more_digits(phase, full):
            designs.append(_with_more_digits(phase))
        return _measured_surely(phase, _best([*designs, _with_gaps_held_down(phase)]))


def rounding_error(phase: LinearPhase) -> Any:
    """About what rounding adds to the weighted error, if the taps are no larger than the gains."""
    spec = phase.spec
    return spec.arithmetic.tap_roundoff * spec.largest_gain * phase.greatest_sensitivity


def _floor(phase: LinearPhase) -> Any:
    """An error so small is as good as the taps can show."""
    rounding = rounding_error(phase)
    negligible = _NEGLIGIBLE * min(rounding, phase.spec.arithmetic.tap_roundoff)
    return max(negligible, _LEAST_RIPPLE * rounding)


def _best(designs: list[Attempt]) -> Attempt:
    best = best_of(*(design.measured for design in designs))
    return next(design for design in designs if design.measured is best)


def _shorter(phase: LinearPhase, full: Attempt) -> Attempt:
    """Halve the range between lengths that can be confirmed and lengths that drown in rounding."""
    floor, best = _floor(phase), full
    confirmed, drowned = 0, phase.terms
    while drowned - confirmed > 1 and (best is full or best.measured.error > floor):
        terms = (confirmed + drowned) // 2
        shorter = attempt(LinearPhase(phase.spec, phase.count - 2 * (phase.terms - terms)))
        found = shorter.measured
        if found.error + found.doubt < max(best.measured.error + best.measured.doubt, floor):
            best = shorter
        confirmed, drowned = (terms, drowned) if found.is_optimal else (confirmed, terms)
    return full if best is full else _padded(phase, best)


def _padded(phase: LinearPhase, design: Attempt) -> Attempt:
    arithmetic, taps = phase.spec.arithmetic, design.measured.taps
    zeros = arithmetic.rounded(arithmetic.array(np.zeros((phase.count - len(taps)) // 2)))
    measured = measure(phase, np.concatenate([zeros, taps, zeros]), design.reference)
    return design._replace(measured=measured)


def _needs_more_digits(phase: LinearPhase, full: Attempt) -> bool:
    """Whether floats failed to find, or to confirm, an optimum that float taps might hold."""
    might_fit = full.optimum is None or full.measured.doubt < full.optimum
    return might_fit and phase.count <= limits.SHARPENED_TAPS


def _with_more_digits(phase: LinearPhase) -> Attempt:
    measured, reference, optimum = attempt(phase.in_arithmetic(SharpenedFloats()))
    return Attempt(measured.in_floats(), in_precision_of(phase, reference), optimum)


def _with_gaps_held_down(phase: LinearPhase) -> Attempt:
    """The optimum among filters whose gain outside the bands is small enough for float taps."""
    spec, margin = phase.spec, 1 / phase.count
    lows = [0, *(band.high + margin for band in spec.bands)]
    highs = [*(band.low - margin for band in spec.bands), 0.5]
    weight = constant(_WEIGHT_OF_GAPS * phase.greatest_sensitivity)
    gaps = [Band(low, high, constant(0.0), weight) for low, high in zip(lows, highs) if low < high]
    bands = spec.bands + gaps
    order = np.argsort([band.low for band in bands], kind="stable")
    held = attempt(LinearPhase(spec.with_bands([bands[k] for k in order]), phase.count))
    reference = held.reference._replace(band=order[held.reference.band])
    reference = reference.at(reference.band < len(spec.bands))
    return Attempt(measure(phase, held.measured.taps, reference), reference, None)


def _measured_surely(phase: LinearPhase, design: Attempt) -> Measured:
    """Huge taps cancel in the bands, so that floats cannot even measure their error."""
    measured = design.measured
    if measured.is_optimal or not measured.doubt > _HARMLESS_DOUBT * measured.error:
        return measured
    if phase.count > limits.CERTIFIED_TAPS:
        return measured._replace(error=measured.error + measured.doubt)
    sharp = phase.in_arithmetic(SharpenedFloats())
    return measure(sharp, measured.taps, in_precision_of(sharp, design.reference)).in_floats()
