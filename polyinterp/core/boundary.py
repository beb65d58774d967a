"""Checks on the arguments of public calls, made once."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, RepeatedNodeError, brief, warn_of_overflow
from polyinterp.fields import Field, exact
from polyinterp.fields.arrays import Array
from polyinterp.fields.axis import Axis
from polyinterp.fields.data import Data, gather
from polyinterp.fields.floats import FLOAT
from polyinterp.fields.inference import answering_field


def gather_nodes(x: Any) -> Data:
    data = gather(x, "x")
    if data.array.ndim != 1:
        shape = f"has the shape {data.array.shape}" if data.array.ndim else "is a single value"
        raise InterpolationError(f"x must be a sequence of nodes, but {shape}")
    if not len(data.array):
        raise InterpolationError("x is empty: there are no points to interpolate")
    return data


def gather_values(y: Any, count: int, name: str = "y") -> Data:
    data = gather(y, name)
    if not data.array.ndim:
        raise InterpolationError(f"{name} must be a sequence with one entry for each node")
    if len(data.array) != count:
        raise InterpolationError(
            f"the lengths differ: x has {count:,} nodes and {name} has {len(data.array):,} entries"
        )
    return data


def numbers(field: Field, data: Data) -> Array:
    """The entries as elements, in an array that the caller cannot change."""
    if data.clock:
        raise InterpolationError(f"{data.name} holds {data.clock.value}, where numbers are needed")
    elements = field.convert_all(data)
    return elements.copy() if elements is data.array else elements


def columns(values: Array) -> Array:
    """y with all its further axes as one."""
    return values.reshape(len(values), math.prod(values.shape[1:]))


def placed_nodes(field: Field, x: Data, axis: Axis | None = None) -> tuple[Axis, Array]:
    axis, nodes = Axis.through(x, field) if axis is None else (axis, axis.place(x, field))
    if nodes.dtype.kind in "fc":
        for part in (nodes.real, nodes.imag) if nodes.dtype.kind == "c" else (nodes,):
            if float(part.max()) - float(part.min()) == math.inf:
                raise InterpolationError("x spans more than a float can hold; use the field mp")
    return axis, nodes.copy() if nodes is x.array else nodes


def require_distinct(field: Field, nodes: Array, given: Data, start: int = 0) -> None:
    if repeat := field.find_repeat(nodes, start):
        raise repeated(field, given, *repeat)


def repeated(field: Field, given: Data, first: int, second: int) -> RepeatedNodeError:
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


def require_real(field: Field, elements: Array, name: str, purpose: str) -> None:
    if not field.is_ordered:
        raise InterpolationError(f"{purpose} needs an ordered field, and {brief(field)} is not one")
    kinds = set(map(type, elements)) if elements.dtype == object else {elements.dtype.type}
    if kinds & {exact.ExactComplex, np.complex128}:
        raise InterpolationError(f"{purpose} needs real numbers, and {name} is complex")


def ascending_order(field: Field, nodes: Array, given: Data, purpose: str) -> Array | slice:
    """The index that sorts the nodes, which must be real and distinct."""
    require_real(field, nodes, "x", purpose)
    if (nodes[:-1] < nodes[1:]).all():
        return slice(None)
    order = nodes.argsort(kind="stable")
    rising = nodes[order[:-1]] < nodes[order[1:]]
    if not rising.all():
        tie = rising.argmin()
        raise repeated(field, given, int(order[tie]), int(order[tie + 1]))
    return order


def derivative_order(order: Any, already: int = 0, limit: int = limits.DERIVATIVE_ORDER) -> int:
    total = already + exact.whole_number(order, "the order of a derivative")
    limits.require_within(total, limit, "the order of the derivative")
    return total


def over_points(
    field: Field, t: Any, evaluate: Callable[[Field, Data], Array], shape: tuple[int, ...]
) -> Any:
    """evaluate(field, points), a row for each point, in the type and shape that t calls for.

    A point that is NaN or infinite gets NaN.
    """
    points = gather(t, "t")
    field = answering_field(field, points)
    array, width = points.array, math.prod(shape)
    if not (array.size and width):
        values = np.empty((array.size, width), float if field == FLOAT.certified else field.dtype)
    elif not points.kind or field.is_exact or (finite := points.finite()).all():
        values = evaluate(field, points)
    elif finite.any():
        stand_ins = array.copy()
        stand_ins[~finite] = array[finite][0]
        values = evaluate(field, points.holding(stand_ins))
        values[~finite.ravel()] = math.nan
    else:
        values = np.full((array.size, width), math.nan)
    return field.present(values.reshape(array.shape + shape), points.came_as_array)


def interval(field: Field, axis: Axis, a: Any, b: Any) -> tuple[Field, Array]:
    """The field of an integral, and its two ends."""
    ends = gather(a, "a"), gather(b, "b")
    field = answering_field(field, *ends)
    for end in ends:
        if end.array.ndim:
            raise InterpolationError(f"{end.name} must be a single point")
        if not end.finite():
            raise InterpolationError(f"{end.name} must be finite")
    return field, np.stack([axis.place(end, field) for end in ends])


def checked_for_overflow(result: Array) -> Array:
    if result.dtype.kind in "fc" and not np.isfinite(result).all():
        warn_of_overflow()
    return result
