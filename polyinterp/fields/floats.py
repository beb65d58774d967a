"""IEEE doubles, real and complex."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields.arrays import Array
from polyinterp.fields.builtin import OperatorField
from polyinterp.fields.kernels import reals
from polyinterp.scalars import exact


def nearest_float(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        raise InterpolationError("the number is too large for a float; use the field mp") from None


class FloatField(OperatorField[float]):
    """Python's floats and complex numbers: the field `"float"`.

    They have about 16 digits. Several results come as a NumPy array. A result that rounding may
    have spoilt gives an `AccuracyWarning`.

    Cost: every operation takes the same short time.

    Examples:
        >>> from polyinterp import FloatField, interpolate
        >>> interpolate([0, 1, 2], [0, 1, 4], FloatField())([3, 4]).round(9).tolist()
        [9.0, 16.0]
    """

    _public_name = "FloatField"
    is_exact = False
    is_ordered = True
    unit_roundoff = 2.0**-53
    dtype = np.dtype(np.float64)

    def __str__(self) -> str:
        return "float"

    def convert(self, value: Any) -> float | complex:
        if exact.is_complex(value):
            return complex(self.convert(value.real), self.convert(value.imag))
        if isinstance(value, float | Decimal) and abs(rounded := float(value)) < np.inf:
            return rounded
        return nearest_float(*exact.ratio(exact.to_bits(value, 128)))

    def integers(self, counts: Iterable[int]) -> Array:
        return np.array([nearest_float(int(count), 1) for count in counts], float)

    def adopt(self, elements: Array) -> Array:
        return elements if elements.dtype.kind in "fc" else elements.astype(float)

    def reciprocals(self, a: Array) -> Array:
        return np.reciprocal(a)

    def product(self, a: Array) -> Array:
        return a.prod(axis=1)

    def bilinear_forms(
        self, a: Array, b: Array, rows: Array, firsts: Array, offsets: Array
    ) -> Array:
        given = a, b, rows, firsts, offsets
        sums = reals.bilinear_forms(*given) if reals.are_compiled_for(a, b) else None
        return super().bilinear_forms(*given) if sums is None else sums

    def difference_products(self, x: Array) -> Array:
        if not reals.are_compiled_for(x):
            return super().difference_products(x)
        return np.ldexp(*reals.difference_products(x))


FLOAT = FloatField()
