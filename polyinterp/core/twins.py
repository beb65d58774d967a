"""Float stand-ins for exact curves, which answer many float points quickly."""

import sys
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from polyinterp.fields import exact
from polyinterp.fields.arrays import Array
from polyinterp.fields.data import Data, Kind
from polyinterp.fields.floats import FLOAT

# From float points to float values, and the points whose error may pass TWIN_TOLERANCE.
Twin: TypeAlias = Callable[[Array], tuple[Array, Array]]
TWIN_TOLERANCE = 2.0**-36  # of a bound, which true errors stay far below
FEWEST_POINTS_FOR_TWIN = 16


def rounded_floats(elements: Array) -> Array | None:
    """Numbers as floats, unless one overflows or loses digits to underflow."""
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
    same = FLOAT.certified.convert_all(Data("", floats, Kind.FLOAT)) == elements
    return floats if same.all() else None
