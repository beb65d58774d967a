"""How good a set of taps is, judged from the taps alone."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp.fields import Array
from polyinterp.fitting.peaks import BandPoints, Samples, find_peaks
from polyinterp.signal.phase import LinearPhase

OPTIMAL_WITHIN = 0.005
_STEPS_IN_A_RIPPLE = 6
_LARGEST_TAP = 1e200


class Measured(NamedTuple):
    taps: Array
    error: Any
    doubt: Any  # by how much rounding may have changed that
    alternations: Samples  # of the peaks that surely reach within OPTIMAL_WITHIN of the error
    is_optimal: bool

    @property
    def bound(self) -> Any:
        return self.error + self.doubt

    @property
    def rank(self) -> tuple[bool, Any]:
        """Least for the best taps."""
        return not self.is_optimal, self.bound

    @property
    def unevenness(self) -> Any:
        """How far below the error the lowest of the needed peaks lies, as a share."""
        return 1 - abs(self.alternations.error).min() / self.error if self.is_optimal else 1

    def in_floats(self) -> "Measured":
        f, band, errors = self.alternations
        alternations = Samples(f.astype(float), band, errors.astype(float))
        return self._replace(
            error=float(self.error), doubt=float(self.doubt), alternations=alternations
        )


def measure(phase: LinearPhase, taps: Array, hints: BandPoints) -> Measured:
    """No filter beats the lowest of terms + 1 alternating peaks (de la Vallée Poussin)."""
    if not (abs(taps) < _LARGEST_TAP).all():
        no_peaks = Samples(np.empty(0), np.empty(0, int), np.empty(0))
        return Measured(taps, np.inf, np.inf, no_peaks, False)
    error, finest = phase.error(phase.amplitude(taps)), phase.tolerance**0.25
    found = find_peaks(phase, error, phase.spec.edges, hints, _STEPS_IN_A_RIPPLE, finest)
    heights, size = abs(found.error), abs(phase.field.adopt(taps)).sum()
    noise = phase.sensitivity(found.t, found.band) * (2 * phase.field.unit_roundoff * size)
    is_high = heights - noise > (1 - OPTIMAL_WITHIN) * (heights + noise).max()
    alternations = found.at(is_high).alternating(phase.terms + 1)
    is_optimal = len(alternations.t) > phase.terms
    return Measured(taps, heights.max(), noise.max(), alternations, is_optimal)


def transition_peak(phase: LinearPhase, taps: Array) -> tuple[float, float]:
    """The frequency and the size of the highest gain outside the bands."""
    length = 1 << (16 * phase.count).bit_length()
    gains, f = abs(np.fft.rfft(taps.astype(float), length)), np.fft.rfftfreq(length)
    gains[np.searchsorted(phase.spec.edges.astype(float).ravel(), f) % 2 == 1] = 0
    return float(f[gains.argmax()]), float(gains.max())
