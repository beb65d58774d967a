"""`polyinterp verify`: the state of each share, and never the secret."""

import argparse

from polyinterp.cli.output import write_table
from polyinterp.cli.shares.opening import opened_shares
from polyinterp.cli.shares.options import add_reading_arguments
from polyinterp.sharing.recovery import Findings

_EXAMPLE = """\
The exit status is 0 only if the secret is verified and no share is bad or of another set.

example:
  polyinterp verify backup.001 backup.002 backup.003 backup.004
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_reading_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of CSV")
    parser.epilog = _EXAMPLE


def run(arguments: argparse.Namespace) -> int:
    with opened_shares(arguments) as (names, findings, _, _):
        rows = ([name, _status(position, findings)] for position, name in enumerate(names))
        write_table(["share", "status"], rows, as_json=arguments.json)
    return 0 if findings.verified and not (findings.bad or findings.foreign) else 1


def _status(position: int, findings: Findings) -> str:
    if position in findings.bad:
        return "bad"
    if position in findings.foreign:
        return "other set"
    if position in findings.repeats:
        return "repeat"
    return "good" if findings.verified else "unconfirmed"
