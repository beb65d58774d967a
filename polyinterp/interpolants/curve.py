"""What every curve in one variable does. It holds its mathematics, and has none of its own."""

import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis.integrals import from_origins, integral_task, integrals
from polyinterp.analysis.pieces import Pieces, edges_between, pieces_of
from polyinterp.caching import cached, deferred, uncached_attributes
from polyinterp.errors import InterpolationError, brief
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.findings import Finding, Verdict
from polyinterp.evaluation.judge import Judge, overflow_in
from polyinterp.evaluation.sizes import sizes
from polyinterp.evaluation.truncation import likely_error
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, Field, RationalField, digits_of
from polyinterp.inputs import arguments, dask_arrays
from polyinterp.inputs.annotations import Exact, Floats, Real, Reals
from polyinterp.inputs.containers import Data
from polyinterp.inputs.elements import presented, require_real, stored
from polyinterp.inputs.field_choice import field_of_irrationals
from polyinterp.inputs.foreign import is_symbolic
from polyinterp.inputs.scale import Scale
from polyinterp.inputs.units import Unit, restored_unit, with_unit
from polyinterp.interpolants import answers
from polyinterp.interpolants.function import Function, vector_property
from polyinterp.interpolants.wording import Advice, report

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Curve(Function[Element]):
    """A scale for x, a unit for y, an order of derivative, and an evaluator. Immutable."""

    _order = 0
    _y_unit: Unit | None = None
    _ends: Array | None = None  # of its interval, if that is not the span of its nodes
    _were_floats = False  # see `Judge`
    _seeks_swings = True
    _highest_order = limits.DERIVATIVE_ORDER
    _advice = Advice()

    def __init__(self, scale: Scale, evaluator: Evaluator, x: Array, y: Array) -> None:
        """x and y are the data as users know them: elements, or `plain_integers`."""
        self._field, self._scale, self._evaluator = evaluator.field, scale, evaluator
        self._plain_x, self._plain_y, self._shape = x, arguments.columns(y), y.shape[1:]
        if not isinstance(self._field, RationalField):  # else they become fractions on first need
            self._x, self._y = x, self._plain_y

    @deferred
    def _x(self) -> Array:
        return self._field.adopt(self._plain_x)

    @deferred
    def _y(self) -> Array:
        return self._field.adopt(self._plain_y)

    @cached
    def _judge(self) -> Judge:
        return Judge(self._evaluator, self._were_floats, self._seeks_swings)

    def _completed(self, y_unit: Unit | None, *given: Data) -> Self:
        """The last step of its making, from the data as they were given."""
        if y_unit:
            y_unit.in_same_library(self._scale.unit or y_unit, "x and y")  # or it refuses
            self._y_unit = y_unit
        self._were_floats = any(data.kind for data in given)
        return self

    def _without_swing_warnings(self) -> Self:
        self._seeks_swings = False
        return self

    def _definition(self) -> tuple[Any, ...]:
        """The constructor's arguments after x."""
        raise NotImplementedError

    def _defining_data(self) -> tuple[Any, ...]:
        scale, one = self._scale.defining_data(), self._y_unit and self._y_unit.one
        x = arguments.marked(self._field, self._x, self._were_floats)
        return self._order, self._field, scale, one, x, *self._definition()

    def _set_up(self, *data: Any) -> None:
        self._order, field, scale, one, x, y, *rest = data
        super()._set_up(field, Scale.restored(*scale), stored(field, x), stored(field, y), *rest)
        self._y_unit, self._were_floats = restored_unit(one), arguments.is_marked(x)

    def __repr__(self) -> str:
        name = type(self).__name__
        name = f"derivative {self._order} of {name}" if self._order else name
        return f"<{name} through {len(self._x):,} points in {self._field!r}>"

    # Values

    @property
    def nodes(self) -> Any:
        """The x of the data."""
        return self._scale.present(self._x, self._field)

    @vector_property
    def values(self) -> Any:
        """The curve's value at each of the `nodes`."""
        is_stored = self._is_stored or not self._y.size
        rows = self._y.copy() if is_stored else self._values(self._field, self._x)
        return with_unit(self._present(rows), self._unit())

    @property
    def _is_stored(self) -> bool:
        """Whether its values at the nodes are y."""
        return not self._order

    def _at(self, t: Any) -> Any:
        if dask_arrays.is_lazy(t) and not self._unit():
            return dask_arrays.mapped(self, t, self._shape, self._result_dtype(t.dtype))
        if is_symbolic(t):
            return self._expression(t)
        points = self._scale.gathered(t, "t", self._field)
        results = arguments.over_points(self._field, self._evaluate, self._shape, points)
        return with_unit(results, self._unit()) if self._y_unit or self._order else results

    def _evaluate(self, field: Field, points: Data) -> Array:
        return self._values(field, self._scale.place_for_values(points, field))

    def _values(self, field: Field, t: Array) -> Array:
        """A row for each place on the scale."""
        return self._reported(self._verdict(field, Points(t, self._order)))

    def _verdict(self, field: Field, points: Points) -> Verdict:
        return self._judge.verdict(field, [points])

    def _reported(self, verdict: Verdict) -> Array:
        if verdict.findings:
            self._report(verdict.findings)
        return verdict.values

    def _report(self, findings: list[Finding]) -> None:
        advice = self._advice
        advice = advice._replace(rounding=advice.derivatives) if self._order > 1 else advice
        report(findings, advice, self._shown)

    def error_estimate(self, t: object) -> Any:
        """How far the curve is likely to lie from the function that was sampled.

        It is what more rows of the table would change. If the curve uses every row, it is what
        leaving some out changes. It is no bound: a feature between the rows goes unseen.

        Args:
            t: A real point, or many.

        Returns:
            The size of the likely error at each point.

        Raises:
            InterpolationError: The nodes or points are not real, or there is only one node.

        Cost: about that of a few more interpolants through the same data.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate(range(5), [0, 1, 4, 9, 16]).error_estimate("1/2"))  # a parabola
            0
        """
        require_real(self._field, self._x, "x", "error_estimate")

        def evaluate(field: Field, points: Data) -> Array:
            t = self._scale.place(points, field).ravel()
            require_real(field, t, "t", "error_estimate")
            return self._likely_error(field, Points(t, self._order))

        points = self._scale.gathered(t, "t", self._field)
        errors = arguments.over_points(self._field, evaluate, self._shape, points)
        return with_unit(errors, (unit := self._unit()) and unit.of_differences)

    def _likely_error(self, field: Field, points: Points) -> Array:
        return likely_error(self._evaluator, field, [points])

    def derivative(self, order: int = 1) -> Self:
        """The derivative, as a curve. Where x are times, it is per second.

        Args:
            order: How many times to differentiate.

        Returns:
            A curve that is called in the same way.

        Raises:
            InterpolationError: The order is negative, not an integer, or past the limit.

        Cost: nothing until it is called. A value then takes work in proportion to the order.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate([0, 1, 2], [1, 2, 5]).derivative()(3))  # of x^2 + 1
            6
        """
        derived = object.__new__(type(self))
        vars(derived).update(uncached_attributes(self), _judge=self._judge)
        derived._order = arguments.derivative_order(order, self._order, self._highest_order)
        return derived

    # Questions about an interval

    def _interval(self) -> Array:
        return np.array([self._x.min(), self._x.max()]) if self._ends is None else self._ends

    def _samples(self, field: Field, points: Points) -> Verdict:
        return self._judge.samples(field, [points._replace(order=self._order)])

    def _pieces(self, ends: Array) -> Pieces:
        size = np.zeros(self._y.shape[1])
        if self._field == FLOAT:
            rows = self._y if self._is_stored else self._samples(FLOAT, Points(self._x)).values
            size = sizes(rows).max(axis=0)
        return pieces_of(self._evaluator, self._order, ends, self._samples, self._x, size)

    def _findings_between(self, a: Array, b: Array, on_average: bool) -> list[Finding]:
        """What is known against the curve between any pair of these ends, gravest last."""
        # A derivative's integral is a difference of two values, in which nothing averages out.
        return self._judge.swing_between(a, b, on_average and not self._order)

    def _require_no_pole_or_wrap(self, a: Array, b: Array, purpose: str) -> None:
        """Between any pair of these ends."""

    @overload
    def roots(self: "Curve[float]", value: object = 0, between: object = None) -> Floats: ...
    @overload
    def roots(self, value: object = 0, between: object = None) -> Any: ...
    def roots(self, value: object = 0, between: object = None) -> Any:
        """The real x at which the curve has a given value.

        They are sought in the curve's interval. That is the one given to `approximate` or
        `minimax`, or else from the least node to the greatest. A finite field is searched whole.

        Args:
            value: The value to look for.
            between: A pair (a, b), to search there instead.

        Returns:
            The roots in ascending order, each once. If y has columns, each gets its own list. In
            the field `rational`, a root that is no fraction is an mpmath number.

        Raises:
            InterpolationError: The curve has that value along a whole stretch, or the data are
                complex.

        Warns:
            AccuracyWarning: The curve is unreliable there, or rounding may hide roots.

        Cost: in floats, a small eigenvalue problem for each smooth piece of the curve that comes
        near the value. In other fields the polynomial is multiplied out, and its roots are
        isolated.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([0, 1, 2], [1, 2, 5]).roots(2, between=(-5, 5)))  # of x^2 + 1
            -1 1
        """
        return answers.roots(self, value, between)

    def maximum(self) -> Any:
        """Where the curve is greatest in its interval, which `roots` defines.

        Returns:
            The pair (x, value), with the least x in a tie. If y has columns, a pair for each.

        Raises:
            InterpolationError: The data are not real, or the curve has a pole or wraps as an angle.

        Cost: that of the derivative's `roots`.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(*interpolate([0, 1, 3], [0, 2, 0]).maximum())
            3/2 9/4
        """
        return answers.extremum(self, 1)

    def minimum(self) -> Any:
        """The pair (x, value) at which the curve is least. In all else it is like `maximum`."""
        return answers.extremum(self, -1)

    @overload
    def integral(self: "Curve[float]", a: Real, b: Real) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def integral(self: "Curve[float]", a: Real | Reals, b: Real | Reals) -> Floats: ...
    @overload
    def integral(self, a: Element | Exact, b: Element | Exact) -> Element: ...
    @overload
    def integral(self, a: object, b: object) -> Any: ...
    def integral(self, a: object, b: object) -> Any:
        """The integral from a to b. Where x are times, it is taken over seconds.

        Args:
            a: The start, or an array of starts.
            b: The end, or an array of ends.

        Returns:
            The integral for each pair of ends. That of a quotient of polynomials is seldom a
            fraction, so in the field `rational` it is an mpmath number.

        Raises:
            InterpolationError: A pole lies between the ends, y is an angle that wraps, or the field
                has no such integral.

        Warns:
            AccuracyWarning: The curve is unreliable between the ends, or a float overflows.

        Cost: for one polynomial, that of its `coefficients`, and then O(n) for each pair of ends.
        Other curves are integrated piece by piece.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate([0, 1, 2], [1, 2, 5]).integral(0, 3))  # of x^2 + 1
            12
        """
        field, lows, highs, as_array = arguments.intervals(self._field, self._scale, a, b)
        field, shape = self._field_of_integrals(field), lows.shape + self._shape
        if not (lows.size and self._y.size):
            totals = arguments.no_results(field, shape)
        else:
            totals = self._reported(self._integrals(field, lows.ravel(), highs.ravel()))
        return with_unit(presented(field, totals.reshape(shape), as_array), self._unit(integrals=1))

    def _field_of_integrals(self, field: Field) -> Field:
        """Those of a quotient are seldom fractions."""
        if field != RATIONAL or self._evaluator.degree is not None:
            return field
        formula = self._evaluator.formula(self._order)
        assert formula
        return field_of_irrationals(field) if (formula(field)[1:, -1] != 0).any() else field

    def _integrals(self, field: Field, a: Array, b: Array) -> Verdict:
        """A row for each pair of ends."""
        require_real(self._field, both := np.concatenate([a, b]), "an end", "an integral")
        require_real(self._field, self._x, "x", "an integral")
        self._require_no_pole_or_wrap(a, b, "an integral")
        pieces = self._pieces(np.array([both.min(), both.max()]))
        return self._integrals_of(pieces, field, a, b)

    def _integrals_of(self, pieces: Pieces, field: Field, a: Array, b: Array) -> Verdict:
        totals = integrals(pieces, field, a, b)
        findings = pieces.findings or self._findings_between(a, b, on_average=True)
        return Verdict(totals, overflow_in(field, totals) or findings[-1:])

    def antiderivative(self) -> "Curve[Element]":
        """The integral as a curve, which is zero at the interval's lower end.

        `roots` defines the interval. Calling the result raises the errors of `integral`.
        """
        return Antiderivative(self)

    # Results as users get them

    def _unit(self, integrals: int = 0) -> Unit | None:
        """Of its values, or of their integral."""
        return self._scale.unit_of(self._y_unit, integrals - self._order)

    def _shaped(self, rows: Array) -> Array:
        return rows.reshape(len(rows), *self._shape)

    def _present(self, rows: Array) -> Any:
        return presented(self._field, self._shaped(rows))

    def _shown(self, place: Any) -> str:
        point = self._scale.present_points(np.array([place], self._x.dtype), self._field)[0]
        return brief(point) if self._scale.clock or self._scale.unit else f"{float(point):.10g}"

    def _result_dtype(self, points: np.dtype[Any]) -> np.dtype[Any]:
        inexact = [d for d in (self._x.dtype, self._y.dtype, points) if d.kind in "fc"]
        in_floats = inexact and not (digits_of(self._field) or self._field.characteristic)
        in_floats = in_floats and not points.hasobject  # which may hold complex numbers
        return np.result_type(float, *inexact) if in_floats else np.dtype(object)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        x_label: str | None = None,
        y_labels: Sequence[str] | None = None,
        at: object = (),
    ) -> "Axes":
        """Draw the data and the curve.

        This needs matplotlib. In a clone of polyinterp, run `pip install '.[plot]'`.

        Args:
            ax: The matplotlib axes to draw on. By default, those of a new figure.
            x_label: The label of the x axis.
            y_labels: A label for each column of y.
            at: Points to mark on the curve.

        Returns:
            The axes. Columns of different scales get a panel each, and the top one is returned.

        Raises:
            InterpolationError: matplotlib is missing, or the data are not real numbers.
        """
        from polyinterp.interpolants.picture import draw

        return draw(self, ax, x_label, y_labels, at)


