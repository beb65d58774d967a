"""The `polyinterp` command: choose a command, run it, and turn failures into messages."""

import argparse
import contextlib
import importlib
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from polyinterp.cli.output import report
from polyinterp.errors import InterpolationError

__all__ = ["main"]

# name: (module in commands/, summary). Only the chosen module is imported, for a quick start.
_COMMANDS: dict[str, tuple[str, str]] = {
    "eval": ("evaluate", "interpolate a table at given points"),
    "coefficients": ("coefficients", "print the polynomial through a table's rows"),
    "crosscheck": ("crosscheck", "run a table through every field and compare the answers"),
    "split": ("split", "split a secret into shares, any K of which give it back"),
    "combine": ("combine", "recover a secret from its shares, and name the damaged ones"),
    "verify": ("verify", "check shares without showing the secret"),
}

# What a shell reports for a process ended by SIGINT and by SIGPIPE.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line `argv` (by default the process's) and return the exit status.

    The status is 0 when done, 1 when the input cannot be used and 2 for wrong usage.
    """
    if sys.stdout is None:
        report("error: standard output is closed")
        return 1
    try:
        with _warnings_as_lines():
            status = _run(sys.argv[1:] if argv is None else list(argv))
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _settle_output()
        return _PIPE_CLOSED
    except InterpolationError as error:
        report(f"error: {error}")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        report(f"error: {place}{error.strerror or error}")
        _settle_output()
    except MemoryError:
        report("error: there is not enough memory for this input")
    return 1


def _run(argv: list[str]) -> int:
    try:
        arguments = _build_parser(chosen=argv[0] if argv else None).parse_args(argv)
        try:
            return arguments.run(arguments)
        except argparse.ArgumentError as error:
            return arguments.usage_error(str(error))
    except SystemExit as stop:  # how argparse ends after --help or a usage error
        return int(stop.code or 0)


def _build_parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="polyinterp",
        description="Polynomial interpolation over any field.",
        epilog="`polyinterp COMMAND --help` shows a command's options and an example.",
    )
    parser.add_argument(
        "--version", action=_ShowVersion, nargs=0, help="show the version and the kernels in use"
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module_name, summary) in _COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description)
        if name == chosen:
            module = importlib.import_module(f"{__name__}.commands.{module_name}")
            module.configure(command)
            command.set_defaults(run=module.run, usage_error=command.error)
    return parser


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )
        # argparse's own pattern takes -1e-3 and -1/2 for unknown flags.
        self._negative_number_matcher = re.compile(r"-[.,]?\d")


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        package = importlib.import_module("polyinterp")
        print(f"polyinterp {package.__version__} (kernels: {package.kernels()})")
        parser.exit()


@contextlib.contextmanager
def _warnings_as_lines() -> Iterator[None]:
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            report(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def _settle_output() -> None:
    """Drop output that cannot be written, or Python would complain of it again at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
