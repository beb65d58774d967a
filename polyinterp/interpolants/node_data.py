"""The nodes of `Nodes` and `Interpolant`: checked, placed in their field, and ready to widen it."""

from typing import Any

import numpy as np

from polyinterp.caching import PerField, cached
from polyinterp.evaluation.axis import Axis
from polyinterp.fields import Array, Field, PrimeField
from polyinterp.inputs import feasibility
from polyinterp.inputs.containers import Data
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import presented, stored
from polyinterp.inputs.field_choice import choose_field, widened_field
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.working.compute import compute


class NodeData:
    """Nodes as elements of a field, and as the user gave them.

    If the data decided the field, further data may widen it, and the nodes are converted again.
    """

    def __init__(
        self, field: Field, scale: Scale, x: Array, given: Data, is_inferred: bool
    ) -> None:
        self.field, self.scale, self.x = field, scale, x
        self.given, self.is_inferred = given, is_inferred
        self.axis = Axis(field, x)

    @staticmethod
    def checked(
        field: Field, given: Data, is_inferred: bool, scale: Scale | None = None, known: int = 0
    ) -> "NodeData":
        """The first `known` are distinct already."""
        feasibility.require_feasible(field, len(given.array))
        scale, x = placed_nodes(field, given, scale)
        nodes = NodeData(field, scale, x, given.owned(), is_inferred)
        if not (isinstance(field, PrimeField) and nodes.axis.nodes.are_plainly_distinct(field)):
            require_distinct(field, x, given, known)
        if len(x) > feasibility.FEW_NODES:
            feasibility.require_memory_for_weights(field, x)
        return nodes

    def defining_data(self) -> tuple[Any, ...]:
        scale, given = self.scale.defining_data(), self.given.defining_data()
        return self.field, scale, self.x, given, self.is_inferred

    @staticmethod
    def restored(field: Field, scale: Any, x: Array, given: Any, is_inferred: bool) -> "NodeData":
        given = Data.restored("x", *given)
        return NodeData(field, Scale.restored(*scale), stored(field, x), given, is_inferred)

    def weights(self) -> Any:
        return presented(self.field, compute(self.field, self.axis.nodes.weights).copy())

    @cached
    def _widened(self) -> "PerField[NodeData]":
        return PerField()

    def within(self, field: Field) -> "NodeData":
        if field == self.field:
            return self
        return self._widened.find(field, lambda f: self.checked(f, self.given, self.is_inferred))

    def field_with(self, *further: Data) -> Field:
        if self.is_inferred:
            return widened_field(self.field, self.given, *further)
        return choose_field(self.field, *further)

    def followed_by(self, x: Data, y: Data) -> "NodeData":
        """These nodes and more, starting from the weights already found."""
        field, known = self.field_with(x, y), len(self.x)
        nodes = self.checked(field, self.given.followed_by(x), self.is_inferred, known=known)
        if field == self.field and np.array_equal(nodes.x[:known], self.x):
            nodes.axis.nodes = self.axis.nodes.extended(nodes.x)
        return nodes
