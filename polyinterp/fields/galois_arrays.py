"""Fields of the galois package."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError, brief
from polyinterp.fields.arrays import Array
from polyinterp.fields.base import Field
from polyinterp.fields.binary import BinaryField
from polyinterp.fields.builtin import FiniteField
from polyinterp.fields.odd_extensions import Digits, Logarithms
from polyinterp.fields.prime import PrimeField

_GREATEST_TABULATED_ORDER = 1 << 20

_plain_binary_field = functools.lru_cache(maxsize=16)(BinaryField)


def is_galois_class(candidate: object) -> bool:
    return isinstance(candidate, type) and hasattr(candidate, "irreducible_poly")


class GaloisField(FiniteField):
    """A finite field of the galois package, whose arrays are the results.

    You seldom need to make one: pass galois arrays as the data, or their class as the field.

    Args:
        cls: A class that `galois.GF` returned.

    Raises:
        InterpolationError: `cls` is not such a class.

    Cost: that of `PrimeField` or `BinaryField`. For an odd p, a product in GF(p^m) takes m^2
    steps, or a look-up in a field of up to 2^20 elements.

    Examples:
        >>> import galois
        >>> from polyinterp import GaloisField, interpolate
        >>> interpolate([0, 1], [1, 0], GaloisField(galois.GF2))([1, 0])
        GF([0, 1], order=2)
    """

    _public_name = "GaloisField"
    array_class: Any
    arithmetic: FiniteField

    def __init__(self, cls: Any) -> None:
        if not is_galois_class(cls):
            raise InterpolationError(f"{brief(cls)} is not a galois field class")
        arithmetic: FiniteField
        if cls.degree == 1:
            arithmetic = PrimeField(cls.order)
        elif cls.characteristic == 2:
            arithmetic = BinaryField(int(cls.irreducible_poly))
        else:
            arithmetic = _OddExtension(cls)
        self._define(
            cls,
            array_class=cls,
            arithmetic=arithmetic,
            order=cls.order,
            characteristic=cls.characteristic,
            dtype=arithmetic.dtype,
        )

    def __repr__(self) -> str:
        cls = self.array_class
        modulus = f", modulus {cls.irreducible_poly}" if cls.degree > 1 else ""
        return f"GaloisField({cls.name}{modulus})"

    def __str__(self) -> str:
        return str(self.arithmetic)

    def convert(self, value: Any) -> int:
        return self.arithmetic.convert(int(value) if type(value) is self.array_class else value)

    def export(self, element: Any) -> Any:
        return self.array_class(int(element))

    def add(self, a: Any, b: Any) -> Any:
        return self.arithmetic.add(a, b)

    def sub(self, a: Any, b: Any) -> Any:
        return self.arithmetic.sub(a, b)

    def mul(self, a: Any, b: Any) -> Any:
        return self.arithmetic.mul(a, b)

    def _invert(self, element: int) -> int:
        return self.arithmetic._invert(element)


class _OddExtension(FiniteField):
    array_class: Any

    def __init__(self, cls: Any) -> None:
        self._define(
            cls,
            array_class=cls,
            order=cls.order,
            characteristic=cls.characteristic,
            dtype=np.dtype(cls.dtypes[-1]),
        )

    def __str__(self) -> str:
        cls = self.array_class
        return f"gf:{cls.characteristic}^{cls.degree}:{int(cls.irreducible_poly)}"

    def _apply(self, operation: Callable[[Array, Array], Array], a: Any, b: Any) -> Array:
        a, b = np.asarray(a, self.dtype), np.asarray(b, self.dtype)
        return np.asarray(operation(a, b)).astype(self.dtype, copy=False)

    def add(self, a: Any, b: Any) -> Any:
        return self._apply(_odd_arithmetic(self.array_class).add, a, b)

    def sub(self, a: Any, b: Any) -> Any:
        return self._apply(_odd_arithmetic(self.array_class).sub, a, b)

    def mul(self, a: Any, b: Any) -> Any:
        return self._apply(_odd_arithmetic(self.array_class).mul, a, b)

    def _invert(self, element: int) -> int:
        return _odd_arithmetic(self.array_class).invert(element)


@functools.lru_cache(maxsize=8)
def _odd_arithmetic(cls: Any) -> Digits | Logarithms:
    """galois itself would compile each operation for seconds, and is slow on short arrays."""
    digits = Digits(cls.characteristic, cls.degree, int(cls.irreducible_poly))
    is_small = cls.order <= _GREATEST_TABULATED_ORDER
    return Logarithms(digits, int(cls.primitive_element)) if is_small else digits


def arithmetic_of(field: Field) -> Field:
    """The field that does the arithmetic: the same for every name of one finite field."""
    if isinstance(field, BinaryField) and field.gives_arrays:
        return _plain_binary_field(field.modulus)
    return field.arithmetic if isinstance(field, GaloisField) else field
