"""Exact fields: every result is the reference's image, or fits the field's other results."""

from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp.core import powers
from polyinterp.errors import brief
from polyinterp.fields import GF, Array, each
from polyinterp.inputs.elements import presented
from polyinterp.interpolants.crosscheck.comparison import (
    Comparison,
    Difference,
    UnsuitedError,
    readable,
)
from polyinterp.interpolants.crosscheck.steps import entries


class ExactComparison(Comparison):
    """For a field that holds the rationals, or their residues modulo its characteristic."""

    def convert(self) -> Difference | None:
        if self.field.characteristic and not self.is_ours:
            self.require_suited(GF(self.field.characteristic))
        found = super().convert()
        return found and found._replace(expected=self.image(found.expected))

    def image(self, number: Fraction) -> Any:
        """By Python's own arithmetic, so that no field is its own witness."""
        p = self.field.characteristic
        return number.numerator * pow(number.denominator, -1, p) % p if p else number

    def element(self, number: Fraction) -> Any:
        return super().element(self.image(number))

    def is_converted(self, result: Any, number: Fraction) -> bool:
        if readable(result) is None:
            return self.are_equal(self.excess(result, self.image(number)), self.field.convert(0))
        return self.equals(result, self.image(number))

    def compare(self, step: str, results: Array, warned: list[str]) -> Difference | None:
        return self.first(step, results, each(self.image, self.problem.exact(step)), self.equals)

    def equals(self, result: Any, number: Any) -> bool:
        field, value = self.field, readable(result)
        if value is None:
            return self.are_equal(field.convert(result), self.element(number))
        return self.image(value) == number


class OwnComparison(Comparison):
    """For GF(p^m), whose integers only number its elements, so that no fraction says what is right.

    The coefficients must give y back, and must give the values and derivatives too.
    """

    remark = "no exact reference; the results fit the data and each other"
    _coefficients: Array

    def steps(self) -> list[str]:
        return [step for step in super().steps() if step not in ("weights", "integral")]

    def convert(self) -> Difference | None:
        problem, order = self.problem, self.field.order
        for number in [*problem.x, *problem.y.flat, *problem.t]:
            if number.denominator != 1 or not 0 <= number < order:
                raise UnsuitedError(f"{brief(number)} is not the number of an element")
        return super().convert()

    def is_converted(self, result: Any, number: Fraction) -> bool:
        return readable(result) in (None, number)

    def compare(self, step: str, results: Array, warned: list[str]) -> Difference | None:
        field, given = self.field, self.given
        if step == "coefficient":
            self._coefficients = self._elements(results)
            y = self._shown(self._elements(given.y))
            found = self.first("y", self._values(self._coefficients, given.x), y, self._equals)
            return found and found._replace(step=step)
        terms, t = self._coefficients, given.t
        if step == "derivative":
            terms = np.roll(field.mul(terms, field.integers(range(len(terms)))[:, None]), -1, 0)
            t = np.concatenate([given.x[given.ends], t])
        return self.first(step, results, self._values(terms, t), self._equals)

    def _values(self, terms: Array, t: Array) -> Array:
        if not len(t):
            return np.empty((0, terms.shape[1]), object)
        table = powers.table(self.field, self._elements(t), len(terms))
        return self._shown(self.field.combine(table, terms))

    def _elements(self, results: Array) -> Array:
        return each(self.field.convert, results).astype(self.field.dtype)

    def _shown(self, elements: Array) -> Array:
        return entries(presented(self.field, elements), elements.shape[1])

    def _equals(self, a: Any, b: Any) -> bool:
        field = self.field
        if readable(a) is None:
            return self.are_equal(field.convert(a), field.convert(b))
        return readable(a) == readable(b)
