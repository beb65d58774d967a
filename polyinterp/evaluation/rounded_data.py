"""What exact numbers show of having been rounded, before they came to mp."""

import math
import statistics
from collections.abc import Iterator
from typing import Any

from polyinterp.fields import Array
from polyinterp.scalars import exact

_TRAILING_ZEROS = 12  # bits by which a mantissa may be shorter by chance


def look_rounded(data: Array) -> bool:
    """Rounding leaves decimal or binary fractions, with more places than an eighth has."""
    denominators = {below for _, below in _ratios(data)}
    return max(denominators, default=1) > 8 and not any(
        pow(10, d.bit_length(), d) for d in denominators
    )


def apparent_roundoff(data: Array) -> float:
    """log2 of the relative error of floats, mpmath numbers or long decimals; else -inf.

    Such numbers look rounded, and most of them have one length, which is a float's or more.
    """
    lengths = [above.bit_length() for above, below in _ratios(data) if below > 1] or [0]
    bits = max(*lengths, 53)
    are_long = statistics.median(lengths) > bits - _TRAILING_ZEROS
    return -bits if are_long and look_rounded(data) else -math.inf


def look_like_floats(data: Array) -> bool:
    are_binary = all(below.bit_count() == 1 for _, below in _ratios(data))
    return are_binary and apparent_roundoff(data) > -math.inf


def _ratios(data: Array) -> Iterator[tuple[int, int]]:
    def parts(entry: Any) -> tuple[Any, ...]:
        return (entry.real, entry.imag) if exact.is_complex(entry) else (entry,)

    return (exact.ratio(part) for entry in data.flat for part in parts(entry))
