"""The Lebesgue constant: the most that nodes magnify errors in y."""

import math

import numpy as np

from polyinterp.evaluation.axis import Axis
from polyinterp.fields import FLOAT, Array
from polyinterp.working.stable_floats import exact_origin

_GOLDEN = (math.sqrt(5) - 1) / 2
_STEPS = 28
_BITS_OF_FLOATS = 1024


@np.errstate(over="ignore")
def lebesgue_constant(x: Array) -> float:
    """For real doubles, by a golden-section search for the one peak in each gap, all at once."""
    if len(x) < 3:
        return 1.0
    axis = Axis(FLOAT, np.sort(x - exact_origin(x)))
    near, far = axis.x[:-1], axis.x[1:]  # the ends of each bracket, as seen from `best`
    best = far + _GOLDEN * (near - far)
    peak = axis.magnification(best)
    for _ in range(_STEPS if peak.max() < _BITS_OF_FLOATS else 0):
        trial = near + _GOLDEN * (far - near)
        heights = axis.magnification(trial)
        better = heights > peak
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, peak = np.where(better, trial, best), np.where(better, heights, peak)
    return float(np.exp2(peak.max()))
