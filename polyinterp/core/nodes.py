"""A set of nodes, and everything that depends on the nodes alone."""

from typing import TYPE_CHECKING, Any

import numpy as np

from polyinterp.caching import Recent
from polyinterp.core import boundary, lebesgue, methods, powers, sizes, vandermonde
from polyinterp.core.basis import Basis
from polyinterp.core.quadrature import fejer_rule
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array, Scaled
from polyinterp.fields.axis import Axis
from polyinterp.fields.data import Data
from polyinterp.fields.floats import FLOAT
from polyinterp.fields.inference import choose_field, widened_field

if TYPE_CHECKING:
    from polyinterp.core.lagrange import Interpolant

_EXPONENT_RANGE = 1000


class Nodes:
    """Distinct nodes x in any order. Their weights are computed once, on first use. Immutable.

    With no `field`, x decides it, and the y of `interpolate` may widen it.

    >>> Nodes([-1, 0, 1]).derivative_weights(0, 2)
    [Fraction(1, 1), Fraction(-2, 1), Fraction(1, 1)]
    """

    def __init__(self, x: Any, field: Any = None) -> None:
        given = boundary.gather_nodes(x)
        self._set_up(given, choose_field(field, given), inferred=field is None)

    @classmethod
    def _of(
        cls, given: Data, field: Field, inferred: bool, known: int = 0, axis: Axis | None = None
    ) -> "Nodes":
        nodes = cls.__new__(cls)
        nodes._set_up(given, field, inferred, known, axis)
        return nodes

    def _set_up(
        self, given: Data, field: Field, inferred: bool, known: int = 0, axis: Axis | None = None
    ) -> None:
        sizes.require_feasible(field, len(given.array))
        self._field, self._inferred, self._given = field, inferred, given.copy()
        self._axis, self._x = boundary.placed_nodes(field, given, axis)
        boundary.require_distinct(field, self._x, given, known)
        self._bases: Recent[Basis] = Recent()
        self._earlier: Recent[Scaled] = Recent()
        self._widened: Recent[Nodes] = Recent()

    def _basis(self, working: Field) -> Basis:
        earlier = self._earlier.get(Recent.key(working))
        return self._bases.find(
            working, lambda: Basis(working, working.adopt(self._x), earlier=earlier)
        )

    def _in(self, field: Field) -> "Nodes":
        if field == self._field:
            return self
        return self._widened.find(field, lambda: Nodes._of(self._given, field, self._inferred))

    def _field_with(self, *further: Data) -> Field:
        if self._inferred:
            return widened_field(self._field, self._given, *further)
        return choose_field(self._field, *further)

    def _extended(self, x: Data, y: Data) -> "Nodes":
        """These nodes and more, starting from the products of differences already found."""
        field, known = self._field_with(x, y), len(self)
        nodes = Nodes._of(self._given.followed_by(x), field, self._inferred, known)
        if field == self._field and np.array_equal(nodes._x[:known], self._x):
            nodes._earlier.update(self._earlier)
            for key, basis in list(self._bases.items()):
                if basis.has_denominators:
                    nodes._earlier[key] = basis.denominators
        return nodes

    def __len__(self) -> int:
        return len(self._x)

    def __repr__(self) -> str:
        return f"<{len(self):,} Nodes in {self._field!r}>"

    @property
    def field(self) -> Field:
        """The field that the nodes lie in."""
        return self._field

    @property
    def x(self) -> Any:
        """The nodes, in the order given."""
        return self._axis.present(self._x, self._field)

    @property
    def weights(self) -> Any:
        """The barycentric weights, 1 / (product over i != k of x_k - x_i).

        Where floats cannot hold them, all are scaled by one power of two.
        """

        def task(working: Field) -> Array:
            (mantissa,), (exponent,) = self._basis(working).denominators
            shift = exponent.min() if abs(exponent).max() > _EXPONENT_RANGE else 0
            return working.scale(working.reciprocals(mantissa), shift - exponent)

        return self._field.present(self._field.compute(task))

    def interpolate(self, y: Any) -> "Interpolant":
        """The polynomial with these values at the nodes, in O(n)."""
        from polyinterp.core.lagrange import Interpolant

        values = boundary.gather_values(y, len(self))
        return Interpolant(self._in(self._field_with(values)), values)

    def basis(self, t: Any) -> Any:
        """l_0(t) .. l_L(t), along the last axis. Takes O(n) operations a point."""
        return self.derivative_weights(t, 0)

    def derivative_weights(self, t: Any, order: int = 1) -> Any:
        """The finite-difference weights: p's derivative at t is the sum of weight[k] * y[k].

        Takes O(n * order) operations a point.
        """
        order = boundary.derivative_order(order)

        def evaluate(field: Field, points: Data) -> Array:
            return self._matrix(field, self._axis.place(points, field).ravel(), order)

        return boundary.over_points(self._field, t, evaluate, (len(self),))

    def differentiation_matrix(self) -> Any:
        """D, such that D @ y is p' at the nodes. Takes O(n^2) operations."""
        sizes.require_square_matrix(self._field, self._x)
        return self._field.present(self._matrix(self._field, self._x, 1))

    def _matrix(self, field: Field, t: Array, order: int) -> Array:
        sizes.require_matrix(len(t), len(self))
        field = methods.field_for_derivative(field, order)
        rows = field.compute(lambda working: self._basis(working).matrix(working.adopt(t), order))
        return boundary.checked_for_overflow(rows) if field.unit_roundoff else rows

    def quadrature_weights(self, a: Any, b: Any) -> Any:
        """p's integral from a to b is the sum of weight[k] * y[k]. Takes O(n^2) operations."""
        field, ends = boundary.interval(self._field, self._axis, a, b)
        sizes.require_quadratic(n := len(self))

        def task(working: Field) -> Array:
            moments = powers.moments(working, working.adopt(ends), n)[:, None]
            return vandermonde.transposed_solution(working, working.adopt(self._x), moments)[:, 0]

        if not methods.integrals_by_quadrature(field, self._x, n):
            return field.present(field.certified.compute(task, loss=3 * n))
        t, weights = fejer_rule(n, ends)
        basis = self._basis(field)
        sums = field.in_batches(lambda part: weights[part] @ basis.matrix(t[part]), n, 8 * n)
        return boundary.checked_for_overflow(field.compute(lambda _: np.sum(sums, axis=0)))

    def lebesgue_constant(self) -> float:
        """The most that interpolation between real nodes can magnify an error in y, as a float.

        It is the greatest sum of |l_k(t)|, found to about ten digits in O(n^2) operations.
        """
        boundary.require_real(self._field, self._x, "x", "the Lebesgue constant")
        sizes.require_quadratic(len(self))
        return lebesgue.constant(self._in(FLOAT)._basis(FLOAT))
