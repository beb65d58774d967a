"""ssss's diffusion layer: a fixed permutation, made of XTEA with a key of zeros."""

from collections.abc import Callable, Iterable

_DELTA = 0x9E3779B9
_WORD = 0xFFFFFFFF
_ROUNDS = [(r * _DELTA & _WORD, (r + 1) * _DELTA & _WORD) for r in range(32)]
_PASSES = 40
_BLOCK = 8


def diffuse(secret: bytes) -> bytes:
    return _slide(secret, _encipher, range(0, _PASSES * len(secret), 2))


def undo_diffusion(diffused: bytes) -> bytes:
    return _slide(diffused, _decipher, reversed(range(0, _PASSES * len(diffused), 2)))


def _slide(
    value: bytes, cipher: Callable[[int, int], tuple[int, int]], starts: Iterable[int]
) -> bytes:
    """Apply the cipher to overlapping blocks of the bytes, taken as a ring."""
    ring = _swap_pairs(value[::-1])
    for start in starts:
        places = [(start + offset) % len(ring) for offset in range(_BLOCK)]
        u, v = cipher(*divmod(int.from_bytes([ring[place] for place in places]), 1 << 32))
        for place, byte in zip(places, (u << 32 | v).to_bytes(_BLOCK)):
            ring[place] = byte
    return bytes(_swap_pairs(ring)[::-1])


def _swap_pairs(value: bytes | bytearray) -> bytearray:
    swapped, end = bytearray(value), len(value) // 2 * 2
    swapped[0:end:2], swapped[1:end:2] = value[1:end:2], value[0:end:2]
    return swapped


def _encipher(u: int, v: int) -> tuple[int, int]:
    for first, second in _ROUNDS:
        u = (u + (((v << 4 ^ v >> 5) + v) ^ first)) & _WORD
        v = (v + (((u << 4 ^ u >> 5) + u) ^ second)) & _WORD
    return u, v


def _decipher(u: int, v: int) -> tuple[int, int]:
    for first, second in reversed(_ROUNDS):
        v = (v - (((u << 4 ^ u >> 5) + u) ^ second)) & _WORD
        u = (u - (((v << 4 ^ v >> 5) + v) ^ first)) & _WORD
    return u, v
