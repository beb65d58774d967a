"""Roots and extrema in floats. Between two turning points a curve has at most one root."""

from collections.abc import Callable

import numpy as np

from polyinterp.analysis.pieces import Pieces, best_of, require_few_turns, touches
from polyinterp.analysis.series import Series, local_places
from polyinterp.fields import FLOAT, Array
from polyinterp.fields.arrays import run_starts

_NOISE = 8 * FLOAT.unit_roundoff  # of a value, over the size of its piece
_MOST_STEPS = 200
_COARSE = 2.0**-26  # the spacing of floats over a piece's width, from which a peak lies between two


def _landmarks(pieces: Pieces, series: Series, column: int) -> tuple[Array, Array, Array]:
    """Ascending places between which the curve is monotone, its values, and which are turns."""
    piece, s = series.turning_points(column)
    low, high = series.low[piece], series.high[piece]
    origins, offsets = local_places(low, high, s)
    turning, (start, end) = (origins + offsets).clip(low, high), pieces.edges[[0, -1]]
    beside = [np.nextafter(pieces.jumps, side) for side in (-np.inf, np.inf)]
    fixed = np.concatenate([series.low, series.high, pieces.nodes, *beside, [0]])
    x = np.unique(np.concatenate([fixed[(start <= fixed) & (fixed <= end)], turning]))
    values = pieces.values(FLOAT, x)[:, column]
    is_coarse = (np.spacing(abs(turning)) > _COARSE * (high - low)) & ~np.isin(turning, fixed)
    if is_coarse.any():
        peaks = pieces.values(FLOAT, offsets[is_coarse], origins[is_coarse])[:, column]
        values[x.searchsorted(turning[is_coarse])] = peaks
    return x, values, np.isin(x, turning)


def extremum(pieces: Pieces, series: Series, column: int, sign: int) -> tuple[float, float]:
    """The greatest value, or with the sign -1 the least; after its place."""
    x, values, is_turning = _landmarks(pieces, series, column)
    heights = sign * values
    top = np.fmax.reduce(heights)
    is_top = (heights == top) | (heights >= top - _NOISE * abs(top))
    best = first = int(is_top.argmax())
    if first and is_turning[following := slice(first, first + 2)].any():  # it is better placed
        best = first + int((is_turning & is_top)[following].argmax())
    return x[best], sign * top


def roots(pieces: Pieces, series: Series, column: int, value: float) -> Array:
    def offsets(t: Array) -> Array:
        return pieces.values(FLOAT, t)[:, column] - value

    pieces = pieces._replace(jumps=_true_jumps(pieces, series, column))
    x, values, is_turning = _landmarks(pieces, series, column)
    d, period, at_jump = values - value, pieces.period_of(column), np.isin(x, pieces.jumps)
    turns = np.round(d / period) if period else np.zeros(len(x))
    misses = d - turns * period
    is_near = abs(misses) <= _rounding(pieces, series, column, x, d, at_jump)
    is_exact = (misses == 0) & (np.isin(x, pieces.nodes) | (x == 0))
    rank = np.where(is_exact, 0, np.where(is_turning, 1, 2 + (misses != 0)))
    touching = _touching(pieces, x, np.where(is_near, turns, np.nan), rank, at_jump)
    heights = turns + np.where(is_near, 0, np.sign(misses) / 2)
    at, levels = _crossed(heights, ~at_jump[:-1] & ~at_jump[1:])
    levels = levels * period
    crossings = _narrowed(
        lambda t, k: offsets(t) - levels[k], x[at], x[at + 1], d[at] - levels, d[at + 1] - levels
    )
    return np.sort(np.concatenate([touching, crossings]))


