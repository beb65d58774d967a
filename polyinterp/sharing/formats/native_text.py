"""A native share as a line: the mark, the share's number, and its bytes in groups of four."""

import base64
import re
from collections.abc import Iterator

from polyinterp.errors import ShareError
from polyinterp.sharing.formats.text import compact

MARK = "SHARE"
_NUMBER = 3  # digits
_LONGEST_PREFACE = 1000  # characters before the mark, such as the holder's name

_PLAIN_MARK = MARK.encode()
_START = re.compile(_PLAIN_MARK + rb"(?=[0-9]{3}0)")  # up to version 7, the bytes begin with 0
_AS_WRITTEN = re.compile(MARK + "-[0-9]{3}(?:-[0-9A-Z]{4}){20}")
_CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_FROM_RFC_4648 = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", _CROCKFORD, "=")
_LOOK_ALIKES = bytes.maketrans(b"OILU|", b"011V1")
_DROPPED = b"-" + bytes(code for code in range(128) if chr(code).isspace())
_AS_DIGITS = bytes(
    b"0123456789abcdefghijklmnopqrstuv?"[_CROCKFORD.find(chr(code))] for code in range(256)
)


def line_of(number: int, content: bytes) -> str:
    return f"{MARK}-{number:0{_NUMBER}}-{as_groups(content)}"


def as_groups(content: bytes) -> str:
    text = base64.b32encode(content).decode().translate(_FROM_RFC_4648)
    return "-".join([text[start : start + 4] for start in range(0, len(text), 4)])


def has_mark(line: str) -> bool:
    """At its start, or later and followed as in a share."""
    head = _plain(line[:_LONGEST_PREFACE])
    return head.startswith(_PLAIN_MARK) or _START.search(head) is not None


def is_as_written(line: str) -> bool:
    return _AS_WRITTEN.search(line, 0, _LONGEST_PREFACE) is not None


def after_marks(line: str) -> Iterator[bytes]:
    """What may be the share. The word can also stand before it, and by chance inside it."""
    plain = _plain(line)
    mark = _START.search(plain, 0, _LONGEST_PREFACE)
    if not mark and (last := plain.rfind(_PLAIN_MARK, 0, _LONGEST_PREFACE)) >= 0:
        yield plain[last + len(MARK) :]
    while mark:
        yield plain[mark.end() :]
        mark = _START.search(plain, mark.end(), _LONGEST_PREFACE)


def number_and_content(plain: bytes) -> tuple[int, bytes]:
    """From what follows the mark."""
    number, digits = plain[:_NUMBER], plain[_NUMBER:].translate(_AS_DIGITS)
    if not number.isdigit():
        raise ShareError(f"it is mistyped: {MARK} must be followed by a number of three digits")
    if (stray := digits.find(b"?")) >= 0:
        raise ShareError(f"its group {stray // 4 + 1} after the number has a stray character")
    length, padding = divmod(5 * len(digits), 8)
    value = int(b"0" + digits, 32)
    if padding >= 5 or value % (1 << padding):
        raise ShareError("it ends wrongly: it is mistyped, or a character is missing or extra")
    return int(number), (value >> padding).to_bytes(length)


def label_of(set_id: object, length: int) -> bytes:
    digits = _plain(set_id).translate(_AS_DIGITS) if isinstance(set_id, str) else b""
    if len(digits) * 5 != length * 8 or b"?" in digits:
        raise ShareError("a set id is the 16 letters and digits that follow a share's number")
    return int(digits, 32).to_bytes(length)


def _plain(text: str) -> bytes:
    """Without what does not matter on paper: spaces, dashes, case and look-alike characters."""
    in_ascii = text if text.isascii() else compact(text)
    return in_ascii.encode("ascii", "replace").upper().translate(_LOOK_ALIKES, _DROPPED)
