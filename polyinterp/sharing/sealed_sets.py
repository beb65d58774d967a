"""The policy for native shares, whose tags tell a right choice of shares from a wrong one."""

import itertools
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from polyinterp import limits
from polyinterp.fields import Field
from polyinterp.sharing import sealing
from polyinterp.sharing.points import Point, Polynomials, positions, sort_out, wrong_points
from polyinterp.sharing.recovery import Findings


class SealedSet(NamedTuple):
    """The shares that name one set."""

    set_id: str
    label: bytes  # what every tag covers besides its chunk
    threshold: int
    points: list[Point]

    @property
    def size(self) -> int:
        return len({point.x for point in self.points})


def choose_set(sets: Sequence[SealedSet], expected: str | None, findings: Findings) -> SealedSet:
    """The set expected or, if none is, the only complete one."""

    def described(sets: Iterable[SealedSet]) -> str:
        return "; ".join(f"{s.set_id} ({findings.names(positions(s.points))})" for s in sets)

    wanted = [s for s in sets if expected in (None, s.set_id)]
    if not wanted:
        raise findings.error(f"no share is of the set {expected}; they are of {described(sets)}")
    complete = [s for s in wanted if s.size >= s.threshold]
    if len(complete) > 1:
        raise findings.error(f"there are complete sets {described(complete)}; choose one by its id")
    chosen = max(complete or wanted, key=lambda s: (s.size - s.threshold, s.size))
    for other in sets:
        if other is not chosen:
            findings.foreign.update(positions(other.points))
            findings.notes.append(f"shares of another set were left out: {described([other])}")
    return chosen


def open_set(field: Field, shares: SealedSet, findings: Findings) -> Iterable[bytes]:
    """Find shares whose every chunk verifies, and name those that differ from them."""
    alone, contested = sort_out(shares.points, findings)
    if shares.size < shares.threshold:
        raise findings.too_few(shares.size, shares.threshold)
    points = sorted(alone + contested, key=lambda point: point.x)  # not by the order given
    if not (verified := _verifying(field, shares, points)):
        spare = len(points) > shares.threshold
        raise findings.error(
            f"the shares of the set {shares.set_id} fail their check: "
            + (
                "several were altered; bring more"
                if spare
                else "one was altered; another will name it"
            )
        )
    chosen, last_chunk = verified
    findings.elements = length = len(chosen.points[0].y)
    others = [point for point in points if point not in chosen.points]
    wrong = chosen.missed([point for point in others if len(point.y) == length])
    wrong += [point for point in others if len(point.y) != length]
    if wrong and _verifying(field, shares, wrong):
        raise findings.error(
            f"two complete sets bear the id {shares.set_id}, so one is forged: "
            f"{findings.names(positions(wrong))} verify apart from the other shares"
        )
    findings.blame(positions(wrong))
    findings.verified, findings.threshold, findings.set_id = True, shares.threshold, shares.set_id
    if (count := sealing.chunk_count(length)) == 1:
        return [last_chunk]
    return sealing.unseal(shares.label, chosen.secret, length, range(count))


def _verifying(
    field: Field, shares: SealedSet, points: list[Point]
) -> tuple[Polynomials, bytes] | None:
    """The first choice among the points whose every chunk matches its tag, and the last chunk."""
    suspect_chunks: list[int] = []  # tried first, so that a wrong choice fails early
    for chosen in _choices(field, points, shares.threshold):
        polynomials, length = Polynomials(field, chosen), len(chosen[0].y)
        numbers = range(sealing.chunk_count(length))
        trial = itertools.chain([number for number in suspect_chunks if number in numbers], numbers)
        try:
            [last_chunk] = deque(sealing.unseal(shares.label, polynomials.secret, length, trial), 1)
        except sealing.Broken as broken:
            suspect_chunks = [broken.number, *suspect_chunks[:3]]
        else:
            return polynomials, last_chunk
    return None


def _choices(field: Field, points: list[Point], threshold: int) -> Iterator[Sequence[Point]]:
    """Those that error correction picks, then the others in turn: the tags can use every spare.

    The points of each length are in the order of x.
    """
    by_length: dict[int, list[Point]] = {}
    for point in points:
        by_length.setdefault(len(point.y), []).append(point)
    for group in sorted(by_length.values(), key=len, reverse=True):
        if len(group) == len({point.x for point in group}) == threshold:
            yield group
            continue
        claims = Counter(point.x for point in group)
        alone = [point for point in group if claims[point.x] == 1]
        if len(alone) > threshold and (wrong := wrong_points(field, alone, threshold)) is not None:
            yield [point for point in alone if point not in wrong][:threshold]
        by_x = [list(rivals) for _, rivals in itertools.groupby(group, lambda point: point.x)]
        subsets = itertools.combinations(by_x, threshold)
        choices = (choice for subset in subsets for choice in itertools.product(*subset))
        yield from itertools.islice(choices, limits.SUBSETS)
