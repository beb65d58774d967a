"""Floater and Hormann's (2007) rational interpolant, a blend of the polynomials on windows."""

from fractions import Fraction
from typing import Any, overload

from polyinterp import limits
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Axis
from polyinterp.evaluation.quotients import Blend
from polyinterp.fields import Array, Element, Field
from polyinterp.inputs import arguments, feasibility
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.distinct import ascending_order
from polyinterp.inputs.elements import numbers
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.interpolants.quotient_curve import QuotientCurve
from polyinterp.interpolants.wording import Advice
from polyinterp.scalars import exact


@overload
def floater_hormann(
    x: object, y: Column, d: int = 3, *, field: Rational
) -> "FloaterHormannInterpolant[Fraction]": ...
@overload
def floater_hormann(  # type: ignore[overload-overlap]
    x: Exacts, y: Exacts, d: int = 3, field: None = None
) -> "FloaterHormannInterpolant[Fraction]": ...
@overload
def floater_hormann(
    x: Reals, y: Reals, d: int = 3, field: FloatOrNone = None
) -> "FloaterHormannInterpolant[float]": ...
@overload
def floater_hormann(
    x: object, y: Column, d: int = 3, *, field: Field[Element]
) -> "FloaterHormannInterpolant[Element]": ...
@overload
def floater_hormann(
    x: object, y: object, d: int = 3, field: object = None
) -> "FloaterHormannInterpolant[Any]": ...
def floater_hormann(
    x: object, y: object, d: int = 3, field: object = None
) -> "FloaterHormannInterpolant[Any]":
    """A smooth curve through the points, which suits evenly spaced samples.

    It blends the polynomials through each d + 1 neighbouring points. The blend is a quotient of
    polynomials with no real pole. For a small d it does not swing as one long polynomial does.

    Args:
        x: The nodes, real, distinct and in any order.
        y: The value at each node, or a row of values.
        d: The degree of the blended polynomials. For smooth data, the error falls as the spacing to
            the power d + 1.
        field: The number system to compute in. See `interpolate` for the choices and the default.
            It must not be finite.

    Returns:
        A `FloaterHormannInterpolant`.

    Raises:
        InterpolationError: d is not below the number of nodes, or the nodes are not real. Also for
            data that `interpolate` refuses.

    Warns:
        AccuracyWarning: When the result is used, as for `interpolate`.

    Cost: for n nodes, O(n d^2) operations once, and then O(n) for each value.

    Examples:
        >>> from polyinterp import floater_hormann
        >>> floater_hormann(range(6), [0, 1, 4, 9, 16, 25])("5/2")
        Fraction(25, 4)
    """
    d = exact.whole_number(d, "d")
    most = min(limits.MATRIX_ENTRIES // (d + 1) ** 2 + d, limits.MATRIX_ENTRIES)
    chosen, given, values = arguments.gather_samples(x, y, field, most=most)
    if d >= (n := len(given.array)):
        raise InterpolationError(f"d is {d}, and must be less than the number of nodes, {n}")
    feasibility.require_matrix(n - d, (d + 1) ** 2)
    scale, nodes = placed_nodes(chosen, given)
    order = ascending_order(chosen, nodes, given, "floater_hormann")
    rows = numbers(chosen, values)[order]
    curve = FloaterHormannInterpolant[Any](chosen, scale, nodes[order], rows, d)
    return curve._completed(values.unit, given, values)


class FloaterHormannInterpolant(QuotientCurve[Element]):
    """The smooth curve that `floater_hormann` returns.

    Call it for values. It has the derivatives, integrals, roots, extrema, `error_estimate` and
    `plot` of an `Interpolant`, but no coefficients. Its `nodes` ascend. It is immutable, and you do
    not construct it yourself.

    Examples:
        >>> from polyinterp import floater_hormann
        >>> r = floater_hormann(range(6), [0, 1, 4, 9, 16, 25])
        >>> print(r.derivative()(2), *r.roots(9))
        4 3
    """

    _public_name = "FloaterHormannInterpolant"
    _advice = Advice(
        rounding="stay between the nodes, and use a lower d or more evenly spaced nodes",
        swing="use a lower d, or interpolate_local with a small window",
    )

    def __init__(self, field: Field, scale: Scale, x: Array, y: Array, d: int) -> None:
        super().__init__(scale, Blend([Axis(field, x, d + 1)], arguments.columns(y)), x, y)

    def _definition(self) -> tuple[Any, ...]:
        return self._shaped(self._y), self._evaluator.axes[0].width - 1
