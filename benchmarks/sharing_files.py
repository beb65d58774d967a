"""Whole processes that split and combine a large file, 3 of 5, beside libgfshare's programs."""

import filecmp
import functools
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import Family, Times, require

MEBIBYTES = [64, 256]
ROUNDS = 3
POLYINTERP = [sys.executable, "-m", "polyinterp"]
# A child's peak memory starts at that of its parent, so a small process stands in between.
_PEAK_OF_CHILD = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    peak_bytes: float


def run(command: Sequence[str | Path]) -> Cost:
    os.sync()  # or the disk would still be busy with the last program's output
    launcher = [sys.executable, "-S", "-c", _PEAK_OF_CHILD]
    printed = subprocess.run([*launcher, *command], capture_output=True, check=True).stdout
    return Cost(*map(float, printed.split()))


def split(tool: str, secret: Path, stem: Path) -> Cost:
    if tool == "libgfshare":
        return run(["gfsplit", "-n", "3", "-m", "5", secret, stem])
    return run([*POLYINTERP, "split", secret, "-k", "3", "-n", "5", "--format", tool, "-o", stem])


def combine(tool: str, shares: Sequence[Path], secret: Path) -> Cost:
    output = secret.with_name("recovered")
    cost = run(
        [
            *(["gfcombine"] if tool == "libgfshare" else [*POLYINTERP, "combine"]),
            "-o",
            output,
            *shares,
        ]
    )
    require(filecmp.cmp(output, secret, shallow=False), f"combine with {tool}")
    output.unlink()
    return cost


def one_round(secret: Path) -> Iterator[tuple[tuple[str, str], Cost]]:
    """In the gfshare format, each program combines the other's shares."""
    for splitter, combiner in [
        ("libgfshare", "gfshare"),
        ("gfshare", "libgfshare"),
        ("native",) * 2,
    ]:
        yield ("split", splitter), split(splitter, secret, secret.with_name("share"))
        shares = sorted(secret.parent.glob("share.*"))
        for share in shares[2:]:
            share.read_bytes()  # so that every program finds its input in the cache
        yield ("combine", combiner), combine(combiner, shares[2:], secret)
        for share in shares:
            share.unlink()


@functools.cache
def measured(mebibytes: int) -> dict[tuple[str, str], list[Cost]]:
    if not (shutil.which("gfsplit") and shutil.which("gfcombine")):
        raise SystemExit("gfsplit and gfcombine are absent; Debian has them in libgfshare-bin")
    costs: dict[tuple[str, str], list[Cost]] = {}
    with tempfile.TemporaryDirectory() as folder:
        secret = Path(folder, "secret")
        with secret.open("wb") as file:
            file.writelines(os.urandom(1 << 20) for _ in range(mebibytes))
        for _ in range(ROUNDS):
            for key, cost in one_round(secret):
                costs.setdefault(key, []).append(cost)
    return costs


def times(work: str, format: str, MiB: int) -> Times:
    return Times(*(min(measured(MiB)[work, tool]).seconds for tool in (format, "libgfshare")))


FAMILIES = [
    Family(
        f"`{work}` a file, 3 of 5, {format}",
        f"gf{work}",
        None if (work, format) == ("split", "native") else target,
        functools.partial(times, work, format),
        {"MiB": MEBIBYTES},
    )
    for work, target in [("split", 1.0), ("combine", 1.5)]
    for format in ("gfshare", "native")
]

if __name__ == "__main__":  # the tables have no place for memory
    for (work, tool), costs in measured(MEBIBYTES[-1]).items():
        peak = max(cost.peak_bytes for cost in costs)
        print(f"{work}, {tool}: {min(costs).seconds:.2f} s, peak memory {peak / 1e6:.0f} MB")
