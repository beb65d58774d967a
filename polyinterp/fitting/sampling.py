"""Sampling a function at more and more Chebyshev points, until its series has died away.

Sizes are base-2 logarithms, relative to the largest sample.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import Array, Field, MpField, each
from polyinterp.fields.multiprecision import with_guard_digits
from polyinterp.working import chebyshev
from polyinterp.working.certification import on_balls

# From points to values: floats, or in an MpField mpmath's numbers, computed with its digits.
FunctionInAnyField: TypeAlias = Callable[[Field, Array], Array]

_GUARD_DIGITS = 10
_FIRST_DEGREE = 16
_NOISIEST = -38  # a float function whose spectrum levels off below this is merely noisy
_CLEAN = -48  # a spectrum that falls below this needs no second look
_PROBES = (0.0917, 0.3571, 0.6073, 0.8819)  # on no grid, where aliasing shows


class Sampling(NamedTuple):
    x: Array
    y: Array
    error: float  # beyond rounding; if f is not resolved, the size of the last terms
    is_resolved: bool


def sample_until_resolved(
    f: FunctionInAnyField,
    field: Field,
    ends: Array,
    through: Callable[[Array, Array], Callable[[Any], Any]],
) -> Sampling:
    """`through` makes the polynomial through some samples."""
    sampler, in_floats = _Sampler(f, field, ends), not isinstance(field, MpField)
    precision = -field.bits - 4 if isinstance(field, MpField) else -53
    most = limits.APPROXIMATION_DEGREE if in_floats else limits.MP_APPROXIMATION_DEGREE
    if not sampler.has_room(_FIRST_DEGREE):
        a, b = map(brief, ends)
        raise InterpolationError(
            f"too few floats lie between {a} and {b} to sample f; use the field mp"
        )
    degree, earlier_tail = _FIRST_DEGREE, math.inf
    while True:
        x, y = sampler.samples(degree)
        terms, noise = spectrum(sampler.field, y), _float_noise(x, y) if in_floats else precision
        tail = terms[-degree // 4 :].max()
        if tail <= noise or (in_floats and earlier_tail - 1.5 < tail < _NOISIEST):
            needed = int(np.flatnonzero(terms > max(precision, tail + 1)).max(initial=0))
            for candidate in (needed, degree):
                p = through(*(samples := sampler.samples(candidate)))
                if (misfit := sampler.misfit(p, y)) > max(noise, tail + math.log2(degree) / 2) + 5:
                    continue
                if not in_floats or max(noise, tail) <= _CLEAN:
                    return Sampling(*samples, -math.inf, True)
                # A small jump has small terms, but many of them. So what p misses is measured.
                unresolved = np.logaddexp2.reduce(terms[-len(x) // 4 :])
                missed = unresolved if candidate == degree else _sizes(p(x) - y, y).max()
                return Sampling(*samples, max(missed, misfit), True)
        if degree >= most or not sampler.has_room(2 * degree):
            return Sampling(x, y, tail, False)
        degree, earlier_tail = 2 * degree, tail


def spectrum(field: Field, y: Array) -> Array:
    """The sizes of the Chebyshev coefficients, from samples at the points of the second kind."""
    if not isinstance(field, MpField):
        scaled = y[:, None] / (abs(y).max() or 1)
        return _sizes(chebyshev.terms(field, scaled, 2)[:, 0], np.ones(1))

    def sizes(balls: Field) -> Array:
        terms = chebyshev.terms(balls, balls.adopt(each(field.convert, y))[:, None], 2)
        return each(lambda term: field.export(abs(term.mid()).mid().fmpq()), terms[:, 0])

    return _sizes(on_balls(field.bits + 32, sizes), y)


def _sizes(numbers: Array, y: Array) -> Array:
    if numbers.dtype.hasobject:
        import mpmath

        largest = max(map(mpmath.mag, y)) if any(y) else 0
        return np.array([float(mpmath.mag(number) - largest) for number in numbers])
    with np.errstate(divide="ignore"):
        return np.log2(abs(numbers) / (abs(y).max() or 1))


def _float_noise(x: Array, y: Array) -> float:
    """Of the samples: their own rounding, and that of the points times the slope."""
    with np.errstate(all="ignore"):
        shifts = np.diff(y / 2) * (abs(x[1:]) / np.diff(x))
    return min(max(_sizes(shifts, y).max(), 0), 26) - 52


class _Sampler:
    """Calls f once at each point, and in mp with digits to spare."""

    def __init__(self, f: FunctionInAnyField, field: Field, ends: Array) -> None:
        if isinstance(field, MpField):
            a, b = ends.tolist()
            shared_digits = int(max(-a, b) / (b - a)).bit_length() // 3  # by all the points
            field = with_guard_digits(field.digits + _GUARD_DIGITS + shared_digits)
        self.field, self._f, self._ends, self._known = field, f, ends, dict[Any, Any]()

    def _values(self, points: list[Any]) -> Array:
        if new := [point for point in points if point not in self._known]:
            self._known.update(zip(new, self._f(self.field, np.array(new)).tolist()))
        return np.array([self._known[point] for point in points])

    def has_room(self, degree: int) -> bool:
        x = chebyshev.points(self.field, self._ends, degree + 1)
        return bool((x[:-1] < x[1:]).all())

    def samples(self, degree: int) -> tuple[Array, Array]:
        x = chebyshev.points(self.field, self._ends, degree + 1)
        return x, self._values(x.tolist())

    def misfit(self, p: Callable[[Any], Any], y: Array) -> float:
        (a, b), field = self._ends.tolist(), self.field
        probes = [field.export(a * (1 - s) + b * s) for s in map(field.convert, _PROBES)]
        misfit = _sizes(np.array([*map(p, probes)]) - self._values(probes), y).max()
        return misfit - 2 * isinstance(field, MpField)  # mpmath.mag rounds up
