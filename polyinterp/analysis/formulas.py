"""The exact formula of each piece of a curve whose data are exact."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import flint
import numpy as np

from polyinterp.analysis.gaussian_rationals import exact_parts
from polyinterp.analysis.pieces import Pieces, require_few_turns
from polyinterp.core import vandermonde
from polyinterp.fields import RATIONAL, Array, each, objects


class Formula(NamedTuple):
    """With FLINT's fractions and polynomials."""

    low: Any
    high: Any
    numerator: Any
    denominator: Any

    def __call__(self, t: Any) -> Any:
        return self.numerator(t) / self.denominator(t)

    def slope(self) -> Any:
        """The numerator of the derivative."""
        above, below = self.numerator, self.denominator
        return above.derivative() * below - above * below.derivative()

    def in_lowest_terms(self) -> "Formula":
        common = self.numerator.gcd(self.denominator)
        return Formula(self.low, self.high, self.numerator // common, self.denominator // common)

    def mirrored(self) -> "Formula":
        """With its two ends changing places."""
        image = flint.fmpq_poly([self.low + self.high, -1])
        return Formula(self.low, self.high, self.numerator(image), self.denominator(image))


def only_formula(pieces: Pieces, column: int, value: Any = 0) -> Formula:
    """Of that column less the value, in lowest terms, where one formula serves throughout."""
    assert pieces.formula
    above, below = map(flint.fmpq_poly, pieces.formula(RATIONAL)[:, [column, -1]].T.tolist())
    return Formula(
        pieces.edges[0], pieces.edges[-1], above - below * value, below
    ).in_lowest_terms()


def formulas_of_parts(pieces: Pieces) -> Iterator[list[Formula]]:
    """For each column: that of its real part on the real line, and of any imaginary part."""
    assert pieces.formula
    real, imag = exact_parts(pieces.field, pieces.formula)
    *numerators, (c, d) = zip(*(map(flint.fmpq_poly, part.T.tolist()) for part in (real, imag)))
    for a, b in numerators:
        *parts, below = (a * c + b * d, b * c - a * d, c * c + d * d) if d else (a, b, c)
        formulas = (Formula(pieces.edges[0], pieces.edges[-1], part, below) for part in parts)
        yield [formula.in_lowest_terms() for formula in formulas][: 1 + bool(imag.any())]


class Polynomials:
    """One column's pieces. `terms[k, piece]` belongs to s^k, with s from -1 to 1 across each."""

    def __init__(self, pieces: Pieces, column: int) -> None:
        assert pieces.degree is not None
        self.low, self.high, count = pieces.edges[:-1], pieces.edges[1:], pieces.degree + 1
        self.radius = (self.high - self.low) / 2
        self.middle = self.low + self.radius
        s = objects(flint.fmpq(2 * k + 1 - count, count) for k in range(count))
        t = self.middle[:, None] + self.radius[:, None] * s
        samples = pieces.values(RATIONAL, t.ravel())[:, column].reshape(t.shape)
        self.terms = vandermonde.solution(RATIONAL, s, samples.T)

    def reach(self) -> Array:
        """A bound on each piece's distance from its middle value, `terms[0]`."""
        return abs(self.terms[1:]).sum(axis=0)

    def formula(self, piece: int, value: Any = 0) -> Formula:
        s = flint.fmpq_poly([-self.middle[piece], 1]) / (self.radius[piece] or 1)
        in_x = flint.fmpq_poly(self.terms[:, piece].tolist())(s)
        return Formula(self.low[piece], self.high[piece], in_x - value, flint.fmpq_poly([1]))


def formulas_near(pieces: Pieces, column: int, value: Any) -> list[Formula]:
    """Those that may reach the value, less it. An angle has one for each turn."""
    if pieces.formula:
        return [only_formula(pieces, column, value)]
    parts = Polynomials(pieces, column)
    offsets, reach = parts.terms[0] - value, parts.reach()
    if not (period := pieces.period_of(column)):
        return [parts.formula(k, value) for k in np.flatnonzero(abs(offsets) <= reach).tolist()]
    firsts = each(flint.fmpq.ceil, (offsets - reach) / period)
    stops = each(flint.fmpq.floor, (offsets + reach) / period) + 1
    require_few_turns((stops - firsts).sum())
    return [
        parts.formula(k, value + turns * period)
        for k, (first, stop) in enumerate(zip(firsts, stops))
        for turns in range(int(first), int(stop))
    ]


def highest_formulas(pieces: Pieces, column: int, sign: int) -> list[Formula]:
    """Those that may hold the greatest value, or with the sign -1 the least."""
    parts = Polynomials(pieces, column)
    middles = parts.terms[0] * sign
    return [*map(parts.formula, np.flatnonzero(middles + parts.reach() >= middles.max()).tolist())]
