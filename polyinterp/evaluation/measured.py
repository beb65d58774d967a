"""What exact numbers show of having been rounded, before they came to mp."""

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


def binary_roundoff(data: Array) -> int | None:
    """log2 of the relative error of floats or mpmath numbers, if that is what they are.

    They are binary fractions, most of them of one length, which is a float's or more.
    """
    ratios = list(_ratios(data))
    lengths = [above.bit_length() for above, below in ratios if below > 1] or [0]
    are_binary, bits = all(below.bit_count() == 1 for _, below in ratios), max(*lengths, 53)
    return -bits if are_binary and statistics.median(lengths) > bits - _TRAILING_ZEROS else None


def _ratios(data: Array) -> Iterator[tuple[int, int]]:
    def parts(entry: Any) -> tuple[Any, ...]:
        return (entry.real, entry.imag) if exact.is_complex(entry) else (entry,)

    return (exact.ratio(part) for entry in data.flat for part in parts(entry))
