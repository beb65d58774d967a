"""Nodes must differ in their field, and some interpolants need them in order."""

import operator

import numpy as np

from polyinterp.errors import RepeatedNodeError, brief
from polyinterp.fields import Array, Field
from polyinterp.fields.builtin import BuiltinField
from polyinterp.inputs.containers import Data
from polyinterp.inputs.elements import require_real


def find_repeat(field: Field, x: Array, start: int = 0) -> tuple[int, int] | None:
    """The positions of two equal elements, given that x[:start] has none."""
    if isinstance(field, BuiltinField):
        return None if _are_distinct(field, x) else _first_repeat(x)
    for second in range(max(start, 1), len(x)):  # a user's elements may have no hash
        equal = field.is_zero(field.sub(x[:second], x[second : second + 1]))
        if equal.any():
            return int(equal.argmax()), second
    return None


def _are_distinct(field: Field, x: Array) -> bool:
    """Sorting is quicker than hashing, for fractions and for many machine numbers."""
    if not x.dtype.hasobject:
        if len(x) > 32:
            ascending = np.sort(x)
            return not np.count_nonzero(ascending[1:] == ascending[:-1])
    elif field.is_ordered:
        try:
            fractions = sorted(x.tolist())
            return not any(map(operator.eq, fractions, fractions[1:]))
        except TypeError:  # exact complex numbers have no order
            pass
    return len(set(x.tolist())) == len(x)


def _first_repeat(x: Array) -> tuple[int, int]:
    seen: dict[object, int] = {}
    firsts = (seen.setdefault(element, k) for k, element in enumerate(x.tolist()))
    return next((first, k) for k, first in enumerate(firsts) if first != k)


def require_distinct(field: Field, nodes: Array, given: Data, start: int = 0) -> None:
    if repeat := find_repeat(field, nodes, start):
        raise _repeated(field, given, *repeat)


def _repeated(field: Field, given: Data, first: int, second: int) -> RepeatedNodeError:
    a, b = given.array[[first, second]].tolist()
    if given.clock:
        reason = "are the same time" if a == b else "are too close in time for floats to tell apart"
    elif a == b:
        reason = f"are both {brief(a)}"
    else:
        how = "after rounding to" if field.unit_roundoff else "in"
        how = "modulo the prime of" if field.order and field.order == field.characteristic else how
        reason = f"are {brief(a)} and {brief(b)}, which are equal {how} {brief(field)}"
    return RepeatedNodeError((first, second), reason)


def ascending_order(
    field: Field, nodes: Array, given: Data, purpose: str, may_repeat: Array | None = None
) -> Array | slice:
    """The index that sorts the nodes, which must be real and distinct, but for some pairs."""
    require_real(field, nodes, "x", purpose)
    if (nodes[:-1] < nodes[1:]).all():
        return slice(None)
    order = nodes.argsort(kind="stable")
    if may_repeat is not None and (nodes[:-1] >= nodes[1:]).all():
        order = np.arange(len(nodes))[::-1]  # so that a pair keeps its sides
    ties = np.flatnonzero(nodes[order[:-1]] == nodes[order[1:]]).tolist()
    for tie, previous in zip(ties, [-2, *ties]):
        is_allowed = may_repeat is not None and 0 < tie < len(nodes) - 2 and previous != tie - 1
        if not (is_allowed and (may_repeat == nodes[order[tie]]).any()):
            raise _repeated(field, given, *sorted(order[tie : tie + 2].tolist()))
    return order
