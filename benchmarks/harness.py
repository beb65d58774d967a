"""Timing polyinterp and a peer on the same input, over a sweep of inputs."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

_ROUNDS = 2
_SECONDS_A_TURN = 0.15  # it outlasts idle BLAS threads, which spin and take a core from the next
_SHORTEST_TIMING = 0.002
_CLIFF = 3  # times a neighbour's time


class Race(NamedTuple):
    """Two calls, and whether their answers agree."""

    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    agree: Callable[[Any, Any], Any]


class Times(NamedTuple):
    """In seconds."""

    ours: float
    theirs: float

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours


class Family(NamedTuple):
    """One kind of work, for every combination of the values in `sweep`.

    `case` takes those as keywords. It returns a `Race`; or `Times`, if it must time itself; or None
    if the combination makes no sense. The target holds for the worst case.
    """

    work: str
    peer: str
    target: float | None
    case: Callable[..., Race | Times | None]
    sweep: Mapping[str, Sequence[Any]] = {}

    def measured(self) -> "Results":
        times = {}
        for values in itertools.product(*self.sweep.values()):
            found = self.case(**dict(zip(self.sweep, values)))
            if isinstance(found, Race):  # the check also warms both up
                require(found.agree(found.ours(), found.theirs()), f"{self.work}, {values}")
                found = Times(*best_times(found.ours, found.theirs))
            if found:
                times[values] = found
        return Results(self, times)


class Results(NamedTuple):
    family: Family
    times: dict[tuple[Any, ...], Times]  # by the values of a case

    @property
    def worst(self) -> tuple[Any, ...]:
        return min(self.times, key=lambda case: self.times[case].ratio)

    @property
    def ratios(self) -> tuple[float, float, float]:
        """The worst, the median and the best."""
        ratios = [times.ratio for times in self.times.values()]
        return min(ratios), statistics.median(ratios), max(ratios)

    def name(self, case: tuple[Any, ...]) -> str:
        shown = (f"{value:,}" if type(value) is int else value for value in case)
        return ", ".join(f"{key} {value}" for key, value in zip(self.family.sweep, shown))

    def cliffs(self) -> Iterator[tuple[tuple[Any, ...], str, float]]:
        """Each case that is far slower than its neighbours in one setting: which, and by how much.

        Work that is simply larger takes the peer longer too, and is no cliff.
        """
        for case, own in self.times.items():
            for place, (setting, values) in enumerate(self.family.sweep.items()):
                k = list(values).index(case[place])
                steps = [*values[max(k - 1, 0) : k], *values[k + 1 : k + 2]]
                beside = (self.times.get((*case[:place], v, *case[place + 1 :])) for v in steps)
                factors = [min(own.ours / t.ours, t.ratio / own.ratio) for t in beside if t]
                if (factor := min(factors, default=0)) > _CLIFF:
                    yield case, setting, factor


def seconds(call: Callable[[], Any], repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


def best_times(*calls: Callable[[], Any]) -> list[float]:
    """The least time of each call. They take turns, and each repeats throughout its turn."""
    best = [math.inf] * len(calls)
    for _ in range(_ROUNDS):
        for k, call in enumerate(calls):
            deadline, first = time.perf_counter() + _SECONDS_A_TURN, seconds(call)
            best[k], repeats = min(best[k], first), int(_SHORTEST_TIMING / first) + 1
            while time.perf_counter() < deadline:
                best[k] = min(best[k], seconds(call, repeats))
    return best


def require(agrees: Any, work: str) -> None:
    if not agrees:
        raise SystemExit(f"{work}: the answers disagree")
