"""Remez's exchange, repeated until the ripples are level or rounding stops it from improving."""

from typing import Any, NamedTuple

import numpy as np

from polyinterp.core import exchange
from polyinterp.fields import Array
from polyinterp.fitting.minimax_problem import Function, MinimaxProblem
from polyinterp.fitting.peaks import BandPoints, Samples, find_peaks
from polyinterp.fitting.reference_nodes import interpolation
from polyinterp.working import chebyshev

_MOST_EXCHANGES = 250
_PATIENCE = 6  # exchanges that raise no level, before rounding is blamed
_NEARLY_LEVEL = 1e-4  # a spread from which each exchange must raise the level
_STEPS_IN_A_RIPPLE = 5
_ROUGH = 0.3  # a spread above which the grid's own parabolas locate the peaks well enough


class Levelled(NamedTuple):
    """The polynomial whose weighted error on the reference is +level, -level, ..."""

    reference: Samples
    values: Array  # of P there
    spare: int  # the point that the others determine best
    level: Any  # no polynomial of this degree has a smaller error
    worst: Any  # its own greatest error

    @property
    def spread(self) -> Any:
        return 1 - self.level / self.worst if self.worst else 0


def leja_reference(problem: MinimaxProblem) -> BandPoints:
    """Each point in turn where the weighted product of distances to those before is greatest.

    They lie as the final peaks will, which evenly spread points do not. If the bands hold too few
    points, all are taken.
    """
    edges, count = problem.edges, problem.terms + 1
    widths = edges[:, 1] - edges[:, 0]
    sizes = (6 * count * widths / (widths.sum() or 1)).astype(int) + min(4 * count, 200)
    sizes[widths == 0] = 1
    band = np.arange(len(edges)).repeat(sizes)
    shares = np.concatenate([chebyshev.shares(size) for size in sizes])
    t = np.minimum(edges[band, 0] + widths[band] * shares, edges[band, 1])
    x, scores = problem.variable(t), problem.wanted(t, band)[1] * problem.factor(t)
    return BandPoints(t, band).at(_leja_choice(x, scores, count))


def _leja_choice(x: Array, scores: Array, count: int) -> Array:
    chosen: list[Any] = []
    distances = np.empty_like(x)
    while len(chosen) < count and (top := scores[best := scores.argmax()]) > 0:
        chosen.append(best)
        if not 1e-20 < top < 1e20:
            scores /= top
        scores *= np.abs(np.subtract(x, x[best], out=distances), out=distances)
    return np.sort(np.array(chosen, int))


def run_exchange(
    problem: MinimaxProblem, reference: BandPoints, is_close: bool = False
) -> Levelled:
    """The best polynomial met on the way. It is the minimax one if its spread is small.

    A reference that `is_close` to the last has peaks too level to be told apart by a coarse search.
    Nor can such a search tell a cusp from a smooth peak.
    """
    edges, finest = problem.edges, problem.tolerance**0.25
    width = finest if is_close or not problem.is_smooth else 1
    best, highest_level, idle = None, 0, 0
    for _ in range(_MOST_EXCHANGES):
        levelled, moved = _step(problem, reference, edges, width)
        if best is None or levelled.worst < best.worst or levelled.spread < best.spread / 2:
            best = levelled
        idle = 0 if levelled.level > highest_level else idle + 1
        highest_level = max(highest_level, levelled.level)
        is_stuck = idle >= (_PATIENCE if best.spread > _NEARLY_LEVEL else 1)
        if moved is None or is_stuck or _is_level(problem, levelled):
            break
        reference = moved
        if levelled.spread < _ROUGH:
            width = max(min(levelled.spread**0.5, width), finest)
    assert best is not None
    return best


def _is_level(problem: MinimaxProblem, levelled: Levelled) -> bool:
    allowed = problem.tolerance * levelled.level + problem.noise
    return bool(levelled.worst - levelled.level <= allowed)


def _step(
    problem: MinimaxProblem, reference: BandPoints, edges: Array, finest: Any
) -> tuple[Levelled, BandPoints | None]:
    """The polynomial that is level on the reference, and the next reference if there is one."""
    levelled, polynomial = _level(problem, reference)
    error = problem.error(lambda t: problem.factor(t) * polynomial(problem.variable(t)))
    found = find_peaks(problem, error, edges, reference, _STEPS_IN_A_RIPPLE, finest)
    worst = abs(found.error).max(initial=levelled.level)
    if not (len(found.t) and worst < np.inf):
        return levelled, None
    return levelled._replace(worst=worst), _moved(problem, levelled, found)


def _level(problem: MinimaxProblem, reference: BandPoints) -> tuple[Levelled, Function]:
    field, (t, band) = problem.field, reference
    (value, weight), factor = problem.wanted(t, band), problem.factor(t)
    problem.noise = 8 * field.unit_roundoff * abs(value * weight).max()
    weights, through = interpolation(field, problem.variable(t))
    (delta,), values, spare = exchange.level(field, weights, value / factor, weight * factor)
    height = delta or field.unit_roundoff**4  # the errors must alternate, even at the level 0
    errors = np.full(len(t), height)
    errors[1::2] = -height
    return Levelled(Samples(t, band, errors), values, spare, abs(delta), np.inf), through(values)


def _moved(problem: MinimaxProblem, levelled: Levelled, found: Samples) -> BandPoints | None:
    # The old reference stays in the running, so that there are always alternations enough.
    old = levelled.reference
    usable = (abs(found.error) > levelled.level) & (problem.factor(found.t) != 0)
    new = old.with_others(found.at(usable)).alternating(len(old.t))
    x = problem.variable(new.t)
    is_sound = len(new.t) == len(old.t) and (x[1:] > x[:-1]).all()
    return new.points if is_sound else None
