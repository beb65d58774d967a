"""The polynomial of a degree whose greatest error from a function is least."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, warn_accuracy
from polyinterp.fields import FLOAT, Array, Element, Field
from polyinterp.fitting.best_polynomial import FunctionProblem, best_polynomial
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import FloatOrNone
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.elements import presented
from polyinterp.inputs.functions import SampledFunction
from polyinterp.inputs.units import Unit, with_unit
from polyinterp.interpolants.chebyshev import real_interval
from polyinterp.interpolants.interpolant import Interpolant
from polyinterp.interpolants.node_data import NodeData
from polyinterp.pickling import if_picklable
from polyinterp.scalars import exact
from polyinterp.working import chebyshev

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DRAWN_POINTS = 2001

UsersFunction = Callable[[Any], Any]


class _Goal(NamedTuple):
    f: UsersFunction
    weight: UsersFunction | None
    relative: bool


class _Outcome(NamedTuple):
    error: Any
    optimal: bool
    points: Array
    goal: _Goal | None  # unless it could not be pickled


@overload
def minimax(
    f: Callable[[Any], float], a: object, b: object, degree: int, field: FloatOrNone = None,
    *, weight: UsersFunction | None = None, relative: bool = False,
) -> "MinimaxInterpolant[float]": ...  # fmt: skip
@overload
def minimax(
    f: Callable[[Any], object], a: object, b: object, degree: int, field: object = None,
    *, weight: UsersFunction | None = None, relative: bool = False,
) -> "MinimaxInterpolant[Any]": ...  # fmt: skip
def minimax(
    f: Callable[[Any], object],
    a: object,
    b: object,
    degree: int,
    field: object = None,
    *,
    weight: UsersFunction | None = None,
    relative: bool = False,
) -> "MinimaxInterpolant[Any]":
    """The polynomial of a given degree whose greatest error from f on an interval is least.

    It works in floats unless you give a field such as `"mp:50"`. It sees f only at samples, so it
    can miss a spike narrower than about 1/300 of the interval.

    Args:
        f: A real function of one number. In floats it is first tried on a NumPy array. In `mp` it
            gets mpmath numbers. So it may in floats, to tell whether it is a polynomial.
        a: The lower end of the interval.
        b: The upper end.
        degree: The degree of the polynomial.
        field: `"float"`, the default, or `"mp:DIGITS"`. See `interpolate` for how `mp` prints.
        weight: A positive function of x, by which the error is multiplied.
        relative: Whether to divide the error by |f|.

    Returns:
        A `MinimaxInterpolant`, whose `error` is that greatest error.

    Raises:
        InterpolationError: a is not below b, the field is neither `float` nor `mp`, or a value of f
            is not a finite real number. Or a weight is not positive, or `relative` is set and f has
            a zero.

    Warns:
        AccuracyWarning: The best polynomial was not found, or its error is too small for the
            field to show, and `optimal` is false. Or f returns floats in `mp`.

    Cost: O(degree^2) operations for each step of Remez's exchange algorithm.

    Examples:
        >>> import math
        >>> from polyinterp import minimax
        >>> print(f"{minimax(math.exp, -1, 1, degree=4).error:.6f}")
        0.000547
    """
    degree = exact.whole_number(degree, "degree")
    limits.require_within(degree, limits.MINIMAX_DEGREE, "the degree")
    chosen, scale, ends = real_interval(a, b, field, "minimax")
    problem = _Problem(goal := _Goal(f, weight, relative), chosen, ends, degree, scale.unit)
    best = best_polynomial(problem)
    if chosen != FLOAT and any(g and g.has_floats for g in (problem.f, problem.weight)):
        warn_accuracy("f returns floats, and so has 16 digits; compute it with mpmath's functions")
    if best.shortcoming:
        warn_accuracy(best.shortcoming)
    _, nodes, values = arguments.gather_samples(
        with_unit(best.x, scale.unit), with_unit(best.y, problem.f.unit), chosen
    )
    checked = NodeData.checked(chosen, nodes, is_inferred=False)
    findings = _Outcome(best.error, not best.shortcoming, best.peaks, goal)
    return MinimaxInterpolant(checked, values, ends, findings)


class _Problem(FunctionProblem):
    """That of a user's functions, which may take and return quantities."""

    def __init__(
        self, goal: _Goal, field: Field, ends: Array, degree: int, unit: Unit | None
    ) -> None:
        self.f = SampledFunction(goal.f, "f", unit, tries_arrays=True)
        self.weight = None
        if goal.weight is not None:
            self.weight = SampledFunction(goal.weight, "weight", unit, tries_arrays=True)
        weight = self.weight.real_values if self.weight else None
        super().__init__(self.f.real_values, weight, goal.relative, field, ends, degree)


