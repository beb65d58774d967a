"""`polyinterp eval` with several columns of x."""

import argparse
import warnings
from collections.abc import Sequence
from typing import Any

import polyinterp
from polyinterp.cli.output import write_table
from polyinterp.cli.swing_warning import warn_of_swings
from polyinterp.cli.table_curve import require_ordered
from polyinterp.errors import InterpolationError
from polyinterp.fields import Field, digits_of
from polyinterp.progress_line import Progress
from polyinterp.tables.grid_queries import read_grid_points
from polyinterp.tables.grid_table import GridTable
from polyinterp.tables.numbers import as_list
from polyinterp.tables.query_points import Points
from polyinterp.tables.table import Table

_FOR_ONE_X = {
    "slopes": "--slopes",
    "wrap": "--wrap",
    "breaks": "--break",
    "errors": "--errors",
    "plot": "--plot",
}


def evaluate_grid(arguments: argparse.Namespace, axes: list[Table], field: Field) -> None:
    for name, option in _FOR_ONE_X.items():
        if getattr(arguments, name):
            problem = f"{option} needs a single column of x, and does not apply to a grid"
            raise argparse.ArgumentError(None, problem)
    windows = _for_each_axis("--window", arguments.window, axes, may_be_shared=True)
    orders = _for_each_axis("--derivative", arguments.derivative, axes, not arguments.derivative)
    table = GridTable(axes)
    _check_windows(table, windows, field)
    points = read_grid_points(arguments.at or [], arguments.at_file, arguments.step, axes)
    whole = [axis for axis, window in enumerate(windows) if field.is_ordered and not window]
    with table.locating(points), Progress("interpolating"):
        has_warned = _warn_of_swings(table, windows, whole)
        grid = polyinterp.interpolate_grid(table.nodes, table.values, windows, field)
        grid = grid._without_swing_warnings() if has_warned else grid
        values = as_list(grid.derivative(orders)(list(zip(*(along.values for along in points)))))
    _warn_if_outside(table, points, whole)
    header = [*(axis.x_label for axis in axes), *axes[0].y_labels]
    labels = zip(*(along.labels for along in points))
    rows = ([*point, *row] for point, row in zip(labels, values))
    write_table(header, rows, as_json=arguments.json, digits=digits_of(field))


def _for_each_axis(option: str, given: Any, axes: list[Table], may_be_shared: bool) -> list[Any]:
    if not isinstance(given, list) and may_be_shared:
        return [given] * len(axes)
    if not isinstance(given, list) or len(given) != len(axes):
        names = ", ".join(axis.x_label for axis in axes)
        problem = f"{option} needs a number for each of {names}, with commas between them"
        raise argparse.ArgumentError(None, problem)
    return given


def _check_windows(table: GridTable, windows: list[int | None], field: Field) -> None:
    if any(windows):
        require_ordered(field, "--window")
    fitting = [
        window if window and window <= n else None for window, n in zip(windows, table.shape)
    ]
    for axis, (window, n) in enumerate(zip(windows, table.shape)):
        if window != fitting[axis]:
            raise InterpolationError(
                f"{table.axes[0].grid.source}: --window is {window:,}, but {table.describe(axis)} "
                f"has only {n:,} value{'s' * (n > 1)}; give one for each axis, as in --window "
                + ",".join(str(width or "all") for width in fitting)
            )


def _warn_of_swings(table: GridTable, windows: list[int | None], whole: list[int]) -> bool:
    nodes = table.nodes
    advised = ",".join(str(window or min(n, 4)) for window, n in zip(windows, table.shape))
    return warn_of_swings(
        [nodes[axis] for axis in whole],
        " by ".join(f"{table.shape[axis]:,}" for axis in whole) + " values of x",
        f"--window {advised} would use only those round each point",
    )


def _warn_if_outside(table: GridTable, points: Sequence[Points], whole: list[int]) -> None:
    """Along an axis with a window, the library does."""
    for axis in whole:
        if points[axis].reach_outside(table.axes[axis]):
            warnings.warn(
                f"a point lies outside the grid along {table.describe(axis)}, so its value is "
                "extrapolated and may be far off; extend the grid to cover it"
            )
