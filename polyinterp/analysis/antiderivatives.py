"""The integral of a curve from a start, as a curve: its values and its pieces."""

from collections.abc import Callable

import numpy as np

from polyinterp.analysis.integrals import from_origins, integral_task
from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.findings import Verdict
from polyinterp.fields import FLOAT, Array, Field


def antiderivative_values(
    integrals: Callable[[Field, Array, Array], Verdict],
    pieces_between: Callable[[Array], Pieces],
    start: Array,
    field: Field,
    points: Points,
) -> Verdict:
    """From the integrals and the pieces of the curve itself."""
    verdict = integrals(field, start.repeat(len(points.t)), points.places)
    if (origins := points.origins) is None:
        return verdict
    rest = from_origins(pieces_between(origins[[0, 0]]), origins, points.t)
    return verdict._replace(values=field.add(verdict.values, rest))


def antiderivative_pieces(
    own: Pieces, pieces_between: Callable[[Array], Pieces], start: Array
) -> Pieces:
    """`own` has its values. The rest follows from the pieces of the curve itself."""
    low, high = own.edges[[0, -1]]
    base = pieces_between(np.array([min(low, start[0]), max(high, start[0])]))
    if base.degree is None and own.field != FLOAT:
        raise InterpolationError("the antiderivative of a quotient can be analysed only in float")
    return own._replace(
        task=lambda working, t: integral_task(base, working, start.repeat(len(t)), t),
        edges=edges_between(low, high, base.edges),
        jumps=base.edges[:0],
        degree=None if base.degree is None else base.degree + 1,
        formula=None,
        nodes_in_a_piece=base.nodes_in_a_piece,
    )
