"""The integrals of a curve, from its pieces. Each is as accurate as the values between its ends."""

import numpy as np
from numpy.polynomial.chebyshev import chebint, chebval

from polyinterp.analysis.pieces import Pieces, require_builtin_field
from polyinterp.analysis.series import TERMS, Series
from polyinterp.analysis.sums import Rule, over_pieces
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.working.compute import compute

_CANCELLED = 2.0**-6  # of a piece's scale: the series gives a smaller part too few digits


@np.errstate(all="ignore")
def integrals(pieces: Pieces, field: Field, a: Array, b: Array) -> Array:
    """In `field`, a row for each pair of ends. There is no pole between them."""
    is_single = len(pieces.edges) == 2 and pieces.degree is not None
    if is_single and field.unit_roundoff and (len(a) == 1 or np.result_type(a, b).kind != "f"):
        assert pieces.degree is not None  # and the ends need no order
        return by_rule(pieces, Rule(field, pieces.degree + 1), a, b)
    if pieces.field == FLOAT and (pieces.degree is None or len(a) > 1):
        return _by_series(pieces, a, b)
    if pieces.degree is None:
        require_builtin_field(pieces.field, "the integral of a quotient")
        from polyinterp.analysis import exact_integrals  # FLINT is loaded only when it is needed

        return exact_integrals.integrals(pieces, field, a, b)
    if field.unit_roundoff:
        rule = Rule(field, pieces.degree | 1)  # by symmetry, an odd count serves for one more term
        return over_pieces(field, pieces.edges, lambda _, *ends: by_rule(pieces, rule, *ends), a, b)
    return compute(field, lambda working: integral_task(pieces, working, a, b))


def integral_task(pieces: Pieces, working: Field, a: Array, b: Array) -> Array:
    """Of polynomial pieces, in a working field that leaves no rounding errors to watch."""
    assert pieces.degree is not None
    rule = Rule(pieces.field, pieces.degree + 1)

    def within(_: Array, start: Array, stop: Array) -> Array:
        return rule.integrals(
            working, start, stop, pieces.task(working, rule.points(start, stop).t)
        )

    return over_pieces(working, pieces.edges, within, a, b)


def by_rule(pieces: Pieces, rule: Rule, start: Array, stop: Array) -> Array:
    """Within one piece each, in a field that rounds."""
    t, _, origins = rule.points(start, stop)
    return rule.integrals(pieces.field, start, stop, pieces.values(pieces.field, t, origins))


def from_origins(pieces: Pieces, origins: Array, t: Array) -> Array:
    """From each origin to origin + t, which lie in one piece that a series could resolve."""
    terms = TERMS if pieces.degree is None else pieces.degree + 1
    rule = Rule(field := pieces.field, min(terms, TERMS) if field == FLOAT else terms)
    zeros = field.full(len(t), 0)
    offsets = rule.points(zeros, t).within(field)
    samples = pieces.values(field, offsets, origins.repeat(len(rule.weights)))
    return rule.integrals(field, zeros, t, samples)


def _by_series(pieces: Pieces, a: Array, b: Array) -> Array:
    series = Series(pieces)
    low, high, rule = series.low, series.high, Rule(FLOAT, len(series.terms))
    radius, rising = high / 2 - low / 2, chebint(series.terms, lbnd=-1)
    wholes, is_nonzero = rising.sum(axis=0), np.asarray(rising.any(axis=0))

    def rise(piece: Array, t: Array) -> Array:
        heights = np.where((t == low[piece])[:, None], 0, wholes[piece])
        at = np.flatnonzero((low[piece] < t) & (t < high[piece]))
        s = (t[at] - low[own := piece[at]]) / radius[own] - 1
        heights[at] = chebval(s[:, None], rising[:, own], tensor=False)
        return heights

    def within(piece: Array, start: Array, stop: Array) -> Array:
        shares, scale = rise(piece, stop) - rise(piece, start), series.scale[piece]
        totals = np.where((start < stop)[:, None], shares * (scale * radius[piece, None]), 0)
        is_part = (start < stop) & ((low[piece] < start) | (stop < high[piece]))
        is_cancelled = ((abs(shares) < _CANCELLED) & is_nonzero[piece]).any(axis=1)
        if len(at := np.flatnonzero(is_cancelled & is_part)):
            totals[at] = by_rule(pieces, rule, start[at], stop[at])
        return totals

    return over_pieces(FLOAT, np.append(low, high[-1]), within, a, b)
