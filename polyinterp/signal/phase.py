"""The four types of linear-phase filter.

With the delay taken out, the response is the real amplitude A(f) = Q(f) P(x), where P is a
polynomial in x = sin(pi f)^2 and Q is fixed by the symmetry and by whether the length is even.
"""

from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields import Array
from polyinterp.fitting.minimax_problem import Function, MinimaxProblem
from polyinterp.signal.harmonics import harmonic_sum, sin_pi, taps_from
from polyinterp.signal.precision import Precision
from polyinterp.signal.specification import Specification

_WIDEST_RIPPLE = 1.5  # over the number of taps
_LEAST_COUNT_FOR_FUNCTIONS = 1000  # their features are sought as finely as so many taps' ripples
_PARTING = 1e-6  # of a ripple's width, between bands that touch
_NEGLIGIBLE_GAIN = 1e-14


class LinearPhase(MinimaxProblem):
    """The filters of one length, as candidates for a specification. Its t is the frequency f."""

    def __init__(self, spec: Specification, count: int) -> None:
        self.spec, self.count, self.is_smooth = spec, count, spec.is_smooth
        self.field, self.tolerance = spec.precision.working, spec.precision.tolerance
        self.terms = count // 2 if spec.is_antisymmetric else (count + 1) // 2
        finest = count if spec.is_smooth else max(count, _LEAST_COUNT_FOR_FUNCTIONS)
        self.widest_ripple = _WIDEST_RIPPLE / finest
        # Bands that touch may ask for two things at one frequency, which no reference can hold.
        self.edges = edges = spec.edges
        gaps = np.minimum((edges[:, 1] - edges[:, 0]) / 4, _PARTING / count)
        touching = edges[:-1, 1] == edges[1:, 0]
        edges[:-1, 1] -= gaps[:-1] * touching
        edges[1:, 0] += gaps[1:] * touching

    def at_precision(self, precision: Precision) -> "LinearPhase":
        return LinearPhase(Specification(self.spec.request, precision), self.count)

    def wanted(self, f: Array, band: Array) -> tuple[Array, Array]:
        return self.spec.wanted(f, band)

    def variable(self, f: Array) -> Array:
        return sin_pi(self.field, f) ** 2

    def factor(self, f: Array) -> Array:
        """Q, written so that it is exactly zero where it should be."""
        if self.spec.is_antisymmetric:
            return sin_pi(self.field, 2 * np.minimum(f, 0.5 - f) if self.count % 2 else f)
        return f * 0 + 1 if self.count % 2 else sin_pi(self.field, 0.5 - f)

    def amplitude(self, taps: Array) -> Function:
        c = 2 * self.field.adopt(taps[(self.count - 1) // 2 :: -1])
        if self.count % 2:
            c[0] /= 2
        return harmonic_sum(self.field, c, 0 if self.count % 2 else 0.5, self.spec.is_antisymmetric)

    def sensitivity(self, f: Array, band: Array) -> Array:
        """The most that a change of 1 in one tap moves the weighted error."""
        weight = self.spec.wanted(f, band)[1]
        if self.spec.is_antisymmetric:  # sines are small near 0
            return weight * np.minimum(f * (np.pi * self.count), 1)
        return weight

    @property
    def greatest_sensitivity(self) -> Any:
        return self.sensitivity(*self.spec.samples()).max()

    def taps(self, polynomial: Function) -> Array:
        f = self.field.adopt(np.arange(self.count // 2 + 1)) / self.count
        amplitudes = self.factor(f) * polynomial(self.variable(f))
        return taps_from(self.field, amplitudes, self.count, self.spec.is_antisymmetric)

    def obstacle(self) -> str | None:
        """Why no filter of this type has the gain asked for at 0 or at fs/2, if none has."""
        spec = self.spec
        ends = spec.edges[[0, -1], [0, 1]]
        gains, _ = spec.wanted(ends, np.array([0, len(spec.bands) - 1]))
        blocked = (self.factor(ends) == 0) & (abs(gains) > _NEGLIGIBLE_GAIN * spec.largest_gain)
        parity, other = ("odd", "even") if self.count % 2 else ("even", "odd")
        if (blocked & (ends == 0)).any():
            return f"a {spec.request.type} filter has no gain at 0; start the first band above 0"
        if blocked.any():
            return (
                f"a {spec.request.type} filter with an {parity} number of taps has no gain at "
                f"Nyquist (fs/2); make the number {other}"
            ) + ", or end the last band below fs/2" * spec.is_antisymmetric
        return None

    def gain_near_forced_zero(self) -> Any:
        """The weighted gain that an even length is asked for within half a ripple of fs/2."""
        spec, end = self.spec, self.spec.edges[-1:, 1]
        if spec.is_antisymmetric or self.count % 2 or (0.5 - end[0]) * self.count > 0.5:
            return 0
        gain, weight = spec.wanted(end, np.array([len(spec.bands) - 1]))
        return abs(gain * weight)[0]

    def with_symmetry(self, taps: Array) -> Array:
        """A half-band filter's gains at f and fs/2 - f have one sum, and so every other tap is 0.

        The optimum is unique, and so has that symmetry but for rounding, which this takes out.
        """
        spec, edges = self.spec, self.spec.edges.ravel()
        rounding = 4 * max(spec.precision.tap_roundoff, 2.0**-53 * spec.has_float_edges)
        if (
            spec.is_antisymmetric
            or self.count % 2 == 0
            or abs(edges + edges[::-1] - 0.5).max() > rounding
        ):
            return taps
        gain, weight = spec.wanted(*spec.samples())
        sums = gain + gain[::-1]
        if not spec.is_smooth or (abs(sums - sums[0]) > rounding * abs(gain).max()).any():
            return taps
        if (abs(weight - weight[::-1]) > rounding * weight).any():
            return taps
        middle, taps = self.count // 2, taps.copy()
        taps[middle % 2 :: 2] = spec.precision.rounded(sums[:1] * 0)
        taps[middle] = spec.precision.rounded(sums[:1] / 2)[0]
        return taps

    def require_possible(self) -> None:
        if not self.terms:
            raise InterpolationError(f"a {self.spec.request.type} filter needs at least 2 taps")
        if obstacle := self.obstacle():
            raise InterpolationError(obstacle)
