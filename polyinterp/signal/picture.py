"""The curves that show a filter, as plain arrays for `plotting`."""

from typing import TYPE_CHECKING

import numpy as np

from polyinterp.fields import Array
from polyinterp.plotting.filters import plot_filter
from polyinterp.signal.phase import LinearPhase
from polyinterp.working import chebyshev

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS_FOR_A_TAP = 16
_LEAST_POINTS = 500


def draw(
    phase: LinearPhase, taps: Array, alternations: tuple[Array, Array], ax: "Axes | None"
) -> "Axes":
    spec, amplitude = phase.spec, phase.amplitude(taps)
    field, fs, error = phase.field, float(spec.fs), phase.error(amplitude)

    def points(width: float) -> int:
        return int(_POINTS_FOR_A_TAP * phase.count * width) + _LEAST_POINTS

    errors = []
    for k, (low, high) in enumerate(spec.edges):
        count = points(high - low) if low < high else 1
        shares = chebyshev.shares(count)  # ripples crowd to the edges
        f = field.adopt(shares) * (high - low) + low
        errors.append((f.astype(float) * fs, error(f, np.full(count, k)).astype(float)))
    f = np.linspace(0, 0.5, points(0.5))
    return plot_filter(
        f * fs, abs(amplitude(field.adopt(f))).astype(float), errors, alternations, ax
    )
