"""An exact curve with its data rounded to floats, which answers many float points quickly.

Where its error bound is not small, the caller goes back to the exact curve.
"""

import sys
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from polyinterp.evaluation.estimates import Estimate, Estimator, Tolerance, estimator
from polyinterp.fields import FLOAT, Array, each
from polyinterp.scalars import exact
from polyinterp.working.certification import ROUNDED_FLOATS
from polyinterp.working.nodes import FloatNodes, WorkingSamples

FloatApproximation: TypeAlias = Callable[[Array], Estimate]
APPROXIMATION_TOLERANCE = Tolerance(2.0**-36, 0)  # of a bound, which true errors stay far below
FEWEST_POINTS_TO_APPROXIMATE = 16


def float_estimator(x: Array, y: Array) -> Estimator:
    return estimator(FLOAT, WorkingSamples(FloatNodes(x), y))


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
