"""Fields whose results have every digit right: mpmath numbers, and floats."""

import math
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, warn_of_overflow
from polyinterp.fields import exact
from polyinterp.fields.arrays import Array, each, objects
from polyinterp.fields.base import Floor, Task
from polyinterp.fields.rational import ExactDataField

_SPARE_BITS = 12  # a ball is tight when its radius lies this far below the last place
_STEP = 64  # precisions are whole machine words, and so are met again in caches


class CertifiedField(ExactDataField):
    """Keeps its data exact, computes on balls, and raises the precision until they are tight."""

    is_exact = False
    bits: int

    def convert(self, value: Any) -> Any:
        real = super().convert
        if exact.is_complex(value):
            return exact.ExactComplex(real(value.real), real(value.imag))
        return real(value)

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        """Numbers from pairs (mantissa, exponent); a complex number takes two."""
        raise NotImplementedError

    def compute(self, task: Task, loss: int = 0) -> Array:
        from polyinterp.fields.balls import BallField

        needed = self.bits + _SPARE_BITS
        bits, zeros = needed + 32 + loss, None
        while True:
            bits += -bits % _STEP
            balls = BallField(bits).compute(task)
            parts, is_complex = _real_parts(balls)
            accuracy = np.array([part.rel_accuracy_bits() for part in parts], float)
            if zeros is None and any(parts[k].is_finite() for k in np.flatnonzero(accuracy < 1)):
                from polyinterp.fields.residues import exact_zeros

                zeros = exact_zeros(task, is_complex)
            if zeros is not None:
                accuracy[zeros] = math.inf
            worst = accuracy.min(initial=needed)
            if worst >= needed:
                pairs = [
                    (0, 0) if known == math.inf else _sure_bits(part, int(known))
                    for part, known in zip(parts, accuracy.tolist())
                ]
                return self._rounded(pairs, is_complex).reshape(balls.shape)
            bits = bits + int(needed - worst) + 32 if worst > 0 else 2 * bits
            allowed = min(limits.WORKING_BITS, limits.WORKING_BITS_IN_ALL // len(parts))
            advice = "the problem is too ill-conditioned to certify"
            limits.require_within(bits, allowed, "the working precision in bits", advice)


def _real_parts(balls: Array) -> tuple[list[Any], bool]:
    import flint

    entries = balls.ravel().tolist()
    if flint.acb not in map(type, entries):
        return entries, False
    return [part for ball in entries for part in (ball.real, ball.imag)], True


def _sure_bits(ball: Any, accuracy: int) -> tuple[int, int]:
    """The midpoint without its noise, so that an exact tie is seen as one and rounds to even."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    noise = mantissa.bit_length() - accuracy + 2
    if noise <= 0:
        return mantissa, exponent
    return (mantissa + (1 << noise - 1)) >> noise, exponent + noise


class MpField(CertifiedField):
    """mpmath numbers, with all `digits` digits those of the exact interpolant.

    The data are never rounded. Results keep their digits whatever `mpmath.mp.dps` is.
    """

    digits: int

    def __init__(self, digits: int = 50) -> None:
        digits = exact.whole_number(digits, "digits", 1)
        limits.require_within(digits, limits.DIGITS, "the number of digits")
        self._define(digits, digits=digits, bits=round((digits + 1) * math.log2(10)))

    def __repr__(self) -> str:
        return f"MpField(digits={self.digits})"

    def __str__(self) -> str:
        return f"mp:{self.digits}"

    def export(self, element: Any) -> Any:
        if exact.is_multiprecision(type(element)):
            return element
        from mpmath import libmp, mp

        if isinstance(element, exact.ExactComplex):
            return mp.make_mpc((self.export(element.real)._mpf_, self.export(element.imag)._mpf_))
        if not exact.is_finite(element):
            return mp.nan
        numerator, denominator = exact.ratio(element)
        if denominator.bit_count() == 1:  # data that came as binary numbers go back unrounded
            return mp.make_mpf(libmp.from_man_exp(numerator, 1 - denominator.bit_length()))
        return mp.make_mpf(libmp.from_rational(numerator, denominator, self.bits, "n"))

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        from mpmath import libmp, mp

        raw = [libmp.from_man_exp(*part, self.bits, "n") for part in parts]
        if is_complex:
            return objects(map(mp.make_mpc, zip(raw[::2], raw[1::2])))
        return objects(map(mp.make_mpf, raw))

    def compute_plainly(self, task: Task, floor: Floor) -> tuple[Array, bool]:
        from polyinterp.fields.balls import BallField, half_right

        balls = BallField(self.bits).compute(task)
        parts, is_complex = _real_parts(balls)
        if not all(part.mid().is_finite() for part in parts):
            raise InterpolationError(f"two nodes are equal to {self.digits} digits; ask for more")
        pairs = [_sure_bits(part, self.bits + _SPARE_BITS) for part in parts]
        result = self._rounded(pairs, is_complex).reshape(balls.shape)
        return result, half_right(balls, task, floor, self.bits)


class CertifiedFloatField(CertifiedField):
    """Floats rounded from the exact result."""

    bits = 53

    def __str__(self) -> str:
        return "float"

    def present(self, elements: Array, as_array: bool = False) -> Any:
        return elements if elements.ndim else elements.item()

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
