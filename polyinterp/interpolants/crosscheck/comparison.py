"""One field on one route beside the reference: what every kind of field has in common."""

import contextlib
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from polyinterp.errors import ElementError, RepeatedNodeError, brief
from polyinterp.fields import Array, Field, each, objects
from polyinterp.fields.builtin import BuiltinField
from polyinterp.inputs.containers import Data
from polyinterp.interpolants.crosscheck.steps import ROUTES, Problem
from polyinterp.interpolants.interpolant import interpolate
from polyinterp.scalars import exact


class UnsuitedError(Exception):
    """The data have no meaning in the field, through no fault of its own."""


class Difference(NamedTuple):
    step: str
    position: str
    gave: Any
    expected: Any


class Comparison:
    """Its steps are taken in their order."""

    digits: float | None = None
    remark = ""

    def __init__(self, field: Field, route: str, problem: Problem) -> None:
        if route == "vandermonde":
            problem = problem.without_points
        self.field, self.route, self.problem = field, route, problem
        self.is_ours = isinstance(field, BuiltinField)
        self.given = Problem(problem.x, problem.y, problem.t, field, problem.ends)

    def steps(self) -> list[str]:
        has_integral = not 0 < self.field.characteristic <= len(self.problem.x)  # it divides by n
        return [step for step in ROUTES[self.route] if step != "integral" or has_integral]

    def difference(self, step: str, warned: list[str]) -> Difference | None:
        if step == "conversion":
            return self.convert()
        return self.compare(step, self.given.results(step, self.route), warned)

    def compare(self, step: str, results: Array, warned: list[str]) -> Difference | None:
        raise NotImplementedError

    def is_converted(self, result: Any, number: Fraction) -> bool:
        raise NotImplementedError

    def convert(self) -> Difference | None:
        """A user's field is given its own elements from here on, as it may take no fractions."""
        problem, field = self.problem, self.field
        if self.is_ours:
            self.require_suited(field)
            return None
        field.integers([0, 1])  # a field that refuses these is broken, and not just unsuited
        parts = {"x": problem.x, "y": problem.y, "at": problem.t}
        try:
            elements = [Data(name, part).map(self.element) for name, part in parts.items()]
        except ElementError as error:
            raise UnsuitedError(error) from None
        x, y, t = (each(field.export, part) for part in elements)
        self.given = Problem(x, y, t, field, problem.ends)
        found = (
            self.first(name, results, part, self.is_converted)
            for (name, part), results in zip(parts.items(), (x, y, t))
        )
        return next((first._replace(step="conversion") for first in found if first), None)

    def require_suited(self, field: Field) -> None:
        """As one of the library's own fields sees it."""
        try:
            interpolate(self.problem.x, self.problem.y, field)
            Data("at", self.problem.t).map(field.convert)
        except (RepeatedNodeError, ElementError) as error:
            raise UnsuitedError(error) from None

    def element(self, number: Fraction) -> Any:
        field, (above, below) = self.field, number.as_integer_ratio()
        if below == 1:
            return field.convert(above)
        with contextlib.suppress(TypeError):
            return field.convert(number)
        return field.div(field.convert(above), field.convert(below))

    def are_equal(self, a: Any, b: Any) -> bool:
        """For two elements, which may have no == of their own."""
        return bool(self.field.is_zero(self.field.sub(objects([a]), objects([b]))).all())

    def excess(self, result: Any, number: Fraction) -> Any:
        """result * denominator - numerator: it tests a conversion without repeating it."""
        field = self.field
        product = field.convert(result)
        if number.denominator > 1:
            product = field.mul(product, field.convert(number.denominator))
        return field.sub(product, field.convert(number.numerator))

    def first(
        self, step: str, results: Array, expected: Array, agree: Callable[..., bool], *more: Array
    ) -> Difference | None:
        if results.shape != expected.shape:
            raise ValueError(f"{results.size} results, not {expected.size}")
        for index in np.ndindex(results.shape):
            if not agree(results[index], expected[index], *(part[index] for part in more)):
                position = self.problem.position(step, index[0], index[-1])
                return Difference(step, position, results[index], expected[index])
        return None

    def shown(self, value: Any) -> str:
        return brief(value)


def readable(result: Any) -> Fraction | None:
    """Its exact value, if it is a finite real number of a known type."""
    try:
        return Fraction(*exact.ratio(result))
    except ValueError:
        return None
