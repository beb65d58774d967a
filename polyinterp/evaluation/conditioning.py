"""Vandermonde systems, solved in a field's own arithmetic and then judged by sharper balls."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from polyinterp.core import powers
from polyinterp.errors import InterpolationError, warn_accuracy
from polyinterp.fields import Array, Field, FloatField, MpField, each
from polyinterp.working.certification import SPARE_BITS, Task, on_balls, real_parts, sure_bits
from polyinterp.working.compute import compute

# From a ball field and the true result in it: the size below which an entry's own does not count.
LeastSize: TypeAlias = Callable[[Field, Array], Array]


def stable_order(x: Array) -> Array:
    """For floats: outwards from zero if all lie on one side, else each far from those before."""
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


def largest_entries(_: Field, balls: Array) -> Array:
    return each(lambda ball: ball.abs_upper(), balls).max(axis=0)


def by_effect_at_nodes(x: Array, y: Array) -> LeastSize:
    """A coefficient's error is also judged by its effect at the nodes, so that zeros can pass."""

    def least(balls: Field, _: Array) -> Array:
        reach, height = (largest_entries(balls, balls.adopt(a)) for a in (x[:, None], y))
        return height / powers.table(balls, reach, len(x)).T

    return least


def solve_plainly(field: Field, task: Task, least: LeastSize) -> Array:
    """At the field's own precision, with a warning if half the digits are lost."""
    if isinstance(field, MpField):
        balls = on_balls(field.bits, task)
        result, is_right = _midpoints(field, balls), _is_half_right(balls, task, least, field.bits)
    else:
        result = compute(field, task)
        is_right = not isinstance(field, FloatField) or (
            bool(np.isfinite(result).all()) and _is_half_right(result, task, least, 53)
        )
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


def _is_half_right(result: Array, task: Task, least: LeastSize, bits: int) -> bool:
    def compare(balls: Field) -> Array:
        truth = task(balls)
        errors = abs(each(lambda ball: ball.mid(), balls.adopt(result)) - truth) * 2 ** (bits // 2)
        sizes = abs(truth) + least(balls, truth)
        return np.array([(errors <= sizes).all(), (errors > sizes).any()])

    for factor in (2, 8, 32):
        is_right, is_wrong = on_balls(factor * bits + 64, compare)
        if is_right or is_wrong:
            break
    return bool(is_right)
