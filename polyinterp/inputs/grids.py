"""The arguments of a grid: its axes, its table of values and its windows."""

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

from polyinterp import limits
from polyinterp.errors import ElementError, InterpolationError, RepeatedNodeError, brief
from polyinterp.fields import Array, Field
from polyinterp.inputs import feasibility
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.distinct import ascending_order, require_distinct
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.scalars import exact

POINTS = "point"


def is_sequence(value: Any) -> bool:
    """An array or a quantity of no dimensions is none, though its class can be iterated."""
    value = getattr(value, "magnitude", value)  # pint's
    is_iterable = isinstance(value, Iterable) and not isinstance(value, str | bytes | Set | Mapping)
    return is_iterable and getattr(value, "shape", None) != ()


def _few_items(value: Any) -> list[Any]:
    """One for each axis. Too many are never all read."""
    return list(itertools.islice(value, limits.GRID_AXES + 1))


def gather_axes(axes: object, most: int) -> list[Data]:
    """None may have more nodes than `most`."""
    wanted = "a sequence with the nodes of each axis, such as [x, y]"
    if not is_sequence(axes) or not (given := _few_items(axes)):
        raise InterpolationError(f"axes is {brief(axes)}, but must be {wanted}")
    limits.require_within(len(given), limits.GRID_AXES, "the number of axes read so far")
    given = [feasibility.limited_nodes(nodes, most, f"axes[{k}]") for k, nodes in enumerate(given)]
    _require_few_points(len(nodes) for nodes in given if isinstance(nodes, range))
    gathered = [gather(nodes, f"axes[{number}]") for number, nodes in enumerate(given)]
    for data in gathered:
        if data.array.ndim != 1:
            fault = f"has the shape {data.array.shape}" if data.array.ndim else "is a single value"
            raise InterpolationError(f"{data.name} {fault}, but axes must be {wanted}")
        if not len(data.array):
            raise InterpolationError(f"{data.name} is empty: there are no points to interpolate")
    _require_few_points(len(data.array) for data in gathered)
    return gathered


def _require_few_points(lengths: Iterable[int]) -> None:
    limits.require_within(math.prod(lengths), limits.MATRIX_ENTRIES, "the number of grid points")


def gather_table(values: object, shape: tuple[int, ...]) -> Data:
    values, excess = feasibility.unread_within(values, math.prod(shape))
    if excess:
        raise InterpolationError(f"values has {excess} entries, and the grid the shape {shape}")
    return gather(values, "values")


def value_shape(values: Data, shape: tuple[int, ...]) -> tuple[int, ...]:
    """That of the value at one grid point, in a table that is nested or flat."""
    given, count = values.array.shape, math.prod(shape)
    leading, trailing = given[: len(shape)], given[-len(shape) :]
    if leading == shape:
        return given[len(shape) :]
    is_transposed = sorted(leading) == sorted(shape)
    if given[:1] == (count,) and not is_transposed:
        return given[1:]
    if is_transposed:
        advice = "it looks transposed, since values[i][j] belongs to axes[0][i] and axes[1][j]"
    elif trailing == shape:
        advice = "put the grid's axes first, and any further ones last"
    else:
        advice = f"give that shape, or a flat sequence of {count:,} in row-major order"
    raise InterpolationError(f"values has the shape {given}, and the grid {shape}: {advice}")


def one_for_each_axis(given: object, count: int, name: str) -> list[Any]:
    if not is_sequence(given) or len(items := _few_items(given)) != count:
        raise InterpolationError(
            f"{name} is {brief(given)}, but must have one entry for each of the {count} axes"
        )
    return items


def gather_windows(window: object, shape: tuple[int, ...]) -> tuple[int | None, ...]:
    def checked(width: object, name: str, number: int) -> int | None:
        if width is None:
            return None
        if (width := exact.whole_number(width, name, 1)) > (n := shape[number]):
            raise InterpolationError(
                f"{name} is {brief(width)}, but axes[{number}] has only {n:,} nodes"
            )
        limits.require_quadratic(width)
        return width

    if not is_sequence(window):
        return tuple(checked(window, "window", k) for k in range(len(shape)))
    widths = one_for_each_axis(window, len(shape), "window")
    return tuple(checked(width, f"window[{k}]", k) for k, width in enumerate(widths))


@contextlib.contextmanager
def naming_axis(number: int) -> Iterator[None]:
    """The errors of one variable, which know it as x, made to name this axis."""
    name = f"axes[{number}]"
    try:
        yield
    except RepeatedNodeError as error:
        first, second = (f"{name}[{position}]" for position in error.positions)
        raise InterpolationError(f"repeated node: {first} and {second} {error.reason}") from None
    except ElementError as error:
        if error.argument != POINTS:
            raise
        raise ElementError(POINTS, (*error.position, number), error.reason) from None
    except InterpolationError as error:
        raise InterpolationError(f"along {name}: {error}") from None


def placed_grid(
    field: Field, axes: Sequence[Data], windows: Sequence[int | None], table: Array
) -> tuple[list[Scale], list[Array], Array]:
    """The axes and their nodes, which ascend where there is a window; and the table to match."""
    scales, nodes, before = [], [], 1
    for number, (given, window) in enumerate(zip(axes, windows)):
        n = len(given.array)
        with naming_axis(number):
            if window is None:
                feasibility.require_feasible(field, n)
                scale, x = placed_nodes(field, given)
                require_distinct(field, x, given)
            else:
                feasibility.require_matrix(n, window)
                scale, x = placed_nodes(field, given)
                order = ascending_order(field, x, given, "a window")
                x, table = x[order], table.reshape(before, n, table.size // before // n)[:, order]
        scales.append(scale)
        nodes.append(x)
        before *= n
    return scales, nodes, table
