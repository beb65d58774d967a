"""The polynomial through given points."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.caching import Recent, cached
from polyinterp.core import boundary, methods
from polyinterp.core.basis import Basis
from polyinterp.core.evaluation import Form, half_digits
from polyinterp.core.expandable import Expandable
from polyinterp.core.nodes import Nodes
from polyinterp.core.quadrature import fejer_rule
from polyinterp.core.twins import exact_floats, rounded_floats
from polyinterp.errors import InterpolationError, warn_accuracy
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array
from polyinterp.fields.data import Data, gather
from polyinterp.fields.floats import FLOAT
from polyinterp.fields.inference import choose_field


def interpolate(x: Any, y: Any, field: Any = None) -> "Interpolant":
    """The polynomial of least degree through the points (x[k], y[k]), whose x are distinct.

    y may have further axes, with one polynomial for each column. With no `field` the data decide:
    galois arrays, then mpmath numbers, then floats, else exact rationals. The weights take O(n^2)
    operations, or fewer in exact fields, on first use; a value then takes O(n).

    >>> p = interpolate([0, 1, 3], [1, 2, 10])
    >>> p(2), p(0.5)
    (Fraction(5, 1), 1.25)
    """
    given = boundary.gather_nodes(x)
    values = boundary.gather_values(y, len(given.array))
    return Interpolant(Nodes._of(given, choose_field(field, given, values), field is None), values)


class Interpolant(Expandable):
    """What `interpolate` returns. Immutable."""

    _advice = (
        "a polynomial through these nodes magnifies errors there. Stay between the nodes, and use "
        "interpolate_local (--window), floater_hormann or Chebyshev points"
    )

    def __init__(self, nodes: Nodes, y: Data) -> None:
        super().__init__(nodes.field, nodes._axis, nodes._x, boundary.numbers(nodes.field, y))
        self._nodes, self._count, self._given = nodes, len(nodes), y.copy()
        self._forms: Recent[Form] = Recent()

    @property
    def weights(self) -> Any:
        """The barycentric weights: see `Nodes.weights`."""
        return self._nodes.weights

    def add_point(self, x: Any, y: Any) -> "Interpolant":
        """A new interpolant that passes through (x, y) as well, in O(n)."""
        if self._order:
            raise InterpolationError("add the point to the interpolant, then take the derivative")
        node, value = gather(x, "x"), gather(y, "y")
        if node.array.ndim or value.array.shape != self._shape:
            raise InterpolationError(
                f"add_point takes one x and a y of shape {self._shape}, "
                f"not the shapes {node.array.shape} and {value.array.shape}"
            )
        node, value = node.holding(node.array[None]), value.holding(value.array[None])
        values = self._given.followed_by(value)
        return Interpolant(self._nodes._extended(node, values), values)

    def __call__(self, t: Any) -> Any:
        if isinstance(t, float) and self._scalar and (value := self._scalar(t)) is not None:
            return value
        return super().__call__(t)

    @cached
    def _scalar(self) -> Callable[[float], float | None] | None:
        plain = not (self._order or self._shape or self._axis.origin or self._axis.clock)
        field = self._field
        return self._form(field).scalar_function() if plain and field.unit_roundoff else None

    def _form(self, working: Field) -> Form:
        return self._forms.find(
            working,
            lambda: Form(self._nodes._basis(working), working.adopt(self._y)),
        )

    def _values(self, field: Field, t: Array) -> Array:
        if not field.unit_roundoff:
            n, work = self._count, len(t) * (self._order + 1)
            expands = not field.is_exact and methods.values_by_coefficients(field, n, work, 1)
            return field.compute(
                lambda working: self._form(working).values(working.adopt(t), self._order),
                loss=3 * n if expands else min(n, 64),
            )
        form, order = self._form(field), self._order
        estimate = form.estimate(t, order, half_digits(field), form.usual_size(order))
        return self._warn_of_rounding(*estimate)

    def _check_integral(self, ends: Array, total: Array) -> None:
        if self._order or methods.are_far_from_zero(self._x):
            return
        t, weights = fejer_rule(self._count, ends)
        with np.errstate(all="ignore"):
            noise = abs(weights @ self._form(FLOAT).basis.matrix(t)) @ abs(self._y)
            size = np.maximum(abs(total), abs(ends[1] - ends[0]) * abs(self._y).max(axis=0))
            is_noisy = (noise * half_digits(FLOAT) > size).any()
        if is_noisy:
            warn_accuracy(
                f"the rounding of y may have cost the integral half its digits: {self._advice}"
            )

    def _expansion(self, working: Field) -> Array:
        return self._form(working).coefficients

    @cached
    def _float_form(self) -> Form | None:
        if self._field.unit_roundoff:
            return self._resampled(self._x) if self._order else self._form(self._field)
        if self._order or (x := exact_floats(self._x)) is None:
            nearby = rounded_floats(self._x)
            return None if nearby is None else self._resampled(nearby)
        y = rounded_floats(self._y)
        return None if y is None else Form(Basis(FLOAT, x), y)