class MinimaxInterpolant(Interpolant[Element]):
    """The best polynomial of a degree, as `minimax` returns it.

    It is an `Interpolant` that also has `error`, `optimal` and `alternation_points`. Its `plot`
    draws the error. It is immutable, and you do not construct it yourself.

    Examples:
        >>> from polyinterp import minimax
        >>> line = minimax(lambda x: x * x, 0, 1, degree=1)
        >>> print(f"{line(1):.3f} {line.error:.3f}", line.optimal, len(line.alternation_points))
        0.875 0.125 True 3
    """

    _public_name = "MinimaxInterpolant"

    def __init__(self, nodes: NodeData, values: Data, ends: Array, findings: _Outcome) -> None:
        super().__init__(nodes, values)
        self._ends, self._findings = ends, findings

    def _defining_data(self) -> tuple[Any, ...]:
        *findings, goal = self._findings
        return *super()._defining_data(), *findings, goal and if_picklable(tuple(goal))

    def _set_up(self, *data: Any) -> None:
        *own, error, optimal, points, goal = data
        super()._set_up(*own)
        self._findings = _Outcome(error, optimal, points, goal and _Goal(*goal))

    @property
    def error(self) -> Element:
        """The greatest error on the interval, weighted or relative if that was asked for."""
        return self._findings.error

    @property
    def optimal(self) -> bool:
        """Whether no polynomial of this degree is 0.1% better, or f is one of them itself."""
        return self._findings.optimal

    @property
    def alternation_points(self) -> Any:
        """The degree + 2 ascending x at which the error peaks, with alternating signs."""
        return with_unit(presented(self._field, self._findings.points.copy()), self._scale.unit)

    def derivative(self, order: int = 1) -> Interpolant[Element]:  # type: ignore[override]
        """The derivative, which is not itself a best polynomial.

        Args:
            order: How many times to differentiate.

        Returns:
            A plain `Interpolant` on the same interval.

        Raises:
            InterpolationError: The order is negative, not an integer, or past the limit.
        """
        plain = Interpolant[Element](self._nodes, self._given, self._shaped(self._y))
        plain._ends = self._ends
        return plain.derivative(order)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        x_label: str | None = None,
        y_labels: Sequence[str] | None = None,
        at: object = (),
    ) -> "Axes":
        """Draw the error across the interval, and mark the `alternation_points`.

        This needs matplotlib. In a clone of polyinterp, run `pip install '.[plot]'`.

        Args:
            ax: The matplotlib axes to draw on. By default, those of a new figure.
            x_label: The label of the x axis.
            y_labels: A list with one label, for the error.
            at: Further points to mark.

        Returns:
            The axes.

        Raises:
            InterpolationError: matplotlib is missing. Or this came from a pickle that could not
                hold f, as when f is a lambda.
        """
        from polyinterp.plotting.error_curve import plot_error

        points, goal = self._findings.points, self._findings.goal
        if goal is None:
            raise InterpolationError(
                "f could not be pickled with this result, and the picture needs it"
            )
        problem = _Problem(goal, self._field, self._interval(), self._count - 1, self._scale.unit)
        problem.f.unit = self._y_unit
        marked = self._scale.place(self._scale.gathered(at, "at", self._field), self._field).ravel()
        (low, high), peaks = problem.edges[0], problem.field.adopt(np.append(points, marked))
        shares = problem.field.adopt(chebyshev.shares(_DRAWN_POINTS))
        t = np.sort(np.concatenate([shares * (high - low) + low, peaks])).clip(low, high)
        error = problem.error(lambda u: problem.field.adopt(gather(self(u), "p").array))
        curve, marks = (
            (u.astype(float), error(u, np.zeros(len(u), int)).astype(float))
            for u in (t, peaks.clip(low, high))
        )
        name = "weighted error" if goal.weight else "relative error" if goal.relative else "error"
        return plot_error(curve, marks, ax, x_label, y_labels[0] if y_labels else name)
