"""libgfshare: each byte over GF(2^8) modulo 0x11D, with x in the file's name."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from polyinterp.errors import ShareError
from polyinterp.fields import BinaryField
from polyinterp.sharing.dealing import Dealer
from polyinterp.sharing.formats.base import Format, Parsed
from polyinterp.sharing.formats.text import byte_pair, is_integer_pair
from polyinterp.sharing.points import piece_length
from polyinterp.sharing.stored import StoredBytes

FIELD = BinaryField(0x11D)


class Gfshare(Format):
    """A share is a pair of x and the file's content, as bytes, hexadecimal or `StoredBytes`."""

    name = "gfshare"

    def split(self, secret: bytes, threshold: int, count: int) -> list[tuple[int, bytes]]:
        rows = Dealer(FIELD, threshold, range(1, count + 1)).deal(np.frombuffer(secret, np.uint8))
        return [(x, row.tobytes()) for x, row in enumerate(rows, 1)]

    def split_stream(
        self, read: Callable[[int], bytes], threshold: int, count: int
    ) -> tuple[None, Iterator[list[Any]]]:
        """No set id, and round after round of bytes to append to the files of shares 1 .. count."""
        dealer = Dealer(FIELD, threshold, range(1, count + 1))
        pieces = iter(lambda: read(piece_length(count)), b"")
        return None, ([row.data for row in dealer.deal(np.frombuffer(p, np.uint8))] for p in pieces)

    def parse(self, share: Any) -> Parsed:
        match share:
            case (int() | np.integer() as x, StoredBytes() as content):
                return Parsed(FIELD, int(x), content)
            case StoredBytes() | str():
                raise ShareError("it is not a file named STEM.001 to STEM.255, so it has no x")
        if not (pair := byte_pair(share)):
            raise ShareError("it is not a pair of an integer x and bytes")
        return Parsed(FIELD, pair[0], np.frombuffer(pair[1], np.uint8))

    def is_typical(self, share: Any, parsed: Parsed) -> bool:
        return not is_integer_pair(share)
