"""Chebyshev's points, his transform and Fejér's rule, in every field that rounds."""

import functools
import math
from typing import Any

import numpy as np

from polyinterp.fields import FLOAT, Array, Field, FloatField, MpField, each, objects
from polyinterp.working.certification import on_balls

_GUARD_BITS = 32
_FEWEST_FOR_A_TRANSFORM = 33  # samples; a matrix product is quicker for fewer


def points(field: Field, ends: Array, n: int, kind: int = 2) -> Array:
    """Ascending. Those of the second kind include the ends."""
    steps, parts = np.arange(1 - n, n, 2), 2 * max(n + 1 - kind, 1)
    if isinstance(field, MpField):
        a, b = ends.tolist()
        return each(field.nearest, (_fractions(steps, parts, field.bits) * (b - a) + (a + b)) / 2)
    low, high = field.div(ends, field.full(1, 2))[:, None]
    places = field.mul(field.sub(high, low), _sines(field, steps, parts))
    places = field.add(field.add(low, high), places)
    if places.dtype.kind == "f":
        places = places.clip(*ends)
    if kind == 2 and n > 1:
        places[[0, -1]] = ends
    return places


def shares(n: int, kind: int = 2) -> Array:
    """Those points as floats from 0 to 1."""
    return points(FLOAT, np.array([0.0, 1.0]), n, kind)


def terms(field: Field, samples: Array, kind: int) -> Array:
    """The coefficients of T_0, T_1 and so on, from a row of samples at each of the `points`.

    The field may be that of balls. The second kind needs two samples or more.
    """
    n, two = len(samples), field.full(1, 2)
    falling, degrees = samples[::-1], np.arange(n)
    if kind == 1:
        halved, sums = [0], _cosine_sums(field, falling, 2 * degrees + 1, degrees, 2 * n)
    else:
        halved, falling = [0, -1], falling.copy()
        falling[halved] = field.div(falling[halved], two)
        sums = _cosine_sums(field, falling, degrees, degrees, n - 1)
    sums[halved] = field.div(sums[halved], two)
    return field.div(sums, field.div(field.full(1, n + 1 - kind), two))


def fejer_rule(field: Field, n: int) -> tuple[Array, Array]:
    """n shares of an interval, and weights that give the mean of every degree below n."""
    even = np.arange(0, n, 2)
    means = field.div(field.full(1, 2), field.integers(n * (1 - k * k) for k in even.tolist()))
    means[:1] = field.reciprocals(field.full(1, n))
    weights = _cosine_sums(field, means[:, None], even, 2 * np.arange(n) + 1, 2 * n)[:, 0]
    return points(field, field.integers([0, 1]), n, kind=1), weights


def _cosine_sums(field: Field, a: Array, m: Array, k: Array, parts: int) -> Array:
    """Σ_j a[j] cos(π k m_j / parts), a row for each k."""
    transform: Any = functools.partial(np.fft.fft, axis=0)
    if not isinstance(field, FloatField):
        transform = None if field.unit_roundoff else _transform_of_balls
    if not transform or len(k) < _FEWEST_FOR_A_TRANSFORM:
        cosines = _sines(field, parts - 2 * abs(np.arange(-parts, parts)), 2 * parts)
        return field.combine(cosines[(np.outer(k, m) + parts) % (2 * parts)], a)
    padded = field.full((2 * parts, a.shape[1]), 0).astype(a.dtype)
    padded[m] = a
    spectrum = transform(padded)
    sums = (spectrum[k] + spectrum[-k]) / 2
    if a.dtype.hasobject:
        is_complex = any(type(ball).__name__ == "acb" for ball in a.flat)
        return sums if is_complex else each(lambda ball: ball.real, sums)
    return sums if a.dtype.kind == "c" else sums.real


def _transform_of_balls(a: Array) -> Array:
    import flint

    return np.stack([objects(flint.acb.dft(column)) for column in a.T.tolist()], axis=1)


def _sines(field: Field, steps: Array, parts: int) -> Array:
    """sin(π step / parts). Unlike cosines, they come out exactly symmetric."""
    if isinstance(field, FloatField):
        return np.sin(np.pi * (steps / parts))
    if not field.unit_roundoff:
        return _ball_sines(steps, parts)
    bits = 4 - math.floor(math.log2(field.unit_roundoff))  # a user's field takes only integers
    numerators = (int((sine * 2**bits).round()) for sine in _fractions(steps, parts, bits))
    return field.div(field.integers(numerators), field.integers([2**bits]))


def _fractions(steps: Array, parts: int, bits: int) -> Array:
    balls = on_balls(bits + _GUARD_BITS, lambda _: _ball_sines(steps, parts))
    return each(lambda ball: ball.mid().fmpq(), balls)


def _ball_sines(steps: Array, parts: int) -> Array:
    import flint

    return objects(flint.arb.sin_pi_fmpq(flint.fmpq(step, parts)) for step in steps.tolist())
