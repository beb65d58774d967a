"""Sums of sines and cosines, in floats or in mpmath's: from taps to a response, and back."""

from typing import Any

import numpy as np

from polyinterp.fields import Array, FloatField, each, objects
from polyinterp.fields.arrays import in_batches
from polyinterp.fitting.minimax_problem import Function
from polyinterp.interpolants.polynomial import Polynomial

_TAYLOR_TERMS = 18  # no angle moves by more than π/4, and (π/4)^18 / 18! is below 2^-58
_ORDERS = np.arange(1, _TAYLOR_TERMS)[:, None]
_QUARTER_TURNS = np.resize([1, -1j, -1, 1j], (_TAYLOR_TERMS, 1))  # one for each derivative


def sin_pi(field: Any, a: Array) -> Array:
    return np.sin(np.pi * a) if isinstance(field, FloatField) else each(field.context.sinpi, a)


def harmonic_sum(field: Any, c: Array, offset: float, antisymmetric: bool) -> Function:
    """The sum of c[k] cos(2 pi f (k + offset)), or of the sines if antisymmetric."""
    if isinstance(field, FloatField):
        return _float_harmonic_sum(c, offset, antisymmetric)
    polynomial, turn = Polynomial(c, field.certified), field.context.expjpi

    def at(f: Array) -> Array:
        sums = polynomial([turn(2 * point) for point in f])
        totals = (turn(2 * offset * point) * total for point, total in zip(f, sums))
        return objects(total.imag if antisymmetric else total.real for total in totals)

    return at


def taps_from(field: Any, amplitudes: Array, count: int, antisymmetric: bool) -> Array:
    """The amplitudes are those at the frequencies j / count."""
    if isinstance(field, FloatField):
        j = np.arange(len(amplitudes))
        delay = np.where(j % 2, -1, 1) * np.exp(1j * np.pi * j / count)
        taps = np.fft.irfft(amplitudes * delay * (1j if antisymmetric else 1), count)
        return (taps - taps[::-1] if antisymmetric else taps + taps[::-1]) / 2
    terms = amplitudes * 2 / count
    terms[0] /= 2
    if count % 2 == 0:
        terms[-1] /= 2
    lags = field.adopt(np.arange(count - 1, -1, -2)) / (2 * count)
    half = harmonic_sum(field, terms, 0, antisymmetric)(lags)
    return np.concatenate([half, (-half if antisymmetric else half)[::-1][count % 2 :]])


def _float_harmonic_sum(c: Array, offset: float, antisymmetric: bool) -> Function:
    """By Taylor's series round the nearest frequency j / length, with derivatives from FFTs."""
    length = 1 << (4 * len(c) - 1).bit_length()  # a power of 2, so that f * length is exact
    factors = np.empty((_TAYLOR_TERMS, len(c)))
    factors[0] = c
    factors[1:] = (np.arange(len(c)) + offset) * (2 * np.pi / length) / _ORDERS
    terms = factors.cumprod(axis=0)
    if offset:  # half steps are the odd ones of a transform twice as long
        terms = np.stack([np.zeros_like(terms), terms], axis=2).reshape(_TAYLOR_TERMS, -1)
    spectra = np.fft.rfft(terms, length * (2 if offset else 1))[:, : length // 2 + 1]
    table = (spectra * (_QUARTER_TURNS * (1j if antisymmetric else 1))).real.copy()

    def at(f: Array) -> Array:
        nearest = np.rint(f * length)
        rest, (*lower, total) = f * length - nearest, table.take(nearest.astype(int), axis=1)
        for term in reversed(lower):
            total *= rest
            total += term
        return total

    return lambda f: in_batches(lambda part: at(f[part]), f, _TAYLOR_TERMS)
