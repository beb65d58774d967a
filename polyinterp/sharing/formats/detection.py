"""Telling the formats apart."""

from collections.abc import Callable
from typing import Any

from polyinterp.errors import ShareError
from polyinterp.sharing.formats import named, native
from polyinterp.sharing.formats.base import Pieces
from polyinterp.sharing.recovery import Findings


def open_unknown(
    shares: list[Any], threshold: int | None, options: dict[str, Any], name: Callable[[int], str]
) -> tuple[Findings, Pieces]:
    if shares and not any(map(native.recognises, shares)):
        raise ShareError("the shares are not native ones; name their format")
    findings = Findings("native", name)
    return findings, named("native", options).open(shares, threshold, findings)
