"""Time and peak memory at one size and at ten times that size, each in a new process."""

import multiprocessing
import os
import random
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.harness import require, seconds
from polyinterp import chebyshev_points, cli, interpolate, interpolate_local, sharing

FIELD, PRIME = "gf:2^61-1", 2**61 - 1
Call = Callable[[], Any]


class Growth(NamedTuple):
    work: str
    size: int
    seconds: tuple[float, float]
    megabytes: tuple[float, float]


def float_values(points: int, _: Path) -> Call:
    x, t = chebyshev_points(1000), np.random.default_rng(1).uniform(-1, 1, points)
    p = interpolate(x, np.sin(x))
    return lambda: require(abs(p(t)[-1] - np.sin(t[-1])) < 1e-12, "float values")


def windows(rows: int, _: Path) -> Call:
    x = np.random.default_rng(1).uniform(0.5, 1.5, rows).cumsum()
    y, t = np.sin(x / 100), np.linspace(x[0], x[-1], rows)
    return lambda: require(
        abs(interpolate_local(x, y, 10)(t)[9] - np.sin(t[9] / 100)) < 1e-9, "windows"
    )


def prime_coefficients(n: int, _: Path) -> Call:
    x = random.Random(1).sample(range(PRIME), n)
    y = [(node**2 + 5) % PRIME for node in x]
    return lambda: require(interpolate(x, y, FIELD).coefficients()[:4] == [5, 0, 1, 0], FIELD)


def _recovery(x: Any) -> Call:
    points = [(node, (node**3 + 7) % PRIME) for node in x]
    return lambda: require(sharing.combine_int(points, FIELD, len(points)).secret == 7, "shares")


def numbered_shares(n: int, _: Path) -> Call:
    return _recovery(range(1, n + 1))


def some_numbered_shares(n: int, _: Path) -> Call:
    return _recovery(random.Random(1).sample(range(1, 2 * n), n))


def file_splitting(megabytes: int, folder: Path) -> Call:
    with (folder / "secret").open("wb") as file:
        file.writelines(os.urandom(10**6) for _ in range(megabytes))
    arguments = ["split", file.name, "-k", "3", "-n", "5", "--force", "-o", str(folder / "share")]
    return lambda: require(cli.main(arguments) == 0, "split")


CASES = [
    ("float values at 1,000 nodes, by points", float_values, 10**6),
    ("windows of 10, by rows and points", windows, 10**6),
    ("GF(2^61-1) coefficients, by nodes", prime_coefficients, 2**20 // 10),
    ("a secret from shares numbered 1..n", numbered_shares, 10**4),
    ("a secret from half of the shares 1..2n", some_numbered_shares, 10**4),
    ("splitting a file 3 of 5, by megabytes", file_splitting, 25),
]


def _megabytes(entry: str) -> float:
    match = re.search(rf"{entry}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return int(match[1]) / 1000 if match else np.nan


def cost(case: Callable[[int, Path], Call], size: int) -> tuple[float, float]:
    """Seconds, and the most memory in use beyond what held the input. Needs Linux."""
    with tempfile.TemporaryDirectory() as folder:
        call = case(size, Path(folder))
        Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
        before, first = _megabytes("VmRSS"), seconds(call)
        peak = _megabytes("VmHWM") - before
        return min(first, seconds(call)) if first < 5 else first, peak


def measure() -> Iterator[Growth]:
    for work, case, size in CASES:
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as child:
            small, large = (child.apply(cost, [case, n]) for n in (size, 10 * size))
        yield Growth(work, size, (small[0], large[0]), (small[1], large[1]))
