"""Results with every digit right: a task runs on balls of rising precision until they are tight."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from polyinterp import limits
from polyinterp.errors import warn_of_overflow
from polyinterp.fields import Array, Field, each, objects
from polyinterp.fields.multiprecision import CertifiedField

Task: TypeAlias = Callable[[Field], Array]

SPARE_BITS = 12  # a ball is tight when its radius lies this far below the last place
_STEP = 64  # precisions are whole machine words, and so are met again in caches


def on_balls(bits: int, task: Task) -> Array:
    from polyinterp.fields.balls import BallField  # FLINT is loaded only when it is needed

    balls = BallField(bits)
    with balls.at_precision():
        return task(balls)


def certify(field: CertifiedField, task: Task, loss: int) -> Array:
    needed = field.bits + SPARE_BITS
    bits, zeros, allowed = needed + 32 + loss, None, limits.WORKING_BITS
    advice = "use fewer nodes or digits"
    while True:
        bits += -bits % _STEP
        limits.require_within(bits, allowed, "the working precision in bits", advice)
        balls = on_balls(bits, task)
        parts, is_complex = real_parts(balls)
        accuracy = np.array([part.rel_accuracy_bits() for part in parts], float)
        if zeros is None and any(parts[k].is_finite() for k in np.flatnonzero(accuracy < 1)):
            zeros = _exact_zeros(task, is_complex)
        if zeros is not None:
            accuracy[zeros] = math.inf
        worst = accuracy.min(initial=needed)
        if worst >= needed:
            pairs = [
                (0, 0) if known == math.inf else sure_bits(part, int(known))
                for part, known in zip(parts, accuracy.tolist())
            ]
            return field._rounded(pairs, is_complex).reshape(balls.shape)
        bits = bits + int(needed - worst) + 32 if worst > 0 else 2 * bits
        allowed = min(limits.WORKING_BITS, limits.WORKING_BITS_IN_ALL // len(parts))
        advice = "the problem is too ill-conditioned to certify"


def real_parts(balls: Array) -> tuple[list[Any], bool]:
    """And whether they are those of complex numbers, two to each."""
    import flint

    entries = balls.ravel().tolist()
    if flint.acb not in map(type, entries):
        return entries, False
    return [part for ball in entries for part in (ball.real, ball.imag)], True


def sure_bits(ball: Any, accuracy: int) -> tuple[int, int]:
    """The midpoint without its noise, so that an exact tie is seen as one and rounds to even."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    noise = mantissa.bit_length() - accuracy + 2
    if noise <= 0:
        return mantissa, exponent
    return (mantissa + (1 << noise - 1)) >> noise, exponent + noise


def _exact_zeros(task: Task, is_complex: bool) -> Array:
    """Which real parts are exactly zero. No ball can show that, and a residue can."""
    from polyinterp.fields.residues import ResidueField, random_residue_field

    field = random_residue_field()
    p, image = field.order, task(field).ravel()
    if not is_complex:
        return image == 0
    conjugate = task(ResidueField(p, p - field.i)).ravel()
    return np.stack([(image + conjugate) % p == 0, image == conjugate], axis=1).ravel()


class RoundedFloatField(CertifiedField):
    """Floats rounded from the exact result."""

    bits = 53

    def __str__(self) -> str:
        return "float"

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        floats = each(_nearest_float, objects(parts)).astype(float)
        if not np.isfinite(floats).all():
            warn_of_overflow()
        return floats.view(complex) if is_complex else floats


def _nearest_float(part: tuple[int, int]) -> float:
    mantissa, exponent = part
    try:
        return float(mantissa << exponent) if exponent >= 0 else mantissa / (1 << -exponent)
    except OverflowError:
        return math.inf if mantissa > 0 else -math.inf


ROUNDED_FLOATS = RoundedFloatField()
