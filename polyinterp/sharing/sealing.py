"""What native shares share: a key, then the secret in chunks, each followed by its tag."""

import hmac
import secrets
from collections.abc import Callable, Iterable, Iterator

from polyinterp.errors import ShareError
from polyinterp.fields.arrays import Array

KEY = 32
CHUNK = 1 << 16
TAG = 16
_SEALED_CHUNK = CHUNK + TAG


def _tag(key: bytes, label: bytes, number: int, is_last: bool, chunk: bytes) -> bytes:
    return hmac.digest(key, label + number.to_bytes(8) + bytes([is_last]) + chunk, "sha256")[:TAG]


def seal(label: bytes, read: Callable[[int], bytes]) -> Iterator[bytes]:
    """`read` gives as many bytes of the secret as are asked for, or all that remain."""
    key = secrets.token_bytes(KEY)
    yield key
    number, chunk = 0, read(CHUNK)
    while len(chunk) == CHUNK and (following := read(CHUNK)):
        yield chunk + _tag(key, label, number, False, chunk)
        number, chunk = number + 1, following
    yield chunk + _tag(key, label, number, True, chunk)


def chunk_count(sealed_length: int) -> int:
    return -(-(sealed_length - KEY) // _SEALED_CHUNK)


def is_possible(sealed_length: int) -> bool:
    """Whether a secret seals to that length. Only the empty secret has an empty chunk."""
    last_block = (sealed_length - KEY - 1) % _SEALED_CHUNK + 1
    return sealed_length == KEY + TAG or (sealed_length > KEY and last_block > TAG)


class Broken(ShareError):
    """A chunk does not match its tag."""

    def __init__(self, number: int) -> None:
        super().__init__("the shares changed while they were being read")
        self.number = number


def unseal(
    label: bytes, sealed: Callable[[slice], Array], length: int, numbers: Iterable[int]
) -> Iterator[bytes]:
    """The chunks with those numbers, each checked before it is given out."""
    first = sealed(slice(KEY + _SEALED_CHUNK)).tobytes()
    key, last = first[:KEY], chunk_count(length) - 1
    for number in numbers:
        start = KEY + number * _SEALED_CHUNK
        tagged = sealed(slice(start, start + _SEALED_CHUNK)).tobytes() if number else first[KEY:]
        chunk, tag = tagged[:-TAG], tagged[-TAG:]
        if not hmac.compare_digest(tag, _tag(key, label, number, number == last, chunk)):
            raise Broken(number)
        yield chunk
