"""Numbers of any field as floats: their sizes, and their values where floats can hold them."""

import math
import sys
from typing import Any

import numpy as np

from polyinterp.fields import Array, each
from polyinterp.scalars import exact
from polyinterp.working.certification import ROUNDED_FLOATS


def sizes(a: Array, factor: float = 1) -> Array:
    """factor |a|. A wide number may come into range only with the factor."""
    if a.dtype.names:
        with np.errstate(all="ignore"):
            return np.ldexp(sizes(a["mantissa"]) * factor, a["exponent"].astype(np.int32))
    floats = np.asarray(abs(a), float)
    return floats if factor == 1 else floats * factor


@np.errstate(divide="ignore")
def log_sizes(a: Array) -> Array:
    """log2 |a|, however far beyond the range of floats a lies."""
    if a.dtype.names:
        return log_sizes(a["mantissa"]) + a["exponent"]
    return each(_log_size, a).astype(float) if a.dtype.hasobject else np.log2(sizes(a))


def _log_size(number: Any) -> float:
    if exact.is_complex(number):
        return float(np.logaddexp2(2 * _log_size(number.real), 2 * _log_size(number.imag))) / 2
    try:
        above, below = exact.ratio(number)
    except ValueError:  # it is not finite, or a user's own kind of number
        return float(np.log2(float(abs(number))))
    return math.log2(abs(above)) - math.log2(below) if above else -math.inf


def rounded_floats(elements: Array) -> Array | None:
    """Numbers as floats, unless one overflows or loses digits to underflow."""
    if elements.dtype.kind in "iu":
        return elements.astype(float)
    kind = complex if any(map(exact.is_complex, elements.flat)) else float
    try:
        with np.errstate(over="ignore"):
            floats = elements.astype(kind)
    except OverflowError:
        return None
    too_small = elements[abs(floats) < sys.float_info.min]
    return floats if np.isfinite(floats).all() and (too_small == 0).all() else None


def exact_floats(elements: Array) -> Array | None:
    """Rationals as floats, if that changes none of them."""
    if (floats := rounded_floats(elements)) is None:
        return None
    if elements.dtype.kind in "iu":  # `plain_integers`, which doubles hold
        return floats
    return floats if (each(ROUNDED_FLOATS.convert, floats) == elements).all() else None


def are_finite(a: Array) -> bool:
    """A user's number may be finite, and too large for a float."""
    if not a.dtype.hasobject:
        return bool(np.isfinite(a).all())
    return bool((log_sizes(a[~np.isfinite(sizes(a))]) < math.inf).all())
