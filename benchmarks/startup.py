"""Whole processes, beside one that only imports NumPy."""

import compileall
import subprocess
import sys
from pathlib import Path

import polyinterp
from benchmarks.harness import Family, Race
from polyinterp import sharing

PEER = "import numpy"


def run(*arguments: str, given: bytes = b"") -> bytes:
    command = [sys.executable, *arguments]
    return subprocess.run(command, input=given, capture_output=True, check=True).stdout


def beside_numpy(*arguments: str, expected: bytes, given: bytes = b"") -> Race:
    compileall.compile_dir(Path(polyinterp.__file__).parent, quiet=1)  # as pip does
    return Race(
        lambda: run(*arguments, given=given),
        lambda: run("-c", PEER),
        lambda printed, _: printed.strip() == expected,
    )


def load(name: str) -> Race:
    program = f"import polyinterp; print(polyinterp.{name}.__name__)"
    return beside_numpy("-c", program, expected=name.encode())


def combine(shares: int) -> Race:
    given = "\n".join(sharing.split(b"a secret", shares, shares + 2)[:shares]).encode()
    return beside_numpy("-m", "polyinterp", "combine", "-", given=given, expected=b"a secret")


FAMILIES = [
    Family(
        "import polyinterp, and load a function",
        PEER,
        0.67,
        load,
        {"name": ["interpolate", "interpolate_local", "interpolate_grid"]},
    ),
    Family("a whole `combine` of text shares", PEER, 0.5, combine, {"shares": [3, 30]}),
]
