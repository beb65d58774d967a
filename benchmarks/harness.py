"""Timing two calls on the same input."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

_SECONDS_A_ROW = 2.0
_SHORTEST_TIMING = 0.005


class Result(NamedTuple):
    work: str
    peer: str
    our_seconds: float
    peer_seconds: float
    target: float | None
    note: str = ""

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.our_seconds

    @property
    def is_met(self) -> bool:
        return self.target is None or self.ratio >= self.target


def seconds(call: Callable[[], Any], repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


def best_times(*calls: Callable[[], Any]) -> list[float]:
    """The least time of each call, over three or more rounds in which they take turns."""
    repeats = [int(_SHORTEST_TIMING / seconds(call)) + 1 for call in calls]
    rounds: list[list[float]] = []
    deadline = time.perf_counter() + _SECONDS_A_ROW
    while len(rounds) < 3 or time.perf_counter() < deadline:
        rounds.append([seconds(call, count) for call, count in zip(calls, repeats)])
    return [min(times) for times in zip(*rounds)]


def require(agrees: Any, work: str) -> None:
    if not agrees:
        raise SystemExit(f"{work}: the answers disagree")


def race(
    work: str,
    peer: str,
    target: float | None,
    ours: Callable[[], Any],
    theirs: Callable[[], Any],
    agree: Callable[[Any, Any], Any],
) -> Result:
    """Check that the answers agree, which also warms both up, and then time them."""
    require(agree(ours(), theirs()), work)
    our_seconds, peer_seconds = best_times(ours, theirs)
    return Result(work, peer, our_seconds, peer_seconds, target)
