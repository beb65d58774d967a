"""Tasks that run in a field's own arithmetic, and are then judged: have they half their digits?"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from polyinterp.core import powers
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.findings import Cause, Finding
from polyinterp.evaluation.sizes import are_finite, log_sizes
from polyinterp.evaluation.values import half_digits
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
from polyinterp.working.compute import certified, compute, compute_in_range
from polyinterp.working.user_fields import changes_by_rounding

# From a working field and the result in it: the size below which an entry's own does not count.
LeastSize: TypeAlias = Callable[[Field, Array], Array]

_GROWTH = 16  # of the precision, after which the digits have not been shown to be right


@np.errstate(all="ignore")
def leja_order(field: Field, x: Array) -> Array:
    """Each node in turn has the greatest product of distances to those before."""
    halves = field.div(x, field.full(1, 2))  # whose differences cannot overflow
    order, distances = [np.asarray(abs(x), float).argmax()], np.zeros(len(x))
    for _ in range(1, len(x)):
        gaps = abs(field.sub(halves, halves[order[-1:]]))
        distances += np.log(np.asarray(gaps, float).clip(5e-324))
        distances[order[-1]] = -np.inf
        order.append(distances.argmax())
    return np.array(order)


def stable_order(field: Field, x: Array) -> Array:
    """If it rounds: outwards from zero if all lie on one side, else each far from those before."""
    if not field.unit_roundoff:
        return np.arange(len(x))
    if (
        field.is_ordered
        and x.dtype.kind != "c"
        and len({*(x > field.full(1, 0))[~field.is_zero(x)]}) < 2
    ):
        return abs(x).argsort()
    return leja_order(field, x)


def largest_entries(working: Field, a: Array) -> Array:
    """That of each column, with its sign."""
    sizes = log_sizes(a) if working.unit_roundoff else each(lambda ball: ball.abs_upper(), a)
    return a[sizes.argmax(axis=0), np.arange(a.shape[1])]


def by_effect_at_nodes(x: Array, y: Array, count: int = 0) -> LeastSize:
    """A coefficient's error is also judged by its effect at the nodes, so that zeros can pass."""

    def least(working: Field, _: Array) -> Array:
        reach, height = (largest_entries(working, working.adopt(a)) for a in (x[:, None], y))
        return working.div(height, powers.table(working, reach, count or len(x)).T)

    return least


def solve_plainly(field: Field, task: Task, least: LeastSize) -> tuple[Array, bool]:
    """At the field's own precision; and whether half the digits are right."""
    if isinstance(field, MpField):
        balls = on_balls(field.bits, task)
        return _midpoints(field, balls), _is_half_right(balls, task, least, field.bits)
    return (result := compute(field, task)), keeps_half_the_digits(field, task, result, least)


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

    def is_unmoved(working: Field) -> bool:
        found = working.adopt(result)
        allowed = np.maximum(log_sizes(found), log_sizes(least(working, found)))
        changes = log_sizes(changes_by_rounding(working, task, found))
        return bool((changes <= allowed + math.log2(half_digits(field))).all())

    return are_finite(result) and compute_in_range(field, is_unmoved)


def instability(field: Field, task: Task, result: Array, least: LeastSize) -> list[Finding]:
    """Whether a user's field has lost half the digits. Our own fields are certified instead."""
    is_users = bool(certified(field).unit_roundoff)
    is_unstable = is_users and not keeps_half_the_digits(field, task, result, least)
    return [Finding(Cause.UNSTABLE)] * is_unstable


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
