"""A curve as pieces, each a polynomial or a quotient of two, for its roots, extrema and integrals.

In floats the pieces are cut into short Chebyshev series (`series`), which `float_roots` and
`integrals` use. With exact data their formulas are found (`formulas`), and `exact_roots` and
`exact_integrals` work on those. `questions` chooses.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.findings import Cause, Finding, Verdict
from polyinterp.evaluation.values import in_working_field
from polyinterp.fields import FLOAT, RATIONAL, Array, Field, MpField

_WIDE = 2.0**-12  # of the interval; rounding blurs a root of up to the third order over less


class Pieces(NamedTuple):
    """A curve between two places, for one question."""

    field: Field
    verdict: Callable[[Field, Points], Verdict]  # with angles unwrapped, and NaN at a float pole
    task: Callable[[Field, Array], Array]  # the same values, in a working field that is not floats
    findings: list[Finding]  # that the question has met so far
    edges: Array  # ascending, with both ends; each piece between two of them has one formula
    jumps: Array  # edges at which it may not be continuous
    nodes: Array  # where its value may be exactly the one sought
    size: Array  # of each column's data, as floats
    degree: int | None  # of each piece; None for a quotient
    # If one formula serves throughout: in a working field, the coefficients of each column's
    # numerator, and then those of the denominator.
    formula: Callable[[Field], Array] | None
    noise: Array | None = None  # of each column, if more than a piece's own size tells
    nodes_in_a_piece: int = 1  # of a quotient, when it is first cut into series
    periods: Array | None = None  # of each column; 0 if it is no angle

    def judged(self, field: Field, t: Array, origins: Array | None = None) -> Verdict:
        verdict = self.verdict(field, Points(t, origins=origins))
        self.findings.extend(verdict.findings)
        return verdict

    def values(self, field: Field, t: Array, origins: Array | None = None) -> Array:
        return self.judged(field, t, origins).values

    def noise_of(self, column: int) -> Any:
        return 0 if self.noise is None else self.noise[column]

    def period_of(self, column: int) -> Any:
        return 0 if self.periods is None else self.periods[column]


def pieces_of(
    curve: Evaluator,
    order: int,
    ends: Array,
    verdict: Callable[[Field, Points], Verdict],
    nodes: Array,
    size: Array,
) -> Pieces:
    """Of that derivative."""

    def task(working: Field, t: Array) -> Array:
        return in_working_field(working, curve, curve.field, [Points(t, order)])

    joints, jumps = curve.joints(order)
    edges = edges_between(ends[0], ends[1], joints)
    degree = None if curve.degree is None else max(curve.degree - order, 0)
    formula = curve.formula(order)
    return Pieces(curve.field, verdict, task, [], edges, jumps, nodes, size, degree, formula)


class StretchError(InterpolationError):
    """A curve has the value that is sought all the way between two ends."""

    def __init__(self, ends: Any, message: str = "") -> None:
        super().__init__(ends, message)
        self.ends, self.message = ends, message

    def __str__(self) -> str:
        return self.message

    @staticmethod
    def text(low: str, high: str) -> str:
        return (
            f"the curve has that value all the way from {low} to {high}; "
            "search on either side of that stretch"
        )


def edges_between(low: Any, high: Any, places: Array) -> Array:
    """The two ends, even if they are equal, and the places that lie between."""
    inner = places[(low < places) & (places < high)]
    return np.concatenate(
        [[low], inner if (inner[:-1] < inner[1:]).all() else np.unique(inner), [high]]
    )


def touches(pieces: Pieces, x: Array, level: Array) -> Iterator[slice]:
    """Among ascending places, between which the curve is monotone, those of each root.

    `level` is NaN unless the curve is within rounding of the value, and then counts an angle's
    turns. Neighbours at one level are one root, which rounding has split or lifted.
    """
    differs, is_near = np.diff(level, prepend=np.nan, append=np.nan) != 0, ~np.isnan(level)
    firsts, lasts = (
        np.flatnonzero(is_near & ends).tolist() for ends in (differs[:-1], differs[1:])
    )
    edges = pieces.edges if pieces.degree is not None else pieces.edges[[0, -1]]
    for first, last in zip(firsts, lasts):
        if (low := x[first]) < (high := x[last]):
            if edges.searchsorted(high, "right") - edges.searchsorted(low) > 1:
                raise StretchError(x[[first, last]])
            if float(high - low) > _WIDE * float(edges[-1] - edges[0]):
                pieces.findings.append(Finding(Cause.FLAT, (low, high)))
        yield slice(first, last + 1)


def best_of(rank: Array, touch: slice) -> int:
    """The middle one of the places of least rank."""
    if touch.stop == touch.start + 1:
        return touch.start
    best = np.flatnonzero(rank[touch] == rank[touch].min())
    return touch.start + int(best[len(best) // 2])


def require_builtin_field(field: Field, purpose: str) -> None:
    if field not in (FLOAT, RATIONAL) and not isinstance(field, MpField):
        raise InterpolationError(f"{purpose} needs float, mp or rational, not {brief(field)}")


def require_few_turns(count: Any) -> None:
    limits.require_within(int(count), limits.ANGLE_ROOTS, "the number of turns past that angle")
