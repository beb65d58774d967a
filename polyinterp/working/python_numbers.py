"""Fields whose bulk operations also take a few Python numbers, and one number as the point.

NumPy would take far longer over those than the arithmetic does. `core.lagrange` passes them on
unopened, and arrays go the usual way. At a node both sums are infinite, and come as their ratio.
"""

import functools
import math
import operator
import struct
from array import array
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import lagrange
from polyinterp.fields import Array, Field, FloatField, PrimeField, RationalField, kernels
from polyinterp.fields.long_numbers import LONG_BITS
from polyinterp.fields.prime import WordPrimeField
from polyinterp.working.compute import compute
from polyinterp.working.nodes import FloatNodes, WorkingNodes
from polyinterp.working.stable_floats import (
    GREATEST_SUM,
    LEAST_SUM,
    ScaledSamples,
    is_moderate,
    small_lebesgue,
)

_FEW_NODES = 8  # beyond, the kernels find the weights sooner
_FEW_WORDS = 3  # the same, modulo a prime of one word
_FEW_RESIDUES, _FEW_FRACTIONS = 127, 16  # nodes; beyond, arrays are as quick
_SHORT_PRIME = 1 << 20
_UNIT_VECTORS: Any = object()  # as y: the polynomials through them are the basis
_packed = struct.Struct("4d").pack


# The arguments of `lagrange.values` before the point. It gives NaN if that needs more care.
PythonForm: TypeAlias = tuple[Field, Any, Any, Any]


def python_form(field: Field, nodes: WorkingNodes, y: Array, lebesgue: float) -> PythonForm | None:
    """For one column of y, if the field has one. Floats decline past that Lebesgue function."""
    if isinstance(nodes, FloatNodes):
        return _of_floats(nodes, y, lebesgue)
    listed = nodes.listed or _listed(field, nodes)
    return listed and (*listed, field.adopt(y).ravel().tolist())


def python_basis(field: Field, nodes: WorkingNodes, t: object) -> list[Any] | None:
    """Every l_k(t), as users get it, if the field is exact and has such a form."""
    if not (listed := nodes.listed or _listed(field, nodes)):
        return None
    working, x, w = listed
    basis: Any = lagrange.values(working, x, w, _UNIT_VECTORS, t)  # type: ignore[arg-type]
    return basis if type(basis) is list else None


def _listed(field: Field, nodes: WorkingNodes) -> tuple[Field, list[Any], list[Any]] | None:
    """An exact field for lists, with the nodes and their weights. The nodes keep them."""
    kind, working = type(field), field
    if (kind is WordPrimeField or kind is PrimeField) and nodes.count <= _FEW_RESIDUES:
        x, working = nodes.x.tolist(), _python_residues(field.characteristic)
        if len(x) <= (_FEW_NODES if kind is PrimeField else _FEW_WORDS):
            w = _weights(working, x)
        elif kind is PrimeField and not PrimeField.has_short_products(x):
            w = compute(field, nodes.weights).tolist()
        else:
            w = lagrange.weights(field, nodes.denominators(field)).tolist()
    elif kind is RationalField and nodes.count <= _FEW_FRACTIONS:
        x, working = field.adopt(nodes.x).tolist(), _PYTHON_FRACTIONS
        if not all(map(_is_short, x)):
            return None
        w = lagrange.weights(working, nodes.denominators(working).tolist())
    else:
        return None
    nodes.listed = working, x, w
    return nodes.listed


def _is_short(fraction: Any) -> bool:
    """Then a few of them need no check of the memory."""
    return fraction.height_bits() <= LONG_BITS


def _of_floats(nodes: FloatNodes, y: Array, lebesgue: float) -> PythonForm | None:
    """Unless the data are complex, or need scaling."""
    if not (kernels.compiled and nodes.x.dtype.kind == y.dtype.kind == "f"):
        return None
    if not is_moderate(max(y.item(y.argmax()), -y.item(y.argmin()))):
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

    @cached
    def _power(self) -> Any:
        """For inverses, which Python finds slowly in all but the shortest primes."""
        import gmpy2

        return pow if self.order < _SHORT_PRIME else lambda a, _, p: int(gmpy2.invert(a, p))

    def div(self, a: Any, b: Any) -> Any:
        if type(b) is not int:
            return super().div(a, b)
        if a is math.nan:
            return a
        factor = self._power(b, -1, p := self.order)
        return [entry * factor % p for entry in a] if type(a) is list else a * factor % p

    def difference_products(self, x: Any) -> Any:
        if type(x) is list:
            return [product % self.order for product in _difference_products(x)]
        return super().difference_products(x)

    def reciprocals(self, a: Any) -> Any:
        if type(a) is list:
            return [self._power(b, -1, self.order) for b in a]
        return super().reciprocals(a)

    def cauchy_sums(self, x: Any, w: Any, y: Any, t: Any) -> tuple[Any, Any]:
        if type(x) is not list:
            return super().cauchy_sums(x, w, y, t)
        p, power = self.order, self._power
        if type(t) is not int:
            return math.nan, 1
        if (t := t % p) in x:
            return _row(y, x.index(t), len(x)), 1
        if y is _UNIT_VECTORS:
            terms = [weight * power(t - node, -1, p) for node, weight in zip(x, w)]
            return terms, sum(terms) % p
        above, below = 0, 1  # fractions are added over the common denominator M(t)
        for node, weight, value in zip(x, w, y):
            above = (above * (t - node) + weight * value * below) % p
            below = below * (t - node) % p
        for_one = power(below, -1, p)
        return above * for_one % p, for_one


class PythonFractions(RationalField):
    """The sums are NaN at a point that is inexact or long. Their quotient is a `Fraction`."""

    def div(self, a: Any, b: Any) -> Any:
        if type(b) is not self._flint.fmpq:
            return math.nan if a is math.nan else super().div(a, b)
        return [self.export(u / b) for u in a] if type(a) is list else self.export(a / b)

    def difference_products(self, x: Array) -> Array:
        if not 1 < len(x) <= _FEW_FRACTIONS:
            return super().difference_products(x)
        return np.fromiter(_difference_products(x.tolist()), object, len(x))

    def reciprocals(self, a: Any) -> Any:
        return [1 / number for number in a] if type(a) is list else super().reciprocals(a)

    def cauchy_sums(self, x: Any, w: Any, y: Any, t: Any) -> tuple[Any, Any]:
        if type(x) is not list:
            return super().cauchy_sums(x, w, y, t)
        if type(t) not in (int, Fraction) or not _is_short(t := self.convert(t)):
            return math.nan, 1
        if t in x:
            return _row(y, x.index(t), len(x)), self.convert(1)
        terms = [weight / (t - node) for node, weight in zip(x, w)]
        return terms if y is _UNIT_VECTORS else _sum(map(operator.mul, terms, y)), _sum(terms)


def _row(y: Any, k: int, count: int) -> Any:
    return [int(i == k) for i in range(count)] if y is _UNIT_VECTORS else y[k]


_sum = functools.partial(functools.reduce, operator.add)
_python_residues = functools.lru_cache(maxsize=16)(PythonResidues)
_PYTHON_FRACTIONS = PythonFractions()
