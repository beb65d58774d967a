"""Rational numbers."""

from fractions import Fraction
from typing import Any

from polyinterp.caching import cached
from polyinterp.fields.arrays import Array, each
from polyinterp.fields.base import Element
from polyinterp.fields.long_numbers import (
    LongNumberField,
    MemoryCheckedRing,
    integer_polynomial_values,
)
from polyinterp.fields.rings import Poly, Ring
from polyinterp.scalars import exact


class ExactDataField(LongNumberField[Element]):
    """A field that stores its data as FLINT's fractions."""

    is_ordered = True

    @cached
    def _flint(self) -> Any:
        import flint

        return flint

    def convert(self, value: Any) -> Any:
        fraction = self._flint.fmpq
        if type(value) is int:
            return fraction(value)
        if type(value) is Fraction:  # which may hold NumPy's integers
            return fraction(int(value.numerator), int(value.denominator))
        return fraction(*exact.ratio(value))

    @property
    def ring(self) -> Ring:
        return _RationalRing(self, self._flint.fmpq_poly)


class _RationalRing(MemoryCheckedRing):
    leaf_size = 4

    def values(self, polynomial: Poly, t: Array) -> Array:
        """Horner's rule is quicker on integers."""
        above, below = polynomial.numer(), polynomial.denom()
        fraction = self.field.integers([1])[0] / below
        return self.elements(value * fraction for value in integer_polynomial_values(above, t))


class RationalField(ExactDataField[Fraction]):
    """Exact fractions: the field `"rational"`.

    Results are `fractions.Fraction`. A float in the data stands for its exact binary value, so
    write `"0.1"` for one tenth.

    Cost: an operation slows with the length of the fractions, which grows with the nodes.

    Examples:
        >>> from polyinterp import RationalField, interpolate
        >>> interpolate([0, 3], [0, "0.1"], RationalField())(1)
        Fraction(1, 30)
    """

    _public_name = "RationalField"

    def __str__(self) -> str:
        return "rational"

    def adopt(self, elements: Array) -> Array:
        """A long table of integers may be stored as it came."""
        return each(self._flint.fmpq, elements) if elements.dtype.kind in "iu" else elements

    def export(self, element: Any) -> Fraction:
        return exact.fraction(int(element.p), int(element.q))


RATIONAL = RationalField()
