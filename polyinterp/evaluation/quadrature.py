"""Chebyshev's points in floats, and Fejér's first rule, which integrates from samples there."""

import numpy as np

from polyinterp.fields import Array, Field, FloatField

_MOST_NODES_TO_CERTIFY = 100
_FAR_SPANS = 64


def should_sample(field: Field, x: Array, n: int) -> bool:
    """Whether to integrate from samples, because certifying would take too long."""
    return isinstance(field, FloatField) and n > _MOST_NODES_TO_CERTIFY and not are_far_from_zero(x)


def are_far_from_zero(x: Array) -> bool:
    """Whether the floats among these nodes are too sparse to stand for the points between them."""
    return bool(abs(x[0]) / _FAR_SPANS > abs(x - x[0]).max())


def chebyshev_shares(n: int) -> Array:
    """n points from 0 to 1, which crowd towards both ends."""
    return np.sin(np.linspace(0, np.pi / 2, n)) ** 2


def fejer_rule(n: int, ends: Array) -> tuple[Array, Array]:
    """n points between the ends, and weights that are exact for every degree below n."""
    degrees = np.arange(n)
    integrals = np.zeros(n)  # of the Chebyshev polynomials, the first one halved
    integrals[::2] = 2 / (1 - degrees[::2] ** 2.0)
    integrals[0] = 1
    weights = np.fft.fft(integrals * np.exp(-0.5j * np.pi * degrees / n), 2 * n)[:n].real * 2 / n
    middle, radius = ends[0] / 2 + ends[1] / 2, ends[1] / 2 - ends[0] / 2
    return middle + radius * np.sin(np.pi * (n - 1 - 2 * degrees) / (2 * n)), radius * weights
