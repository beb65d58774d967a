"""The polynomial through most of the points, as users ask for it."""

from typing import Any

import numpy as np

from polyinterp.core import boundary, sizes
from polyinterp.core.decoding import wrong_rows
from polyinterp.core.lagrange import Interpolant
from polyinterp.core.nodes import Nodes
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import exact
from polyinterp.fields.extension import arithmetic_of
from polyinterp.fields.inference import choose_field


def correct(x: Any, y: Any, degree: int, field: Any = None) -> tuple[Interpolant, list[int]]:
    """The polynomial of at most that degree through most of the points, and the others' positions.

    Up to (n - degree - 1) // 2 points may be wrong; if more are, this raises, unless they happen
    to lie that near another polynomial. Its nodes are the first
    degree + 1 good ones. The field must be exact. Takes O(n^2) operations.

    >>> p, wrong = correct([1, 2, 3, 4, 5], [2, 4, 7, 8, 10], degree=1)
    >>> p(3), wrong
    (Fraction(6, 1), [2])
    """
    given = boundary.gather_nodes(x)
    values = boundary.gather_values(y, n := len(given.array))
    chosen = choose_field(field, given, values)
    if not chosen.is_exact:
        raise InterpolationError(
            f"correct needs an exact field, and {brief(chosen)} is not one; pass field='rational'"
        )
    if (degree := exact.whole_number(degree, "degree")) >= n:
        raise InterpolationError(f"degree {brief(degree)} needs more points than the {n} given")
    sizes.require_quadratic(n)
    axis, nodes = boundary.placed_nodes(chosen, given)
    boundary.require_distinct(chosen, nodes, given)
    rows = boundary.columns(boundary.numbers(chosen, values))
    wrong = wrong_rows(arithmetic_of(chosen), nodes, rows, degree)
    if wrong is None:
        raise InterpolationError(
            f"too many points are wrong: {n} points can correct {(n - degree - 1) // 2} "
            f"at degree {degree}, and no such polynomial passes through all the rest"
        )
    kept = np.delete(np.arange(n), wrong)[: degree + 1]
    x, y = (data.holding(data.array[kept]) for data in (given, values))
    return Interpolant(Nodes._of(x, chosen, field is None, axis=axis), y), wrong
