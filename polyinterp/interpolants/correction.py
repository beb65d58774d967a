"""The polynomial through most of the points, as users ask for it."""

from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.core.decoding import wrong_rows
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import Array, Field, RationalField, arithmetic_of
from polyinterp.inputs import arguments
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import numbers
from polyinterp.inputs.scale import placed_nodes
from polyinterp.interpolants.interpolant import Interpolant
from polyinterp.interpolants.node_data import NodeData
from polyinterp.scalars import exact


def correct(
    x: object, y: object, degree: int, field: object = None
) -> tuple[Interpolant[Any], list[int]]:
    """Find the polynomial through exact data of which some are wrong, and name the wrong ones.

    A polynomial needs degree + 1 points. Each two further points let one be wrong. If more are
    wrong, the data may happen to lie that near another polynomial, which is then returned.

    Args:
        x: The nodes, distinct and in any order.
        y: The value at each node, or a row of values.
        degree: The highest degree that the polynomial may have.
        field: `"rational"` or a finite field. See `interpolate` for the choices and the default.

    Returns:
        The `Interpolant` through the first degree + 1 good points, and a list of the positions of
        the wrong ones.

    Raises:
        InterpolationError: Too many points are wrong, there are too few points, or the field is not
            exact. Also for data that `interpolate` refuses.

    Cost: O(n^2) operations for n points.

    Examples:
        >>> from polyinterp import correct
        >>> p, wrong = correct([1, 2, 3, 4, 5], [2, 4, 7, 8, 10], degree=1)
        >>> p(3), wrong
        (Fraction(6, 1), [2])
    """
    chosen, given, values = arguments.gather_samples(x, y, field)
    if not chosen.is_exact:
        raise InterpolationError(
            f"correct needs an exact field, and {brief(chosen)} is not one; pass field='rational'"
        )
    if (degree := exact.whole_number(degree, "degree")) >= (n := len(given.array)):
        raise InterpolationError(f"degree {brief(degree)} needs more points than the {n} given")
    limits.require_quadratic(n)
    scale, nodes = placed_nodes(chosen, given)
    require_distinct(chosen, nodes, given)
    rows = arguments.columns(numbers(chosen, values))
    wrong = _wrong_points(arithmetic_of(chosen), nodes, rows, degree)
    if wrong is None:
        raise InterpolationError(
            f"too many points are wrong: {n} points can correct {(n - degree - 1) // 2} "
            f"at degree {degree}, and no such polynomial passes through all the rest"
        )
    kept = np.delete(np.arange(n), wrong)[: degree + 1]
    x_kept, y_kept = (data.holding(data.array[kept]) for data in (given, values))
    return Interpolant(NodeData.checked(chosen, x_kept, field is None, scale), y_kept), wrong


def _wrong_points(field: Field, x: Array, y: Array, degree: int) -> list[int] | None:
    """Euclid's algorithm makes fractions grow, so it runs on their residues, and they confirm."""
    suspects: list[int] | None = []
    if isinstance(field, RationalField):
        from polyinterp.fields.residues import random_residue_field

        residues = random_residue_field()
        suspects = wrong_rows(residues, residues.adopt(x), residues.adopt(y), degree)
    return None if suspects is None else wrong_rows(field, x, y, degree, suspects)
