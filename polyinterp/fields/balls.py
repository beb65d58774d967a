"""FLINT's balls: a midpoint and a radius that is sure to hold the exact value."""

import os
import threading
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from polyinterp.fields.arrays import Array, Scaled, each
from polyinterp.fields.base import Field, Floor, Task
from polyinterp.fields.builtin import NumberField
from polyinterp.fields.exact import ExactComplex
from polyinterp.fields.rings import FlintRing, Poly, Ring

_precision_lock = threading.RLock()  # FLINT has one precision for the whole process
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_precision_lock.acquire,
        after_in_parent=_precision_lock.release,
        after_in_child=_precision_lock._at_fork_reinit,  # type: ignore[attr-defined]
    )


class BallField(NumberField):
    """The working field of certified results. Its arithmetic is valid inside `compute` only."""

    is_exact = False
    bits: int

    def __init__(self, bits: int) -> None:
        self._define(bits, bits=bits)

    def convert(self, value: Any) -> Any:
        if isinstance(value, ExactComplex | complex):
            return flint.acb(self.convert(value.real), self.convert(value.imag))
        if isinstance(value, Fraction):
            value = flint.fmpq(value.numerator, value.denominator)
        return value if isinstance(value, flint.acb) else flint.arb(value)

    def adopt(self, elements: Array) -> Array:
        return each(self.convert, elements)

    def compute(self, task: Task, loss: int = 0) -> Array:
        with _precision_lock, np.errstate(all="ignore"):
            previous, flint.ctx.prec = flint.ctx.prec, self.bits
            try:
                return task(self)
            finally:
                flint.ctx.prec = previous

    def magnitude(self, a: Array) -> Array:
        return each(lambda ball: ball.abs_upper(), a)

    def product(self, a: Array) -> Scaled:
        return self.split(a.prod(axis=1))

    @property
    def ring(self) -> Ring:
        return _BallRing(self, _polynomial)


class _BallRing(FlintRing):
    def product_slice(self, a: Poly, b: Poly, start: int, stop: int) -> Poly:
        return (a * b).truncate(stop).right_shift(start)

    def values(self, polynomial: Poly, t: Array) -> Array:
        if any(isinstance(point, flint.acb) for point in t):
            polynomial = flint.acb_poly(polynomial)
        return super().values(polynomial, t)


def _polynomial(coefficients: list[Any]) -> Poly:
    real = flint.acb not in map(type, coefficients)
    return flint.arb_poly(coefficients) if real else flint.acb_poly(coefficients)


def half_right(result: Array, task: Task, floor: Floor, bits: int) -> bool:
    """Whether each entry is sure to have half its bits, by balls sharp enough to tell."""

    def compare(balls: Field) -> Array:
        truth = task(balls)
        errors = abs(each(lambda ball: ball.mid(), balls.adopt(result)) - truth) * 2 ** (bits // 2)
        sizes = abs(truth) + floor(balls, truth)
        return np.array([(errors <= sizes).all(), (errors > sizes).any()])

    for factor in (2, 8, 32):
        is_right, is_wrong = BallField(factor * bits + 64).compute(compare)
        if is_right or is_wrong:
            break
    return bool(is_right)
