"""Fields whose bulk operations also take a few Python numbers, and one number as the point.

NumPy would take far longer over those than the arithmetic does. `core.lagrange` passes them on
unopened, and arrays go the usual way. At a node both sums are infinite, and come as their ratio.
"""

import functools
import math
import operator
import struct
from array import array
from typing import Any, TypeAlias

from polyinterp.core import lagrange
from polyinterp.fields import Array, Field, FloatField, PrimeField, kernels
from polyinterp.fields.prime import WordPrimeField
from polyinterp.working.nodes import FloatNodes, WorkingNodes
from polyinterp.working.stable_floats import (
    GREATEST_SUM,
    LEAST_SUM,
    MODERATE_VALUE_BITS,
    ScaledSamples,
    small_lebesgue,
)

_FEW_NODES = 8  # beyond, the kernels find the weights sooner
_LEAST_Y, _GREATEST_Y = 2.0**-MODERATE_VALUE_BITS, 2.0 ** (MODERATE_VALUE_BITS - 1)
_packed = struct.Struct("4d").pack


# The arguments of `lagrange.values` before the point. It gives NaN if that needs more care.
PythonForm: TypeAlias = tuple[Field, Any, Any, Any]


def python_form(field: Field, nodes: WorkingNodes, y: Array, lebesgue: float) -> PythonForm | None:
    """For one column of y, if the field has one. Floats decline past that Lebesgue function."""
    if isinstance(nodes, FloatNodes):
        return _of_floats(nodes, y, lebesgue)
    if type(field) not in (PrimeField, WordPrimeField) or nodes.count > _FEW_NODES:
        return None
    residues = _python_residues(field.characteristic)
    return residues, (x := nodes.x.tolist()), _weights(residues, x), y.ravel().tolist()


def _of_floats(nodes: FloatNodes, y: Array, lebesgue: float) -> PythonForm | None:
    """Unless the data are complex, or need scaling."""
    if not (kernels.compiled and nodes.x.dtype.kind == y.dtype.kind == "f"):
        return None
    if not _LEAST_Y < max(y.item(y.argmax()), -y.item(y.argmin())) < _GREATEST_Y:
        return None
    field = PythonFloats(small_lebesgue(nodes.count), lebesgue if nodes.is_moderate else 0)
    if nodes.is_moderate and nodes.count <= _FEW_NODES:
        w = array("d", _weights(field, nodes.x.tolist())).tobytes()
    elif (scaled := ScaledSamples(nodes, y)).x_exponent:
        return None
    else:
        w = scaled.w.tobytes()
    return field, nodes.x.tobytes(), w, y.tobytes()


def _weights(field: Field, x: Any) -> Any:
    return lagrange.weights(field, lagrange.denominators(field, x))


def _difference_products(x: list[Any]) -> list[Any]:
    products = [1] * len(x)
    for k, a in enumerate(x):
        for b in x:
            if b != a:
                products[k] *= a - b
    return products


class PythonFloats(FloatField):
    """At one point, the sums are those of `StableFloats` bit for bit, of doubles packed as bytes.

    They are NaN beyond its range, or past the `greatest` Lebesgue function.
    """

    div: Any = operator.truediv
    _bounds: bytes

    def __init__(self, small: float, greatest: float) -> None:
        vars(self)["_bounds"] = _packed(LEAST_SUM, GREATEST_SUM, small, greatest)

    def difference_products(self, x: Any) -> Any:
        return _difference_products(x) if type(x) is list else super().difference_products(x)

    def reciprocals(self, a: Any) -> Any:
        return [1 / number for number in a] if type(a) is list else super().reciprocals(a)

    def cauchy_sums(self, x: Any, w: Any, y: Any, t: Any) -> tuple[Any, Any]:
        if type(x) is bytes:
            return kernels.compiled.stable_sums(self._bounds, x, w, y, t)
        return super().cauchy_sums(x, w, y, t)


class PythonResidues(PrimeField):
    """The sums are NaN at a point that is no integer."""

    def div(self, a: Any, b: Any) -> Any:
        if type(b) is int:
            return a * pow(b, -1, self.order) % self.order
        return super().div(a, b)

    def difference_products(self, x: Any) -> Any:
        if type(x) is list:
            return [product % self.order for product in _difference_products(x)]
        return super().difference_products(x)

    def reciprocals(self, a: Any) -> Any:
        return [pow(b, -1, self.order) for b in a] if type(a) is list else super().reciprocals(a)

    def cauchy_sums(self, x: Any, w: Any, y: Any, t: Any) -> tuple[Any, Any]:
        if type(x) is not list:
            return super().cauchy_sums(x, w, y, t)
        p = self.order
        if type(t) is not int:
            return math.nan, 1
        if (t := t % p) in x:
            return y[x.index(t)], 1
        above, below = 0, 1  # fractions are added over the common denominator M(t)
        for node, weight, value in zip(x, w, y):
            above = (above * (t - node) + weight * value * below) % p
            below = below * (t - node) % p
        for_one = pow(below, -1, p)
        return above * for_one % p, for_one


_python_residues = functools.lru_cache(maxsize=16)(PythonResidues)
