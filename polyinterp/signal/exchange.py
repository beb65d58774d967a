"""Remez's exchange: level the error on a reference, move the reference to the peaks, repeat."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp.fields.arrays import Array
from polyinterp.signal import extrema
from polyinterp.signal.extrema import Samples
from polyinterp.signal.phase import LinearPhase

_MOST_EXCHANGES = 250
_PATIENCE = 6  # exchanges that raise no level, before rounding is blamed
_STEPS_IN_A_RIPPLE = 5
_PARTING = 1e-6  # of a ripple's width, between bands that touch


class Levelled(NamedTuple):
    """The polynomial whose weighted error on the reference is +level, -level, ..."""

    reference: Samples
    values: Array  # of P there
    spare: int  # the point that the others determine best
    level: Any  # no filter of this length has a smaller error
    worst: Any  # its own error

    @property
    def spread(self) -> Any:
        return 1 - self.level / self.worst if self.worst else 0


def parted_edges(phase: LinearPhase) -> Array:
    """Bands that touch may ask for two things at one frequency, which no reference can hold."""
    edges = phase.spec.edges
    gaps = np.minimum((edges[:, 1] - edges[:, 0]) / 4, _PARTING / phase.count)
    touching = edges[:-1, 1] == edges[1:, 0]
    edges[:-1, 1] -= gaps[:-1] * touching
    edges[1:, 0] += gaps[1:] * touching
    return edges


def leja_reference(phase: LinearPhase) -> Samples:
    """Each point in turn where the weighted product of distances to those before is greatest.

    They lie as the final peaks will, which evenly spread points do not. If the bands hold too few
    frequencies, all are taken.
    """
    edges, count = parted_edges(phase), phase.terms + 1
    widths = edges[:, 1] - edges[:, 0]
    sizes = (6 * count * widths / (widths.sum() or 1)).astype(int) + min(4 * count, 200)
    sizes[widths == 0] = 1
    band = np.arange(len(edges)).repeat(sizes)
    shares = np.concatenate([np.sin(np.linspace(0, np.pi / 2, size)) ** 2 for size in sizes])
    f = np.minimum(edges[band, 0] + widths[band] * shares, edges[band, 1])
    x, scores = phase.variable(f), phase.spec.wanted(f, band)[1] * phase.factor(f)
    chosen, distances = [], np.empty_like(x)
    while len(chosen) < count and (top := scores[best := scores.argmax()]) > 0:
        chosen.append(best)
        if not 1e-20 < top < 1e20:
            scores /= top
        scores *= np.abs(np.subtract(x, x[best], out=distances), out=distances)
    return Samples(f, band, f).at(np.sort(np.array(chosen, int)))


def exchange(phase: LinearPhase, reference: Samples) -> Levelled:
    """The best polynomial met on the way. It is the minimax one if its spread is small."""
    arithmetic, edges = phase.spec.arithmetic, parted_edges(phase)
    best, highest_level, idle, finest = None, 0, 0, 0.2
    for _ in range(_MOST_EXCHANGES):
        levelled, found = _step(phase, reference, edges, finest)
        if best is None or levelled.worst < best.worst or levelled.spread < best.spread / 2:
            best = levelled
        idle = 0 if levelled.level > highest_level else idle + 1
        highest_level = max(highest_level, levelled.level)
        noise = 8 * arithmetic.roundoff * _scale(phase, levelled)
        is_level = levelled.worst - levelled.level <= arithmetic.tolerance * levelled.level + noise
        is_stuck = idle >= (_PATIENCE if best.spread > 1e-4 else 1)
        if is_level or is_stuck or found is None or len(found.f) < len(reference.f):
            break
        reference = found
        finest = max(
            min(arithmetic.number(levelled.spread) ** 0.5, 0.2), arithmetic.tolerance**0.25
        )
    assert best is not None
    return best


def _scale(phase: LinearPhase, levelled: Levelled) -> Any:
    f, band, _ = levelled.reference
    gain, weight = phase.spec.wanted(f, band)
    return abs(gain * weight).max()


def _step(
    phase: LinearPhase, reference: Samples, edges: Array, finest: Any
) -> tuple[Levelled, Samples | None]:
    spec, (f, band, _) = phase.spec, reference
    gain, weight = spec.wanted(f, band)
    factor = phase.factor(f)
    weights, through = spec.arithmetic.nodes(phase.variable(f))
    # P has one coefficient fewer than there are points, so the sum of weights * values is zero.
    swings = np.where(np.arange(len(f)) % 2, -1, 1) / (weight * factor)
    level = (weights * gain / factor).sum() / (weights * swings).sum()
    values = gain / factor - level * swings
    polynomial = through(values)

    def error(f: Array, band: Array) -> Array:
        gain, weight = spec.wanted(f, band)
        return weight * (gain - phase.factor(f) * polynomial(phase.variable(f)))

    reference = Samples(f, band, swings * weight * factor * (level or spec.arithmetic.roundoff**4))
    grid = extrema.grid(edges, reference, _STEPS_IN_A_RIPPLE, 1.5 / phase.count)
    found = extrema.peaks(error, *grid, edges, spec.arithmetic, finest)
    worst = abs(found.error).max(initial=abs(level))
    levelled = Levelled(reference, values, int(abs(weights * swings).argmax()), abs(level), worst)
    if not worst < np.inf:
        return levelled._replace(worst=np.inf), None
    # The old reference stays in the running, so that there are always alternations enough.
    usable = (abs(found.error) > abs(level)) & (phase.factor(found.f) != 0)
    candidates = extrema.alternating(reference.with_others(found.at(usable)))
    chosen = extrema.highest(candidates, len(f))
    return levelled, chosen if (np.diff(phase.variable(chosen.f)) > 0).all() else None
