"""Tasks that run in a field's own arithmetic, and are then judged: have they half their digits?"""

import math
import random
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from polyinterp.core import powers
from polyinterp.errors import InterpolationError, warn_accuracy
from polyinterp.fields import Array, Field, FloatField, MpField, each
from polyinterp.working.certification import (
    SPARE_BITS,
    Task,
    Undecided,
    on_balls,
    real_parts,
    sure_bits,
    until_decided,
)
from polyinterp.working.compute import compute

# From a working field and the result in it: the size below which an entry's own does not count.
LeastSize: TypeAlias = Callable[[Field, Array], Array]

_GROWTH = 16  # of the precision, after which the digits have not been shown to be right
_SHAKES = 3  # one run's errors may cancel by chance


def stable_order(field: Field, x: Array) -> Array:
    """If it rounds: outwards from zero if all lie on one side, else each far from those before."""
    if field.unit_roundoff and field.is_ordered and x.dtype.hasobject:
        x = np.nan_to_num(x.astype(float))
    if x.dtype.kind not in "fc":
        return np.arange(len(x))
    if x.dtype.kind == "f" and (x.min() >= 0 or x.max() <= 0):
        return abs(x).argsort()
    order, distances = [abs(x).argmax()], np.zeros(len(x))
    with np.errstate(all="ignore"):
        for _ in range(1, len(x)):
            distances += np.log(abs(x / 2 - x[order[-1]] / 2).clip(5e-324))
            distances[order[-1]] = -np.inf
            order.append(distances.argmax())
    return np.array(order)


def largest_entries(_: Field, a: Array) -> Array:
    """That of each column, with its sign."""
    sizes = each(lambda e: e.abs_upper() if hasattr(e, "abs_upper") else float(abs(e)), a)
    return a[sizes.argmax(axis=0), np.arange(a.shape[1])]


def by_effect_at_nodes(x: Array, y: Array) -> LeastSize:
    """A coefficient's error is also judged by its effect at the nodes, so that zeros can pass."""

    def least(working: Field, _: Array) -> Array:
        reach, height = (largest_entries(working, working.adopt(a)) for a in (x[:, None], y))
        return working.div(height, powers.table(working, reach, len(x)).T)

    return least


def solve_plainly(field: Field, task: Task, least: LeastSize) -> Array:
    """At the field's own precision, with a warning if half the digits are lost."""
    if isinstance(field, MpField):
        balls = on_balls(field.bits, task)
        result, is_right = _midpoints(field, balls), _is_half_right(balls, task, least, field.bits)
    else:
        result = compute(field, task)
        is_right = keeps_half_the_digits(field, task, result, least)
    if not is_right:
        warn_accuracy(
            "this Vandermonde system is ill-conditioned, and more than half the digits are lost; "
            "use interpolate(...).coefficients(), more digits, or the field rational"
        )
    return result


def _midpoints(field: MpField, balls: Array) -> Array:
    parts, is_complex = real_parts(balls)
    if not all(part.mid().is_finite() for part in parts):
        raise InterpolationError(f"two nodes are equal to {field.digits} digits; ask for more")
    pairs = [sure_bits(part, field.bits + SPARE_BITS) for part in parts]
    return field._rounded(pairs, is_complex).reshape(balls.shape)


def keeps_half_the_digits(field: Field, task: Task, result: Array, least: LeastSize) -> bool:
    """Whether that result of the task has them: in floats, or in a field of the user's own."""
    if isinstance(field, FloatField):
        return bool(np.isfinite(result).all()) and _is_half_right(result, task, least, 53)
    if not field.unit_roundoff:
        return True
    shaken, tolerance = _ShakenField(field), math.sqrt(field.unit_roundoff)

    def is_slight(error: Any, *sizes: Any) -> bool:
        """Ratios are taken in the field, whose range may exceed that of floats."""
        ratios = (float(abs(field.div(error, size))) for size in sizes if not field.is_zero(size))
        return field.is_zero(error) or any(ratio <= tolerance for ratio in ratios)

    try:
        with np.errstate(all="ignore"):
            sizes = np.broadcast_to(least(field, result), result.shape)
            changes = (field.sub(task(shaken), result) for _ in range(_SHAKES))
            return all(all(map(is_slight, c.flat, result.flat, sizes.flat)) for c in changes)
    except ArithmeticError:
        return False


def _is_half_right(result: Array, task: Task, least: LeastSize, bits: int) -> bool:
    def compare(balls: Field) -> bool:
        truth = task(balls)
        errors = abs(each(lambda ball: ball.mid(), balls.adopt(result)) - truth) * 2 ** (bits // 2)
        sizes = abs(truth) + abs(least(balls, truth))
        if (is_right := bool((errors <= sizes).all())) or (errors > sizes).any():
            return is_right
        raise Undecided

    try:
        return until_decided(2 * bits + 64, compare, _GROWTH)
    except InterpolationError:
        return False


class _ShakenField(Field):
    """A field that rounds, made to round otherwise: each result moves by a few roundoffs."""

    is_exact = False

    def __init__(self, field: Field) -> None:
        self._field, self._random = field, random.Random(0)
        self.dtype, self.is_ordered = field.dtype, field.is_ordered
        self.unit_roundoff = 8 * field.unit_roundoff
        steps = round(1 / field.unit_roundoff)
        shifts = field.div(field.integers([-6, -4, -2, 2, 4, 6]), field.integers([steps]))
        self._factors = field.add(field.full(1, 1), shifts).tolist()

    def convert(self, value: Any) -> Any:
        return self._field.convert(value)

    def is_zero(self, a: Any) -> Any:
        return self._field.is_zero(a)

    def add(self, a: Any, b: Any) -> Any:
        return self._shaken(self._field.add(a, b))

    def sub(self, a: Any, b: Any) -> Any:
        return self._shaken(self._field.sub(a, b))

    def mul(self, a: Any, b: Any) -> Any:
        return self._shaken(self._in_range(self._field.mul(a, b), a, b))

    def div(self, a: Any, b: Any) -> Any:
        return self._shaken(self._in_range(self._field.div(a, b), a))

    def _shaken(self, result: Any) -> Any:
        return self._field.mul(result, self._random.choice(self._factors))

    def _in_range(self, result: Any, *factors: Any) -> Any:
        """No shaking would move a result that has underflowed."""
        if self.is_zero(result) and not any(map(self.is_zero, factors)):
            raise FloatingPointError("underflow")
        return result
