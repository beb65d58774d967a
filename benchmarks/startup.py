"""Whole processes, beside one that only imports NumPy."""

import compileall
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import polyinterp
from benchmarks.harness import Result, race
from polyinterp import sharing

PEER = "import numpy"


def run(*arguments: str, given: bytes = b"") -> bytes:
    command = [sys.executable, *arguments]
    return subprocess.run(command, input=given, capture_output=True, check=True).stdout


def measure() -> Iterator[Result]:
    compileall.compile_dir(Path(polyinterp.__file__).parent, quiet=1)  # as pip does
    yield race(
        "import polyinterp, and load `interpolate`",
        PEER,
        0.67,
        lambda: run("-c", "import polyinterp; print(polyinterp.interpolate.__name__)"),
        lambda: run("-c", PEER),
        lambda printed, _: printed.strip() == b"interpolate",
    )
    shares = "\n".join(sharing.split(b"a secret", 3, 5)[:3]).encode()
    yield race(
        "a whole `combine` of text shares",
        PEER,
        0.5,
        lambda: run("-m", "polyinterp", "combine", "-", given=shares),
        lambda: run("-c", PEER),
        lambda printed, _: printed == b"a secret",
    )
