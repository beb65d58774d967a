"""Checks on the arguments of public calls, made once."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError
from polyinterp.fields import Array, Field, MpField, each
from polyinterp.inputs import feasibility
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.elements import presented
from polyinterp.inputs.field_choice import answering_field, choose_field
from polyinterp.inputs.scale import Scale
from polyinterp.scalars import exact
from polyinterp.working.certification import ROUNDED_FLOATS


def gather_nodes(x: object, most: int = limits.TREE_NODES) -> Data:
    if type(x) is not list and type(x) is not np.ndarray:
        x = feasibility.limited_nodes(x, most)
    data = gather(x, "x")
    if data.array.ndim != 1:
        shape = f"has the shape {data.array.shape}" if data.array.ndim else "is a single value"
        raise InterpolationError(f"x must be a sequence of nodes, but {shape}")
    if not (count := len(data.array)):
        raise InterpolationError("x is empty: there are no points to interpolate")
    if count > most:
        feasibility.limited_nodes(data.array, most)
    return data


def gather_values(y: object, count: int, name: str = "y") -> Data:
    if type(y) is not list and type(y) is not np.ndarray:
        y, length = feasibility.unread_within(y, count)
        if length:
            raise InterpolationError(
                f"the lengths differ: x has {count:,} nodes and {name} has {length} entries"
            )
    data = gather(y, name)
    if not data.array.ndim:
        raise InterpolationError(f"{name} must be a sequence with one entry for each node")
    if len(data.array) != count:
        raise InterpolationError(
            f"the lengths differ: x has {count:,} nodes and {name} has {len(data.array):,} entries"
        )
    return data


def gather_samples(
    x: object, y: object, field: object, name: str = "y", most: int = limits.TREE_NODES
) -> tuple[Field, Data, Data]:
    """The field to work in, the nodes and their values."""
    nodes = gather_nodes(x, most)
    values = gather_values(y, len(nodes.array), name)
    return choose_field(field, nodes, values), nodes, values


def columns(values: Array) -> Array:
    """y with all its further axes as one."""
    if values.ndim == 1:
        return values[:, None]
    return values.reshape(len(values), math.prod(values.shape[1:]))


def marked(field: Field, x: Array, were_floats: bool) -> Array:
    """Nodes to be pickled. In mp, mpmath numbers among them recall that the data were rounded."""
    if not (were_floats and isinstance(field, MpField)):
        return x
    return each(lambda node: a if field.convert(a := field.export(node)) == node else node, x)


def is_marked(x: Array) -> bool:
    return x.dtype.hasobject and any(map(exact.is_multiprecision, {*map(type, x)}))


def derivative_order(order: object, already: int = 0, limit: int = limits.DERIVATIVE_ORDER) -> int:
    total = already + exact.whole_number(order, "the order of a derivative")
    limits.require_within(total, limit, "the order of the derivative")
    return total


def over_points(
    field: Field, evaluate: Callable[..., Array], shape: tuple[int, ...], *coordinates: Data
) -> Any:
    """evaluate(field, *coordinates), a row for each point, in the type and shape they call for.

    A point with a coordinate that is NaN or infinite gets NaN.
    """
    field, first = answering_field(field, *coordinates), coordinates[0]
    size = first.array.size, math.prod(shape)
    if not all(size):
        values = no_results(field, size)
    elif field.is_exact or (finite := _finite_points(coordinates)) is None or finite.all():
        values = evaluate(field, *coordinates)
    elif finite.any():
        values = evaluate(field, *(_with_stand_ins(data, finite) for data in coordinates))
        values[~finite.ravel()] = math.nan
    else:
        values = np.full(size, math.nan)
    return presented(field, values.reshape(first.array.shape + shape), first.came_as_array)


def no_results(field: Field, shape: tuple[int, ...]) -> Array:
    return np.empty(shape, float if field == ROUNDED_FLOATS else field.dtype)


def _finite_points(coordinates: Sequence[Data]) -> Array | None:
    """None if their types can hold nothing else."""
    masks = [data.finite() for data in coordinates if data.kind]
    return functools.reduce(np.logical_and, masks) if masks else None


def _with_stand_ins(data: Data, finite: Array) -> Data:
    array = data.array.copy()
    array[~finite] = array[finite][0]
    return data.holding(array)


def intervals(field: Field, scale: Scale, a: object, b: object) -> tuple[Field, Array, Array, bool]:
    """The field of integrals, their ends in one shape, and whether those came as an array."""
    ends = scale.gathered(a, "a", field), scale.gathered(b, "b", field)
    field = answering_field(field, *ends)
    for end in ends:
        if not end.finite().all():
            raise InterpolationError(f"{end.name} must be finite")
    lows, highs = (scale.place(end, field) for end in ends)
    try:
        lows, highs = np.broadcast_arrays(lows, highs)
    except ValueError:
        shapes = f"{lows.shape} and {highs.shape}"
        raise InterpolationError(f"a and b have the shapes {shapes}, which do not match") from None
    return field, lows, highs, any(end.came_as_array for end in ends)


def interval(field: Field, scale: Scale, a: object, b: object) -> tuple[Field, Array]:
    """The same for one pair of ends."""
    for name, end in [("a", a), ("b", b)]:
        if gather(end, name).array.ndim:
            raise InterpolationError(f"{name} must be a single point")
    field, low, high, _ = intervals(field, scale, a, b)
    return field, np.stack([low, high])
