"""The polynomial with given values and derivatives."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, overload

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.evaluation.axis import Axis
from polyinterp.evaluation.polynomials import HermitePolynomial
from polyinterp.fields import Array, Element, Field
from polyinterp.fields.arrays import run_starts
from polyinterp.inputs import arguments, feasibility
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import numbers
from polyinterp.inputs.field_choice import choose_field
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.inputs.units import Unit, split_quantity
from polyinterp.interpolants.polynomial_curve import PolynomialCurve


@overload
def hermite(
    x: object, derivatives: Sequence[Column], field: Rational
) -> "HermiteInterpolant[Fraction]": ...
@overload
def hermite(  # type: ignore[overload-overlap]
    x: Exacts, derivatives: Sequence[Exacts], field: None = None
) -> "HermiteInterpolant[Fraction]": ...
@overload
def hermite(
    x: Reals, derivatives: Sequence[Reals], field: FloatOrNone = None
) -> "HermiteInterpolant[float]": ...
@overload
def hermite(
    x: object, derivatives: Sequence[Column], field: Field[Element]
) -> "HermiteInterpolant[Element]": ...
@overload
def hermite(x: object, derivatives: object, field: object = None) -> "HermiteInterpolant[Any]": ...
def hermite(x: object, derivatives: Any, field: object = None) -> "HermiteInterpolant[Any]":
    """The polynomial of least degree with given values and derivatives at the nodes.

    Args:
        x: The nodes, distinct and in any order.
        derivatives: A list for each node: the value, then the first derivative, and so on. The
            lists may differ in length. Each entry may be a row of values.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        A `HermiteInterpolant`.

    Raises:
        InterpolationError: A node has no list or an empty one. Or the field works modulo p, and a
            derivative of order p is given. Also for data that `interpolate` refuses.

    Warns:
        AccuracyWarning: When the result is used, if the polynomial swings between its nodes.

    Cost: for n entries in all, O(n^2) operations on first use, and then O(n) for each value.

    Examples:
        A step from 0 to 1 that is flat at both ends:

        >>> from polyinterp import hermite
        >>> print(hermite([0, 1], [[0, 0], [1, 0]]).polynomial())
        -2*x^3 + 3*x^2
    """
    given = arguments.gather_nodes(x, limits.QUADRATIC_NODES)
    try:
        rows, unit = _gathered(derivatives, given)
    except TypeError:
        raise InterpolationError("derivatives must hold one list for each node") from None
    if len(rows) != len(given.array):
        raise InterpolationError(
            f"the lengths differ: x has {len(given.array)} nodes and derivatives {len(rows)} lists"
        )
    for row in rows:
        if not (row.array.ndim and len(row.array)):
            raise InterpolationError(f"{row.name} must be a list that starts with the value")
        if row.array.shape[1:] != rows[0].array.shape[1:]:
            raise InterpolationError(
                f"the entries of {row.name} and {rows[0].name} differ in shape"
            )
    chosen = choose_field(field, given, *rows)
    counts = np.array([len(row.array) for row in rows])
    limits.require_quadratic(int(counts.sum()))
    if 0 < chosen.characteristic < counts.max():
        raise InterpolationError(
            f"{rows[counts.argmax()].name} has a derivative of order {chosen.characteristic}, "
            f"which is zero for every polynomial over {brief(chosen)}"
        )
    scale, nodes = placed_nodes(chosen, given)
    require_distinct(chosen, nodes, given)
    conditions = np.concatenate([numbers(chosen, row) for row in rows])
    curve = HermiteInterpolant[Any](chosen, scale, nodes, conditions, counts)
    return curve._completed(unit, given, *rows)


def _gathered(derivatives: Any, x: Data) -> tuple[list[Data], Unit | None]:
    """And the unit of the values. A derivative of order m is converted to that over x's^m."""
    most = limits.QUADRATIC_NODES
    derivatives = feasibility.limited_nodes(derivatives, most, "derivatives")
    rows = [feasibility.limited_nodes(row, most, "a row of derivatives") for row in derivatives]
    firsts = (gather(row[0], "") for row in rows if isinstance(row, list | tuple) and row)
    unit = next((first.unit for first in firsts if first.unit), None)
    scale, gathered = Scale(clock=x.clock, unit=x.unit), []
    for k, row in enumerate(rows):
        name = f"derivatives[{k}]"
        if isinstance(row, list | tuple) and any(map(split_quantity, row)):
            entries = (gather(entry, f"{name}[{m}]") for m, entry in enumerate(row))
            row = [e.in_unit(scale.unit_of(unit, -m)).array for m, e in enumerate(entries)]
        if (data := gather(row, name)).unit:
            raise InterpolationError(f"{name} has one unit for all its derivatives; make it a list")
        gathered.append(data)
    return gathered, unit


class HermiteInterpolant(PolynomialCurve[Element]):
    """The polynomial with given values and derivatives, as `hermite` returns it.

    Call it for values. It offers all that an `Interpolant` does, except `weights`, `add_point` and
    `lagrange_form`. It is immutable, and you do not construct it yourself.

    Examples:
        >>> from polyinterp import hermite
        >>> step = hermite([0, 1], [[0, 0], [1, 0]])
        >>> print(step("1/2"), step.derivative()(1), step.integral(0, 1))
        1/2 0 1/2
    """

    _public_name = "HermiteInterpolant"

    def __init__(
        self, field: Field, scale: Scale, x: Array, conditions: Array, counts: Array
    ) -> None:
        polynomial = HermitePolynomial(Axis(field, x), arguments.columns(conditions), counts)
        super().__init__(scale, polynomial, x, conditions[run_starts(counts)])

    def _definition(self) -> tuple[Any, ...]:
        return self._shaped(self._evaluator.y), self._evaluator.counts
