"""How good a set of taps is, judged from the taps alone."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp.fields.arrays import Array
from polyinterp.signal import extrema
from polyinterp.signal.extrema import Samples
from polyinterp.signal.phase import LinearPhase

OPTIMAL_WITHIN = 0.005
_STEPS_IN_A_RIPPLE = 6


class Measured(NamedTuple):
    taps: Array
    error: Any
    alternations: Samples  # of the peaks that surely reach within OPTIMAL_WITHIN of the error
    is_optimal: bool
    unevenness: Any  # how far below the error the lowest of the needed peaks lies, as a share


def measure(phase: LinearPhase, taps: Array, hints: Samples) -> Measured:
    """No filter beats the lowest of terms + 1 alternating peaks (de la Vallée Poussin)."""
    spec, edges = phase.spec, phase.spec.edges
    if not (abs(taps) < 1e200).all():
        return Measured(taps, np.inf, hints.at(slice(0)), False, 1)
    amplitude = phase.amplitude(taps)

    def error(f: Array, band: Array) -> Array:
        gain, weight = spec.wanted(f, band)
        return weight * (gain - amplitude(f))

    grid = extrema.grid(edges, hints, _STEPS_IN_A_RIPPLE, 1.5 / phase.count)
    found = extrema.peaks(error, *grid, edges, spec.arithmetic, spec.arithmetic.tolerance**0.25)
    worst = abs(found.error).max()
    noise = 2 * spec.arithmetic.roundoff * abs(spec.arithmetic.array(taps)).sum()
    noise = noise * spec.wanted(found.f, found.band)[1]
    if spec.is_odd:  # sines are small near 0, and their errors with them
        noise = noise * np.minimum(np.pi * phase.count * found.f, 1)
    is_high = abs(found.error) - noise > (1 - OPTIMAL_WITHIN) * (abs(found.error) + noise).max()
    alternations = extrema.highest(extrema.alternating(found.at(is_high)), phase.terms + 1)
    is_optimal = len(alternations.f) > phase.terms
    unevenness = 1 - abs(alternations.error).min() / worst if is_optimal else 1
    return Measured(taps, worst, alternations, is_optimal, unevenness)


def transition_peak(phase: LinearPhase, taps: Array) -> tuple[float, float]:
    """The frequency and the size of the highest gain outside the bands."""
    length = 1 << (16 * phase.count).bit_length()
    gains, f = abs(np.fft.rfft(taps.astype(float), length)), np.fft.rfftfreq(length)
    gains[np.searchsorted(phase.spec.edges.astype(float).ravel(), f) % 2 == 1] = 0
    return float(f[gains.argmax()]), float(gains.max())
