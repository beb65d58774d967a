"""Integrals of a quotient with every digit right, by partial fractions."""

import functools
from collections.abc import Iterator
from typing import Any

import flint
import numpy as np

from polyinterp.analysis.formulas import Formula, formulas_of_parts
from polyinterp.analysis.near_roots import upper_roots
from polyinterp.analysis.pieces import Pieces
from polyinterp.errors import InterpolationError
from polyinterp.fields import RATIONAL, Array, Field, each, objects
from polyinterp.fields.multiprecision import CertifiedField
from polyinterp.scalars.exact import ExactComplex
from polyinterp.working.certification import SPARE_BITS, Undecided, until_decided
from polyinterp.working.compute import compute

_GROWTH = 128  # of the precision; logarithms can cancel exactly, and no ball would show it


def integrals(pieces: Pieces, field: Field, a: Array, b: Array) -> Array:
    """In `field`, a row for each pair of ends. There is no pole between them."""
    nodes = RATIONAL.adopt(pieces.nodes)
    columns = [_of_parts(parts, field, nodes, a, b) for parts in formulas_of_parts(pieces)]
    totals = np.stack(columns, axis=1)
    return totals if field == RATIONAL else compute(field, lambda working: working.adopt(totals))


def _of_parts(parts: list[Formula], field: Field, nodes: Array, a: Array, b: Array) -> Array:
    real, *imag = (_of_quotient(part, field, nodes, a, b) for part in parts)
    return objects(map(ExactComplex, real, *imag)) if imag else real


def _of_quotient(formula: Formula, field: Field, nodes: Array, a: Array, b: Array) -> Array:
    """By partial fractions. The results are fractions with all the field's bits right."""
    below, (whole, rest) = formula.denominator, divmod(formula.numerator, formula.denominator)
    of_whole = each(whole.integral(), b) - each(whole.integral(), a)
    if not rest:
        return of_whole
    assert isinstance(field, CertifiedField)
    bits, exactly = field.bits + SPARE_BITS, functools.cache(functools.partial(_fraction, formula))
    middle = np.sort(nodes)[len(nodes) // 2]  # powers of X - middle cancel far less
    rest, below = (p(flint.fmpq_poly([middle, 1])) for p in (rest, below))
    _, factors = below.numer().factor_squarefree()

    def attempt(_: Field) -> Array:
        fractions = [
            term
            for factor, order in factors
            for term in _laurent(rest, below, upper_roots(factor, nodes - middle), order)
        ]

        def total(start: Any, low: Any, high: Any) -> Any:
            ends = flint.acb(low - middle), flint.acb(high - middle)
            terms = (_around(*term, *ends) for term in fractions if low != high)
            ball = sum(terms, flint.acb(start)).real
            if ball.rel_accuracy_bits() >= bits:
                return ball.mid().fmpq()
            if ball.is_finite() and ball.contains(0) and exactly(low, high) is not None:
                return exactly(low, high)
            raise Undecided

        return objects(map(total, of_whole, a, b))

    first, most = bits + 64 + 5 * below.degree() // 2, _GROWTH * (bits + 16 * below.degree())
    try:
        return until_decided(first, attempt, most / first)
    except InterpolationError as error:
        raise InterpolationError(f"the integral cannot be told from zero: {error}") from None


def _fraction(formula: Formula, a: Any, b: Any) -> Any | None:
    """The integral, if that of the even part about the middle has no logarithm. The rest cancels.

    Then the antiderivative is a polynomial plus p / q, where q has each pole to one order less
    (Ostrogradsky). The terms of p follow from the top down, since p' q - p q' is known.
    """
    *_, u, v = formula._replace(low=a, high=b).mirrored()
    twice = Formula(a, b, formula.numerator * v + formula.denominator * u, formula.denominator * v)
    *_, above, below = twice.in_lowest_terms()
    (whole, rest), q = divmod(above, below), below.gcd(below.derivative())
    p, (wanted, remainder) = whole.integral() * q, divmod(rest * q * q, below)
    while wanted and (power := wanted.degree() + 1 - q.degree()) >= 0:
        term = flint.fmpq_poly([0] * power + [wanted.leading_coefficient() / (power - q.degree())])
        p, wanted = p + term, wanted - Formula(a, b, term, q).slope()
    return None if wanted or remainder else (p(b) / q(b) - p(a) / q(a)) / 2


def _laurent(
    above: Any, below: Any, poles: list[tuple[Any, int]], order: int
) -> Iterator[tuple[Any, list[Any]]]:
    """Each pole, with the coefficients of (X - pole)^-order up to (X - pole)^-1 times its count.

    They come from long division of series. A conjugate pole adds the same real part.
    """
    tops, bottoms = _taylor(above, order), _taylor(below, 2 * order)[order:]
    for pole, count in poles:
        bottom, terms = [p(pole) for p in bottoms], list[Any]()
        for k, top in enumerate(tops):
            known = sum(term * bottom[k - j] for j, term in enumerate(terms))
            terms.append((count * top(pole) - known) / bottom[0])
        yield pole, terms


def _taylor(p: Any, count: int) -> list[Any]:
    """p, p', p'' / 2 and so on, on balls."""
    terms = [flint.arb_poly(p)]
    for k in range(1, count):
        terms.append(terms[-1].derivative() * (1 / flint.arb(k)))
    return terms


def _around(pole: Any, terms: list[Any], a: Any, b: Any) -> Any:
    u, v = a - pole, b - pole
    higher = (c * (u**-k - v**-k) / k for k, c in enumerate(terms[-2::-1], 1))
    return sum(higher, terms[-1] * (v / u).log())
