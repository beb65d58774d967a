"""Floats rounded from the exact result, for many columns of y at the cost of a matrix product.

Every result is linear in y. So the task runs on balls only once, for the identity, and the matrix
that it gives is applied to y in pairs of doubles. A column that cancels too far goes back to balls.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from polyinterp.fields import Array, Field, kernels
from polyinterp.working.certification import ROUNDED_FLOATS, Rounding, certify

LinearTask: TypeAlias = Callable[[Field, Array], Array]  # of a working field, and y as it is stored

_FEWEST_COLUMNS = 16
_MODERATE = 2.0**800


def are_many(field: Field, y: Array) -> bool:
    """Whether `rounded_results` is the way to results in that field."""
    is_wide = y.shape[1] >= max(_FEWEST_COLUMNS, 2 * len(y))
    return is_wide and field == ROUNDED_FLOATS and y.dtype.kind in "fciu" and bool(kernels.compiled)


def rounded_results(task: LinearTask, y: Array, loss: int) -> Array:
    """A column for each of y's."""

    def on_balls(rounding: Rounding, columns: Array) -> Array:
        return certify(rounding, lambda working: task(working, columns), loss)

    matrix = on_balls(_ToPairs(), np.eye(len(y)))
    results, doubtful = _product(matrix, y)
    if results is None:
        return on_balls(ROUNDED_FLOATS, y)
    if len(doubtful):
        distinct, which = np.unique(y[:, doubtful], axis=1, return_inverse=True)
        results[:, doubtful] = on_balls(ROUNDED_FLOATS, distinct)[:, which.ravel()]
    return results


def _product(matrix: Array, y: Array) -> tuple[Array | None, Array]:
    """And the doubtful columns. None, if doubles cannot hold some step."""
    results = np.empty((len(matrix), y.shape[1]), np.result_type(y, float))
    real_y = np.ascontiguousarray(y, results.dtype).view(float)  # two columns for a complex one
    doubts, pairs = np.zeros(real_y.shape[1], np.int64), np.ascontiguousarray(matrix).view(float)
    is_sound = np.isfinite(pairs).all() and kernels.compiled.combine_pairs(
        pairs, real_y, results.view(float).ravel(), doubts
    )
    doubtful = np.unique(np.flatnonzero(doubts) // (real_y.shape[1] // y.shape[1]))
    return results if is_sound else None, doubtful


class _ToPairs:
    """Real results as two doubles, held as the parts of a complex number; NaN if they cannot be."""

    bits = 107

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        if is_complex:
            return np.full(len(parts) // 2, np.nan, complex)
        cuts = (max(mantissa.bit_length() - 53, 0) for mantissa, _ in parts)
        highs = [((m + (1 << cut >> 1)) >> cut << cut, e) for (m, e), cut in zip(parts, cuts)]
        lows = [
            (mantissa - high, exponent) for (mantissa, exponent), (high, _) in zip(parts, highs)
        ]
        high, low = (ROUNDED_FLOATS._rounded(half, False) for half in (highs, lows))
        is_zero = np.array([not mantissa for mantissa, _ in parts], bool)
        is_held = is_zero | ((abs(high) > 1 / _MODERATE) & (abs(high) < _MODERATE))
        return np.stack([np.where(is_held, high, np.nan), low], axis=1).view(complex)
