"""Rational numbers."""

import contextlib
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.fields import exact
from polyinterp.fields.arrays import Array, each
from polyinterp.fields.base import Field
from polyinterp.fields.builtin import NumberField
from polyinterp.fields.data import Data
from polyinterp.fields.rings import FlintRing, Poly, Ring


class ExactDataField(NumberField):
    """A field that stores its data as FLINT's fractions."""

    is_ordered = True

    @cached
    def _flint(self) -> Any:
        import flint

        return flint

    def convert(self, value: Any) -> Any:
        return self._flint.fmpq(*exact.ratio(value))

    def convert_all(self, data: Data) -> Array:
        if np.issubdtype(data.array.dtype, np.integer):
            return each(self._flint.fmpq, data.array)
        return super().convert_all(data)

    def find_repeat(self, x: Array, start: int = 0) -> tuple[int, int] | None:
        with contextlib.suppress(TypeError):  # complex numbers have no order
            ascending = np.sort(x, kind="stable")  # FLINT compares fractions faster than it hashes
            if (ascending[:-1] < ascending[1:]).all():
                return None
        return super().find_repeat(x)

    @property
    def ring(self) -> Ring:
        return _RationalRing(self, self._flint.fmpq_poly)


class _RationalRing(FlintRing):
    leaf_size = 4

    def values(self, polynomial: Poly, t: Array) -> Array:
        """Horner's rule is quicker on integers."""
        above, below = polynomial.numer(), polynomial.denom()
        fraction = self.field.convert(1) / below
        return self.elements(above(u.p if u.q == 1 else u) * fraction for u in t.tolist())


class RationalField(ExactDataField):
    """Exact fractions. Results are `fractions.Fraction`; a float stands for its binary value."""

    def __str__(self) -> str:
        return "rational"

    def export(self, element: Any) -> Fraction:
        return exact.fraction(int(element.p), int(element.q))

    def height(self, elements: Array) -> int:
        return max(element.height_bits() for element in elements)

    def shadow(self) -> Field:
        from polyinterp.fields.residues import random_residue_field

        return random_residue_field()


RATIONAL = RationalField()
