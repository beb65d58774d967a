"""A user's argument, whatever held it, as an array whose entries are not yet rounded."""

import enum
import itertools
import math
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import ElementError, InterpolationError, brief
from polyinterp.fields import Array, each, kernels, objects
from polyinterp.inputs import times
from polyinterp.inputs.units import Unit, restored_unit, split_quantity
from polyinterp.scalars import exact

_DEEPEST = 32
_PLAIN = {int, float, str, range}
_INTEGERS, _DOUBLES, _ROWS = {int}, {float, np.float64}, {list, tuple}
_RATIONALS = {int, Fraction}


class Kind(enum.IntEnum):
    """Of a number. Where no field is given, the highest kind in the data decides."""

    EXACT = 0
    FLOAT = 1
    MULTIPRECISION = 2


_FLOAT = Kind.FLOAT  # an enum is slow to look into


@dataclass(slots=True)
class Data:
    name: str
    array: Array  # of a numeric dtype, or of the user's own objects
    kind: Kind = Kind.EXACT
    came_as_array: bool = False
    galois_class: Any = None
    clock: times.Clock | None = None  # if set, the entries count nanoseconds
    unit: Unit | None = None
    holds_long_ints: bool = field(default=False, init=False)  # Python's, and nothing else
    _finite: Array | None = field(default=None, init=False)

    def error(self, index: int, reason: str) -> ElementError:
        position = np.unravel_index(index, self.array.shape)
        return ElementError(self.name, tuple(map(int, position)), reason)

    def map(self, function: Callable[[Any], Any]) -> Array:
        """The function's value at each entry, as objects. Its failure names the entry."""
        results: list[Any] = []
        try:
            results.extend(map(function, self.array.ravel().tolist()))
        except (ValueError, TypeError, ArithmeticError) as error:
            raise self.error(len(results), str(error)) from None
        return objects(results, self.array.shape)

    def finite(self) -> Array:
        if self._finite is None:
            a = self.array
            finite = each(_is_finite, a) if a.dtype.hasobject else np.isfinite(a)
            self._finite = np.asarray(finite, bool)
        return self._finite

    def holding(self, array: Array) -> "Data":
        traits = self.kind, self.came_as_array, self.galois_class, self.clock, self.unit
        return Data(self.name, array, *traits)

    def in_unit(self, unit: Unit | None) -> "Data":
        """Bare numbers are taken to be in it already."""
        if (
            not self.unit
            or (array := self.unit.converted(self.array, unit, self.name)) is self.array
        ):
            return self
        converted = gather(array, self.name)
        return replace(converted, came_as_array=self.came_as_array, unit=unit)

    def owned(self) -> "Data":
        """The same, in an array that the user cannot change."""
        return self.holding(self.array.copy()) if self.came_as_array else self

    def followed_by(self, other: "Data") -> "Data":
        other = other.in_unit(self.unit)
        parts = [self.array, other.array]
        if self.array.dtype != other.array.dtype:
            parts = [part.astype(object) for part in parts]
        return replace(
            self,
            array=np.concatenate(parts),
            kind=max(self.kind, other.kind),
            galois_class=galois_class_of([self, other]),
            clock=times.common_clock([self.clock, other.clock], other.name),
        )

    def defining_data(self) -> tuple[Any, ...]:
        clock, one = self.clock and self.clock.name, self.unit and self.unit.one
        return self.array, int(self.kind), self.galois_class, clock, one

    @staticmethod
    def restored(
        name: str, array: Array, kind: int, galois_class: Any, clock: str | None, one: Any
    ) -> "Data":
        known_clock = times.Clock[clock] if clock else None
        return Data(name, array, Kind(kind), False, galois_class, known_clock, restored_unit(one))


def _is_finite(value: Any) -> bool:
    """An mpf with a mantissa is, which is far quicker to see."""
    return bool(type(value).__name__ == "mpf" and value._mpf_[1]) or exact.is_finite(value)


def galois_class_of(arguments: Iterable[Data]) -> Any:
    found = None
    for data in arguments:
        if found and data.galois_class and data.galois_class is not found:
            first, second = (
                f"{c.name} modulo {c.irreducible_poly}" if c.degree > 1 else c.name
                for c in (found, data.galois_class)
            )
            raise InterpolationError(
                f"{data.name} mixes two galois fields: it has elements of {second}, "
                f"and the other data of {first}"
            )
        found = found or data.galois_class
    return found


