"""Roots and extrema in any real field, for one column at a time."""

import math
from typing import Any

import numpy as np

from polyinterp.analysis import float_roots
from polyinterp.analysis.pieces import Pieces
from polyinterp.analysis.series import Series
from polyinterp.caching import cached
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.sizes import log_sizes
from polyinterp.fields import FLOAT, RATIONAL, Array, Field, MpField, objects
from polyinterp.working.certification import Task
from polyinterp.working.compute import compute
from polyinterp.working.nodes import power_values


class Questions:
    """With exact data, irrational answers get so many bits."""

    def __init__(self, pieces: Pieces, bits: int) -> None:
        self._pieces, self._bits = pieces, bits

    @cached
    def _series(self) -> Series:
        return Series(self._pieces)

    def roots(self, column: int, level: Any) -> tuple[Array, Array]:
        """Ascending, and which of them are exact."""
        pieces = self._pieces
        if pieces.field == FLOAT:
            roots = float_roots.roots(pieces, self._series, column, level)
            are_exact = np.zeros(len(roots), bool)
        else:
            from polyinterp.analysis import exact_roots  # FLINT is loaded only when it is needed

            found = exact_roots.roots(pieces, column, level, self._bits)
            roots = objects(r.place for r in found)
            are_exact = np.array([r.is_exact for r in found])
        if pieces.formula and pieces.degree is not None and len(roots) > max(pieces.degree, 1):
            raise InterpolationError(
                f"rounding makes the polynomial cross that value {len(roots):,} times, though its "
                f"degree is {pieces.degree:,}; search where it is reliable, or use the field mp"
            )
        for side, position in [(-1, 0), (1, len(roots) + 1)]:
            end = pieces.edges[0 if side < 0 else -1]
            if end not in roots and self._rounds_to_end(column, level, end, side):
                position = min(position, len(roots))
                roots = np.insert(roots, position, end)
                are_exact = np.insert(are_exact, position, 0)
        return roots, are_exact

    def _rounds_to_end(self, column: int, level: Any, end: Any, side: int) -> bool:
        """Whether the curve crosses the level within half a last place beyond that end."""
        pieces, field = self._pieces, self._pieces.field
        if field.is_exact or (pieces.formula and pieces.degree is not None):
            return False  # the noise of one polynomial allows for that
        if isinstance(field, MpField):
            last_place = math.floor(log_sizes(objects([end or 1]))[0]) + 1 - field.bits
            field, beyond = RATIONAL, end + side * bool(end) * RATIONAL.convert(2) ** last_place
        else:
            beyond = np.nextafter(end, side * np.inf)
        if end in pieces.jumps and pieces.nodes.min() < end < pieces.nodes.max():
            return False
        values = pieces.verdict(field, Points(np.array([end, beyond]))).values
        here, there = values[:, column] - level
        if period := pieces.period_of(column):
            turns = round(here / period) * period
            here, there = here - turns, there - turns
        return bool((here < 0 < there or there < 0 < here) and abs(here) <= abs(there))

    def extremum(self, column: int, sign: int) -> tuple[Any, Any, bool]:
        """The greatest value, or with the sign -1 the least; after its place, and whether exact."""
        if self._pieces.field == FLOAT:
            return *float_roots.extremum(self._pieces, self._series, column, sign), False
        from polyinterp.analysis import exact_roots

        root, height = exact_roots.extremum(self._pieces, column, sign, self._bits)
        return root.place, height, root.is_exact


def finite_roots(field: Field, formula: Task, column: int, level: Array) -> Array:
    """All the elements of a finite field at which that column has the value. A pole is none."""
    from polyinterp.analysis import polynomial_roots

    terms = compute(field, formula)
    above = field.sub(terms[:, column], field.mul(level.reshape(1), terms[:, -1]))
    if field.is_zero(above).all():
        raise InterpolationError("the polynomial has that value everywhere")
    if not len(roots := polynomial_roots.finite_roots(field, above)):
        return roots
    return roots[~field.is_zero(power_values(field, terms[:, -1:], roots)[:, 0])]
