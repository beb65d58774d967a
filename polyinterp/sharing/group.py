"""Step 2: which shares are of the one set that is meant, and which repeat or contradict others."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.sharing.dealing import require_feasible
from polyinterp.sharing.report import Findings
from polyinterp.sharing.share import Label, Share, piece_length, pieces, positions


class Group(NamedTuple):
    """Enough shares of one set, without repeats."""

    alone: list[Share]  # no other has their x
    contested: list[Share]
    threshold: int | None  # if it is given or recorded
    label: Label | None = None
    damaged: Sequence[Share] = ()  # they are counted on only for the chunks that prove whole


def one_set(
    shares: list[Share], threshold: int | None, expected_set: str | None, findings: Findings
) -> Group:
    if shares[0].label or shares[0].damage:
        return _by_label(shares, threshold, expected_set, findings)
    return _by_length(shares, threshold, findings)


def partition(shares: Iterable[Share], key: Callable[[Share], Hashable]) -> list[list[Share]]:
    """Into those with equal keys, keeping their order."""
    parts: dict[Hashable, list[Share]] = {}
    for share in shares:
        parts.setdefault(key(share), []).append(share)
    return list(parts.values())


def _distinct_x(shares: Iterable[Share]) -> int:
    return len({share.x for share in shares})


def _by_length(shares: list[Share], threshold: int | None, findings: Findings) -> Group:
    """With no label to go by, the set is that of the field and length that most shares have."""
    kinds = partition(shares, lambda share: (id(share.field), len(share.y)))
    usual, *others = sorted(kinds, key=_distinct_x, reverse=True) if kinds[1:] else kinds
    if others and _distinct_x(others[0]) == _distinct_x(usual):
        first, second = (findings.names(positions(kind)) for kind in (usual, others[0]))
        raise findings.error(
            f"the length of {first} differs from that of {second}: "
            "shares are cut short, or from different splits"
        )
    for unusual in others:
        for share in unusual:
            findings.refuse(share.position, "its length differs from that of the other shares")
    alone, contested = _alone_and_contested(usual, findings)
    require_feasible(usual[0].field, len(alone), limits.EXTENSION_SHARES, "the number of shares")
    if len(alone) >= (threshold or 2):
        return Group(alone, contested, threshold)
    if contested:
        raise findings.error("the other shares cannot decide between them; bring another")
    if threshold:
        raise findings.too_few(len(alone), threshold)
    raise findings.error("at least 2 shares are needed, and only 1 can be used")


def _by_label(
    shares: list[Share], threshold: int | None, expected: str | None, findings: Findings
) -> Group:
    sets: dict[Label, list[Share]] = {}
    damaged = [share for share in shares if share.damage]
    for share in shares:
        if (label := share.label) and not share.damage:
            sets.setdefault(label, []).append(share)
            findings.identities[share.position] = label.set_id, share.x, label.threshold
    chosen = _meant_label(sets, damaged, expected, findings)
    if threshold not in (None, chosen.threshold):
        raise findings.wrong_threshold(chosen.threshold, threshold)
    members = sets.pop(chosen, [])
    for label, others in sets.items():
        if label.random_id != chosen.random_id:
            findings.foreign.update(positions(others))
        elif label.threshold < chosen.threshold or threshold or expected:
            findings.blame(positions(others))
        else:  # a few holders could pass off a set of their own with a lower threshold
            raise findings.error(
                f"the threshold was altered, either in {findings.names(positions(others))} "
                f"({label.threshold}) or in the other shares ({chosen.threshold}); "
                "give the threshold or the set id"
            )
    alone, contested = _alone_and_contested(members, findings)
    if _distinct_x(members + damaged) < chosen.threshold:
        raise findings.too_few(_distinct_x(members), chosen.threshold)
    findings.set_id = chosen.set_id
    return Group(alone, contested, chosen.threshold, chosen, damaged)


def _meant_label(
    sets: dict[Label, list[Share]], damaged: list[Share], expected: str | None, findings: Findings
) -> Label:
    """That of the set expected or, if none is, of the only complete one or the nearest to it."""

    def described(labels: Iterable[Label]) -> str:
        return "; ".join(f"{s.set_id} ({findings.names(positions(sets[s]))})" for s in labels)

    def nearness(label: Label) -> tuple[int, int, Label]:
        size = _distinct_x([*sets.get(label, []), *(s for s in damaged if s.label == label)])
        return size - label.threshold, size, label

    labels = {*sets, *(share.label for share in damaged if share.label)}
    wanted = [label for label in labels if expected in (None, label.set_id)]
    if not (wanted or sets):
        raise findings.none_readable()
    if not wanted:
        raise findings.error(f"no share is of the set {expected}; they are of {described(sets)}")
    complete = [s for s in sets if s in wanted and _distinct_x(sets[s]) >= s.threshold]
    if len(complete) > 1:
        raise findings.error(f"there are complete sets {described(complete)}; choose one by its id")
    chosen = complete[0] if complete else max(wanted, key=nearness)
    for other in sets:
        if other != chosen:
            findings.notes.append(f"shares of another set were left out: {described([other])}")
    return chosen


def _alone_and_contested(
    shares: list[Share], findings: Findings
) -> tuple[list[Share], list[Share]]:
    if _distinct_x(shares) == len(shares):
        return list(shares), []
    alone, contested = [], []
    for same_x in partition(shares, lambda share: share.x):
        rivals = same_x if len(same_x) == 1 else _without_repeats(same_x, findings)
        if len(rivals) == 1:
            alone += rivals
        else:
            contested += rivals
            findings.notes.append(
                f"{findings.names(positions(rivals))} have the same x, but differ"
            )
    return alone, contested


def _without_repeats(shares: list[Share], findings: Findings) -> list[Share]:
    by_start: dict[int, list[Share]] = {}  # spares comparing every pair
    for share in sorted(shares, key=lambda share: bool(share.slip)):
        alike = by_start.setdefault(hash(tuple(share.y[: piece_length(1)].tolist())), [])
        if original := next((other for other in alike if _same_y(other, share)), None):
            findings.note_repeat(share.position, original.position)
        else:
            alike.append(share)
    return [share for share in shares if share.position not in findings.repeats]


def _same_y(a: Share, b: Share) -> bool:
    return len(a.y) == len(b.y) and all(np.array_equal(a.y[s], b.y[s]) for s in pieces([a, b]))
