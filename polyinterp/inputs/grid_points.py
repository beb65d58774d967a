"""The points at which a grid is called. Each coordinate has its own unit, clock and kind."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import ElementError, InterpolationError, brief
from polyinterp.fields import Array, Field
from polyinterp.inputs.containers import Data, first_branch, gather
from polyinterp.inputs.elements import require_real
from polyinterp.inputs.field_choice import answering_field
from polyinterp.inputs.grids import POINTS, is_sequence, naming_axis
from polyinterp.inputs.scale import Scale


def gather_coordinates(points: object, axes: Sequence[Scale], field: Field) -> list[Data]:
    """For each axis, the points' coordinates along it, in its unit."""
    coordinates = _coordinates(points, len(axes))
    for number, (data, axis) in enumerate(zip(coordinates, axes)):
        if data.unit or data.clock:
            with naming_axis(number):
                coordinates[number] = axis.in_own_unit(data, field)
    return coordinates


def gather_box(
    a: object, b: object, scales: Sequence[Scale], nodes: Sequence[Array], field: Field
) -> tuple[Field, list[Array], list[list[Data]]]:
    """The field of an integral, its two ends along each axis, and the corners that were given."""
    given = [None if c is None else gather_coordinates(c, scales, field) for c in (a, b)]
    corners = [corner for corner in given if corner]
    for data in itertools.chain.from_iterable(corners):
        if data.array.ndim or not data.finite().all():
            raise InterpolationError("a corner must be a single point, with finite coordinates")
    field, box = answering_field(field, *itertools.chain.from_iterable(corners)), []
    for number, (scale, x) in enumerate(zip(scales, nodes)):
        with naming_axis(number):
            if len(corners) < 2:
                require_real(field, x, "x", "an integral without two corners")
            ends = [
                scale.place(corner[number], field).ravel() if corner else default(x, keepdims=True)
                for corner, default in zip(given, (np.min, np.max))
            ]
        box.append(np.concatenate(ends))
    return field, box, corners


def _coordinates(points: Any, count: int) -> list[Data]:
    if _is_frame(points):
        shape, columns = points.shape, _frame_columns(points)
    elif getattr(points, "dtype", object) != np.dtype(object) or not is_sequence(points):
        data = gather(points, POINTS)
        shape = _checked_shape(data.array.shape, count)
        array = data.array.reshape(shape)  # later passes are quicker on a copy with no gaps
        return [data.holding(array[..., k].copy()) for k in range(count)]
    else:
        shape, entries = _flattened(points)
        columns = [entries[k::count] for k in range(count)]
    shape, as_array = _checked_shape(shape, count), hasattr(points, "shape")
    coordinates = []
    for number, column in enumerate(columns):
        try:
            data = gather(column, POINTS)
        except ElementError as error:
            raise _fault(error.position[0] * count + number, shape, error.reason) from None
        except InterpolationError as error:
            raise InterpolationError(f"along axes[{number}]: {error}") from None
        if data.array.ndim != 1:
            raise _fault(number, shape, "a coordinate must be a single value")
        array = data.array.reshape(shape[:-1])
        coordinates.append(replace(data, array=array, came_as_array=as_array))
    return coordinates


def _is_frame(points: Any) -> bool:
    return hasattr(points, "columns") and hasattr(points, "shape")


def _frame_columns(frame: Any) -> Sequence[Any]:
    """Of pandas or Polars, by position."""
    by_position = getattr(frame, "iloc", frame)
    return [by_position[:, k] for k in range(frame.shape[1])]


def _checked_shape(shape: tuple[int, ...], count: int) -> tuple[int, ...]:
    if shape == (0,):
        return 0, count
    if shape[-1:] == (count,):
        return shape
    fault = f"this has the shape {shape}" if shape else "this is a single value"
    advice = "; np.stack(coordinates, axis=-1) joins them" if shape[:1] == (count,) else ""
    raise InterpolationError(
        f"a point is a sequence with one coordinate for each of the {count} axes, and many points "
        f"have that as their last axis, but {fault}{advice}"
    )


def _flattened(points: Any) -> tuple[tuple[int, ...], list[Any]]:
    """The shape of nested sequences, and their entries in order."""
    first_branch(points, POINTS)
    shape: tuple[int, ...] = ()
    entries = [points]
    while entries and is_sequence(entries[0]):
        limits.require_within(len(shape) + 1, limits.GRID_AXES, "the depth of the points' nesting")
        if not set(map(type, entries)) <= {list, tuple}:
            entries = [_entries_of(row, k, shape) for k, row in enumerate(entries)]
        if len(set(map(len, entries))) > 1:
            length = len(entries[0])
            k = next(k for k, row in enumerate(entries) if len(row) != length)
            raise _fault(k, shape, f"its length is {len(entries[k])}, and the first has {length}")
        shape += (len(entries[0]),)
        limits.require_within(math.prod(shape), limits.MATRIX_ENTRIES, "the number of coordinates")
        entries = list(itertools.chain.from_iterable(entries))
    return shape, entries


def _entries_of(row: Any, index: int, shape: tuple[int, ...]) -> Sequence[Any]:
    if not is_sequence(row):
        raise _fault(index, shape, f"{brief(row)} is a single value among sequences")
    return row if isinstance(row, range) else list(row)


def _fault(index: int, shape: tuple[int, ...], reason: str) -> ElementError:
    return ElementError(POINTS, tuple(map(int, np.unravel_index(index, shape))), reason)
