"""How far an interpolant is likely to lie from the function that was sampled."""

from collections.abc import Callable

import numpy as np

from polyinterp.errors import InterpolationError, collecting_warnings
from polyinterp.fields import Array


def likely_error(values_with: Callable[[int], Array], more: int, fewer: int) -> Array:
    """From Newton's terms: what one more condition changes in the values.

    `values_with(k)` uses k more conditions than the interpolant, and k can go from -fewer to more.
    """
    with collecting_warnings():
        if more:
            return _terms(values_with, range(min(more, 2) + 1)).sum(axis=0)
        if not fewer:
            raise InterpolationError("an error cannot be estimated from one point")
        terms = _terms(values_with, range(0, -min(fewer, 4) - 1, -1))
    if len(terms) < 4:
        return terms[0] if len(terms) < 2 else np.where(terms[0] == 0, terms[1], terms[0])
    # Symmetry can make every other term vanish. The trend of the others then stands in.
    last, second, _, fourth = terms
    is_falling = second < fourth
    trend = np.where(is_falling, second * (second / np.where(is_falling, fourth, 1)), second)
    return np.maximum(last, trend)


def _terms(values_with: Callable[[int], Array], steps: range) -> Array:
    with np.errstate(all="ignore"):
        return abs(np.diff([values_with(step) for step in steps], axis=0))
