"""The curves that show a filter, as plain arrays for `plotting`."""

from typing import TYPE_CHECKING

import numpy as np

from polyinterp import plotting
from polyinterp.fields.arrays import Array
from polyinterp.signal.phase import LinearPhase

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(phase: LinearPhase, taps: Array, extremal: Array, ax: "Axes | None") -> "Axes":
    spec, amplitude = phase.spec, phase.amplitude(taps)
    array, fs, edges = spec.arithmetic.array, float(spec.fs), spec.edges

    def errors(f: Array, band: Array) -> tuple[Array, Array]:
        if not len(f):
            return np.empty(0), np.empty(0)
        gain, weight = spec.wanted(f, band)
        return f.astype(float) * fs, (weight * (gain - amplitude(f))).astype(float)

    density = max(16 * phase.count, 2000)
    curves = []
    for k, (low, high) in enumerate(edges):
        shares = np.sin(np.linspace(0, np.pi / 2, int(density * (high - low)) + 400)) ** 2
        curves.append(errors(low + (high - low) * array(shares), np.full(len(shares), k)))
    peaks = array(extremal) / spec.fs
    band = np.searchsorted(edges[:-1, 1] / 2 + edges[1:, 0] / 2, peaks)
    f = np.linspace(0, 0.5, density // 2)
    gains = abs(amplitude(array(f))).astype(float)
    return plotting.plot_filter(f * fs, gains, curves, errors(peaks, band), ax)
