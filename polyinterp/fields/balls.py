"""FLINT's balls: a midpoint and a radius that is sure to hold the exact value."""

import os
import threading
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from polyinterp.fields.arrays import Array, Scaled, each, objects
from polyinterp.fields.base import Field, Floor, Task
from polyinterp.fields.builtin import NumberField
from polyinterp.fields.exact import ExactComplex
from polyinterp.fields.rings import FlintRing, Poly, Ring

_GROUP = 14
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
    batch_size = 1 << 16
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

    def difference_products(
        self, t: Array, nodes: Array, which: Array | None = None, skip: Array | None = None
    ) -> Scaled:
        """For many points: groups of nodes as polynomials, evaluated by one matrix product.

        That costs some 60 bits, if a group's nodes lie far apart, as every k-th node usually does.
        """
        x, count = nodes[0], nodes.shape[1] // _GROUP
        is_real = flint.acb not in map(type, [*t, *x])
        if which is not None or skip is None or min(len(t), len(x)) < 4 * _GROUP or not is_real:
            return super().difference_products(t, nodes, which, skip)
        centre, size = x[len(x) // 2].mid(), -(-len(x) // count) + 1
        groups = [flint.arb_poly.from_roots(list(x[k::count] - centre)) for k in range(count)]
        terms = flint.arb_mat([[group[j] for group in groups] for j in range(size)])
        powers = np.vander(t - centre, size, increasing=True)
        factors = objects((flint.arb_mat(powers.tolist()) * terms).entries(), (len(t), count))
        for k in np.unique(skip % count):  # the group with the skipped node is done the plain way
            own = skip % count == k
            plain = super().difference_products(t[own], x[None, k::count], None, skip[own] // count)
            factors[own, k] = plain.mantissa
        return self.product(factors)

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
