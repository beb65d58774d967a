"""The mathematics of a curve or a grid, as the judge asks for it.

A new kind defines `values`. It is then exact in exact fields, certified in floats and mp, and
watched in a user's field that rounds. All else here is for speed, or for further questions.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from polyinterp.caching import cached, deferred
from polyinterp.core import grid
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Axis, Query, Selection
from polyinterp.evaluation.sizes import sizes
from polyinterp.fields import Array, Field
from polyinterp.fields.arrays import entries_at_once
from polyinterp.working.compute import compute


class Part(NamedTuple):
    """An evaluator that answers for some points and columns of another."""

    evaluator: "Evaluator"
    at: Selection
    columns: Selection = slice(None)

    def of(self, query: Query) -> Query:
        return [points.at(self.at) for points in query]

    def among(self, positions: Array) -> Array:
        """Those of some of its points, among all the points."""
        return positions + self.at.start if isinstance(self.at, slice) else self.at[positions]

    @property
    def cells(self) -> tuple[Any, Any]:
        if isinstance(self.at, slice) or isinstance(self.columns, slice):
            return self.at, self.columns
        return self.at[:, None], self.columns


def either(is_first: Array, first: "Evaluator", second: "Evaluator") -> list[Part]:
    shares = (first, is_first), (second, ~is_first)
    return [Part(evaluator, np.flatnonzero(mask)) for evaluator, mask in shares if mask.any()]


class Segment(NamedTuple):
    """One of the curves that another is cut into, and the breaks that bound it, if any do."""

    evaluator: "Evaluator"
    low: Any
    high: Any

    def clipped(self, t: Array) -> Array:
        t = t if self.low is None else np.maximum(t, self.low)
        return t if self.high is None else np.minimum(t, self.high)


class Rough(NamedTuple):
    """Quick values, each off by at most its growth times the factor times the largest y."""

    values: Array
    growth: Array  # no less than the Lebesgue function; not finite where the quick way failed
    factor: float


class Variants(NamedTuple):
    """`with_more(k)` is the same curve with k more rows to a window, for k from -fewer to more."""

    with_more: Callable[[int], "Evaluator"]
    more: int
    fewer: int

    @staticmethod
    def along(axis: Axis, curve_on: Callable[[Axis], "Evaluator"]) -> "Variants":
        """Its nodes ascend."""
        with_more = functools.cache(lambda step: curve_on(axis.rebuilt(axis.field, axis.x, step)))
        return Variants(with_more, len(axis.x) - axis.width, axis.width - 1)


class Evaluator:
    """y has a column for each curve, and a row for each datum: node by node, in row-major order."""

    has_stable_formula = False  # with its own `bounded`; without one, floats are certified
    is_certified_in_doubt = True  # a few doubtful float derivatives are found again on balls
    may_swing = True

    def __init__(self, axes: Sequence[Axis], y: Array) -> None:
        self.field, self.axes, self.y = axes[0].field, axes, y

    def values(self, working: Field, query: Query) -> Array:
        """A row for each point, by the formulas of `core`."""
        raise NotImplementedError

    def bounded(self, query: Query) -> tuple[Array, Array]:
        """The same in its own field, which rounds, with bounds on the errors."""
        return bounds.by_perturbing(self.field, lambda working: self.values(working, query))

    def rebuilt(self, field: Field, nodes: Sequence[Array], y: Array) -> "Evaluator | None":
        """The same kind of curve through other data, if they alone define it."""
        return None

    def computed(
        self, field: Field, task: Callable[[Field, "Evaluator"], Array], loss: int
    ) -> Array:
        """`compute`, for a task that is linear in the evaluator's y."""
        return compute(field, lambda working: task(working, self), loss)

    def loss(self, field: Field, query: Query) -> int:
        """A guess at the bits that `values` loses."""
        return min(sum(axis.count for axis in self.axes), 64)

    # For speed

    def rough(self, query: Query) -> Rough | None:
        """In its own field. The judge has the doubtful ones computed with more care."""
        return None

    def resampled(self, values: Callable[[Array], Array | None]) -> "Evaluator | None":
        """A stand-in through float `values` at floats of its choice, if so few define a curve."""
        return None

    @cached
    def stand_ins(self) -> dict[tuple[int, ...], Any]:
        """By the orders of the derivative: see `values.py`."""
        return {}

    def parts(self, field: Field, query: Query) -> list[Part]:
        """The query, split among the evaluators that compute it in that field."""
        return [Part(self, slice(0, len(query[0].t)))]

    def batch_length(self, query: Query) -> int:
        """How many points are worth one job."""
        cost = sum(axis.count * (points.order + 1) for axis, points in zip(self.axes, query))
        return entries_at_once(self.y) // max(cost, self.y.shape[1])

    # For swings and error estimates

    def segments_at(self, query: Query) -> list[Part]:
        """The curves that it is cut into, which know nothing of each other."""
        return [Part(self, slice(0, len(query[0].t)))]

    @property
    def segments(self) -> Sequence[Segment]:
        return [Segment(self, None, None)]

    @cached
    def variants(self) -> Sequence[Variants]:
        """For each axis. Without them there is no error estimate."""
        return ()

    def reach(self, number: int) -> int:
        """How many data along that axis shape a value, if they can magnify errors at all."""
        return self.axes[number].count if self.axes[number].width > 2 else 0

    def magnification(self, axis: Axis, t: Array) -> Array:
        """Of a curve of this kind, in bits. `axis` has its nodes as floats."""
        return axis.magnification(t)

    @deferred
    def counts(self) -> Array:
        """Of the data at each node of a curve: its value, and then derivatives."""
        return np.full(len(self.axes[0].x), self.axes[0].data_at_a_node)

    @property
    def at_nodes(self) -> Array:
        """The rows of y that are values."""
        return self.y[:: self.axes[0].data_at_a_node]

    # For roots, extrema and integrals

    @property
    def degree(self) -> int | None:
        """Of each piece of a curve; None if it is no polynomial."""
        return self.axes[0].count - 1

    def joints(self, order: int) -> tuple[Array, Array]:
        """Where one piece ends and the next starts; and those at which that derivative may jump."""
        return self.axes[0].x[:0], self.axes[0].x[:0]

    def formula(self, order: int) -> Callable[[Field], Array] | None:
        """If one serves throughout: the coefficients of each numerator, and of the denominator."""
        return None

    # What errors are measured against, in a field that rounds

    @cached
    def largest(self) -> Array:
        """Of each column."""
        return sizes(self.at_nodes).max(axis=0)

    @cached
    def largest_of_all(self) -> float:
        return float(self.largest.max())

    @cached
    def steps(self) -> list[Array]:
        """For each axis, the most that each column changes from one node to the next."""
        shape, columns = [len(axis.x) for axis in self.axes], self.y.shape[1]
        tables = (grid.lines(self.at_nodes, shape, k) for k in range(len(shape)))
        steps = (sizes(self.field.sub(table[1:], table[:-1])) for table in tables)
        return [step.reshape(-1, columns).max(axis=0, initial=0) for step in steps]

    def usual_size(self, query: Query) -> Array:
        """What a derivative is small against. Dense samples change little, and so it is small."""
        size = self.largest
        for number, points in enumerate(query):
            for _ in range(points.order):
                size = size * self.rate(number, self.axes[number])
        return size

    def rate(self, number: int, axis: Axis, slack: float = 1) -> Array:
        """One over the distance in which a column changes by its own size, or over a window."""
        change = self.steps[number] / np.where(self.largest, self.largest, 1) * (axis.width - 1)
        return np.minimum(slack * change, 1) / (axis.span or 1)
