"""Roots and extrema with every digit right."""

import contextlib
import functools
import secrets
from typing import Any

import flint
import numpy as np

from polyinterp.analysis import peak_heights
from polyinterp.analysis.formulas import Formula, formulas_near, highest_formulas, only_formula
from polyinterp.analysis.peak_heights import Peak
from polyinterp.analysis.pieces import Pieces, StretchError, best_of, touches
from polyinterp.analysis.polynomial_roots import (
    GROWTH_BEFORE_FRACTIONS,
    Root,
    real_roots,
    simple_roots,
    working_bits,
)
from polyinterp.core import powers
from polyinterp.errors import InterpolationError
from polyinterp.fields import RATIONAL, Array, Field, MpField, each, objects
from polyinterp.fields.balls import BallField
from polyinterp.fields.residues import random_residue_field
from polyinterp.working.certification import Task, Undecided, sure_midpoint, until_decided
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
    found = [root for f in parts for root in real_roots(f.numerator, f.low, f.high, bits)]
    exact = {root for root in found if root.is_exact}  # two pieces may share one
    # At a jump one side only comes near its last value, and at an end the other side is not seen.
    period = pieces.period_of(column)
    for root, height in _at_jumps(pieces, column, [root.place for root in exact]):
        is_reached = ((height - value) / period).q == 1 if period else height == value
        (exact.add if is_reached else exact.discard)(root)
    return sorted([*exact, *(root for root in found if not root.is_exact)])


def _at_jumps(pieces: Pieces, column: int, places: list[Any]) -> list[Landmark]:
    """The curve's own value at the jumps among these places and the two ends."""
    if not (jumps := sorted({*places, *pieces.edges[[0, -1]]}.intersection(pieces.jumps))):
        return []
    heights = pieces.values(RATIONAL, objects(jumps))[:, column]
    return [(Root(place, True), height) for place, height in zip(jumps, heights)]


def extremum(pieces: Pieces, column: int, sign: int, bits: int) -> Landmark:
    """The first of the greatest values, or with the sign -1 of the least."""
    if _is_long(pieces):
        with contextlib.suppress(InterpolationError):  # fractions can decide what balls cannot
            return _extremum_on_balls(pieces, column, sign, bits)
    parts = (
        [only_formula(pieces, column)] if pieces.formula else highest_formulas(pieces, column, sign)
    )
    at_ends = [Peak(*landmark) for landmark in _at_jumps(pieces, column, [])]
    first = working_bits(bits, max(p.numerator.degree() for p in parts), *parts[0][:2])

    def attempt(balls: BallField) -> Landmark:
        root_bits = balls.bits // first * bits
        peaks = [peak for part in parts for peak in peak_heights.peaks_of(part, root_bits)]
        return peak_heights.first_highest(peaks + at_ends, sign, bits)

    return until_decided(first, attempt)


def _extremum_on_balls(pieces: Pieces, column: int, sign: int, bits: int) -> Landmark:
    low, high = pieces.edges[[0, -1]]
    first = working_bits(bits, pieces.degree or 0, low, high)
    is_even = functools.cache(lambda: _is_even(pieces, column))

    def attempt(balls: BallField) -> Landmark:
        root_bits = balls.bits // first * bits
        if (turning := _on_balls(pieces, column, 0, root_bits, turning=True)) is None:
            raise InterpolationError("balls cannot isolate the turning points")
        terms = _terms_less(pieces, column, 0)(balls).tolist()
        formula = Formula(low, high, flint.arb_poly(terms), flint.arb_poly([1]))
        places = list({*turning, Root(low, True), Root(high, True)})
        peaks = [*map(Peak, places, peak_heights.heights_at(formula, places, root_bits))]
        if len(peaks := peak_heights.contenders(peaks, sign)) > 1 and is_even():
            peaks = [
                p for p in peaks if not peak_heights.around(p.root, root_bits) > (low + high) / 2
            ]
        if all(peak.root.is_exact for peak in peaks):
            return _highest_of_exact(pieces, column, sign, objects(p.root.place for p in peaks))
        if len(peaks) > 1:
            raise Undecided
        return peaks[0].root, sure_midpoint(peaks[0].height, bits)

    return until_decided(first, attempt, GROWTH_BEFORE_FRACTIONS)


