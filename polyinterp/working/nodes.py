"""Nodes and values as the user's field stores them, ready for `core` in any working field."""

import contextlib
import math
from typing import Any, Self

import numpy as np

from polyinterp.caching import PerField, cached
from polyinterp.core import lagrange, methods, powers
from polyinterp.core.node_set import LagrangeForm, NodeSet
from polyinterp.fields import FLOAT, RATIONAL, Array, Field, FloatField
from polyinterp.fields.kernels.reals import PLAIN_PRODUCT_NODES
from polyinterp.fields.wide_floats import WIDE, WideField, narrowed, wide
from polyinterp.working.compute import compute, exact_working_field
from polyinterp.working.lifting import LiftedForm

_MODERATE_BITS = 250


class WorkingNodes:
    """Given a width, the nodes ascend, and stand for every window of so many."""

    is_moderate = False  # see `FloatNodes`
    listed: Any = None  # see `python_numbers`
    _earlier: tuple[tuple[Field, Array], ...] = ()  # denominators of the first few nodes alone
    _direct: tuple[tuple[Field, Array], ...] = ()  # what `denominators` found

    def __init__(self, x: Array, width: int | None = None) -> None:
        self.x, self.width, self.count = x, width, width or len(x)

    @cached
    def _sets(self) -> PerField[NodeSet]:
        return PerField()

    def within(self, working: Field) -> NodeSet:
        return self._sets.find(working, self._node_set)

    def _node_set(self, working: Field) -> NodeSet:
        nodes = NodeSet(working, working.adopt(self.x), self.width)
        for field, denominators in self._earlier:
            if field == working:
                nodes.first_denominators = denominators
        return nodes

    def denominators(self, working: Field) -> Array:
        """Of a few nodes, which need no `NodeSet` unless there are earlier ones to build on."""
        if self._earlier:
            return self.within(working).denominators
        self._direct = ((working, found := lagrange.denominators(working, self.x)),)
        return found

    def are_plainly_distinct(self, field: Field) -> bool:
        """Whether their structure shows it, in a prime field. That spares a search for repeats."""
        if not methods.seeks_structure(field, self.count):
            return False
        nodes = self.within(exact_working_field(field))
        if nodes.coset:
            return self.count.bit_count() == 1  # since w^(n/2) = -1
        steps = nodes.equal_steps
        return bool(steps and self.count <= field.characteristic and self.x[0] != self.x[1])

    def extended(self, x: Array) -> Self:
        """For an x that starts with these nodes: the products found so far are built on."""
        nodes = type(self)(x)
        found = [(f, s.denominators) for f, s in self._sets.entries if "denominators" in vars(s)]
        nodes._earlier = (*self._earlier, *self._direct, *found)[-4:]
        return nodes

    def scaled_denominators(self, working: Field) -> tuple[Array, int]:
        """They are divided by a power of two that keeps them in range; with its exponent."""
        return self.within(working).denominators, 0

    def weights(self, working: Field) -> Array:
        """The true weights if the field can hold them, and else a multiple."""
        weights = self.within(working).weights
        if not isinstance(working, WideField):
            return weights
        plain, own = working.narrowed(weights), working.mantissas
        if own.is_zero(own.sub(working.adopt(plain)["mantissa"], weights["mantissa"])).all():
            return plain
        return working.narrowed(weights, -weights["exponent"].max())


class FloatNodes(WorkingNodes):
    """Doubles. Unless they are moderate, their weights are found in wide doubles."""

    @cached
    def is_moderate(self) -> bool:
        """Whether products of a window's differences are in no danger of leaving the doubles."""
        x, n = self.x, self.count
        if x.dtype.kind != "f" or not 1 < n <= PLAIN_PRODUCT_NODES:
            return False
        if self.width:
            least, greatest = (x[1:] - x[:-1]).min(), (x[n - 1 :] - x[: 1 - n]).max()
        else:
            few = sorted(x.tolist())
            least, greatest = min(map(float.__sub__, few[1:], few)), few[-1] - few[0]
        return n * max(-math.log2(least), math.log2(greatest)) < _MODERATE_BITS

    def _node_set(self, working: Field) -> NodeSet:
        nodes = super()._node_set(working)
        if working is WIDE and self.width:  # many short products, which doubles find far faster
            with contextlib.suppress(FloatingPointError), np.errstate(all="raise"):
                nodes.denominators = wide(NodeSet(FLOAT, self.x, self.width).denominators)
        return nodes

    def scaled_denominators(self, working: Field) -> tuple[Array, int]:
        if self.is_moderate or not isinstance(working, FloatField):
            return super().scaled_denominators(working)
        denominators = self.within(WIDE).denominators
        least = int(denominators["exponent"].min())
        return narrowed(denominators, -least), least

    def weights(self, working: Field) -> Array:
        return super().weights(FLOAT if self.is_moderate else WIDE)


class WorkingSamples:
    """The polynomials that take the values y at the nodes."""

    def __init__(self, nodes: WorkingNodes, y: Array) -> None:
        self.nodes, self.y = nodes, y
        self._forms: PerField[LagrangeForm] = PerField()

    def within(self, working: Field) -> LagrangeForm:
        return self._forms.find(working, self._form)

    def _form(self, working: Field) -> LagrangeForm:
        kind = LiftedForm if working == RATIONAL else LagrangeForm
        return kind(self.nodes.within(working), working.adopt(self.y))


def power_values(field: Field, coefficients: Array, t: Array) -> Array:
    """The values of polynomials that are given by their coefficients."""
    return compute(
        field, lambda working: powers.values(working, working.adopt(coefficients), working.adopt(t))
    )
