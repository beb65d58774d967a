"""mpmath numbers with every digit right."""

import math
from typing import Any

from polyinterp import limits
from polyinterp.fields.arrays import Array, objects
from polyinterp.fields.base import Field
from polyinterp.fields.rational import ExactDataField
from polyinterp.scalars import exact

_CONSTANT_GUARD_BITS = 64


class CertifiedField(ExactDataField):
    """Keeps its data exact, and rounds its results to `bits` that `working` makes sure of."""

    is_exact = False
    bits: int

    def convert(self, value: Any) -> Any:
        if type(value).__name__ == "mpf":
            sign, mantissa, exponent, _ = value._mpf_
            if mantissa and -limits.BINARY_EXPONENT <= exponent < 0:
                return self._flint.fmpq(int(-mantissa if sign else mantissa), 1 << -exponent)
            return self._flint.fmpq(*exact.ratio(value))
        real, value = super().convert, exact.to_bits(value, self.bits + _CONSTANT_GUARD_BITS)
        if exact.is_complex(value):
            return exact.ExactComplex(real(value.real), real(value.imag))
        return real(value)

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        """Results from pairs (mantissa, exponent); a complex number takes two."""
        raise NotImplementedError


class MpField(CertifiedField):
    """mpmath numbers with a chosen number of right digits: the field `"mp:DIGITS"`.

    The data are never rounded. The precision of the work rises until every digit is sure.

    A result holds all its digits, but mpmath prints it and does arithmetic on it at `mpmath.mp.dps`
    digits. That is 15 until you set it, as in `mpmath.mp.dps = 50`.

    Args:
        digits: How many significant decimal digits of each result are right.

    Raises:
        InterpolationError: `digits` is not a positive integer, or is past the limit.

    Cost: an operation slows with the digits, and many nodes need extra digits during the work.

    Examples:
        >>> import mpmath
        >>> from polyinterp import MpField, interpolate
        >>> mpmath.nstr(interpolate([0, 3], [0, 1], MpField(30))(1), 30)
        '0.333333333333333333333333333333'
    """

    _public_name = "MpField"
    digits: int

    def __init__(self, digits: int = 50) -> None:
        digits = exact.whole_number(digits, "digits", 1)
        limits.require_within(digits, limits.DIGITS, "the number of digits")
        self._set_digits(digits)

    def _set_digits(self, digits: int) -> None:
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
        return self.nearest(element)

    def nearest(self, value: Any, direction: str = "n") -> Any:
        """The result that a real number rounds to; or its ceiling "c", or its floor "f"."""
        from mpmath import libmp, mp

        return mp.make_mpf(libmp.from_rational(*exact.ratio(value), self.bits, direction))

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        import mpmath

        mp, rounded, bits = mpmath.mp, mpmath.libmp.from_man_exp, self.bits
        raw = [rounded(mantissa, exponent, bits, "n") for mantissa, exponent in parts]
        if is_complex:
            return objects(map(mp.make_mpc, zip(raw[::2], raw[1::2])))
        return objects(map(mp.make_mpf, raw))


def with_guard_digits(digits: int) -> MpField:
    """A field for our own use, with that many digits in all. Only the user's digits are limited."""
    field = object.__new__(MpField)
    field._set_digits(digits)
    return field


def digits_of(field: Field) -> int | None:
    """How many digits to show of a result that does not say so itself."""
    return field.digits if isinstance(field, MpField) else None
