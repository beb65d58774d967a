"""The polynomial of a degree whose greatest error from a function is least."""

import contextlib
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief, warn_accuracy
from polyinterp.fields import FLOAT, Array, Element, Field, MpField, each
from polyinterp.fitting.minimax_problem import MinimaxProblem
from polyinterp.fitting.remez import Levelled, leja_reference, run_exchange
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import FloatOrNone
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.elements import presented
from polyinterp.inputs.functions import OnBareNumbers, call_on_floats, call_on_mpmath
from polyinterp.inputs.units import Unit, with_unit
from polyinterp.interpolants.chebyshev import real_interval
from polyinterp.interpolants.interpolant import Interpolant
from polyinterp.interpolants.node_data import NodeData
from polyinterp.pickling import if_picklable
from polyinterp.scalars import exact
from polyinterp.working import chebyshev

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FLOAT_TOLERANCE = 1e-13
_GUARD_DIGITS = 10
_LEAST_RIPPLES = 64  # the features of f are sought as finely as the error of such a degree
_OPTIMAL_WITHIN = 1e-3
_APPROACH = np.array([2**28, 2**18, 2**8, 0])  # distances from a peak, in roundings of x
_UNSLOWED = 0.99  # the rise over the second of those steps, against the first; a logarithm has 1
_DRAWN_POINTS = 2001

UsersFunction = Callable[[Any], Any]


class _Goal(NamedTuple):
    f: UsersFunction
    weight: UsersFunction | None
    relative: bool


