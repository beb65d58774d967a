"""A curve that is a quotient of two polynomials."""

from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.core import barycentric_rational
from polyinterp.evaluation.quotient_values import Quotient
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, Field, objects
from polyinterp.inputs.elements import presented
from polyinterp.inputs.field_choice import field_of_irrationals
from polyinterp.interpolants.integrals import CurveWithIntegrals
from polyinterp.interpolants.polynomial import Polynomial, roots_in_field
from polyinterp.working.compute import certified, compute


class QuotientCurve(CurveWithIntegrals[Element]):
    _highest_order = limits.QUOTIENT_ORDER
    _quotient: Quotient
    _nodes_in_a_piece = 1  # at first, when it is cut into series

    def _values(self, field: Field, t: Array) -> Array:
        return self._warned(self._quotient.estimate(field, t, self._order))

    def _formula(self, working: Field) -> Array:
        return self._differentiated(working, self._quotient.formula(working))

    def _differentiated(self, working: Field, terms: Array) -> Array:
        for _ in range(self._order):
            terms = barycentric_rational.differentiated(working, terms)
        return terms

    def _described(self, pieces: Pieces) -> Pieces:
        if self._field != FLOAT:
            return pieces._replace(formula=self._formula)
        inner = np.sort(self._x)[:: self._nodes_in_a_piece]
        return pieces._replace(edges=edges_between(pieces.edges[0], pieces.edges[-1], inner))

    def _field_of_integrals(self, field: Field) -> Field:
        if field != RATIONAL or not (self._formula(RATIONAL)[1:, -1] != 0).any():
            return field
        return field_of_irrationals(field)

    def _finite_roots(self, column: int, level: Array) -> Any:
        field, terms = self._field, compute(self._field, self._formula)
        above = field.sub(terms[:, column], field.mul(level, terms[:, -1]))
        below = Polynomial(presented(field, terms[:, -1]), field)
        roots = roots_in_field(field, above, field.full(1, 0))
        kept = [k for k, root in enumerate(roots) if not field.is_zero(field.convert(below(root)))]
        return [roots[k] for k in kept] if isinstance(roots, list) else roots[kept]

    def _expression(self, t: Any) -> Any:
        import sympy

        terms = compute(certified(self._field), self._formula)
        shift = sympy.Rational(self._axis.shift)
        *above, below = (
            Polynomial(presented(self._field, c), self._field)(t - shift) for c in terms.T
        )
        return objects((numerator / below for numerator in above), self._shape).tolist()
