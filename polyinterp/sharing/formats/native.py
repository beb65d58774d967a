"""Our own format, which checks itself. docs/share-formats.md specifies it."""

import base64
import io
import re
import secrets
import zlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from polyinterp.errors import ShareError
from polyinterp.fields import BinaryField
from polyinterp.fields.arrays import batches
from polyinterp.sharing import sealing
from polyinterp.sharing.dealing import Dealer
from polyinterp.sharing.formats.base import Format, Pieces, abscissa, known_threshold
from polyinterp.sharing.formats.text import compact
from polyinterp.sharing.points import Point, Row, piece_length, positions
from polyinterp.sharing.recovery import Findings
from polyinterp.sharing.sealed_sets import SealedSet, choose_set, open_set
from polyinterp.sharing.stored import StoredBytes

FIELD = BinaryField(0x11B)
VERSION = 1
FILE_SIGN = b"\x89SHARE"
FILE_MARK = FILE_SIGN + b"\r\n"
_TEXT_MARK = "SHARE"
_AS_WRITTEN = re.compile(_TEXT_MARK + "(?:-[0-9A-Z]{4}){20}")
_RANDOM_ID = 8
_LABEL = 2 + _RANDOM_ID  # the version, the threshold and the random id: shown as the set id
_HEADER = _LABEL + 1  # and x
_CHECKSUM = 4

_CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_FROM_RFC_4648 = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", _CROCKFORD, "=")
_LOOK_ALIKES = bytes.maketrans(b"OILU|", b"011V1")
_AS_DIGITS = bytes(
    b"0123456789abcdefghijklmnopqrstuv?"[_CROCKFORD.find(chr(code))] for code in range(256)
)


class Native(Format):
    """A share is a line of text, or a file as bytes or `StoredBytes`."""

    name = "native"
    options = ("set_id",)

    def __init__(self, set_id: str | None = None) -> None:
        self.expected = None if set_id is None else _as_text(_expected_label(set_id))

    def split(self, secret: bytes, threshold: int, count: int) -> list[str]:
        _, rounds = self._deal(io.BytesIO(secret).read, threshold, count)
        return [f"{_TEXT_MARK}-{_as_text(b''.join(pieces))}" for pieces in zip(*rounds)]

    def split_stream(
        self, read: Callable[[int], bytes], threshold: int, count: int
    ) -> tuple[str, Iterator[list[Any]]]:
        """The set id, and rounds of bytes to append to the files of shares 1 .. count."""
        label, rounds = self._deal(read, threshold, count)
        return _as_text(label), (r for part in ([[FILE_MARK] * count], rounds) for r in part)

    def _deal(
        self, read: Callable[[int], bytes], threshold: int, count: int
    ) -> tuple[bytes, Iterator[list[Any]]]:
        if self.expected:
            raise ShareError("set_id is for combining: each split draws a new one")
        numbers = range(1, count + 1)
        dealer = Dealer(FIELD, threshold, numbers)
        label = bytes([VERSION, threshold]) + secrets.token_bytes(_RANDOM_ID)

        def rounds() -> Iterator[list[Any]]:
            yield (headers := [label + bytes([x]) for x in numbers])
            checksums = [zlib.crc32(header) for header in headers]
            for sealed in sealing.seal(label, read):
                for span in batches(len(sealed), piece_length(count)):
                    rows = [row.data for row in dealer.deal(np.frombuffer(sealed[span], np.uint8))]
                    checksums = [zlib.crc32(row, crc) for row, crc in zip(rows, checksums)]
                    yield rows
            yield [crc.to_bytes(_CHECKSUM) for crc in checksums]

        return label, rounds()

    def open(self, shares: list[Any], threshold: int | None, findings: Findings) -> Pieces:
        threshold = known_threshold(shares, threshold)
        sets: dict[bytes, SealedSet] = {}
        for position, share in enumerate(shares):
            try:
                header, y = _unpack(share)
                point, label = Point(position, abscissa(FIELD, header[-1]), y), header[:_LABEL]
            except ShareError as error:
                findings.refuse(position, str(error))
                continue
            if label not in sets:
                sets[label] = SealedSet(_as_text(label), label, label[1], [])
            sets[label].points.append(point)
        if not sets:
            raise findings.error("no share can be read in the format native")
        chosen = choose_set(list(sets.values()), self.expected, findings)
        if threshold not in (None, chosen.threshold):
            raise findings.error(f"the shares' threshold is {chosen.threshold}, not {threshold}")
        for rival in sets.values():
            if rival is not chosen and rival.label[2:] == chosen.label[2:]:
                _settle_threshold(chosen, rival, bool(threshold or self.expected), findings)
        return open_set(FIELD, chosen, findings)


