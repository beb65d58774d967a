"""Step 1: from what the user hands in to shares that are sound in themselves."""

import contextlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from polyinterp.errors import InterpolationError, ShareError
from polyinterp.sharing import unread_formats
from polyinterp.sharing.dealing import Scheme, count_of
from polyinterp.sharing.report import Findings
from polyinterp.sharing.share import Share

_DIGITS = re.compile(r"[A-Za-z0-9+/=]+")


class Reader:
    """All that the steps know of a format."""

    scheme = Scheme()
    records_threshold = False  # an error can then tell the true one, whichever is given
    expected_set: str | None = None  # the id that the user asked for

    def parse(self, share: object) -> Share:
        """Raises ShareError with a reason, such as "it is not hexadecimal", that quotes nothing."""
        raise NotImplementedError

    def aligned(self, shares: list[Share]) -> list[Share]:
        """Without padding that makes the shares of one split differ in length."""
        return shares


def as_list(shares: Iterable[object]) -> list[object]:
    if isinstance(shares, (str, bytes, bytearray)) or not isinstance(shares, Iterable):
        raise ShareError(f"give a list of shares, not one {type(shares).__name__}")
    return list(shares)


def checked_threshold(given: Sequence[object], threshold: object, least: int = 1) -> int | None:
    if not given:
        raise ShareError("there are no shares")
    count_of(len(given), "the number of shares", 1)
    return None if threshold is None else count_of(threshold, "the threshold", least)


def usable_shares(given: Sequence[object], reader: Reader, findings: Findings) -> list[Share]:
    """The others are refused by name. So is a damaged one, until a chunk of it proves whole."""
    findings.count, shares = len(given), []
    for position, written in enumerate(given):
        try:
            share = reader.parse(written)
            share.position, share.x = position, _x_in_field(share)
        except ShareError as error:
            findings.refuse(position, unread_formats.description(written) or str(error))
            continue
        shares.append(share)
        if share.damage:
            findings.refuse(position, share.damage.reason)
        elif share.slip:
            findings.note_slip(position, share.slip)
    if not shares:
        raise findings.none_readable()
    return reader.aligned(shares)


def _x_in_field(share: Share) -> object:
    try:
        element = share.field.convert(share.x)
    except InterpolationError:
        raise ShareError("its x lies outside the field") from None
    if share.field.is_zero(element):
        raise ShareError("its x is 0 in the field, where only the secret itself lies")
    return element


class Leftovers(NamedTuple):
    """What the lines that were not used may say of those that were."""

    fragments: int  # that have nothing but digits, as the rest of a wrapped share has
    starts: list[Share]  # of longer lines, cut to the length of a share that was used


def leftovers(unused: Iterable[object], used: object, reader: Reader) -> Leftovers:
    if not (lines := [*filter(None, map(_as_line, unused))]):
        return Leftovers(0, [])
    length, starts = len(_as_line(used)), []
    for line in (line for line in lines if 0 < length < len(line)):
        with contextlib.suppress(ShareError):
            start = reader.parse(line[:length])
            # A stray byte after one share is likelier than a byte lost from all, unless it is x.
            if len(line) > length + 2 or reader.parse(line).x != start.x:
                starts.append(replace(start, x=_x_in_field(start)))
    return Leftovers(sum(bool(_DIGITS.fullmatch(line)) for line in lines), starts)


def _as_line(share: object) -> str:
    text = share.decode("latin-1") if isinstance(share, bytes) else share
    return "".join(text.split()) if isinstance(text, str) else ""
