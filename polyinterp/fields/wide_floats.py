"""Numbers with an exponent of their own. They round as before, and never over- or underflow."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from polyinterp.fields.arrays import Array, in_batches
from polyinterp.fields.base import Field
from polyinterp.fields.builtin import BuiltinField
from polyinterp.fields.floats import FLOAT
from polyinterp.fields.kernels import reals

_REAL, _COMPLEX = (np.dtype([("mantissa", kind), ("exponent", int)]) for kind in (float, complex))
_EXPONENT_OF_ZERO = -(1 << 30)
_MULTIPLIED_TOGETHER = 512  # mantissas, whose product stays within the doubles


def times_power_of_two(a: Array, exponent: Array | int) -> Array:
    exponent = np.asarray(exponent, np.int32)
    if a.dtype.kind != "c":
        return np.ldexp(a, exponent)
    scaled = np.ldexp(a.real, exponent).astype(complex)
    scaled.imag = np.ldexp(a.imag, exponent)
    return scaled


def wide(mantissa: Array, exponent: Array | int = 0) -> Array:
    """The numbers mantissa * 2^exponent, each with its mantissa brought near 1."""
    if is_complex := mantissa.dtype.kind == "c":
        _, shift = np.frexp(np.maximum(abs(mantissa.real), abs(mantissa.imag)))
        mantissa = times_power_of_two(mantissa, -shift)
    else:
        mantissa, shift = np.frexp(mantissa)
    return packed(mantissa, shift + exponent, _COMPLEX if is_complex else _REAL)


def narrowed(a: Array, exponent: Array | int = 0) -> Array:
    """Wide numbers times 2^exponent, as doubles. Numbers that are not wide stay as they are."""
    return times_power_of_two(a["mantissa"], a["exponent"] + exponent) if a.dtype.names else a


def absolute(a: Array) -> Array:
    """|a|, wide or not."""
    if not a.dtype.names:
        return abs(a)
    mantissa = abs(a["mantissa"])
    return packed(mantissa, a["exponent"], a.dtype if mantissa.dtype.hasobject else _REAL)


def packed(mantissa: Array, exponent: Array, dtype: np.dtype[Any]) -> Array:
    numbers = np.empty(mantissa.shape, dtype)
    numbers["mantissa"], numbers["exponent"] = mantissa, exponent
    return numbers


def _exponents(a: Array, mantissas: Field = FLOAT) -> Array:
    return np.where(mantissas.is_zero(a["mantissa"]), _EXPONENT_OF_ZERO, a["exponent"])


class WideField(BuiltinField):
    """Numbers of a field that rounds, each with a binary exponent of its own."""

    is_exact = False
    mantissas: Field

    def wide(self, mantissa: Array, exponent: Array | int = 0) -> Array:
        """The numbers mantissa * 2^exponent, each with its mantissa brought near 1."""
        raise NotImplementedError

    def narrowed(self, a: Array, exponent: Array | int = 0) -> Array:
        """a * 2^exponent, in the field of the mantissas."""
        raise NotImplementedError

    def adopt(self, elements: Array) -> Array:
        return elements if elements.dtype.names else self.wide(elements)

    def add(self, a: Any, b: Any) -> Any:
        return self._aligned(self.mantissas.add, a, b)

    def sub(self, a: Any, b: Any) -> Any:
        return self._aligned(self.mantissas.sub, a, b)

    def _aligned(self, operation: Callable[[Array, Array], Array], a: Array, b: Array) -> Array:
        top = np.maximum(_exponents(a, self.mantissas), _exponents(b, self.mantissas))
        return self.wide(operation(self.narrowed(a, -top), self.narrowed(b, -top)), top)

    def mul(self, a: Any, b: Any) -> Any:
        product = self.mantissas.mul(a["mantissa"], b["mantissa"])
        return self.wide(product, a["exponent"] + b["exponent"])

    def div(self, a: Any, b: Any) -> Any:
        quotient = self.mantissas.div(a["mantissa"], b["mantissa"])
        return self.wide(quotient, a["exponent"] - b["exponent"])

    def is_zero(self, a: Any) -> Any:
        return self.mantissas.is_zero(a["mantissa"])


class WideFloatField(WideField):
    """The working field of floats whose steps would leave the range of doubles."""

    unit_roundoff = FLOAT.unit_roundoff
    dtype, mantissas = _REAL, FLOAT
    wide, narrowed = staticmethod(wide), staticmethod(narrowed)

    def integers(self, counts: Iterable[int]) -> Array:
        return wide(np.fromiter(counts, float))

    def sum(self, a: Array) -> Array:
        top = _exponents(a).max(axis=1)
        return wide(narrowed(a, -top[:, None]).sum(axis=1), top)

    def running_sums(self, a: Array) -> Array:
        """Terms vanish that lie 300 decades below the greatest of their row."""
        top = _exponents(a).max(axis=1, keepdims=True)
        return wide(narrowed(a, -top).cumsum(axis=1), top)

    def product(self, a: Array) -> Array:
        while a.shape[1] > 1:
            starts = np.arange(0, a.shape[1], _MULTIPLIED_TOGETHER)
            exponent = np.add.reduceat(a["exponent"], starts, axis=1)
            a = wide(np.multiply.reduceat(a["mantissa"], starts, axis=1), exponent)
        return a[:, 0]

    def node_products(self, x: Array, t: Array) -> Array:
        nodes, points = _as_doubles(x), _as_doubles(t)
        if nodes is None or points is None or x.ndim > 1:
            return super().node_products(x, t)
        if reals.are_compiled_for(nodes, points):
            return wide(*reals.node_products(nodes, points))
        return in_batches(lambda p: self.product(wide(points[p, None] - nodes)), points, len(x))

    def difference_products(self, x: Array) -> Array:
        if (nodes := _as_doubles(x)) is None:
            return super().difference_products(x)
        if reals.are_compiled_for(nodes):
            return wide(*reals.difference_products(nodes))

        def products(part: slice) -> Array:
            factors = nodes[part, None] - nodes
            return self.product(wide(np.where(factors == 0, 1, factors)))

        return in_batches(products, nodes, len(x))


def _as_doubles(a: Array) -> Array | None:
    """The same numbers, if doubles can hold them and their differences, which are then quicker."""
    with np.errstate(all="ignore"):
        doubles = narrowed(a)
        is_held = np.isfinite(2 * doubles) & (wide(doubles)["mantissa"] == a["mantissa"])
    return doubles if is_held.all() else None


WIDE = WideFloatField()