def gather(value: Any, name: str, depth: int = 0) -> Data:
    """Read a scalar, an array, a frame, a quantity or nested iterables."""
    if isinstance(value, (list, tuple)):
        return _from_items(value, name, depth)
    if type(value) is np.ndarray:
        return _from_array(value, name, depth)
    if isinstance(value, Data):
        return value
    if type(value) not in _PLAIN and (foreign := _from_other_library(value, name, depth)):
        return foreign
    if isinstance(value, (np.ndarray, np.generic)):
        return _from_array(value, name, depth)
    if isinstance(value, bytes | bytearray):
        if depth:
            raise ElementError(name, (), "it is bytes; decode it, or use list() for a row of them")
        return Data(name, np.frombuffer(bytes(value), np.uint8))
    if isinstance(value, Set | Mapping) and not isinstance(value, type({}.keys())):
        raise InterpolationError(f"{name} is a {type(value).__name__}; pass a list or an array")
    if _is_scalar(type(value)):
        data = _from_items([value], name, depth)
        data.array = data.array.reshape(())
        return data
    if isinstance(value, range):
        if value[limits.MATRIX_ENTRIES :]:
            most = f"{limits.MATRIX_ENTRIES:,}"
            raise InterpolationError(f"{name} is a range of more than {most} numbers")
        if max(abs(value.start), abs(value.stop), abs(value.step)) < 1 << 52:
            return Data(name, np.arange(value.start, value.stop, value.step, dtype=np.int64))
    if hasattr(value, "__array__"):
        return _from_array(_unwrapped(value), name, depth)
    items = list(item for item in itertools.islice(value, limits.MATRIX_ENTRIES + 1))  # noqa: C400
    limits.require_within(len(items), limits.MATRIX_ENTRIES, f"the size of {name} so far")
    return _from_items(items, name, depth)


def _from_other_library(value: Any, name: str, depth: int) -> Data | None:
    """Objects of which NumPy would lose something."""
    if times.is_astropy_time(value):
        counts, clock = times.astropy_in_nanoseconds(value)
        return Data(name, counts, came_as_array=True, clock=clock)
    if quantity := split_quantity(value):
        return replace(gather(quantity[0], name, depth), unit=quantity[1])
    library = type(value).__module__.partition(".")[0]
    if library == "mpmath" and hasattr(value, "cols"):
        rows = value.tolist()
        is_vector = 1 in (value.rows, value.cols)
        return gather([entry for row in rows for entry in row] if is_vector else rows, name, depth)
    if library == "polars" and len(set(getattr(value, "dtypes", ()))) > 1:
        return replace(gather(value.rows(), name, depth), came_as_array=True)
    return None


def _is_scalar(kind: type) -> bool:
    is_single = issubclass(kind, str | np.generic) or not issubclass(kind, Iterable)
    return is_single and not hasattr(kind, "jd1")


def _unwrapped(container: Any) -> Array:
    """A pandas column by position, with no integer turned into a float for a neighbour's sake."""
    if hasattr(container, "columns") and len(set(container.dtypes)) > 1:
        return np.asarray(container.astype(object))
    return np.asanyarray(container)


def _from_array(value: Any, name: str, depth: int) -> Data:
    array = np.asarray(value)
    if not array.flags.aligned:  # as from a network buffer; the kernels would refuse it
        array = array.copy()
    data = Data(name, array, came_as_array=True)
    if type(value) is not np.ndarray:
        if getattr(value, "mask", None) is not None and np.ma.is_masked(value):
            raise data.error(int(np.ma.getmaskarray(value).argmax()), "the entry is masked")
        galois = sys.modules.get("galois")
        if galois and isinstance(value, getattr(galois, "FieldArray", ())):
            data.galois_class = type(value)
    match array.dtype.kind:
        case "f" | "c":
            data.kind = _FLOAT
        case "b":
            data.array = array.astype(np.uint8)
        case "M" | "m":
            data.array, data.clock = times.array_in_nanoseconds(array)
            data.kind = Kind.FLOAT if np.isnat(array).any() else Kind.EXACT
        case "O" | "U" | "T" if data.galois_class is None and array.size:
            data = _from_items(array.tolist() if array.ndim else [array.item()], name, depth)
            data.array = data.array if array.ndim else data.array[0, ...]
            data.came_as_array = True
        case "S" | "V":
            raise InterpolationError(f"{name} has the dtype {array.dtype}, which holds no numbers")
    return data