def _highest_of_exact(pieces: Pieces, column: int, sign: int, t: Array) -> Landmark:
    def heights_and_rises(working: Field) -> Array:
        heights = _offsets(pieces, column, 0, working, t)[:, None]
        return np.concatenate([heights, working.sub(heights, heights.T)], axis=1)

    table = each(RATIONAL.convert, compute(pieces.field, heights_and_rises))
    best = (table[:, 1:] * sign >= 0).all(axis=1).argmax()
    return Root(t[best], True), table[best, 0]


def _is_even(pieces: Pieces, column: int) -> bool:
    """About the middle. One random point, modulo a random prime, tells."""
    residues = random_residue_field()
    t = secrets.randbelow(residues.order)
    both = objects([t, pieces.edges[0] + pieces.edges[-1] - t])
    here, there = _offsets(pieces, column, 0, residues, both)
    return bool(here == there)


def rounded_extreme(field: Field, answers: MpField, height: Any, sign: int, stored: Array) -> Any:
    """As an mpmath number, which rounding must not leave short of a value that the curve stores."""
    nearest, furthest = answers.nearest(height), (RATIONAL.adopt(stored) * sign).max() * sign
    if (answers.convert(nearest) - furthest) * sign >= 0:
        return nearest
    if field == answers:
        return answers.export(furthest)  # as users see it among the values
    return answers.nearest(furthest, "c" if sign > 0 else "f")


def _landmarks(pieces: Pieces, column: int, value: Any, bits: int) -> list[Landmark]:
    """The ends and the turning points, ascending, where one formula serves throughout."""
    ends = [Root(edge, True) for edge in pieces.edges[[0, -1]]]
    if (turning := _on_balls(pieces, column, value, bits, turning=True)) is not None:
        places = sorted({*turning, *ends})
        t = objects(place.place for place in places)
        heights = compute(pieces.field, lambda working: _offsets(pieces, column, value, working, t))
        return list(zip(places, each(RATIONAL.convert, heights)))
    formula = only_formula(pieces, column, value)
    places = sorted({*real_roots(formula.slope(), formula.low, formula.high, bits), *ends})
    return [(place, formula(place.place)) for place in places]


def _offsets(pieces: Pieces, column: int, value: Any, working: Field, t: Array) -> Array:
    terms = _terms_less(pieces, column, value)(working)
    return powers.values(working, terms[:, None], working.adopt(t))[:, 0]


def _terms_less(pieces: Pieces, column: int, value: Any) -> Task:
    def terms(working: Field) -> Array:
        assert pieces.formula
        both, level = pieces.formula(working), working.adopt(objects([RATIONAL.convert(value)]))
        return working.sub(both[:, column], working.mul(level, both[:, -1]))

    return terms


def _is_long(pieces: Pieces) -> bool:
    """Whether it is one polynomial, whose exact coefficients are best avoided."""
    is_high = (pieces.degree or 0) > _HIGHEST_EXACT_DEGREE
    return is_high and bool(pieces.formula) and not pieces.field.is_exact


def _on_balls(
    pieces: Pieces, column: int, value: Any, bits: int, turning: bool
) -> list[Root] | None:
    if not _is_long(pieces):
        return None
    terms = _terms_less(pieces, column, value)

    def sought(working: Field) -> Array:
        return powers.differentiated(working, terms(working)[:, None], int(turning))[:, 0]

    low, high = pieces.edges[[0, -1]]
    return simple_roots(pieces.field, sought, pieces.degree or 0, low, high, bits)
