"""The arguments of every command that reads a table."""

import argparse
from collections.abc import Callable

from polyinterp.cli.tables.marks import MARKS
from polyinterp.cli.tables.splitting import DELIMITERS
from polyinterp.cli.tables.times import DAY_FIRST, MONTH_FIRST
from polyinterp.errors import brief


def add_table_arguments(parser: argparse.ArgumentParser) -> None:
    """The table, its columns, and the options that settle an ambiguous file."""
    parser.add_argument("table", metavar="TABLE", help="a CSV or text file; - is standard input")
    parser.add_argument(
        "--x", metavar="COLUMN", help="x, by name or by number from 1 (default: the first column)"
    )
    parser.add_argument(
        "--y",
        metavar="COLUMN",
        nargs="+",
        action="extend",
        help="the values (default: every other column of numbers)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of CSV")
    group = parser.add_argument_group("reading the table (detected unless given)")
    group.add_argument("--delimiter", choices=DELIMITERS, help="what separates the cells")
    group.add_argument("--decimal", choices=MARKS, help="the decimal mark")
    group.add_argument(
        "--dates", choices=[DAY_FIRST, MONTH_FIRST], help="whether 03/04/2024 begins with the day"
    )
    group.add_argument(
        "--header", metavar="LINE", type=at_least(0), help="the line with the names; 0 for none"
    )
    group.add_argument("--encoding", metavar="NAME", help="the code page, such as cp1251")
    group.add_argument(
        "--skip-bad-rows",
        action="store_true",
        help="leave out rows with an empty or mistyped cell, with a warning",
    )


def add_field_argument(parser: argparse.ArgumentParser) -> None:
    """`--field`."""
    parser.add_argument(
        "--field",
        metavar="F",
        help="float, rational, mp:50, gf:65537, gf:2^8, ... (default: rational if every cell "
        "is an integer or a fraction, else float)",
    )


def at_least(minimum: int) -> Callable[[str], int]:
    """An argparse type for whole numbers from `minimum` up."""

    def whole_number(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= minimum):
            raise argparse.ArgumentTypeError(f"{brief(text)} is not a whole number from {minimum}")
        return int(text)

    return whole_number