def _from_items(items: Any, name: str, depth: int, types: set[type] | None = None) -> Data:
    if kernels.compiled and type(items) is list and items and type(items[0]) is int:
        words = np.empty(len(items), np.int64)
        if kernels.compiled.read_integers(items, words):
            return Data(name, words)
    types = types or set(map(type, items))
    if types <= _INTEGERS:
        try:
            return Data(name, np.fromiter(items, np.int64, len(items)))
        except OverflowError:
            data = Data(name, objects(items))
            data.holds_long_ints = True
            return data
    if types <= _DOUBLES:
        return Data(name, np.fromiter(items, np.float64, len(items)), _FLOAT)
    if types <= _RATIONALS:
        return Data(name, objects(items))
    if not all(map(_is_scalar, types)):
        return _stacked(items, name, depth)
    data = Data(name, objects(items))
    if any(map(times.is_time, types)):
        data.clock = times.common_clock(data.map(times.clock_of), name)
        data.array = data.map(times.in_nanoseconds)
        types = set(map(type, data.array))
    if any(map(exact.is_multiprecision, types)):
        data.kind = Kind.MULTIPRECISION
    elif any(issubclass(kind, float | complex | np.inexact) for kind in types):
        data.kind = Kind.FLOAT
    elif Decimal in types and not data.finite().all():
        data.kind = Kind.FLOAT  # its NaN has no exact value
    return data


def first_branch(items: Any, name: str) -> tuple[list[int], Any]:
    """The shape that nested lists have unless they are ragged, and their first entry."""
    shape = list[int]()
    while type(items) in _ROWS:
        if len(shape) > _DEEPEST + 1:
            raise InterpolationError(f"{name} is nested more than {_DEEPEST} deep")
        shape.append(len(items))
        items = items[0] if items else None
    limits.require_within(math.prod(shape), limits.MATRIX_ENTRIES, f"the size of {name}")
    return shape, items


def _regular_table(items: Any, name: str, depth: int) -> Data | None:
    """Lists of numbers nested to any depth, if none is ragged: read in one go."""
    shape, first = first_branch(items, name)
    if len(shape) < 2 or not _is_scalar(type(first)):
        return None
    cells = items
    for length in shape[1:]:
        if not set(map(type, cells)) <= _ROWS or set(map(len, cells)) != {length}:
            return None
        cells = list(itertools.chain.from_iterable(cells))
    types = set(map(type, cells))
    if not all(_is_scalar(kind) and not times.is_time(kind) for kind in types):
        return None
    table = _from_items(cells, name, depth, types)
    table.array, table._finite = table.array.reshape(shape), None
    return table


def _stacked(items: Any, name: str, depth: int) -> Data:
    if depth > _DEEPEST:
        raise InterpolationError(f"{name} is nested more than {_DEEPEST} deep")
    if table := _regular_table(items, name, depth):
        return table
    rows: list[Data] = []
    try:
        rows.extend(gather(item, name, depth + 1) for item in items)
    except ElementError as error:
        raise ElementError(name, (len(rows), *error.position), error.reason) from None
    unit = next((row.unit for row in rows if row.unit), None)
    rows, shape = [row.in_unit(unit) for row in rows], rows[0].array.shape
    for position, row in enumerate(rows):
        if row.array.shape != shape:
            reason = f"its shape is {row.array.shape}, and that of {name}[0] is {brief(shape)}"
            raise ElementError(name, (position,), reason)
    arrays = [row.array for row in rows]
    if len({array.dtype for array in arrays}) > 1:
        arrays = [array.astype(object) for array in arrays]
    return Data(
        name,
        np.stack(arrays),
        max(row.kind for row in rows),
        galois_class=galois_class_of(rows),
        clock=times.common_clock([row.clock for row in rows], name),
        unit=unit,
    )
