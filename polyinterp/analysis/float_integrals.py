"""Integrals in floats. Each is as accurate as the values between its own ends."""

import numpy as np
from numpy.polynomial import chebyshev, legendre

from polyinterp.analysis.pieces import Pieces
from polyinterp.analysis.series import Series
from polyinterp.evaluation.cautions import checked_for_overflow
from polyinterp.fields import FLOAT, Array

_CANCELLED = 2.0**-6  # of a piece's scale: the series gives a smaller part too few digits


def integrals(pieces: Pieces, a: Array, b: Array) -> Array:
    """A row for each pair of ends."""
    series, low, high = Series(pieces), np.minimum(a, b), np.maximum(a, b)
    radius = series.high / 2 - series.low / 2
    rising, scale = chebyshev.chebint(series.terms, lbnd=-1), series.scale * radius[:, None]
    wholes, is_nonzero = rising.sum(axis=0), np.asarray(rising.any(axis=0))

    def rise(piece: Array, t: Array) -> Array:
        heights = np.where((t == series.low[piece])[:, None], 0, wholes[piece])
        at = np.flatnonzero((series.low[piece] < t) & (t < series.high[piece]))
        s = (t[at] - series.low[own := piece[at]]) / radius[own] - 1
        heights[at] = chebyshev.chebval(s[:, None], rising[:, own], tensor=False)
        return heights

    def part(piece: Array, start: Array, stop: Array) -> Array:
        shares = rise(piece, stop) - rise(piece, start)
        parts = np.where((start < stop)[:, None], shares * scale[piece], 0)
        is_cancelled = ((abs(shares) < _CANCELLED) & is_nonzero[piece]).any(axis=1)
        if len(at := np.flatnonzero(is_cancelled & (start < stop))):
            parts[at] = _by_quadrature(pieces, len(series.terms), start[at], stop[at])
        return parts

    first = series.piece_of(low)
    last = np.maximum(series.piece_of(high, "left"), first)
    cut = np.minimum(high, series.high[first])
    totals = part(first, low, cut) + part(last, np.maximum(cut, series.low[last]), high)
    totals += _sums(wholes * scale, first + 1, last)
    return checked_for_overflow(np.where((a > b)[:, None], 0 - totals, totals))


def _by_quadrature(pieces: Pieces, terms: int, a: Array, b: Array) -> Array:
    """Gauss's rule on the curve's own values, exact for so many terms."""
    s, weights = legendre.leggauss((terms + 1) // 2)
    t = a + (b - a) * (s[:, None] + 1) / 2
    samples = pieces.values(FLOAT, t.ravel()).reshape(*t.shape, -1)
    return np.tensordot(weights / 2, samples, 1) * (b - a)[:, None]


def _sums(rows: Array, start: Array, stop: Array) -> Array:
    """Of each rows[start:stop], from sums of 1, 2, 4 ... rows. Running sums would cancel."""
    totals = np.zeros((len(start), rows.shape[1]), rows.dtype)
    while (is_open := start < stop).any():
        for ends, row in [(start, start), (stop, stop - 1)]:
            at = np.flatnonzero(is_open & (ends & 1 == 1))
            totals[at] += rows[row[at]]
        rows, start, stop = rows[:-1:2] + rows[1::2], (start + 1) // 2, stop // 2
    return totals
