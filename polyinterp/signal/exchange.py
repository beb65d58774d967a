"""Remez's exchange: level the error on a reference, move the reference to the peaks, repeat."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp.fields.arrays import Array
from polyinterp.signal import extrema
from polyinterp.signal.arithmetic import Function
from polyinterp.signal.extrema import Frequencies, Samples
from polyinterp.signal.phase import LinearPhase

_MOST_EXCHANGES = 250
_PATIENCE = 6  # exchanges that raise no level, before rounding is blamed
_NEARLY_LEVEL = 1e-4  # a spread from which each exchange must raise the level
_STEPS_IN_A_RIPPLE = 5
_COARSEST = 0.2  # share of a step, to which the first peaks are located
_PARTING = 1e-6  # of a ripple's width, between bands that touch


class Levelled(NamedTuple):
    """The polynomial whose weighted error on the reference is +level, -level, ..."""

    reference: Samples
    values: Array  # of P there
    spare: int  # the point that the others determine best
    level: Any  # no filter of this length has a smaller error
    worst: Any  # its own greatest error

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


def leja_reference(phase: LinearPhase) -> Frequencies:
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
    return Frequencies(f, band).at(_leja_choice(x, scores, count))


def _leja_choice(x: Array, scores: Array, count: int) -> Array:
    chosen: list[Any] = []
    distances = np.empty_like(x)
    while len(chosen) < count and (top := scores[best := scores.argmax()]) > 0:
        chosen.append(best)
        if not 1e-20 < top < 1e20:
            scores /= top
        scores *= np.abs(np.subtract(x, x[best], out=distances), out=distances)
    return np.sort(np.array(chosen, int))


def exchange(phase: LinearPhase, reference: Frequencies, is_close: bool = False) -> Levelled:
    """The best polynomial met on the way. It is the minimax one if its spread is small.

    A reference that `is_close` to the last has peaks too level to be told apart by a coarse search.
    """
    edges, finest = parted_edges(phase), phase.spec.arithmetic.tolerance**0.25
    best, highest_level, idle, width = None, 0, 0, finest if is_close else _COARSEST
    for _ in range(_MOST_EXCHANGES):
        levelled, moved = _step(phase, reference, edges, width)
        if best is None or levelled.worst < best.worst or levelled.spread < best.spread / 2:
            best = levelled
        idle = 0 if levelled.level > highest_level else idle + 1
        highest_level = max(highest_level, levelled.level)
        is_stuck = idle >= (_PATIENCE if best.spread > _NEARLY_LEVEL else 1)
        if moved is None or is_stuck or _is_level(phase, levelled):
            break
        reference, width = moved, max(min(levelled.spread**0.5, width), finest)
    assert best is not None
    return best


def _is_level(phase: LinearPhase, levelled: Levelled) -> bool:
    arithmetic = phase.spec.arithmetic
    gain, weight = phase.spec.wanted(levelled.reference.f, levelled.reference.band)
    noise = 8 * arithmetic.roundoff * abs(gain * weight).max()
    return bool(levelled.worst - levelled.level <= arithmetic.tolerance * levelled.level + noise)


def _step(
    phase: LinearPhase, reference: Frequencies, edges: Array, finest: Any
) -> tuple[Levelled, Frequencies | None]:
    """The polynomial that is level on the reference, and the next reference if there is one."""
    levelled, polynomial = _level(phase, reference)
    error = phase.error(lambda f: phase.factor(f) * polynomial(phase.variable(f)))
    found = extrema.peaks(phase, error, edges, reference, _STEPS_IN_A_RIPPLE, finest)
    worst = abs(found.error).max(initial=levelled.level)
    if not (len(found.f) and worst < np.inf):
        return levelled, None
    return levelled._replace(worst=worst), _moved(phase, levelled, found)


def _level(phase: LinearPhase, reference: Frequencies) -> tuple[Levelled, Function]:
    arithmetic, (f, band) = phase.spec.arithmetic, reference
    gain, weight = phase.spec.wanted(f, band)
    factor, signs = phase.factor(f), np.where(np.arange(len(f)) % 2, -1, 1)
    weights, through = arithmetic.nodes(phase.variable(f))
    # P has one coefficient fewer than there are points, so the sum of weights * values is zero.
    swings = signs / (weight * factor)
    level = (weights * gain / factor).sum() / (weights * swings).sum()
    values = gain / factor - swings * level
    errors = signs * (level or arithmetic.roundoff**4)  # they must alternate, even at the level 0
    spare = int(abs(weights * swings).argmax())
    return Levelled(Samples(f, band, errors), values, spare, abs(level), np.inf), through(values)


def _moved(phase: LinearPhase, levelled: Levelled, found: Samples) -> Frequencies | None:
    # The old reference stays in the running, so that there are always alternations enough.
    old = levelled.reference
    usable = (abs(found.error) > levelled.level) & (phase.factor(found.f) != 0)
    new = extrema.highest(extrema.alternating(old.with_others(found.at(usable))), len(old.f))
    is_sound = len(new.f) == len(old.f) and (np.diff(phase.variable(new.f)) > 0).all()
    return new.frequencies if is_sound else None
