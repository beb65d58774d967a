"""Fields that round: a result may differ from that of the rounded data by what is promised."""

import contextlib
import math
from decimal import Context
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import FLOAT, Array, FloatField, digits_of, each
from polyinterp.inputs.containers import Data
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.interpolants.crosscheck.comparison import (
    Comparison,
    Difference,
    UnsuitedError,
    readable,
)
from polyinterp.interpolants.crosscheck.steps import Problem
from polyinterp.interpolants.nodes import Nodes
from polyinterp.scalars import exact

_CONVERSION_ROUNDINGS = 4  # of a numerator, a denominator and their quotient, and one to test it
_SEEN_BY_FLOATS = 2.0**-40  # the least unit roundoff at which float() shows an element's error
_LEAST_FLOAT = Fraction(5e-324)


class RoundedComparison(Comparison):
    rounded: Problem  # the data as the field holds them, as far as that can be seen
    _is_blurred = False  # whether it cannot

    @cached
    def _roundoff(self) -> Fraction:
        if digits := digits_of(self.field):
            return Fraction(1, 10**digits)
        return Fraction(*exact.ratio(self.field.unit_roundoff))

    @cached
    def _most_digits(self) -> int:
        return round(_decades(1 / self._roundoff))

    def _holds(self, number: Fraction) -> bool:
        """Whether it neither overflows nor vanishes in the field."""
        with contextlib.suppress(ArithmeticError, ValueError, UnsuitedError):
            return bool(self._value(self.field.export(self.element(number)), number))
        return False

    def convert(self) -> Difference | None:
        if not self._roundoff:
            raise UnsuitedError("the field rounds, but states no unit_roundoff")
        found, problem, given = super().convert(), self.problem, self.given
        self.rounded = problem
        if isinstance(self.field, FloatField):
            axis = placed_nodes(FLOAT, Data("x", problem.x))[0]
            parts = (problem.x, axis), (problem.y, Scale()), (problem.t, axis)
            x, y, t = (each(Fraction, s.place(Data("x", a), FLOAT)) + s.origin for a, s in parts)
            self.rounded = Problem(x, y, t, ends=problem.ends)
        elif not (self.is_ours or found):
            self._is_blurred = self._roundoff < _SEEN_BY_FLOATS and readable(given.x[0]) is None
            if self._is_blurred:
                self._require_stated_precision()
            pairs = (given.x, problem.x), (given.y, problem.y), (given.t, problem.t)
            x, y, t = (self._values(*pair) for pair in pairs)
            if len(set(x)) < len(x):
                raise UnsuitedError("two nodes are equal after rounding")
            self.rounded = Problem(x, y, t, ends=problem.ends)
        return found

    def _require_stated_precision(self) -> None:
        """Errors are measured from the field's own rounding of the truth, which hides that one."""
        field, one = self.field, self.field.convert(1)
        if self.are_equal(field.add(one, self.element(4 * self._roundoff)), one):
            raise InterpolationError("unit_roundoff is understated: 1 + 4 unit_roundoff gives 1")

    def is_converted(self, result: Any, number: Fraction) -> bool:
        if (value := self._value(result, number)) is None:
            raise UnsuitedError(f"{self.shown(number)} is too large for the field")
        error = value - number
        if readable(result) is None and self._roundoff < _SEEN_BY_FLOATS and not error:
            excess = readable(float(self.excess(result, number)))
            error = (excess or Fraction(0)) / number.denominator
        return abs(error) <= _CONVERSION_ROUNDINGS * self._roundoff * abs(number)

    def _value(self, result: Any, near: Fraction) -> Fraction | None:
        """None if it is not finite. A float has too few digits for a fine field's element."""
        if exact.is_complex(result):
            return None if result.imag else self._value(result.real, near)
        if (value := readable(result)) is not None or not exact.is_finite(result):
            return value
        if self._roundoff >= _SEEN_BY_FLOATS:
            return readable(float(result))
        error = readable(float(self.field.sub(self.field.convert(result), self.element(near))))
        return None if error is None else near + error

    def _values(self, results: Array, near: Array) -> Array:
        return np.frompyfunc(self._value, 2, 1)(results, near)

    def compare(self, step: str, results: Array, warned: list[str]) -> Difference | None:
        truth, is_calculus = self.rounded.exact(step), step in ("derivative", "integral")
        if step == "weights":  # which are scaled if they come near the ends of the field's range
            least, greatest = abs(truth).min() * self._roundoff, abs(truth).max() * 2
            if not (self._holds(least) and self._holds(greatest)):
                return None
        values = self._values(results, truth)
        overflows = any(value is None for value in values.flat)
        if step in ("coefficient", "value"):
            digits = 0.0 if overflows else self._digits(step, values)
            self.digits = digits if self.digits is None else min(self.digits, digits)
            self.remark = "overflow" if overflows else self.remark or "with a warning" * any(warned)
        # These promise half the digits, or a warning.
        is_loose = self.route == "vandermonde" or (is_calculus and not digits_of(self.field))
        if warned and (overflows or is_loose):
            return None
        allowed = self._half_the_digits(step) if is_loose else self._few_roundings(step)
        if self._is_blurred:
            x = np.sort(self.rounded.x)
            allowed = allowed * (1 + abs(x).max() / np.diff(x).min(initial=abs(x).max() + 1))
        floor = _LEAST_FLOAT * isinstance(self.field, FloatField)

        def agree(_: Any, right: Fraction, value: Fraction | None, bound: Fraction) -> bool:
            return value is not None and abs(value - right) <= bound + floor

        return self.first(step, results, truth, agree, values, allowed)

    def _few_roundings(self, step: str) -> Array:
        """Of the sum of the sizes of the terms, or one of the result where that is certified."""
        problem = self.rounded
        sizes: Array = abs(problem.exact(step))
        if digits_of(self.field):
            return sizes * self._roundoff
        if step == "coefficient" and self.is_ours:
            return sizes * self._roundoff * 2
        if step == "coefficient":
            sizes = _terms_of_coefficients(problem)
        elif step == "value":
            basis = np.array(Nodes(problem.x).basis(problem.t), object).reshape(-1, len(problem.x))
            sizes = abs(basis) @ abs(problem.y) + abs(problem.y).max(axis=0)
        return sizes * (5 * len(problem.x) + 5) * self._roundoff

    def _half_the_digits(self, step: str) -> Array:
        sizes = abs(self.rounded.exact(step)) + _usual_sizes(self.rounded, step)
        return sizes / 10 ** max(self._most_digits // 2 - 1, 1)

    def _digits(self, step: str, values: Array) -> float:
        """Against the data before rounding."""
        truth = self.problem.exact(step)
        sizes = np.where(truth != 0, abs(truth), _usual_sizes(self.problem, step))
        worst = (abs(values - truth) / np.where(sizes != 0, sizes, 1)).max(initial=0)
        return float(
            min(max(-_decades(worst), 0), self._most_digits) if worst else self._most_digits
        )

    def shown(self, value: Any) -> str:
        if (number := readable(value)) is None:
            return brief(value)
        context = Context(min(max(self._most_digits, 0) + 2, 60), Emin=-(10**9), Emax=10**9)
        return f"{context.divide(number.numerator, number.denominator):g}"


def _decades(number: Fraction) -> float:
    return math.log10(number.numerator) - math.log10(number.denominator)


def _usual_sizes(problem: Problem, step: str) -> Array:
    """What a result that should be zero is judged by: its effect on the largest y."""
    reach, span = (Fraction(size or 1) for size in (abs(problem.x).max(), np.ptp(problem.x)))
    if step == "coefficient":
        factors = [reach**-power for power in range(len(problem.x))]
    else:
        factors = [span ** {"value": 0, "derivative": -1, "integral": 1}[step]]
    return np.array(factors)[:, None] * abs(problem.y).max(axis=0)


def _terms_of_coefficients(problem: Problem) -> Array:
    """Σ |w_k y_k| Π over i ≠ k of (X + |x_i|): Lagrange's form multiplied out, in sizes."""
    factors = abs(problem.exact("weights") * problem.y)
    total, product = factors * 0, np.zeros((len(factors) + 1, 1), object)
    product[0] = 1
    for node, factor in zip(abs(problem.x), factors):
        total = total * node + np.roll(total, 1, axis=0) + product[:-1] * factor
        product = product * node + np.roll(product, 1, axis=0)
    return total
