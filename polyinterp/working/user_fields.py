"""Working fields for a user's own field that rounds. They need only its + - * /, abs and float."""

import functools
import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from polyinterp.core import powers
from polyinterp.fields import Array, Field
from polyinterp.fields.builtin import BuiltinField
from polyinterp.fields.wide_floats import WideField, packed

_LONG_RANGE = 1 << 16  # binary orders of magnitude: no product of the nodes' gaps needs more
_GUARD_BITS = 4
_PERTURBED_RUNS = 3  # one run's errors may cancel by chance


def wide_enough(field: Field) -> Field:
    """A field with a short range, as that of float32 is, would overflow on 20 nodes."""
    if isinstance(field, BuiltinField):
        return field
    try:
        huge = powers.power(field, field.full(1, 2), _LONG_RANGE)
        is_held = float(abs(field.mul(huge, field.reciprocals(huge))[0])) > 0.5
    except ArithmeticError:
        is_held = False
    return field if is_held else WideUserField(field)


class WideUserField(WideField):
    dtype = np.dtype([("mantissa", object), ("exponent", int)])

    def __init__(self, field: Field) -> None:
        self._define(field, mantissas=field, unit_roundoff=field.unit_roundoff, _powers={})

    def wide(self, mantissa: Array, exponent: Array | int = 0) -> Array:
        size, shift = np.frexp(np.asarray(abs(mantissa), float))
        exponent = np.where(size == 0, 0, shift + exponent)
        return packed(self._shifted(mantissa, -shift), exponent, self.dtype)

    def narrowed(self, a: Array, exponent: Array | int = 0) -> Array:
        is_zero = self.mantissas.is_zero(a["mantissa"])
        return self._shifted(a["mantissa"], np.where(is_zero, 0, a["exponent"] + exponent))

    def _shifted(self, a: Array, shifts: Array) -> Array:
        """In two steps, since a power of two may leave the range where the result does not."""
        for step in (shifts // 2, shifts - shifts // 2):
            distinct, which = np.unique(step, return_inverse=True)
            factors = np.fromiter(map(self._power_of_two, distinct.tolist()), object)
            a = self.mantissas.mul(a, factors[which.ravel()].reshape(np.shape(step)))
        return np.asarray(a, object)

    def _power_of_two(self, exponent: int) -> Any:
        field, known = self.mantissas, vars(self)["_powers"]
        if exponent not in known:
            base = field.full(1, 2) if exponent > 0 else field.reciprocals(field.full(1, 2))
            known[exponent] = powers.power(field, base, abs(exponent))[0]
        return known[exponent]

    def integers(self, counts: Iterable[int]) -> Array:
        """A long one is cut to the field's precision, and the rest of it becomes the exponent."""
        counts, kept = list(counts), _GUARD_BITS - math.floor(math.log2(self.unit_roundoff))
        cuts = [max(count.bit_length() - kept, 0) for count in counts]
        leading = self.mantissas.integers(count >> cut for count, cut in zip(counts, cuts))
        return self.wide(leading, np.array(cuts, int))


def changes_by_rounding(working: Field, task: Callable[[Field], Array], results: Array) -> Array:
    """How those results of a task move in several runs that round worse: what rounding has cost."""
    worse = PerturbedField(working)
    return np.stack([working.sub(task(worse), results) for _ in range(_PERTURBED_RUNS)])


class PerturbedField(BuiltinField):
    """Each result is off by a few roundings, up or down at random."""

    is_exact = False
    _field: Field
    _factors: Array
    _random: np.random.Generator

    def __init__(self, field: Field) -> None:
        one, half = field.full(1, 1), field.reciprocals(field.full(1, 2))
        step = powers.power(field, half, -math.ceil(math.log2(2 * field.unit_roundoff)))
        steps = field.mul(step, field.integers([1, 2, 3, 4]))  # equal ones would often cancel
        self._define(
            field,
            _field=field,
            _factors=np.concatenate([field.sub(one, steps), field.add(one, steps)]),
            _random=np.random.default_rng(0),
            dtype=field.dtype,
            unit_roundoff=16 * field.unit_roundoff,
        )

    def _perturbed(self, operation: str, a: Array, b: Array) -> Array:
        results = getattr(self._field, operation)(a, b)
        picks = self._random.random(results.shape) * len(self._factors)
        return self._field.mul(results, self._factors[picks.astype(int)])

    add = functools.partialmethod(_perturbed, "add")
    sub = functools.partialmethod(_perturbed, "sub")
    mul = functools.partialmethod(_perturbed, "mul")
    div = functools.partialmethod(_perturbed, "div")

    def is_zero(self, a: Any) -> Any:
        return self._field.is_zero(a)

    def integers(self, counts: Iterable[int]) -> Array:
        return self._field.integers(counts)

    def adopt(self, elements: Array) -> Array:
        return self._field.adopt(elements)
