"""`polyinterp crosscheck`: one table through every field, by both routes."""

import argparse

from polyinterp import crosscheck
from polyinterp.cli.output import report, write_table
from polyinterp.cli.table_arguments import add_table_arguments, load_table
from polyinterp.progress_line import Progress
from polyinterp.tables.locating import locating_errors

_HEADER = ["field", "route", "digits", "status", "note"]
_EXAMPLE = """\
example:
  polyinterp crosscheck table.csv --y height
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_table_arguments(parser)
    parser.add_argument(
        "--field",
        metavar="F",
        action="append",
        help="a field to check, such as mp:30 or gf:2^8; may be repeated (default: seven fields)",
    )
    parser.epilog = _EXAMPLE


def run(arguments: argparse.Namespace) -> int:
    table = load_table(arguments)
    with locating_errors(table), Progress("cross-checking"):
        result = crosscheck(table.x, table.y, fields=arguments.field)
    rows = (
        [row.field, row.route, row.digits and round(row.digits, 1), row.status, row.note]
        for row in result.rows
    )
    write_table(_HEADER, rows, as_json=arguments.json)
    if not result.ok:
        report("error: the fields disagree")
    return 0 if result.ok else 1
