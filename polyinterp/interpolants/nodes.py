"""A set of nodes, and everything that depends on the nodes alone."""

from fractions import Fraction
from typing import Any, Generic, overload

from polyinterp import limits
from polyinterp.analysis.lebesgue import lebesgue_constant
from polyinterp.analysis.weights import quadrature_weights
from polyinterp.evaluation.axis import Points
from polyinterp.fields import FLOAT, Array, Element, Field
from polyinterp.inputs import arguments, feasibility
from polyinterp.inputs.annotations import Column, Rational
from polyinterp.inputs.containers import Data
from polyinterp.inputs.elements import presented, require_real
from polyinterp.inputs.field_choice import choose_field
from polyinterp.inputs.scale import PLAIN
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.interpolant import Interpolant
from polyinterp.interpolants.node_data import NodeData
from polyinterp.interpolants.wording import checked_for_overflow
from polyinterp.pickling import Pickled
from polyinterp.working.compute import compute, for_derivative
from polyinterp.working.python_numbers import python_basis


class Nodes(Pickled, Generic[Element]):
    """The x of an interpolation without the y, and all that depends on them alone.

    Use it to interpolate many y at the same x, or to get formulas for derivatives and integrals. In
    its methods, p is the polynomial through the nodes and any values y. It is immutable.

    Args:
        x: The nodes, distinct and in any order.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Raises:
        InterpolationError: A node repeats, or is not in the field.

    Cost: for n nodes, at most O(n^2) operations on first use, which all later uses share.

    Examples:
        The second derivative at 0 is `y[0] - 2*y[1] + y[2]`:

        >>> from polyinterp import Nodes
        >>> print(*Nodes([-1, 0, 1]).derivative_weights(0, order=2))
        1 -2 1
    """

    _public_name = "Nodes"

    @overload
    def __init__(self: "Nodes[Fraction]", x: object, field: Rational) -> None: ...
    @overload
    def __init__(self, x: object, field: Field[Element]) -> None: ...
    @overload
    def __init__(self: "Nodes[Any]", x: object, field: object = None) -> None: ...
    def __init__(self, x: object, field: object = None) -> None:
        given = arguments.gather_nodes(x)
        self._data = NodeData.checked(choose_field(field, given), given, is_inferred=field is None)

    def _defining_data(self) -> tuple[Any, ...]:
        return self._data.defining_data()

    def _set_up(self, *data: Any) -> None:
        self._data = NodeData.restored(*data)

    def __len__(self) -> int:
        return len(self._data.x)

    def __repr__(self) -> str:
        return f"<{len(self):,} Nodes in {self.field!r}>"

    @property
    def field(self) -> Field[Element]:
        """The field that the nodes lie in."""
        return self._data.field

    @property
    def x(self) -> Any:
        """The nodes, in the order given."""
        return self._data.scale.present(self._data.x, self.field)

    @property
    def weights(self) -> Any:
        """The barycentric weights: weight k is 1 over the product of `x[k] - x[i]` for i != k.

        If they leave the range of floats or of your own field, all are scaled by one power of two.
        """
        return self._data.weights()

    @overload
    def interpolate(self, y: Column) -> Interpolant[Element]: ...
    @overload
    def interpolate(self, y: object) -> Interpolant[Any]: ...
    def interpolate(self, y: object) -> Interpolant[Any]:
        """The polynomial with these values at the nodes.

        Args:
            y: The value at each node, or a row of values.

        Returns:
            An `Interpolant`. If no field was given, x and y decide it together.

        Raises:
            InterpolationError: y has the wrong length, or an entry is not in the field.

        Cost: O(n) operations.

        Examples:
            >>> from polyinterp import Nodes
            >>> print(Nodes([-1, 0, 1]).interpolate([1, 0, 1])(3))
            9
        """
        values = arguments.gather_values(y, len(self))
        return Interpolant(self._data.within(self._data.field_with(values)), values)

    def basis(self, t: object) -> Any:
        """Lagrange's basis polynomials at t. The k-th is 1 at node k and 0 at the other nodes.

        Args:
            t: A point, or many.

        Returns:
            A weight for each node, along the last axis. p(t) is the sum of `weight[k] * y[k]`.

        Raises:
            InterpolationError: A point is not in the field.

        Cost: O(n) operations for each point.

        Examples:
            >>> from polyinterp import Nodes
            >>> print(*Nodes([-1, 0, 1]).basis(2))
            1 -3 3
        """
        data = self._data
        is_plain = data.scale is PLAIN and (type(t) is int or type(t) is Fraction)
        basis = python_basis(data.field, data.axis.nodes, t) if is_plain else None
        return basis or self.derivative_weights(t, 0)

    def derivative_weights(self, t: object, order: int = 1) -> Any:
        """The finite-difference formula for a derivative at t.

        Args:
            t: A point, or many.
            order: How many times to differentiate.

        Returns:
            A weight for each node, along the last axis. That derivative of p at t is the sum of
            `weight[k] * y[k]`.

        Raises:
            InterpolationError: A point is not in the field, or the order is not a whole number.

        Cost: O(n * order) operations for each point.

        Examples:
            >>> from polyinterp import Nodes
            >>> print(*Nodes([-1, 0, 1]).derivative_weights(0, 2))
            1 -2 1
        """
        order = arguments.derivative_order(order)

        def evaluate(field: Field, points: Data) -> Array:
            return self._matrix(field, self._data.scale.place(points, field).ravel(), order)

        points = self._data.scale.gathered(t, "t", self._data.field)
        weights = arguments.over_points(self.field, evaluate, (len(self),), points)
        return self._times_unit(weights, -order)

    def _times_unit(self, weights: object, power: int) -> Any:
        return with_unit(weights, self._data.scale.unit_of(None, power))

    def differentiation_matrix(self) -> Any:
        """The matrix whose product with y is the derivative of p at the nodes.

        Cost: O(n^2) operations.

        Examples:
            >>> from polyinterp import Nodes
            >>> print(*Nodes([-1, 0, 1]).differentiation_matrix()[1])
            -1/2 0 1/2
        """
        feasibility.require_square_matrix(self.field, self._data.x)
        matrix = self._matrix(self.field, self._data.x, 1)
        return self._times_unit(presented(self.field, matrix), -1)

    def _matrix(self, field: Field, t: Array, order: int) -> Array:
        feasibility.require_matrix(len(t), len(self))
        field, axis, points = for_derivative(field, order), self._data.axis, Points(t, order)
        if field.unit_roundoff:
            return checked_for_overflow(field, axis.rounded_basis(points))
        return checked_for_overflow(
            field, compute(field, lambda working: axis.basis(working, points))
        )

    def quadrature_weights(self, a: object, b: object) -> Any:
        """The formula for the integral from a to b, such as Simpson's rule for three nodes.

        Args:
            a: The start.
            b: The end.

        Returns:
            A weight for each node. The integral of p is the sum of `weight[k] * y[k]`.

        Raises:
            InterpolationError: An end is not in the field, or the field has no such integral.

        Cost: O(n^2) operations.

        Examples:
            >>> from polyinterp import Nodes
            >>> print(*Nodes([-1, 0, 1]).quadrature_weights(-1, 1))  # Simpson's rule
            1/3 4/3 1/3
        """
        field, ends = arguments.interval(self.field, self._data.scale, a, b)
        limits.require_quadratic(len(self))
        weights = checked_for_overflow(field, quadrature_weights(self._data.axis, field, ends))
        return self._times_unit(presented(field, weights), 1)

    def lebesgue_constant(self) -> float:
        """The most that interpolation at these nodes can magnify errors in y.

        If each y is off by at most e, then p is off by at most e times this constant, anywhere from
        the least node to the greatest. It is about 3 for 21 Chebyshev points, and about 11,000 for
        21 evenly spaced ones.

        Returns:
            The greatest sum of the absolute values of `basis(t)`, to about ten digits.

        Raises:
            InterpolationError: The nodes are not real.

        Cost: O(n^2) operations.

        Examples:
            >>> from polyinterp import Nodes
            >>> round(Nodes([-1, 0, 1]).lebesgue_constant(), 6)
            1.25
        """
        require_real(self.field, self._data.x, "x", "the Lebesgue constant")
        limits.require_quadratic(len(self))
        return lebesgue_constant(self._data.within(FLOAT).x)
