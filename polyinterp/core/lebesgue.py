"""The maximum of the Lebesgue function, which has one peak between each two nodes."""

import math

import numpy as np

from polyinterp.core import methods
from polyinterp.core.barycentric import Barycentric
from polyinterp.core.basis import Basis
from polyinterp.fields.arrays import Array

_GOLDEN = (math.sqrt(5) - 1) / 2
_STEPS = 28


def constant(basis: Basis) -> float:
    """By a golden-section search in all the gaps at once."""
    if basis.width < 3:
        return 1.0
    if methods.are_far_from_zero(basis.x):
        basis = Basis(basis.field, basis.x - basis.x[0])  # which is exact for such nodes
    with np.errstate(all="ignore"):
        form = Barycentric(basis, basis.x[:, None])

    def height(t: Array) -> Array:
        parts = basis.field.in_batches(lambda part: form.lebesgue(t[part]), len(t), basis.width)
        return np.concatenate(parts)

    ascending = np.sort(basis.x)
    near, far = ascending[:-1], ascending[1:]  # the ends of each bracket, as seen from `best`
    best = far + _GOLDEN * (near - far)
    peak = height(best)
    for _ in range(_STEPS if peak.max() < math.inf else 0):
        trial = near + _GOLDEN * (far - near)
        heights = height(trial)
        better = heights > peak
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, peak = np.where(better, trial, best), np.where(better, heights, peak)
    return float(peak.max())
