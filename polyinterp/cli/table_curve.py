"""The curve through a table, for the commands that take --window, --slopes, --wrap and --break."""

import argparse
import math
import re
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from polyinterp import interpolate, interpolate_local
from polyinterp.cli.option_types import at_least, one_or_for_each_axis
from polyinterp.cli.swing_warning import warn_of_swings
from polyinterp.cli.table_arguments import add_field_argument, table_and_field
from polyinterp.errors import (
    InterpolationError,
    brief,
)
from polyinterp.fields import FLOAT, Field, digits_of
from polyinterp.progress_line import Progress
from polyinterp.scalars import exact
from polyinterp.scalars.text import parse_number
from polyinterp.tables.columns import find_column
from polyinterp.tables.locating import locating_errors
from polyinterp.tables.query_points import Points, read_option
from polyinterp.tables.suspicions import (
    warn_of_idle_breaks,
    warn_of_mismatched_slopes,
    warn_of_wraps,
)
from polyinterp.tables.table import Table

_TIMES_PI = re.compile(r"(.*?) ?\*? ?(?:pi|π)", re.IGNORECASE)
_GUARD_DIGITS = 20


class TableCurve(NamedTuple):
    table: Table
    field: Field
    curve: Any  # its values have a column for each y
    is_local: bool
    angles: list[int]  # the columns of --wrap
    curve_of: Callable[[int], Any]  # the same curve for just that column of the file

    def warn_if_outside(self, points: Points) -> None:
        """Of extrapolation, which a local interpolant warns of by itself."""
        if self.field.is_ordered and not self.is_local and points.reach_outside(self.table):
            warnings.warn(
                "a point lies outside the table, so its value is extrapolated and may be far "
                "off; extend the table to cover it"
            )


class _Wrap(NamedTuple):
    column: str
    period: Fraction
    is_times_pi: bool


def add_curve_arguments(parser: argparse.ArgumentParser, *, takes_grids: bool = False) -> None:
    """They follow `add_table_arguments`."""
    add_field_argument(parser)
    group = parser.add_argument_group("the curve")
    group.add_argument(
        "--window",
        metavar="K",
        type=one_or_for_each_axis(1, "all") if takes_grids else at_least(1),
        help="use the K rows round each point (default: one polynomial through every row)"
        + "; on a grid, K values of every axis, or one for each as in 4,2,all" * takes_grids,
    )
    group.add_argument(
        "--slopes",
        metavar="COLUMN",
        nargs="+",
        action="extend",
        help="dy/dx, one column for each y; per second if x holds times",
    )
    group.add_argument(
        "--wrap",
        metavar="COLUMN=PERIOD",
        type=_wrap,
        action="append",
        default=[],
        help="that column is an angle, whose period is a number or 2pi; may be repeated",
    )
    group.add_argument(
        "--break",
        dest="breaks",
        metavar="X",
        nargs="+",
        action="extend",
        help="the x of jumps and corners, which no window reaches across; needs --window",
    )


def add_interval_arguments(parser: argparse.ArgumentParser, subject: str) -> None:
    """`--from` and `--to`."""
    for flag, name, metavar, verb, default in [
        ("--from", "start", "A", "starts", "least"),
        ("--to", "end", "B", "ends", "greatest"),
    ]:
        text = f"the number or time at which {subject} {verb} (default: the {default} x)"
        parser.add_argument(flag, dest=name, metavar=metavar, help=text)


def load_curve(arguments: argparse.Namespace) -> TableCurve:
    """Read the table, and interpolate it."""
    return curve_through(arguments, *table_and_field(arguments))


def curve_through(arguments: argparse.Namespace, table: Table, field: Field) -> TableCurve:
    """With warnings of what looks wrong in the table."""
    if arguments.breaks and arguments.window is None:
        raise argparse.ArgumentError(None, "--break needs --window, such as --window 4")
    if arguments.field is None and any(wrap.is_times_pi for wrap in arguments.wrap):
        field = FLOAT
    local_options = [name for name in ("slopes", "wrap", "window") if getattr(arguments, name)]
    if local_options:
        require_ordered(field, f"--{local_options[0]}")
    if arguments.window is None:
        table = table.sorted()  # so that the order of the rows cannot change the rounding
    breaks = read_option("--break", arguments.breaks or [], table)
    periods = _periods(arguments.wrap, table, field)

    def through(part: Table) -> Any:
        if not local_options:
            return interpolate(part.x, part.y, field=field)
        has_angles = periods.keys() & part.y_columns
        return interpolate_local(
            part.x,
            part.y,
            arguments.window or len(part.x),
            field,
            slopes=part.slopes,
            wrap=list(map(periods.get, part.y_columns)) if has_angles else None,
            breaks=breaks.values,
        )

    def warning_once(part: Table) -> Any:
        return through(part)._without_swing_warnings() if has_warned else through(part)

    def curve_of(column: int) -> Any:
        return curve if table.y_columns == [column] else warning_once(table.only(column))

    with locating_errors(table, breaks=breaks), Progress("interpolating"):
        is_whole = field.is_ordered and arguments.window is None
        advice = "--window 6 would use only the 6 rows round each point"
        has_warned = is_whole and warn_of_swings([table.x], f"{len(table.x):,} rows", advice)
        curve = warning_once(table)
    if field.is_ordered:
        warn_of_idle_breaks(table, breaks)
        warn_of_wraps(table, periods, breaks)
        warn_of_mismatched_slopes(table)
    return TableCurve(table, field, curve, bool(local_options), list(periods), curve_of)


def require_ordered(field: Field, option: str) -> None:
    if not field.is_ordered:
        raise InterpolationError(f"{option} needs an ordered field, and {brief(field)} is not one")


def _wrap(text: str) -> _Wrap:
    column, _, period = text.rpartition("=")
    times_pi = _TIMES_PI.fullmatch(period)
    try:
        number = Fraction(parse_number(times_pi[1] or "1" if times_pi else period))
    except InterpolationError:
        number = Fraction(0)
    if not column or number <= 0:
        raise argparse.ArgumentTypeError(
            f"{brief(text)} is not a column and a positive period, as in lon=360 or phase=2pi"
        )
    return _Wrap(column, number, bool(times_pi))


def _periods(wraps: list[_Wrap], table: Table, field: Field) -> dict[int, Fraction]:
    """By the column's position in the file."""
    grid, periods = table.grid, dict[int, Fraction]()
    for wrap in wraps:
        column = find_column(grid, wrap.column)
        place = f"{grid.source}, --wrap of {grid.describe(column)}"
        if column not in table.y_columns:
            raise InterpolationError(f"{place}: it is not a column of y")
        if wrap.is_times_pi and field.is_exact:
            raise InterpolationError(f"{place}: pi is not rational; use the field float or mp")
        period = wrap.period * _pi(field) if wrap.is_times_pi else wrap.period
        if periods.setdefault(column, period) != period:
            raise InterpolationError(f"{place}: it is given two periods")
    return periods


def _pi(field: Field) -> Fraction:
    if not (digits := digits_of(field)):
        return Fraction(math.pi)
    import mpmath

    return Fraction(*exact.ratio(mpmath.pi(dps=digits + _GUARD_DIGITS)))
