"""The arguments that choose a share format, and those of the commands that read shares."""

import argparse
from typing import Any

from polyinterp.fields import PrimeField
from polyinterp.fields.names import parse_integer
from polyinterp.sharing import formats
from polyinterp.sharing.integers import Pairs

_FLAGS = {
    "set_id": "--set-id",
    "token": "--token",
    "level": "--level",
    "diffusion": "--no-diffusion",
    "ssss": "--ssss",
}


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    """Those that combine and verify have in common."""
    parser.add_argument(
        "files", metavar="FILE", nargs="*", help="files of shares (default: standard input)"
    )
    parser.add_argument(
        "-k", "--threshold", metavar="K", type=count, help="the threshold, if the shares lack it"
    )
    parser.add_argument("--set-id", metavar="ID", help="accept native shares of this set alone")
    add_format_arguments(parser, "auto")


def add_format_arguments(parser: argparse.ArgumentParser, default: str) -> None:
    """`--format`, `--prime` and the formats' own options."""
    group = parser.add_argument_group("formats")
    names = list(dict.fromkeys([default, *formats.CLASSES]))
    either = group.add_mutually_exclusive_group()
    either.add_argument(
        "--format", metavar="F", choices=names, help=f"{', '.join(names)} (default: {default})"
    )
    either.add_argument("--prime", metavar="P", help="shares are lines x,y modulo P, as 2^127-1")
    group.add_argument("--token", metavar="TEXT", help="ssss: the label before each share")
    group.add_argument("--level", metavar="BITS", type=count, help="ssss: the security level")
    group.add_argument(
        "--no-diffusion", dest="diffusion", action="store_false", default=None, help="ssss: its -D"
    )
    group.add_argument(
        "--ssss", action="store_true", default=None, help="pycryptodome: its ssss=True"
    )
    parser.set_defaults(default_format=default)


def count(text: str) -> int:
    """An argparse type whose message, unlike that of `int`, does not repeat the argument."""
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise argparse.ArgumentTypeError("it is not a whole number")
    return int(text)


def chosen_format(arguments: argparse.Namespace) -> tuple[str, dict[str, Any]]:
    """The format's name and its options. A flag of another format is wrong usage."""
    name = arguments.format or (arguments.default_format if arguments.prime is None else Pairs.name)
    given = {option: getattr(arguments, option, None) for option in _FLAGS}
    options = {option: value for option, value in given.items() if value is not None}
    if name != "auto":
        allowed = () if name == Pairs.name else formats.named(name, {}).options
        if stray := [_FLAGS[option] for option in options if option not in allowed]:
            raise argparse.ArgumentError(None, f"{stray[0]} does not go with the format {name}")
    return name, options


def prime_field(arguments: argparse.Namespace) -> PrimeField:
    return PrimeField(parse_integer(arguments.prime))
