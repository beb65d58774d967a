"""A curve that is a quotient of two polynomials."""

from typing import Any

from polyinterp import limits
from polyinterp.evaluation.quotients import Quotient
from polyinterp.fields import Element, objects
from polyinterp.inputs.elements import presented
from polyinterp.interpolants.curve import Curve
from polyinterp.interpolants.polynomial import Polynomial
from polyinterp.working.compute import certified, compute


class QuotientCurve(Curve[Element]):
    _evaluator: Quotient
    _highest_order = limits.QUOTIENT_ORDER

    def _expression(self, t: Any) -> Any:
        import sympy

        terms = compute(certified(self._field), self._evaluator.formula(self._order))
        shift = sympy.Rational(self._scale.shift)
        *above, below = (
            Polynomial(presented(self._field, c), self._field)(t - shift) for c in terms.T
        )
        return objects((numerator / below for numerator in above), self._shape).tolist()
