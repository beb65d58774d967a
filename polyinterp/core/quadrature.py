"""Fejér's first rule, which integrates a polynomial in floats from samples of it."""

import numpy as np

from polyinterp.fields.arrays import Array


def fejer_rule(n: int, ends: Array) -> tuple[Array, Array]:
    """n points between the ends, and weights that are exact for every degree below n."""
    degrees = np.arange(n)
    integrals = np.zeros(n)  # of the Chebyshev polynomials, the first one halved
    integrals[::2] = 2 / (1 - degrees[::2] ** 2.0)
    integrals[0] = 1
    weights = np.fft.fft(integrals * np.exp(-0.5j * np.pi * degrees / n), 2 * n)[:n].real * 2 / n
    middle, radius = ends[0] / 2 + ends[1] / 2, ends[1] / 2 - ends[0] / 2
    return middle + radius * np.sin(np.pi * (n - 1 - 2 * degrees) / (2 * n)), radius * weights
