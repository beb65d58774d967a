"""What the library's own fields share."""

from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import exact
from polyinterp.fields.arrays import Array, Scaled, objects
from polyinterp.fields.base import Field
from polyinterp.fields.data import Data


class BuiltinField(Field):
    """An immutable field, identified by its constructor's arguments, with hashable elements."""

    takes_arrays = True
    _arguments: tuple[Any, ...] = ()

    def _define(self, *arguments: Any, **attributes: Any) -> None:
        vars(self).update(attributes, _arguments=arguments)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __eq__(self, other: object) -> bool:
        same_kind = isinstance(other, BuiltinField) and type(other) is type(self)
        return same_kind and self._arguments == other._arguments  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash(self._arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def is_zero(self, a: Any) -> Any:
        return a == 0

    def find_repeat(self, x: Array, start: int = 0) -> tuple[int, int] | None:
        keys = x.tolist()
        if len(set(keys)) < len(keys):
            seen: dict[Any, int] = {}
            for position, key in enumerate(keys):
                if seen.setdefault(key, position) != position:
                    return seen[key], position
        return None


class NumberField(BuiltinField):
    """A field whose elements have Python's operators, so that NumPy's reductions apply."""

    def sum(self, a: Array) -> Array:
        return a.sum(axis=1)

    def running_sums(self, a: Array) -> Array:
        return a.cumsum(axis=1)

    def combine(self, weights: Array, rows: Any) -> Array:
        return np.dot(weights, rows)


class FiniteField(BuiltinField):
    """A finite field whose elements are stored as the integers 0 .. order - 1."""

    order: int

    def invert(self, element: int) -> int:
        raise NotImplementedError

    def ratio(self, value: Any) -> tuple[int, int]:
        """Of a number that is no float."""
        inexact = isinstance(value, float | complex | np.inexact)
        if inexact or exact.is_multiprecision(type(value)):
            raise InterpolationError(f"{brief(value)} is a float, and {brief(self)} takes integers")
        return exact.ratio(value)

    def present(self, elements: Array, as_array: bool = False) -> Any:
        return elements.astype(object) if as_array and elements.ndim else elements.tolist()

    def full(self, shape: int | tuple[int, ...], count: int) -> Array:
        filled = np.empty(shape, self.dtype)
        filled.fill(count % self.characteristic)
        return filled

    def magnitude(self, a: Array) -> Array:
        return a != 0

    def div(self, a: Any, b: Any) -> Any:
        return self.mul(a, self.reciprocals(np.asarray(b, self.dtype)))

    def reciprocals(self, a: Array) -> Array:
        """One inversion for the whole array: 1/u is v/(uv), and 1/v is u/(uv)."""
        flat = a.ravel()
        if len(flat) < 4:
            if not flat.all():
                raise ZeroDivisionError(f"division by zero in {self}")
            return objects(map(self.invert, flat.tolist()), a.shape).astype(self.dtype)
        half = len(flat) // 2
        u, v, odd_one = flat[:half], flat[half : 2 * half], flat[2 * half :]
        inverses = self.reciprocals(np.concatenate([self.mul(u, v), odd_one]))
        paired = inverses[:half]
        pieces = [self.mul(paired, v), self.mul(paired, u), inverses[half:]]
        return np.concatenate(pieces).reshape(a.shape)

    def product(self, a: Array) -> Scaled:
        if a.shape[1] > 8:
            return super().product(a)
        total = a[:, 0]
        for column in a.T[1:]:
            total = self.mul(total, column)
        return self.split(total)


class NumberedField(FiniteField):
    """An extension field: an integer is the number of an element, and is never reduced."""

    def convert(self, value: Any) -> int:
        number, denominator = (value, 1) if type(value) is int else self.ratio(value)
        if denominator != 1 or not 0 <= number < self.order:
            raise InterpolationError(
                f"{brief(value)} is not an element of {brief(self)}, "
                f"whose elements are the integers from 0 to {brief(self.order - 1)}"
            )
        return number

    def convert_all(self, data: Data) -> Array:
        array = data.array
        is_integer = array.dtype.kind in "iu" and array.size
        if is_integer and array.min() >= 0 and int(array.max()) < self.order:
            return array.astype(self.dtype)
        return super().convert_all(data)
