"""The Lebesgue function Σ |l_k(t)|, by which nodes magnify errors in y, and its maximum."""

import math

import numpy as np

from polyinterp.evaluation.error_bounds import rounded_basis
from polyinterp.evaluation.quadrature import are_far_from_zero
from polyinterp.evaluation.stable_form import ScaledSamples
from polyinterp.fields import FLOAT, Array
from polyinterp.fields.arrays import batches, in_batches
from polyinterp.fields.kernels.threads import batch_length, run_all
from polyinterp.working.nodes import FloatNodes

_GOLDEN = (math.sqrt(5) - 1) / 2
_STEPS = 28


def samples_of_one(x: Array, width: int | None = None) -> ScaledSamples:
    """Their values come with the Lebesgue function of these float nodes."""
    with np.errstate(all="ignore"):
        return ScaledSamples(FloatNodes(x, width), np.ones((len(x), 1)))


def wide_lebesgue(nodes: FloatNodes, t: Array) -> Array:
    """The slower way, for weights that pass the range of floats."""
    return in_batches(
        lambda at: abs(rounded_basis(FLOAT, nodes, t[at])).sum(axis=1), t, nodes.count
    )


def lebesgue_constant(x: Array) -> float:
    """For real doubles, by a golden-section search for the one peak in each gap, all at once."""
    if len(x) < 3:
        return 1.0
    nodes = FloatNodes(x - x[0] if are_far_from_zero(x) else x)  # which is exact for such nodes
    form = samples_of_one(nodes.x)

    def batch(t: Array) -> Array:
        with np.errstate(all="ignore"):
            sums = form.values(t)[1]
            failed = ~np.isfinite(sums)
            sums[failed] = wide_lebesgue(nodes, t[failed])
        return sums

    def height(t: Array) -> Array:
        return np.concatenate(run_all(batch, [t[p] for p in batches(len(t), batch_length(len(x)))]))

    ascending = np.sort(nodes.x)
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
