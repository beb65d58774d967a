"""FLINT's balls: a midpoint and a radius that is sure to hold the exact value."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from polyinterp.fields.arrays import Array, each, in_batches, objects
from polyinterp.fields.long_numbers import LONG_BITS, LongNumberField, MemoryCheckedRing
from polyinterp.fields.number_sizes import require_held
from polyinterp.fields.rings import FlintRing, Poly, Ring
from polyinterp.scalars.exact import ExactComplex

_GROUP, _FEWEST_FOR_A_MATRIX = 10, 8
_BITS_IN_ONE_CALL = 1 << 24  # of a polynomial that FLINT evaluates, deaf to Ctrl-C
_precision_lock = threading.RLock()  # FLINT has one precision for the whole process
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_precision_lock.acquire,
        after_in_parent=_precision_lock.release,
        after_in_child=_precision_lock._at_fork_reinit,  # type: ignore[attr-defined]
    )


class BallField(LongNumberField):
    """The working field of certified results. It computes inside `at_precision` only."""

    is_exact = False
    bits: int

    def __init__(self, bits: int) -> None:
        self._define(bits, bits=bits, _precision=bits)

    def convert(self, value: Any) -> Any:
        if type(value) is flint.fmpq or type(value) is int:
            return flint.arb(value)
        if isinstance(value, ExactComplex | complex):
            return flint.acb(self.convert(value.real), self.convert(value.imag))
        if isinstance(value, Fraction):
            value = flint.fmpq(value.numerator, value.denominator)
        return value if isinstance(value, flint.acb) else flint.arb(value)

    def adopt(self, elements: Array) -> Array:
        if (bits := elements.size * self.bits) > _BITS_IN_ONE_CALL:
            require_held(bits, is_exact=False, copies=0)  # of the results: data may be short
        return each(self.convert, elements)

    @contextlib.contextmanager
    def at_precision(self) -> Iterator[None]:
        with _precision_lock, np.errstate(all="ignore"):
            previous, flint.ctx.prec = flint.ctx.prec, self.bits
            try:
                yield
            finally:
                flint.ctx.prec = previous

    def is_zero(self, a: Any) -> Any:
        """Whether it may be zero, and so must not be divided by."""
        return np.logical_not(a != 0)

    def product(self, a: Array) -> Array:
        return self._along_rows(np.multiply, a).reduce(a, axis=1)

    def difference_products(self, x: Array) -> Array:
        """For many nodes: groups of them as polynomials, which FLINT evaluates.

        That costs some 60 bits, if a group's nodes lie far apart, as every k-th node usually does.
        """
        count = len(x) // _GROUP
        if count < 2 or self.bits > LONG_BITS or flint.acb in map(type, x):
            return super().difference_products(x)
        centred = x - x[len(x) // 2].mid()
        groups = [flint.arb_poly.from_roots(list(centred[k::count])) for k in range(count)]
        own, values_of_all = np.empty_like(x), _evaluator(groups)
        for k, group in enumerate(groups):  # of its own group, a node takes the derivative
            own[k::count] = _evaluator([group.derivative()])(centred[k::count])[:, 0]

        def products(part: slice) -> Array:
            factors, rows = values_of_all(centred[part]), np.arange(len(x))[part]
            factors[np.arange(len(rows)), rows % count] = own[part]
            return self.product(factors)

        return in_batches(products, x, count // 2)

    @property
    def ring(self) -> Ring:
        return (_LongBallRing if self.bits > LONG_BITS else _BallRing)(self, _polynomial)


def _evaluator(polynomials: list[Poly]) -> Callable[[Array], Array]:
    """Their values, a row for each real point. For many, a matrix product is quicker."""

    def one_by_one(t: Array) -> Array:
        values = (v for p in polynomials for v in p.evaluate(t.tolist(), "iter"))
        return objects(values, (len(polynomials), len(t))).T

    if len(polynomials) < _FEWEST_FOR_A_MATRIX:
        return one_by_one
    size = max(p.length() for p in polynomials)
    terms = flint.arb_mat([[p[j] for p in polynomials] for j in range(size)])

    def all_at_once(t: Array) -> Array:
        powers = flint.arb_mat(np.vander(t, size, increasing=True).tolist())
        return objects((powers * terms).entries(), (len(t), len(polynomials)))

    return all_at_once


class _BallRing(FlintRing):
    leaf_size = 8

    def product_slice(self, a: Poly, b: Poly, start: int, stop: int) -> Poly:
        return (a * b).truncate(stop).right_shift(start)

    def values(self, polynomial: Poly, t: Array) -> Array:
        if len(polynomial) * flint.ctx.prec > _BITS_IN_ONE_CALL:
            return Ring.values(self, polynomial, t)
        if flint.acb in map(type, t.tolist()):
            polynomial = flint.acb_poly(polynomial)
        return super().values(polynomial, t)


class _LongBallRing(_BallRing, MemoryCheckedRing):
    pass


def _polynomial(coefficients: list[Any]) -> Poly:
    real = flint.acb not in map(type, coefficients)
    return flint.arb_poly(coefficients) if real else flint.acb_poly(coefficients)
