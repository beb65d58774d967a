"""Working fields for one Python number, on which NumPy would take far longer than the arithmetic.

They run `core.lagrange` on lists and bytes, which it passes on unopened. A value is NaN if its
point needs more care, which then takes the way of arrays.
"""

import functools
import math
import operator
import struct
from array import array
from typing import Any, TypeAlias

from polyinterp.core import lagrange
from polyinterp.evaluation.error_bounds import error_factor
from polyinterp.evaluation.estimates import MAGNIFYING
from polyinterp.evaluation.stable_form import (
    GREATEST_SUM,
    LEAST_SUM,
    MODERATE_VALUE_BITS,
    ScaledSamples,
    small_lebesgue,
)
from polyinterp.fields import FLOAT, Array, Field, PrimeField, kernels
from polyinterp.fields.prime import WordPrimeField
from polyinterp.working.nodes import FloatNodes, WorkingNodes

# The arguments of `lagrange.values` before the point.
OneNumberArguments: TypeAlias = tuple[Field, Any, Any, Any]

_FAR_FROM_WARNING = 2.0**-33
_packed = struct.Struct("4d").pack
_FEW_NODES = 8  # beyond, the kernels find the weights sooner
_LEAST_Y, _GREATEST_Y = 2.0**-MODERATE_VALUE_BITS, 2.0 ** (MODERATE_VALUE_BITS - 1)


def one_number_arguments(
    field: Field, nodes: WorkingNodes, y: Array, may_swing: bool
) -> OneNumberArguments | None:
    """The polynomial with one column of values y, if its field has such a shortcut."""
    if isinstance(nodes, FloatNodes):
        return _for_floats(nodes, y, may_swing)
    if type(field) in (PrimeField, WordPrimeField) and nodes.count <= _FEW_NODES:
        return _for_residues(field.characteristic, nodes.x.tolist(), y.ravel().tolist())
    return None


class _PythonNumbers(Field):
    _takes_arrays = True  # so that nothing is wrapped round the operations

    def difference_products(self, x: Any) -> Any:
        return [math.prod([a - b for b in x if b != a]) for a in x]


class _PythonResidues(_PythonNumbers):
    def __init__(self, p: int) -> None:
        self.p = p

    def div(self, a: int, b: int) -> int:
        return a * pow(b, -1, self.p) % self.p

    def reciprocals(self, a: Any) -> Any:
        return [pow(number, -1, self.p) for number in a]

    def cauchy_sums(self, x: Any, w: Any, y: Any, t: Any) -> tuple[Any, Any]:
        """Both are left times M(t), which cancels, and so t may be a node."""
        if type(t) is not int:
            return math.nan, 1
        for_y, product, t = 0, 1, t % self.p
        for node, weight, value in zip(x, w, y):
            for_y = (for_y * (t - node) + weight * value * product) % self.p
            product *= t - node
        return for_y, 1


def _for_residues(p: int, x: Any, y: Any) -> OneNumberArguments:
    field = _PythonResidues(p)
    w = lagrange.weights(field, lagrange.denominators(field, x))
    return field, x, w, y


class _PythonFloats(_PythonNumbers):
    """Its sums are those of `stable_form`, bit for bit, or NaN where a warning may be due."""

    div: Any = operator.truediv
    cauchy_sums: Any

    def __init__(self, n: int, is_moderate: bool, may_swing: bool) -> None:
        harmless = _FAR_FROM_WARNING / error_factor(FLOAT, n) if is_moderate else 0
        harmless = min(harmless, MAGNIFYING) if may_swing else harmless
        bounds = _packed(LEAST_SUM, GREATEST_SUM, small_lebesgue(n), harmless)
        self.cauchy_sums = functools.partial(kernels.compiled.stable_sums, bounds)

    def reciprocals(self, a: Any) -> Any:
        return array("d", [1 / number for number in a])


def _for_floats(nodes: FloatNodes, y: Any, may_swing: bool) -> OneNumberArguments | None:
    """Unless the data are complex, or need scaling."""
    x: Any = nodes.x
    if not (kernels.compiled and x.dtype.kind == y.dtype.kind == "f"):
        return None
    if not _LEAST_Y < abs(y.item(abs(y).argmax())) < _GREATEST_Y:
        return None
    field = _PythonFloats(nodes.count, nodes.is_moderate, may_swing)
    w: Any
    if nodes.is_moderate and nodes.count <= _FEW_NODES:
        w = lagrange.weights(field, lagrange.denominators(field, x.tolist()))
    elif (form := ScaledSamples(nodes, y)).x_exponent:
        return None
    else:
        w = form.w
    x, w, y = x.tobytes(), w.tobytes(), y.tobytes()
    return field, x, w, y
