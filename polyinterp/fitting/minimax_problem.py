"""What the exchange must know of a best approximation, be it a filter's or a function's."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

from polyinterp.fields import Array, Field

Function: TypeAlias = Callable[[Array], Array]
# From points, band after band, and the number of each one's band.
Error: TypeAlias = Callable[[Array, Array], Array]


class MinimaxProblem(ABC):
    """The P whose greatest error, weight(t) (wanted(t) - factor(t) P(variable(t))), is least."""

    field: Field  # to search in: floats, or mpmath's
    terms: int  # the number of coefficients of P
    edges: Array  # of the bands that t ranges over: rows (low, high), ascending and apart
    widest_ripple: float  # of the error, in t
    is_smooth: bool  # else `wanted` may have corners and jumps
    tolerance: Any  # on the difference between the ripples' heights
    noise: Any = 0  # of the weighted error, from rounding

    @abstractmethod
    def wanted(self, t: Array, band: Array) -> tuple[Array, Array]:
        """The value and the weight."""

    def variable(self, t: Array) -> Array:
        """It rises with t."""
        return t

    def factor(self, t: Array) -> Array:
        return self.field.full(len(t), 1)

    def error(self, approximation: Function) -> Error:
        def at(t: Array, band: Array) -> Array:
            value, weight = self.wanted(t, band)
            return weight * (value - approximation(t))

        return at
