"""The polynomial with given values and derivatives."""

import math
from typing import Any

import numpy as np

from polyinterp.caching import Recent, cached
from polyinterp.core import boundary, powers, sizes
from polyinterp.core.evaluation import Form
from polyinterp.core.expandable import Expandable
from polyinterp.core.twins import FEWEST_POINTS_FOR_TWIN
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array
from polyinterp.fields.axis import Axis
from polyinterp.fields.data import gather
from polyinterp.fields.inference import choose_field


def hermite(x: Any, derivatives: Any, field: Any = None) -> "HermiteInterpolant":
    """The polynomial of least degree with derivatives[k] = [f(x[k]), f'(x[k]), ...].

    The lists may differ in length, and their entries may be vectors. For N conditions in all, the
    first use takes O(N^2) operations and a value O(N).

    >>> print(hermite([0, 1], [[0, 0], [1, 0]]).polynomial())
    -2*x^3 + 3*x^2
    """
    given = boundary.gather_nodes(x)
    try:
        rows = [gather(row, f"derivatives[{k}]") for k, row in enumerate(derivatives)]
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
    sizes.require_quadratic(int(counts.sum()))
    if 0 < chosen.characteristic < counts.max():
        raise InterpolationError(
            f"{rows[counts.argmax()].name} has a derivative of order {chosen.characteristic}, "
            f"which is zero for every polynomial over {brief(chosen)}"
        )
    axis, nodes = boundary.placed_nodes(chosen, given)
    boundary.require_distinct(chosen, nodes, given)
    conditions = np.concatenate([boundary.numbers(chosen, row) for row in rows])
    return HermiteInterpolant(chosen, axis, nodes, conditions, counts)


class HermiteInterpolant(Expandable):
    """What `hermite` returns. Immutable."""

    def __init__(
        self, field: Field, axis: Axis, x: Array, conditions: Array, counts: Array
    ) -> None:
        self._firsts = counts.cumsum() - counts
        super().__init__(field, axis, x, conditions[self._firsts])
        self._conditions, self._count = boundary.columns(conditions), len(conditions)
        self._owners = np.arange(len(x)).repeat(counts)
        self._expansions: Recent[Array] = Recent()

    def _expansion(self, working: Field) -> Array:
        return self._expansions.find(working, lambda: self._by_divided_differences(working))

    def _by_divided_differences(self, field: Field) -> Array:
        """Each node is repeated, and a difference over k + 1 equal nodes is f^(k) / k!."""
        owners, conditions = self._owners, field.adopt(self._conditions)
        x, firsts = field.adopt(self._x)[owners], self._firsts[owners]
        c = conditions[firsts]
        for k in range(1, len(x)):
            above, below = field.sub(c[k:], c[k - 1 : -1]), field.sub(x[k:], x[:-k])
            if (equal := owners[k:] == owners[:-k]).any():
                above[equal] = conditions[firsts[k:][equal] + k]
                below[equal] = field.integers([math.factorial(k)])
            c[k:] = field.div(above, below[:, None])
        return powers.from_newton_form(field, c, x)

    def _values(self, field: Field, t: Array) -> Array:
        if not field.has_certified_twin:
            return field.compute(
                lambda working: powers.values(working, self._terms(working), working.adopt(t)),
                loss=2 * self._count,
            )
        if len(t) < FEWEST_POINTS_FOR_TWIN or not self._twin:
            return self._values(field.certified, t)
        values, doubtful = self._twin(t)
        doubtful = np.union1d(doubtful, np.flatnonzero(np.isin(t, self._x)))
        if len(doubtful):
            values[doubtful] = self._values(field.certified, t[doubtful])
        return values

    @cached
    def _float_form(self) -> Form | None:
        if self._x.dtype.kind == "c":
            return None
        try:
            least, greatest = float(self._x.min()), float(self._x.max())
        except OverflowError:
            return None
        fractions = np.sin(np.linspace(0, np.pi / 2, self._count)) ** 2  # Chebyshev's spacing
        return self._resampled(least + ((greatest - least) or 1) * fractions)
