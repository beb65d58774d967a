"""Pickles that name nothing private: each calls `polyinterp.restore_pickled` on defining data."""

import dataclasses
import functools
import pickle
import pkgutil
from typing import Any, ClassVar, Self

import numpy as np

from polyinterp.caching import uncached_attributes
from polyinterp.errors import InterpolationError
from polyinterp.scalars import exact

VERSION = 2


def restore_pickled(kind: Any, version: int, *data: Any) -> Any:
    """Rebuild an object from a pickle. `pickle` calls this, and you need not.

    Pickles name this one function instead of private classes, so later releases can open them.

    Args:
        kind: The public name of a class, a kind of number, or a subclass of your own.
        version: The version of the pickle format.
        *data: What defines the object.

    Returns:
        The object.

    Raises:
        InterpolationError: The pickle has a newer format than this release reads.

    Cost: about that of making the object from its data. Cached work is redone on first use.

    Examples:
        >>> import pickle
        >>> from polyinterp import interpolate
        >>> pickle.loads(pickle.dumps(interpolate([0, 1], [1, 3])))(2)
        Fraction(5, 1)
    """
    if version > VERSION:
        raise InterpolationError(
            f"this pickle has the format version {version}, and this release reads up to "
            f"{VERSION}; upgrade polyinterp"
        )
    if kind in _NUMBERS:
        return _NUMBERS[kind](*data)
    cls = _public_class(kind) if isinstance(kind, str) else kind
    restored = cls.__new__(cls, *data)
    restored._set_up(*aligned(data))
    return restored


restore_pickled.__module__ = "polyinterp"


def aligned(value: Any) -> Any:
    """With arrays fit for the kernels. An unpickled one may start at any byte, and be read-only."""
    if type(value) is list or type(value) is tuple:
        return type(value)(map(aligned, value))
    return value.copy("K") if isinstance(value, np.ndarray) and not value.flags.behaved else value


@functools.cache
def _public_class(name: str) -> Any:
    return pkgutil.resolve_name(f"polyinterp.{name}")


class Pickled:
    """A public class. What its `_defining_data` gives is part of the pickle format."""

    _public_name: ClassVar[str]  # after "polyinterp."

    def _defining_data(self) -> tuple[Any, ...]:
        raise NotImplementedError

    def _set_up(self, *data: Any) -> None:
        """Fill a blank object from its defining data."""
        type(self).__init__(self, *data)

    def __reduce__(self) -> tuple[Any, ...]:
        cls, data = type(self), self._defining_data()
        if cls.__module__.startswith("polyinterp."):
            return restore_pickled, (self._public_name, VERSION, *map(without_loss, data))
        ours = vars(restore_pickled(cls, VERSION, *data))
        added = {k: v for k, v in uncached_attributes(self).items() if k not in ours}
        return restore_pickled, (cls, VERSION, *map(without_loss, data)), added or None

    def __setstate__(self, state: dict[str, Any]) -> None:
        if vars(self):
            vars(self).update(state)
        else:  # only version 1 leaves the object blank
            pkgutil.resolve_name("polyinterp.compat.release1.migration:migrate")(self, state)

    def __copy__(self) -> Self:
        copy = object.__new__(type(self))
        vars(copy).update(vars(self))
        return copy


class PickledRecord(Pickled):
    """A public dataclass, defined by its fields in their order."""

    def _defining_data(self: Any) -> tuple[Any, ...]:
        return tuple(getattr(self, field.name) for field in dataclasses.fields(self))


class _Call:
    """Pickles as the result of a call."""

    def __init__(self, *call: Any) -> None:
        self.call = call

    def __reduce__(self) -> tuple[Any, ...]:
        return self.call


def without_loss(value: Any) -> Any:
    """What to pickle in the value's place. mpmath 1.4 would round to the reader's precision."""
    if type(value) is list or type(value) is tuple:
        return type(value)(map(without_loss, value))
    if type(value) is np.ndarray and value.dtype == object:
        return np.fromiter(map(without_loss, value.flat), object).reshape(value.shape)
    if type(value).__name__ == "fmpq":
        return exact.fraction(int(value.p), int(value.q))
    if isinstance(value, exact.ExactComplex):
        parts = without_loss((value.real, value.imag))
        return _Call(restore_pickled, ("complex fraction", VERSION, *parts))
    if exact.is_multiprecision(type(value)) and not exact.own_bits(value):
        return _Call(restore_pickled, ("mpmath number", VERSION, *_binary_parts(value)))
    return value


def if_picklable(value: Any) -> Any:
    """The value, or None if it holds a lambda or the like."""
    try:
        pickle.dumps(without_loss(value))
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return value


def _binary_parts(number: Any) -> list[tuple[int, ...]]:
    """Sign, mantissa, exponent and length: once for a real number, twice for a complex one."""
    return [tuple(map(int, part)) for part in getattr(number, "_mpc_", None) or [number._mpf_]]


def _mpmath_number(*parts: tuple[int, ...]) -> Any:
    from mpmath import libmp, mp

    raw = [(sign, libmp.MPZ(mantissa), *rest) for sign, mantissa, *rest in parts]
    return mp.make_mpc(tuple(raw)) if len(raw) == 2 else mp.make_mpf(*raw)


_NUMBERS: dict[Any, Any] = {"mpmath number": _mpmath_number, "complex fraction": exact.ExactComplex}
