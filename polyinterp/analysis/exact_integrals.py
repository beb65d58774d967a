"""Integrals with every digit right: fractions for polynomials, and logarithms for quotients."""

from typing import Any

import flint
import numpy as np
from numpy.polynomial.polynomial import polyval

from polyinterp.analysis.formulas import Formula, Polynomials, only_formula
from polyinterp.analysis.pieces import Pieces
from polyinterp.core import powers
from polyinterp.fields import RATIONAL, Array, Field, each, objects
from polyinterp.fields.balls import BallField
from polyinterp.fields.multiprecision import CertifiedField
from polyinterp.working.certification import SPARE_BITS
from polyinterp.working.compute import compute

_MOST_DOUBLINGS = 6  # of the precision, after which a ball round zero is taken for zero


def integrals(pieces: Pieces, field: Field, a: Array, b: Array) -> Array:
    """In `field`, a row for each pair of ends. There is no pole between them."""
    columns = []
    for column in range(len(pieces.size)):
        if not pieces.formula:
            columns.append(_of_polynomials(Polynomials(pieces, column), a, b))
            continue
        formula = only_formula(pieces, column)
        if formula.denominator.degree():
            assert isinstance(field, CertifiedField)
            columns.append(_of_quotient(formula, a, b, field.bits + SPARE_BITS))
        else:
            columns.append(_of_whole_part(formula, a, b))
    totals = np.stack(columns, axis=1)
    return totals if field == RATIONAL else compute(field, lambda working: working.adopt(totals))


def _of_polynomials(parts: Polynomials, a: Array, b: Array) -> Array:
    rising = powers.integrated(RATIONAL, parts.terms)
    wholes = rising[1::2].sum(axis=0) * parts.radius * 2
    before = wholes.cumsum() - wholes

    def up_to(t: Array) -> Array:
        k = (parts.low.searchsorted(t, "right") - 1).clip(0)
        radius, terms = parts.radius[k], rising[:, k]
        s = (t - parts.middle[k]) / np.where(radius == 0, 1, radius)
        return before[k] + (polyval(s, terms, tensor=False) - polyval(-1, terms)) * radius

    return up_to(b) - up_to(a)


def _of_whole_part(formula: Formula, a: Array, b: Array) -> Array:
    rising = (formula.numerator // formula.denominator).integral()
    return each(rising, b) - each(rising, a)


def _of_quotient(formula: Formula, a: Array, b: Array, bits: int) -> Array:
    """By partial fractions. The results are fractions with so many bits right."""
    exact_part, rest = _of_whole_part(formula, a, b), formula.numerator % formula.denominator
    for doublings in range(1, _MOST_DOUBLINGS + 1):
        with BallField(bits + 16 * formula.denominator.degree() << doublings).at_precision():
            poles = formula.denominator.complex_roots()
            fractions = [(r, _laurent(rest, formula.denominator, r, order)) for r, order in poles]
            totals = [
                sum((_around(r, terms, low, high) for r, terms in fractions), flint.acb(start)).real
                for start, low, high in zip(exact_part, a, b)
            ]
        if all(total.rel_accuracy_bits() >= bits for total in totals):
            break
    return objects(flint.fmpq(0) if total.contains(0) else total.mid().fmpq() for total in totals)


def _laurent(above: Any, below: Any, pole: Any, order: int) -> list[Any]:
    """The coefficients of (X - pole)^-order up to (X - pole)^-1, by long division of series."""
    shift = flint.acb_poly([pole, 1])
    top, bottom = flint.acb_poly(above)(shift), flint.acb_poly(below)(shift)
    terms: list[Any] = []
    for k in range(order):
        known = sum(term * bottom[order + k - j] for j, term in enumerate(terms))
        terms.append((top[k] - known) / bottom[order])
    return terms


def _around(pole: Any, terms: list[Any], a: Any, b: Any) -> Any:
    if a == b:
        return flint.acb(0)
    u, v = flint.acb(a) - pole, flint.acb(b) - pole
    higher = (c * (u**-k - v**-k) / k for k, c in enumerate(terms[-2::-1], 1))
    return sum(higher, terms[-1] * (v / u).log())
