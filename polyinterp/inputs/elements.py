"""From an argument's entries to a field's elements, and from results to what users get."""

import contextlib
import math
from numbers import Number
from typing import Any

import numpy as np

from polyinterp.errors import ElementError, InterpolationError, brief
from polyinterp.fields import (
    Array,
    BinaryField,
    Field,
    FloatField,
    GaloisField,
    PrimeField,
    arithmetic_of,
    each,
)
from polyinterp.fields.builtin import BuiltinField, FiniteField
from polyinterp.fields.rational import ExactDataField, RationalField
from polyinterp.inputs.containers import Data
from polyinterp.scalars import exact
from polyinterp.working.certification import RoundedFloatField

_MANY_INTEGERS = 256
_FEW = 16  # entries, for which a plain loop is quicker than NumPy
_ADVICE_FOR_POINTS = "; if these are points of a curve, weight them by Nodes(x, field).basis(t)"


def converted(field: Field, data: Data) -> Array:
    """`field.convert` for every entry; an error names the entry. It may be the data's own array."""
    if isinstance(field, FloatField):
        return _floats(field, data)
    array = data.array
    are_integers = array.dtype.kind in "iu"
    if are_integers and isinstance(field, ExactDataField):
        return each(field._flint.fmpq, array)
    field = arithmetic_of(field)
    if isinstance(field, FiniteField) and are_integers and array.size:
        if 0 <= array.item(array.argmin()) <= array.item(array.argmax()) < field.order:
            return array.astype(field.dtype)
        if isinstance(field, PrimeField) and array.dtype == np.int64 and field.order < 1 << 63:
            return np.asarray(array % field.order).view(field.dtype)
    if isinstance(field, PrimeField) and (data.holds_long_ints or are_integers):
        with contextlib.suppress(OverflowError):
            if data.holds_long_ints and not field.dtype.hasobject:
                return np.asarray(array.astype(field.dtype) % field.order)
        return np.asarray(array.astype(object, copy=False) % field.order, field.dtype)
    if not isinstance(
        field, BuiltinField
    ):  # NumPy's integers would overflow in a user's arithmetic
        data = data.holding(each(lambda v: int(v) if isinstance(v, np.integer) else v, array))
    return data.map(field.convert).astype(field.dtype, copy=False)


def _floats(field: FloatField, data: Data) -> Array:
    array, kind = data.array, data.array.dtype.kind
    if kind in "iu":
        return array.astype(float, order="C")
    if kind not in "fc":
        floats = data.map(field.convert)
        return floats.astype(complex if complex in map(type, floats.flat) else float)
    floats = array
    if array.dtype is not field.dtype or not array.flags.carray:
        with np.errstate(over="ignore"):
            floats = np.require(array, complex if kind == "c" else float, ["C", "A"])
    if kind == "f" and array.size <= _FEW and math.isfinite(sum(floats.ravel().tolist())):
        return floats
    finite = np.isfinite(floats)
    if array.size and not finite.item(position := int(finite.argmin())):
        value = array.flat[position]
        fault = "too large for a float" if np.isfinite(value) else "not finite"
        raise data.error(position, f"{brief(value)} is {fault}")
    return floats


def numbers(field: Field, data: Data) -> Array:
    """The same for an argument that holds no times, in an array that the user cannot change."""
    if data.clock:
        raise InterpolationError(f"{data.name} holds {data.clock.value}, where numbers are needed")
    try:
        elements = converted(field, data)
    except ElementError as error:
        if isinstance(field, PrimeField) and data.name == "y" and _is_no_number(data, error):
            raise ElementError("y", error.position, error.reason + _ADVICE_FOR_POINTS) from None
        raise
    return elements.copy() if elements is data.array and data.came_as_array else elements


def _is_no_number(data: Data, error: ElementError) -> bool:
    return not isinstance(data.array[error.position], Number | str | None)


def require_real(field: Field, elements: Array, name: str, purpose: str) -> None:
    if not field.is_ordered:
        raise InterpolationError(f"{purpose} needs an ordered field, and {brief(field)} is not one")
    kinds = set(map(type, elements)) if elements.dtype == object else {elements.dtype.type}
    if kinds & {exact.ExactComplex, np.complex128}:
        raise InterpolationError(f"{purpose} needs real numbers, and {name} is complex")


def plain_integers(field: Field, data: Data) -> Array | None:
    """A copy of many exact integers that doubles can hold, for which fractions may never be needed.

    Such an array stands for elements only where it goes through a field's `adopt`.
    """
    array = data.array
    if array.size < _MANY_INTEGERS or array.dtype.kind not in "iu" or data.clock:
        return None
    is_held = array.itemsize < 8 or -(2**53) <= int(array.min()) <= int(array.max()) <= 2**53
    return array.copy() if is_held and isinstance(field, RationalField) else None


def presented(field: Field, results: Array, as_array: bool = False) -> Any:
    """A scalar, lists or an array: see docs/fields.md."""
    if isinstance(field, (FloatField, RoundedFloatField)):
        return results if results.ndim else results.item()
    if isinstance(field, GaloisField):
        return field.array_class(results.astype(field.array_class.dtypes[-1]))
    if isinstance(field, BinaryField) and field.gives_arrays and results.ndim:
        return results.astype(np.min_scalar_type(field.order - 1))
    exported = results if isinstance(field, FiniteField) else each(field.export, results)
    return exported.astype(object) if as_array and exported.ndim else exported.tolist()


def stored(field: Field, unpickled: Array) -> Array:
    """Elements from a pickle, in which FLINT's fractions stand as Python's."""
    if isinstance(field, ExactDataField):
        return each(field.convert, unpickled)
    if isinstance(field, FiniteField):
        return unpickled.astype(field.dtype, copy=False)
    return unpickled