def _true_jumps(pieces: Pieces, series: Series, column: int) -> Array:
    """Those at which the floats on either side differ by more than a slope explains."""
    jumps, (start, end) = pieces.jumps, pieces.edges[[0, -1]]
    if not len(at := np.flatnonzero((start < jumps) & (jumps < end))):
        return jumps
    before, after = (np.nextafter(jumps[at], side) for side in (-np.inf, np.inf))
    left, right = (pieces.values(FLOAT, t)[:, column] for t in (before, after))
    slopes = np.arange(len(series.terms)) ** 2 @ abs(series.terms[:, :, column])  # Markov's bound
    slopes = slopes * series.scale[:, column] / (series.high / 2 - series.low / 2)
    steepest = np.maximum(slopes[series.piece_of(before)], slopes[series.piece_of(after)])
    return np.delete(jumps, at[abs(right - left) <= 2 * steepest * (after - before)])


def _rounding(
    pieces: Pieces, series: Series, column: int, x: Array, d: Array, at_jump: Array
) -> Array:
    """Of the value d at each landmark. Where two pieces share one, the smaller piece tells."""
    sizes = abs(series.terms[:, :, column]).sum(axis=0) * series.scale[:, column]
    errors = _NOISE * np.fmin(sizes, pieces.size[column] or np.finfo(float).max)
    left, right = errors[series.piece_of(x, "left")], errors[series.piece_of(x)]
    is_shared = ~at_jump | (abs(np.diff(d, prepend=d[0])) <= left)
    return np.maximum(np.where(is_shared, np.minimum(left, right), right), pieces.noise_of(column))


def _touching(pieces: Pieces, x: Array, level: Array, rank: Array, at_jump: Array) -> Array:
    """The landmark beside a jump stands for a limit, which is no root if the jump is none."""
    owner = np.arange(len(x))
    owner[:-1] += at_jump[1:] & ~at_jump[:-1]
    owner[1:] -= at_jump[:-1] & ~at_jump[1:]
    found = [
        owner[best_of(rank, touch)]
        for touch in touches(pieces, x[owner], level)
        if touch.start <= owner[touch.start] and owner[touch.stop - 1] < touch.stop
    ]
    return x[found]


def _crossed(heights: Array, is_joined: Array) -> tuple[Array, Array]:
    """Each whole number that lies strictly between two joined neighbours, after their position."""
    first = np.floor(np.minimum(heights[:-1], heights[1:])) + 1
    counts = np.fmax(np.ceil(np.maximum(heights[:-1], heights[1:])) - first, 0) * is_joined
    require_few_turns(np.nan_to_num(counts[counts > 1].sum()))
    at = np.arange(len(counts)).repeat(counts.astype(int))
    return at, first[at] + np.arange(len(at)) - run_starts(counts)[at]


def _narrowed(
    f: Callable[[Array, Array], Array], a: Array, b: Array, at_a: Array, at_b: Array
) -> Array:
    """Where f(t, k) changes sign between each a[k] and b[k], by Chandrupatla's (1997) method.

    It interpolates x as a parabola in f where that is safe, and else halves the bracket.
    """
    found, active = a.copy(), np.arange(len(a))
    share = np.nan_to_num(at_a / (at_a - at_b), nan=0.5).clip(0.01, 0.99)
    for _ in range(_MOST_STEPS):
        if not len(active):
            break
        at_t = f(t := a + share * (b - a), active)
        is_same = np.sign(at_t) == np.sign(at_a)
        c, at_c = np.where(is_same, a, b), np.where(is_same, at_a, at_b)
        a, at_a, b, at_b = t, at_t, np.where(is_same, b, a), np.where(is_same, at_b, at_a)
        found[active] = np.where(abs(at_a) <= abs(at_b), a, b)
        least = np.spacing(np.maximum(abs(a), abs(b))) / abs(b - a)
        xi, phi = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
        parabola = at_a / (at_b - at_a) * at_c / (at_b - at_c)
        parabola += (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
        is_safe = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
        share = np.clip(np.where(is_safe, parabola, 0.5), least, 1 - least)
        goes_on = (least <= 0.5) & (at_a != 0)
        active, a, b, at_a, at_b, share = (v[goes_on] for v in (active, a, b, at_a, at_b, share))
    return found