class _Findings(NamedTuple):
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
            gets mpmath numbers.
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
        AccuracyWarning: The best polynomial was not found, and `optimal` is false. Or f returns
            floats in `mp`.

    Cost: O(degree^2) operations for each step of Remez's exchange algorithm.

    Examples:
        >>> import math
        >>> from polyinterp import minimax
        >>> print(f"{minimax(math.exp, -1, 1, degree=4).error:.6f}")
        0.000547
    """
    for name, function in [("f", f), ("weight", f if weight is None else weight)]:
        if not callable(function):
            raise InterpolationError(f"{name} must be a function, not {brief(function)}")
    degree = exact.whole_number(degree, "degree")
    limits.require_within(degree, limits.MINIMAX_DEGREE, "the degree")
    chosen, axis, ends = real_interval(a, b, field, "minimax")
    problem = _Problem(goal := _Goal(f, weight, relative), chosen, ends, degree, axis.unit)
    with np.errstate(all="ignore"):
        if len((start := leja_reference(problem)).t) <= problem.terms:
            raise InterpolationError("too few floats lie between a and b; use the field mp")
        best = run_exchange(problem, start)
    x, y = (np.delete(part, best.spare) for part in (best.reference.t, best.values))
    error, points = problem.rounded(np.array([best.worst])), problem.rounded(best.reference.t)
    findings = _Findings(error.item(), _is_optimal(problem, best), points, goal)
    _, nodes, values = arguments.gather_samples(
        with_unit(x, axis.unit), with_unit(y, problem.f.unit), chosen
    )
    checked = NodeData.checked(chosen, nodes, is_inferred=False)
    return MinimaxInterpolant(checked, values, ends, findings)


def _is_optimal(problem: "_Problem", best: Levelled) -> bool:
    """Also if the error is that of rounding, as for an f that is a polynomial already."""
    rounding = problem.noise * (4 + problem.terms / 4)
    if problem.has_floats:
        warn_accuracy("f returns floats, and so has 16 digits; compute it with mpmath's functions")
    if best.worst - best.level <= best.worst * _OPTIMAL_WITHIN + rounding:
        if not len(places := _unbounded_at(problem, best, rounding)):
            return True
        warn_accuracy(
            f"f seems to grow without bound near {float(places[0]):.10g}, so no polynomial is "
            "best; choose an interval without that point"
        )
        return False
    warn_accuracy(
        f"the error could not be levelled: it is {float(best.worst):.3g}, and the least possible "
        f"is over {float(best.level):.3g}. f may jump, or be noisy; split the interval, or use mp"
    )
    return False


def _unbounded_at(problem: "_Problem", best: Levelled, rounding: Any) -> Array:
    """The peaks towards which f rises ever as fast, right up to the rounding of x. A cusp slows."""
    (low, high), peaks = problem.edges[0], best.reference.t
    steps = problem.field.adopt(_APPROACH) * (problem.field.unit_roundoff * max(-low, high))
    t, peaks = np.concatenate([peaks[:, None] - steps, peaks[:, None] + steps]), np.tile(peaks, 2)
    if not (is_inside := (low <= t[:, 0]) & (t[:, 0] <= high)).any():
        return peaks[:0]
    t, peaks = t[is_inside].ravel(), peaks[is_inside]
    values, weights = (a.reshape(len(peaks), -1) for a in problem.wanted(t, np.zeros(len(t), int)))
    first, second, last = (abs(np.diff(values)) * weights[:, :1]).T
    matters = (second > rounding) & (second + last > best.worst * _OPTIMAL_WITHIN)
    return peaks[matters & (second > first * _UNSLOWED)]


def _noting_the_point(function: UsersFunction, name: str) -> UsersFunction:
    def called(point: Any) -> Any:
        try:
            return function(point)
        except Exception as error:
            error.add_note(f"raised by {name}({brief(point)})")
            raise

    return called


class _Problem(MinimaxProblem):
    is_smooth = False  # nothing is known of f
    has_floats = False  # in mp

    def __init__(
        self, goal: _Goal, field: Field, ends: Array, degree: int, unit: Unit | None
    ) -> None:
        self.f = OnBareNumbers(goal.f, unit)
        self._goal = _Goal(self.f, goal.weight and OnBareNumbers(goal.weight, unit), goal.relative)
        self._results, self.terms = field, degree + 1
        self.field, self.tolerance = FLOAT, _FLOAT_TOLERANCE
        if isinstance(field, MpField):
            from polyinterp.fields.mpmath_floats import MpmathFloatField

            self._digits = 2 * field.digits + _GUARD_DIGITS
            self.field = MpmathFloatField(self._digits)
            self.tolerance = self.field.convert(f"1e-{field.digits + 2}")
            ends = each(self.field.convert, ends)
        self.edges = ends[None]
        self.widest_ripple = 2 * float(ends[1] / 2 - ends[0] / 2) / max(self.terms, _LEAST_RIPPLES)

    def variable(self, t: Array) -> Array:
        low, high = self.edges[0]
        return t if self.field == FLOAT else (t - low) / (high - low)

    def wanted(self, t: Array, band: Array) -> tuple[Array, Array]:
        f, weight, relative = self._goal
        values = self._called(f, "f", t)
        weights = self.field.full(len(t), 1)
        if weight is not None:
            weights = self._called(weight, "weight", t)
        if not (weights > 0).all():
            raise InterpolationError(f"weight({brief(t[(weights > 0).argmin()])}) is not positive")
        if relative and not ((values > 0).all() or (values < 0).all()):
            place = brief(t[abs(values).argmin()])
            raise InterpolationError(f"f is zero at or near {place}, so it has no relative error")
        return values, weights / abs(values) if relative else weights

    def _called(self, function: UsersFunction, name: str, t: Array) -> Array:
        function = _noting_the_point(function, name)
        if self.field == FLOAT:
            values = call_on_floats(function, t)
            with contextlib.suppress(TypeError, ValueError):
                if (array := np.asarray(values)).dtype.kind in "fiu" and np.isfinite(array).all():
                    return array.astype(float).reshape(t.shape)
        else:
            values = call_on_mpmath(function, t, self._digits)
            self.has_floats |= any(isinstance(v, float) and v % 2**-20 for v in values[:8])
        return np.fromiter((self._number(*pair, name) for pair in zip(t, values)), self.field.dtype)

    def _number(self, point: Any, value: Any, name: str) -> Any:
        try:
            if exact.is_complex(value):
                raise InterpolationError(f"{brief(value)} is complex")
            if self.field != FLOAT and type(value).__name__ == "mpf" and exact.is_finite(value):
                return self.field.context.mpf(value)  # type: ignore[attr-defined]
            return self.field.convert(value)
        except InterpolationError as error:
            raise InterpolationError(f"{name}({brief(point)}): {error}") from None

    def rounded(self, numbers: Array) -> Array:
        field = self._results
        return each(field.nearest, numbers) if isinstance(field, MpField) else numbers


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

    def __init__(self, nodes: NodeData, values: Data, ends: Array, findings: _Findings) -> None:
        super().__init__(nodes, values)
        self._ends, self._findings = ends, findings

    def _defining_data(self) -> tuple[Any, ...]:
        *findings, goal = self._findings
        return *super()._defining_data(), *findings, goal and if_picklable(tuple(goal))

    def _set_up(self, *data: Any) -> None:
        *own, error, optimal, points, goal = data
        super()._set_up(*own)
        self._findings = _Findings(error, optimal, points, goal and _Goal(*goal))

    @property
    def error(self) -> Element:
        """The greatest error on the interval, weighted or relative if that was asked for."""
        return self._findings.error

    @property
    def optimal(self) -> bool:
        """Whether no polynomial of this degree is 0.1% better, or the error is only rounding."""
        return self._findings.optimal

    @property
    def alternation_points(self) -> Any:
        """The degree + 2 ascending x at which the error peaks, with alternating signs."""
        return with_unit(presented(self._field, self._findings.points.copy()), self._axis.unit)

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
        problem = _Problem(goal, self._field, self._interval(), self._count - 1, self._axis.unit)
        problem.f.unit = self._y_unit
        marked = self._axis.place(self._axis.gathered(at, "at", self._field), self._field).ravel()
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
