"""The four types of linear-phase filter.

With the delay taken out, the response is the real amplitude A(f) = Q(f) P(x), where P is a
polynomial in x = sin(pi f)^2 and Q is fixed by the symmetry and by whether the length is even.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields.arrays import Array
from polyinterp.signal.arithmetic import Arithmetic, Function
from polyinterp.signal.specification import Specification

_NEGLIGIBLE_GAIN = 1e-14


@dataclass(frozen=True)
class LinearPhase:
    """The filters of one length, as candidates for a specification."""

    spec: Specification
    count: int

    @property
    def terms(self) -> int:
        """The number of coefficients of P. The best filter's error alternates once more often."""
        return self.count // 2 if self.spec.is_antisymmetric else (self.count + 1) // 2

    def in_arithmetic(self, arithmetic: Arithmetic) -> "LinearPhase":
        return LinearPhase(Specification(self.spec.request, arithmetic), self.count)

    def variable(self, f: Array) -> Array:
        return self.spec.arithmetic.sin_pi(f) ** 2

    def factor(self, f: Array) -> Array:
        """Q, written so that it is exactly zero where it should be."""
        sin_pi = self.spec.arithmetic.sin_pi
        if self.spec.is_antisymmetric:
            return sin_pi(2 * np.minimum(f, 0.5 - f)) if self.count % 2 else sin_pi(f)
        return f * 0 + 1 if self.count % 2 else sin_pi(0.5 - f)

    def amplitude(self, taps: Array) -> Function:
        c = 2 * self.spec.arithmetic.array(taps[(self.count - 1) // 2 :: -1])
        if self.count % 2:
            c[0] /= 2
        return self.spec.arithmetic.harmonics(
            c, 0 if self.count % 2 else 0.5, self.spec.is_antisymmetric
        )

    def error(self, amplitude: Function) -> Callable[[Array, Array], Array]:
        """The weighted error, from frequencies and the number of each one's band."""

        def at(f: Array, band: Array) -> Array:
            gain, weight = self.spec.wanted(f, band)
            return weight * (gain - amplitude(f))

        return at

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
        arithmetic = self.spec.arithmetic
        f = arithmetic.array(np.arange(self.count // 2 + 1)) / self.count
        amplitudes = self.factor(f) * polynomial(self.variable(f))
        return arithmetic.taps(amplitudes, self.count, self.spec.is_antisymmetric)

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
                f"Nyquist (fs/2); make the number {other}, or end the last band below fs/2"
            )
        return None

    def require_possible(self) -> None:
        if not self.terms:
            raise InterpolationError(f"a {self.spec.request.type} filter needs at least 2 taps")
        if obstacle := self.obstacle():
            raise InterpolationError(obstacle)
