"""`polyinterp solve`: the x at which the curve through a table has given values."""

import argparse
import contextlib
import functools
import warnings
from fractions import Fraction
from typing import Any

from polyinterp.analysis.pieces import StretchError
from polyinterp.cli.output import kept_as_text, report, write_table
from polyinterp.cli.table_arguments import add_table_arguments
from polyinterp.cli.table_curve import (
    TableCurve,
    add_curve_arguments,
    add_interval_arguments,
    load_curve,
    require_ordered,
)
from polyinterp.errors import ElementError, InterpolationError, brief
from polyinterp.fields import RATIONAL, Field, digits_of
from polyinterp.progress_line import Progress
from polyinterp.scalars import exact
from polyinterp.scalars.text import format_number
from polyinterp.tables.numbers import Number, as_list
from polyinterp.tables.query_points import Points, read_interval, read_values
from polyinterp.tables.table import positions_of
from polyinterp.tables.timestamps import as_datetimes, format_times

_EXAMPLE = """\
examples:
  polyinterp solve table.csv --for 0 -1/2
  polyinterp solve tide.csv --y height_m --window 4 --for 2.5 --from 2024-03-31T12:00
"""
_LONGEST_NUMBER_SHOWN = 24  # any float fits
_IRRATIONAL_DIGITS = 17  # as many as a float may show


def configure(parser: argparse.ArgumentParser) -> None:
    add_table_arguments(parser)
    parser.add_argument(
        "--for",
        dest="values",
        metavar="VALUE",
        nargs="+",
        action="extend",
        required=True,
        help="the values of y to find",
    )
    add_interval_arguments(parser, "the search")
    add_curve_arguments(parser)
    parser.epilog = _EXAMPLE


def run(arguments: argparse.Namespace) -> int:
    table, field, *_ = loaded = load_curve(arguments)
    values, ends = read_values("--for", arguments.values, table), None
    if arguments.start is not None or arguments.end is not None:
        require_ordered(field, "--to" if arguments.start is None else "--from")
        loaded.warn_if_outside(ends := read_interval(arguments.start, arguments.end, table))
    is_one_column = len(table.y_columns) == 1
    rows: list[list[object]] = []
    misses, failures = [], []
    for column, name in zip(table.y_columns, table.y_labels):
        search = _Search(loaded, column, ends)
        label = [] if is_one_column else [name if arguments.json else kept_as_text(name)]
        for position, value in enumerate(values.values):
            try:
                with Progress("solving"), _precision_of_irrationals(field):
                    if not (roots := search.roots(value)):
                        misses.append(search.why_none(value))
            except ElementError as error:
                place = {"a": "--from", "b": "--to"}.get(error.argument, values.place(position))
                raise InterpolationError(f"{place}: {error.reason}") from error
            except InterpolationError as error:  # such as a whole stretch at the value
                failures.append(search.retold(error, value))
            else:
                rows += ([x, value, *label] for x in roots)
    for miss in misses:
        if rows:
            warnings.warn(miss)
        else:
            report(f"error: {miss}")
    for failure in failures:
        report(f"error: {failure}")
    if rows:
        header = [table.x_label, *(table.y_labels if is_one_column else ["value", "column"])]
        digits = digits_of(field) or _IRRATIONAL_DIGITS
        write_table(header, rows, as_json=arguments.json, digits=digits)
    return 0 if rows and not failures else 1


class _Search:
    """In one column, so that a stretch or an angle in another does not stop it."""

    def __init__(self, loaded: TableCurve, column: int, ends: Points | None) -> None:
        self._table, self._field, self._ends = loaded.table, loaded.field, ends
        self._curve, self._is_angle = loaded.curve_of(column), column in loaded.angles
        self._place = f"{self._table.grid.source}, {self._table.grid.describe(column)}"

    def roots(self, value: Number) -> list[Any]:
        """As the output shows them."""
        (roots,) = self._curve.roots(value, None if self._ends is None else self._ends.values)
        return self._written(roots)

    def _written(self, points: Any) -> list[Any]:
        if not self._table.times:
            return as_list(points)
        coarsest = as_datetimes(positions_of(points), lambda _: self._place)
        return format_times(coarsest, self._table.times)

    def retold(self, error: InterpolationError, value: Number) -> str:
        """With times as `--from` and `--to` take them."""
        text = str(error)
        if isinstance(error, StretchError):
            text = error.text(*self._written(error.ends)) if self._table.times else text
            text += ", with --from or --to"
        return f"{self._place}, --for {_shown(value)}: {text}"

    def why_none(self, value: Number) -> str:
        never = f"{self._place}: the curve is never {_shown(value)}"
        if not self._field.is_ordered:
            return f"{never} in {brief(self._field)}"
        if self._ends:
            never += " from {} to {}".format(*map(_shown, self._ends.labels))
        if self._is_angle:
            return never
        least, greatest = self._range
        span = f"across the table it ranges from {_shown(least)} to {_shown(greatest)}"
        jumps = not self._ends and _comparable(least) < value < _comparable(greatest)
        return f"{never}; {span}{', but jumps past that value' * jumps}"

    @functools.cached_property
    def _range(self) -> list[Any]:
        return [value for ((_, value),) in (self._curve.minimum(), self._curve.maximum())]


def _precision_of_irrationals(field: Field) -> contextlib.AbstractContextManager[Any]:
    if field != RATIONAL:
        return contextlib.nullcontext()
    import mpmath

    return mpmath.workdps(_IRRATIONAL_DIGITS)


def _comparable(number: Any) -> float | Fraction:
    """An mpf cannot be compared with a Fraction, and a float may have overflowed."""
    return number if isinstance(number, float) else Fraction(*exact.ratio(number))


def _shown(number: object) -> str:
    """A long fraction is rounded, since its first and last digits would say nothing."""
    text = format_number(number, _IRRATIONAL_DIGITS)
    if len(text) <= _LONGEST_NUMBER_SHOWN or not isinstance(number, Fraction):
        return text
    import mpmath

    return f"about {format_number(mpmath.mpf(number.numerator) / number.denominator)}"
