"""Roots and extrema with every digit right."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.analysis.formulas import (
    Formula,
    formulas_near,
    highest_formulas,
    only_formula,
)
from polyinterp.analysis.pieces import Pieces, StretchError, best_of, touches
from polyinterp.analysis.polynomial_roots import Root, real_roots, simple_roots
from polyinterp.core import powers
from polyinterp.fields import RATIONAL, Array, Field, each, objects
from polyinterp.working.compute import compute

_HIGHEST_EXACT_DEGREE = 10  # in mp, beyond which balls are tried first
Landmark = tuple[Root, Any]  # a place, and the value there


def roots(pieces: Pieces, column: int, value: Any, bits: int) -> list[Root]:
    found = _on_balls(pieces, column, value, bits, turning=False)
    if found is None:
        found = _roots_of_formulas(pieces, column, value, bits)
    if not (noise := RATIONAL.convert(pieces.noise_of(column))):
        return found
    heights = dict(_landmarks(pieces, column, value, bits)) | dict.fromkeys(found, 0)
    places = sorted(heights)
    level = np.array([0 if abs(heights[place]) <= noise else np.nan for place in places])
    rank = np.array(
        [1 + (place in found) - 2 * (place.is_exact and not heights[place]) for place in places]
    )
    x = objects(place.place for place in places)
    return [places[best_of(rank, touch)] for touch in touches(pieces, x, level)]


def _roots_of_formulas(pieces: Pieces, column: int, value: Any, bits: int) -> list[Root]:
    parts = formulas_near(pieces, column, value)
    if flat := [part for part in parts if part.numerator.is_zero()]:
        low, high = flat[0].low, flat[0].high
        for part in flat:
            high = part.high if part.low == high else high
        if low < high:
            raise StretchError(objects([low, high]))
        return [Root(low, True)]
    every = {root for f in parts for root in real_roots(f.numerator, f.low, f.high, bits)}
    # At a jump one side only comes near its last value, and at an end the other side is not seen.
    period = pieces.period_of(column)
    for root, height in _at_jumps(pieces, column, [root.place for root in every if root.is_exact]):
        is_reached = ((height - value) / period).q == 1 if period else height == value
        (every.add if is_reached else every.discard)(root)
    return sorted(every)


def _at_jumps(pieces: Pieces, column: int, places: list[Any]) -> list[Landmark]:
    """The curve's own value at the jumps among these places and the two ends."""
    if not (jumps := sorted({*places, *pieces.edges[[0, -1]]}.intersection(pieces.jumps))):
        return []
    heights = pieces.values(RATIONAL, objects(jumps))[:, column]
    return [(Root(place, True), height) for place, height in zip(jumps, heights)]


def extremum(pieces: Pieces, column: int, sign: int, bits: int) -> tuple[Root, Any]:
    """The first of the greatest values, or with the sign -1 of the least."""
    if pieces.formula:
        landmarks = _landmarks(pieces, column, 0, 2 * bits)
    else:
        parts = highest_formulas(pieces, column, sign)
        landmarks = [landmark for part in parts for landmark in _landmarks_of(part, 2 * bits)]
        landmarks = sorted(landmarks + _at_jumps(pieces, column, []))
    top = max(sign * height for _, height in landmarks)
    size = max(abs(height) for _, height in landmarks)
    best = next(p for p, h in landmarks if top - sign * h <= abs(top) / 2**bits)
    if 0 < abs(top) < size / 2**bits and not best.is_exact:  # perhaps an irrational double root
        plain = pieces._replace(noise=None)
        zeros = [root.place for root in roots(plain, column, 0, 2 * bits)]
        turning = (p for p, _ in landmarks if not p.is_exact)
        touching = (p for p in turning if any(abs(p.place - z) < abs(z) / 2**bits for z in zeros))
        if top < 0 and (first := next(touching, None)):
            return first, top * 0
    return best, sign * top


def _landmarks(pieces: Pieces, column: int, value: Any, bits: int) -> list[Landmark]:
    """The ends and the turning points, ascending, where one formula serves throughout."""
    if (turning := _on_balls(pieces, column, value, bits, turning=True)) is not None:
        places = sorted({*turning, *(Root(edge, True) for edge in pieces.edges[[0, -1]])})
        t = objects(place.place for place in places)
        heights = compute(pieces.field, lambda working: _offsets(pieces, column, value, working, t))
        return list(zip(places, each(RATIONAL.convert, heights)))
    return _landmarks_of(only_formula(pieces, column, value), bits)


def _landmarks_of(formula: Formula, bits: int) -> list[Landmark]:
    slope = formula.slope()
    inner = [] if slope.is_zero() else real_roots(slope, formula.low, formula.high, bits)
    places = sorted({Root(formula.low, True), *inner, Root(formula.high, True)})
    return [(place, formula(place.place)) for place in places]


def _offsets(pieces: Pieces, column: int, value: Any, working: Field, t: Array) -> Array:
    terms = _terms_less(pieces, column, value)(working)
    return powers.values(working, terms[:, None], working.adopt(t))[:, 0]


def _terms_less(pieces: Pieces, column: int, value: Any) -> Callable[[Field], Array]:
    def terms(working: Field) -> Array:
        assert pieces.formula
        both, level = pieces.formula(working), working.adopt(objects([RATIONAL.convert(value)]))
        return working.sub(both[:, column], working.mul(level, both[:, -1]))

    return terms


def _on_balls(
    pieces: Pieces, column: int, value: Any, bits: int, turning: bool
) -> list[Root] | None:
    count = (pieces.degree or 0) + 1
    if pieces.field.is_exact or not pieces.formula or count <= _HIGHEST_EXACT_DEGREE + 1:
        return None
    terms = _terms_less(pieces, column, value)

    def sought(working: Field) -> Array:
        return powers.differentiated(working, terms(working)[:, None], int(turning))[:, 0]

    return simple_roots(pieces.field, sought, count, pieces.edges[0], pieces.edges[-1], bits)
