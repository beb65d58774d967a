"""The results that are compared, in the order in which they depend on each other."""

from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.errors import collecting_warnings
from polyinterp.fields import RATIONAL, Array, Field
from polyinterp.inputs.containers import gather
from polyinterp.interpolants import vandermonde_systems
from polyinterp.interpolants.interpolant import interpolate

ROUTES = {
    "lagrange": ("conversion", "weights", "coefficient", "value", "derivative", "integral"),
    "vandermonde": ("conversion", "coefficient"),
}


class Problem:
    """Nodes, a row of y for each, and points: as Fractions, or as another field takes them."""

    def __init__(
        self, x: Array, y: Array, t: Array, field: Field = RATIONAL, ends: list[int] | None = None
    ) -> None:
        self.x, self.y, self.t, self.field = x, y, t, field
        self.ends = ends or [int(x.argmin()), int(x.argmax())]  # the outermost nodes
        self._exact: dict[str, Array] = {}

    @cached
    def _curve(self) -> Any:
        return interpolate(self.x, self.y, self.field)

    @cached
    def without_points(self) -> "Problem":
        return Problem(self.x, self.y, self.t[:0]) if len(self.t) else self

    def results(self, step: str, route: str = "lagrange") -> Array:
        """A row for each position."""
        ends, columns = self.x[self.ends], 1 if step == "weights" else self.y.shape[1]
        match step:
            case "weights":
                results = self._curve.weights
            case "coefficient" if route == "vandermonde":
                results = vandermonde_systems.solve(self.x, self.y, self.field)
            case "coefficient":
                results = self._curve.coefficients()
            case "value":
                results = self._curve(self.t)
            case "derivative":
                results = self._curve.derivative()(np.concatenate([ends, self.t]))
            case _:
                results = self._curve.integral(*ends)
        return entries(results, columns)

    def exact(self, step: str) -> Array:
        """The same for a problem in `rational`, kept for every field that asks."""
        if step not in self._exact:
            with collecting_warnings():
                self._exact[step] = self.results(step)
        return self._exact[step]

    def position(self, step: str, row: int, column: int) -> str:
        ends, points = [f"x[{k}]" for k in self.ends], [f"at[{k}]" for k in range(len(self.t))]
        names = {"value": points, "derivative": ends + points, "integral": [" to ".join(ends)]}
        of_one = {"weights": f"x[{row}]", "coefficient": f"x^{row}"}
        name = of_one.get(step) or (names[step][row] if step in names else f"{step}[{row}]")
        has_columns = self.y.shape[1] > 1 and step not in ("x", "at", "weights")
        return f"{name}, column {column}" if has_columns else name


def entries(results: Any, columns: int) -> Array:
    """Results in any container, as rows of objects."""
    array = gather(results, "the results").array.astype(object)
    return array.reshape(array.size // max(columns, 1), columns)
