"""What the formats that are lines of text have in common. No error here quotes its input."""

import re
from typing import Any

from polyinterp.errors import ShareError

_DASHES = re.compile("[\N{HYPHEN}-\N{HORIZONTAL BAR}\N{MINUS SIGN}\N{SOFT HYPHEN}]")
_HEXADECIMAL = re.compile("[0-9a-fA-F]+")


def compact(share: Any) -> str:
    """Without white space, and with a word processor's dashes as hyphens."""
    if not isinstance(share, str):
        raise ShareError("it is not a line of text")
    text = "".join(share.split())
    return text if text.isascii() else _DASHES.sub("-", text)


def is_hexadecimal(text: str) -> bool:
    return _HEXADECIMAL.fullmatch(text) is not None