class Antiderivative(Curve[Element]):
    """What `antiderivative` returns. It wraps any curve."""

    def __init__(self, base: Curve[Element]) -> None:
        super().__init__(base._scale, base._evaluator, base._x, base._shaped(base._y))
        self._base, self._ends, self._advice = base, base._ends, base._advice
        self._start = base._field.full(1, 0)
        if base._field.is_ordered and not base._field.order:
            require_real(base._field, base._x, "x", "an antiderivative")
            self._start = base._interval()[:1]
        self._field = base._field_of_integrals(base._field)
        self._completed(base._unit(integrals=1))

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("antiderivative"), (self._base,)

    def __repr__(self) -> str:
        return f"<antiderivative of {repr(self._base)[1:]}"

    @property
    def _is_stored(self) -> bool:
        return False

    def derivative(self, order: int = 1) -> Any:
        """That derivative; the first is the curve that was integrated."""
        order = arguments.derivative_order(order)
        return self._base.derivative(order - 1) if order else self

    def _evaluate(self, field: Field, points: Data) -> Array:
        return self._values(field, self._scale.place(points, field).ravel())

    def _verdict(self, field: Field, points: Points) -> Verdict:
        verdict = self._base._integrals(field, self._start.repeat(len(points.t)), points.places)
        if (origins := points.origins) is None:
            return verdict
        rest = from_origins(self._base._pieces(origins[[0, 0]]), origins, points.t)
        return verdict._replace(values=field.add(verdict.values, rest))

    def _samples(self, field: Field, points: Points) -> Verdict:
        return self._verdict(field, points)

    def _pieces(self, ends: Array) -> Pieces:
        own, start = super()._pieces(ends), self._start
        low, high = own.edges[[0, -1]]
        base = self._base._pieces(np.array([min(low, start[0]), max(high, start[0])]))
        if base.degree is None and own.field != FLOAT:
            raise InterpolationError(
                "the antiderivative of a quotient can be analysed only in float"
            )
        return own._replace(
            task=lambda working, t: integral_task(base, working, start.repeat(len(t)), t),
            edges=edges_between(low, high, base.edges),
            jumps=base.edges[:0],
            degree=None if base.degree is None else base.degree + 1,
            formula=None,
            nodes_in_a_piece=base.nodes_in_a_piece,
        )

    def _findings_between(self, a: Array, b: Array, on_average: bool) -> list[Finding]:
        ends = np.concatenate([a, b])
        return self._base._findings_between(self._start.repeat(len(ends)), ends, on_average=True)

    def _require_no_pole_or_wrap(self, a: Array, b: Array, purpose: str) -> None:
        self._base._require_no_pole_or_wrap(a, b, purpose)

    def _likely_error(self, field: Field, points: Points) -> Array:
        raise InterpolationError("estimate the error of the curve itself, and not of its integral")