def _settle_threshold(chosen: SealedSet, rival: SealedSet, sure: bool, findings: Findings) -> None:
    """A few holders could pass off a set of their own under the same id, with a lower threshold."""
    theirs = positions(rival.points)
    if rival.threshold > chosen.threshold and not sure:
        raise findings.error(
            f"the threshold was altered, either in {findings.names(theirs)} ({rival.threshold}) or "
            f"in the other shares ({chosen.threshold}); give the threshold or the set id"
        )
    findings.foreign.difference_update(theirs)
    findings.blame(theirs)


def recognises(share: Any) -> bool:
    """Whether it begins as a native share does."""
    if isinstance(share, str):
        return share.startswith(_TEXT_MARK) or _plain(share[:200]).startswith(_TEXT_MARK.encode())
    is_file = isinstance(share, StoredBytes | bytes | bytearray | memoryview)
    return is_file and bytes(share[: len(FILE_SIGN)]) == FILE_SIGN


def is_certain(share: Any) -> bool:
    """Whether it can be nothing else. A line of ssss may begin with "share" too."""
    if not isinstance(share, str):
        return recognises(share)
    return bool(_AS_WRITTEN.match(share) or set_id_of(share))


def set_id_of(share: Any) -> str | None:
    """None unless it is a sound native share."""
    try:
        return _as_text(_unpack(share)[0][:_LABEL])
    except ShareError:
        return None


def _unpack(share: Any) -> tuple[bytes, Row]:
    """The header and the payload of a share whose checksum is right."""
    if not recognises(share):
        raise ShareError(f"it does not begin as a native share does, with {_TEXT_MARK}")
    header, payload, is_intact = (
        _line_parts(share) if isinstance(share, str) else _file_parts(share)
    )
    if not is_intact:
        raise ShareError("its checksum is wrong: it is mistyped, damaged or cut short")
    if len(header) == _HEADER and header[0] > VERSION:
        raise ShareError(f"its format is version {header[0]}, which needs a newer polyinterp")
    if len(payload) < sealing.KEY + sealing.TAG or header[0] < VERSION or header[1] < 2:
        raise ShareError("it is too short, or its version or threshold is impossible")
    return header, payload


def _line_parts(line: str) -> tuple[bytes, Row, bool]:
    content = _from_text(_plain(line)[len(_TEXT_MARK) :])
    covered, written = content[:-_CHECKSUM], content[-_CHECKSUM:]
    payload = np.frombuffer(covered[_HEADER:], np.uint8)
    return covered[:_HEADER], payload, zlib.crc32(covered).to_bytes(_CHECKSUM) == written


def _file_parts(file: StoredBytes | bytes) -> tuple[bytes, Row, bool]:
    stored = file if isinstance(file, StoredBytes) else StoredBytes.of(io.BytesIO(file))
    if stored[: len(FILE_MARK)].tobytes() != FILE_MARK:
        raise ShareError("its first bytes are damaged, as by copying it as text")
    covered, checksum = stored.part(slice(len(FILE_MARK), -_CHECKSUM)), 0
    for span in batches(len(covered), piece_length(1)):
        checksum = zlib.crc32(covered[span].data, checksum)
    is_intact = checksum.to_bytes(_CHECKSUM) == stored[-_CHECKSUM:].tobytes()
    return covered[:_HEADER].tobytes(), covered.part(slice(_HEADER, None)), is_intact


def _expected_label(set_id: Any) -> bytes:
    digits = _plain(set_id).translate(_AS_DIGITS) if isinstance(set_id, str) else b""
    if len(digits) * 5 != _LABEL * 8 or b"?" in digits:
        raise ShareError(f"a set id is the 16 letters and digits that follow {_TEXT_MARK}")
    return int(digits, 32).to_bytes(_LABEL)


def _plain(text: str) -> bytes:
    """Without what does not matter on paper: spaces, dashes, case and look-alike characters."""
    return compact(text).replace("-", "").encode("ascii", "replace").upper().translate(_LOOK_ALIKES)


def _as_text(content: bytes) -> str:
    text = base64.b32encode(content).decode().translate(_FROM_RFC_4648)
    return "-".join([text[start : start + 4] for start in range(0, len(text), 4)])


def _from_text(plain: bytes) -> bytes:
    digits = plain.translate(_AS_DIGITS)
    if (stray := digits.find(b"?")) >= 0:
        raise ShareError(f"its group {stray // 4 + 1} after {_TEXT_MARK} has a stray character")
    length, padding = divmod(5 * len(digits), 8)
    number = int(b"0" + digits, 32)
    if padding >= 5 or number % (1 << padding):
        raise ShareError("it ends wrongly: it is mistyped, or a character is missing or extra")
    return (number >> padding).to_bytes(length)
