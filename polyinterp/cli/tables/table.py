"""A table's x and y, ready for the library, with the line and column of every cell."""

import argparse
import dataclasses
import functools
import warnings
from typing import Any

import numpy as np

from polyinterp.cli.decoding import read_document
from polyinterp.cli.progress import Progress
from polyinterp.cli.tables import columns, marks, numbers
from polyinterp.cli.tables.grid import Grid
from polyinterp.cli.tables.layout import read_grid
from polyinterp.cli.tables.numbers import Numbers
from polyinterp.cli.tables.splitting import DELIMITERS
from polyinterp.cli.tables.times import Convention, read_times
from polyinterp.errors import InterpolationError
from polyinterp.fields import Field, as_field

_LINES_LISTED = 10


@dataclasses.dataclass(frozen=True)
class Table:
    """The chosen columns of a grid, read."""

    grid: Grid
    x_column: int
    y_columns: list[int]
    decimal_mark: str
    x: Numbers  # or datetime64
    times: Convention | None  # how x is written, if it holds times
    y_by_column: list[Numbers]

    @property
    def x_label(self) -> str:
        return self.grid.label(self.x_column)

    @property
    def y_labels(self) -> list[str]:
        return [self.grid.label(column) for column in self.y_columns]

    @property
    def y(self) -> Any:
        """One row for each x."""
        if all(isinstance(column, np.ndarray) for column in self.y_by_column):
            return np.column_stack(self.y_by_column)  # type: ignore[arg-type]
        lists = [c.tolist() if isinstance(c, np.ndarray) else c for c in self.y_by_column]
        return list(zip(*lists))

    @property
    def default_field(self) -> str:
        """`rational` if every cell is an integer or a fraction, else `float`."""
        inexact = self.times or any(map(numbers.has_decimals, [self.x, *self.y_by_column]))
        return "float" if inexact else "rational"

    def sorted(self) -> "Table":
        """The same table with x ascending."""
        rows = np.argsort(
            np.asarray(self.x, None if self.times else object), kind="stable"
        ).tolist()

        def taken(column: Numbers) -> Numbers:
            return column[rows] if isinstance(column, np.ndarray) else [column[i] for i in rows]

        return dataclasses.replace(
            self,
            grid=self.grid.take(rows),
            x=taken(self.x),
            y_by_column=[taken(column) for column in self.y_by_column],
        )


def read_table(arguments: argparse.Namespace, *, rounded: bool = False) -> Table:
    """Read the table that `add_table_arguments` describes.

    If `rounded`, decimals in y may come as the nearest floats. x is always exact.
    """
    document = read_document(arguments.table, arguments.encoding)
    grid = read_grid(document, DELIMITERS.get(arguments.delimiter), arguments.header)
    del document
    if not grid.lines:
        raise _first_fault(grid, grid.misshapen, advice="")
    x = columns.choose_x(grid, arguments.x)
    ys = columns.choose_y(grid, arguments.y, x)
    mark = marks.MARKS.get(arguments.decimal) or marks.detect_mark(grid, [x, *ys])
    table, faults = _read_cells(grid, x, ys, mark, arguments.dates, rounded)
    if faults and arguments.skip_bad_rows and not faults.keys() >= set(grid.lines):
        _warn_of_skipped(grid, sorted(faults))
        order = table.times.order if table.times else None
        table, faults = _read_cells(grid.without(faults), x, ys, mark, order, rounded)
    if faults:
        raise _first_fault(grid, faults, _advice(grid, faults, arguments))
    return table


def read_table_and_field(arguments: argparse.Namespace) -> tuple[Table, Field]:
    """The table, and the field of `--field` or the one that its cells call for."""
    field = None if arguments.field is None else as_field(arguments.field)
    # With no field given, a single decimal makes it float, so decimals may be rounded then too.
    table = read_table(arguments, rounded=field is None or field == as_field("float"))
    return table, field or as_field(table.default_field)


def _read_cells(
    grid: Grid, x: int, ys: list[int], mark: str, order: str | None, rounded: bool
) -> tuple[Table, dict[int, str]]:
    """The table, and the first fault on each line that has one."""
    times = None
    with Progress("reading columns", 1 + len(ys)) as progress:
        if columns.holds_times(grid.columns[x]):
            place = functools.partial(grid.place, column=x)
            instants, times, x_faults = read_times(grid.columns[x], place, Convention(order))
            results: list[tuple[Numbers, numbers.Faults]] = [(instants, x_faults)]
        else:
            results = [numbers.read_numbers(grid.columns[x], mark)]
        for column in ys:
            progress.advance()
            results.append(numbers.read_numbers(grid.columns[column], mark, rounded=rounded))
    faults = dict(grid.misshapen)
    for column, (_, found) in zip([x, *ys], results):
        for row, reason in found.items():
            faults.setdefault(grid.lines[row], f"{grid.describe(column)}: {reason}")
    x_values, *y_values = (values for values, _ in results)
    return Table(grid, x, ys, mark, x_values, times, y_values), faults


def _first_fault(grid: Grid, faults: dict[int, str], advice: str) -> InterpolationError:
    line = min(faults)
    return InterpolationError(f"{grid.source}, line {line}, {faults[line]}{advice}")


def _advice(grid: Grid, faults: dict[int, str], arguments: argparse.Namespace) -> str:
    line = min(faults)
    if faults.keys() >= set(grid.lines):
        return "; no row is free of such faults"
    if line <= grid.lines[0] and not any(grid.names) and arguments.header is None:
        return f"; if this line is the header, give --header {line}"
    rows = "this row" if len(faults) == 1 else f"the {len(faults):,} rows with a fault"
    return f"; --skip-bad-rows leaves out {rows}"


def _warn_of_skipped(grid: Grid, lines: list[int]) -> None:
    listed = ", ".join(map(str, lines[:_LINES_LISTED])) + ", ..." * (len(lines) > _LINES_LISTED)
    rows = "1 bad row, on line" if len(lines) == 1 else f"{len(lines):,} bad rows, on lines"
    warnings.warn(f"{grid.source}: skipped {rows} {listed}", stacklevel=1)
