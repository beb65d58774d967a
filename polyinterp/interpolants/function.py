"""A function of one variable over a field, and what type checkers may assume of its results."""

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Never, overload

import numpy as np

from polyinterp.core import lagrange
from polyinterp.errors import InterpolationError
from polyinterp.fields import Element, Field
from polyinterp.inputs.annotations import Exact, Floats, Real, Reals
from polyinterp.pickling import Pickled


class Function(Pickled, Generic[Element]):
    """`Element` is the type of one value; it is Any where y has further axes."""

    _field: Field[Element]
    _shape: tuple[int, ...] = ()  # of one value
    _python_form: Any = None  # see `working.python_numbers`

    @property
    def field(self) -> Field[Element]:
        """The field that it computes in."""
        return self._field

    @overload
    def __call__(self: "Function[float]", t: Real) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self: "Function[float]", t: Reals) -> Floats: ...
    @overload
    def __call__(self: "Function[Fraction]", t: Exact) -> Fraction: ...
    @overload
    def __call__(self: "Function[Fraction]", t: float) -> float: ...
    @overload
    def __call__(
        self: "Function[Fraction]", t: list[int] | list[Fraction] | range
    ) -> list[Fraction]: ...
    @overload
    def __call__(self, t: Element | int) -> Element: ...
    @overload
    def __call__(self, t: object) -> Any: ...
    def __call__(self, t: Any) -> Any:
        """The value at a point, or the values at many.

        Args:
            t: A point, or a sequence or array of points. A SymPy symbol gives a formula. An
                interpolant answers a Dask array lazily.

        Returns:
            Values in the shape of t, followed by any further axes of y. Several floats come as a
            NumPy array. Other values come as a list, or as an array if t is one. In the field
            `rational`, a float point gets a float. A point that is NaN or infinite gets NaN.

        Raises:
            InterpolationError: A point is not in the field, as a float is not in a finite one. Or
                it is a pole in an exact field, or a symbol where the curve has no single formula.

        Warns:
            AccuracyWarning: A value may be inaccurate. The message says why, and what to do.
        """
        kind = type(t)
        if (kind is float or kind is int or kind is np.float64) and (form := self._python_form):
            field, x, w, y = form
            value = lagrange.values(field, x, w, y, t)
            if value == value:
                return value
        return self._at(t)

    def _expression(self, t: Any) -> Any:
        raise InterpolationError(f"a {type(self).__name__} has no one formula to put a symbol in")

    def _at(self, t: object) -> Any:
        raise NotImplementedError


if TYPE_CHECKING:

    class vector_property:
        """A property with an entry for each node: an array in floats, and else a list."""

        def __init__(self, getter: Callable[[Any], object]) -> None: ...
        @overload
        def __get__(self, instance: Function[Never], owner: type) -> Any: ...  # an unknown Element
        @overload
        def __get__(self, instance: Function[float], owner: type) -> Floats: ...
        @overload
        def __get__(self, instance: Function[Element], owner: type) -> list[Element]: ...
        def __get__(self, instance: object, owner: type) -> object: ...
else:
    vector_property = property
