"""The exact value of any number that a user may pass."""

import numbers
import operator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.scalars.text import parse_number


@dataclass(frozen=True)
class ExactComplex:
    """A complex number with rational parts."""

    real: Any
    imag: Any

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ExactComplex):
            return (self.real, self.imag) == (other.real, other.imag)
        return self.imag == 0 and self.real == other

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __hash__(self) -> int:
        return hash((self.real, self.imag) if self.imag else self.real)


def is_complex(value: object) -> bool:
    return isinstance(value, complex | np.complexfloating | ExactComplex) or _is_mpc(type(value))


def _is_mpc(kind: type) -> bool:
    return hasattr(kind, "_mpc_") or kind.__name__ == "mpc"  # gmpy2's has no such attribute


def is_multiprecision(kind: type) -> bool:
    return hasattr(kind, "_mpf_") or _is_mpc(kind)


def is_finite(value: Any) -> bool:
    """False for NaN and infinity of any type, and true for everything else."""
    if isinstance(value, float | complex | np.inexact):
        return bool(np.isfinite(value))
    if isinstance(value, Decimal):
        return value.is_finite()
    if is_multiprecision(type(value)):
        parts = (value.real, value.imag) if is_complex(value) else (value,)
        return all(_binary_parts(part) is not None for part in parts)
    return True


def _binary_parts(value: Any) -> tuple[int, int] | None:
    """Mantissa and exponent, unless it is NaN or infinite. gmpy2's zero looks like mpmath's NaN."""
    sign, mantissa, exponent, _ = value._mpf_
    if hasattr(value, "is_regular") and not value.is_regular():
        return (0, 0) if value.is_zero() else None
    if not mantissa:
        return None if exponent else (0, 0)
    mantissa = -int(mantissa) if sign else int(mantissa)
    zeros = 0 if mantissa & 1 else (mantissa & -mantissa).bit_length() - 1
    return mantissa >> zeros, int(exponent) + zeros


def own_bits(value: object) -> int:
    """The precision that a number of gmpy2 or SymPy records. Those of mpmath record none."""
    bits = getattr(value, "precision", None) or getattr(value, "_prec", 0)
    return max(bits) if isinstance(bits, tuple) else bits


def mantissa_bits(value: Any) -> int:
    """The length of an mpf's mantissa, or of an mpc's longer one. Otherwise 0."""
    if callable(value):  # a constant such as `mpmath.pi` has as many bits as are asked for
        return 0
    parts = getattr(value, "_mpc_", None) or [getattr(value, "_mpf_", (0, 0))]
    return max(part[1].bit_length() for part in parts)


def to_bits(value: Any, bits: int) -> Any:
    """A constant such as `mpmath.pi` is evaluated to so many. Any other number stays as it is."""
    return value(prec=bits) if callable(value) and hasattr(value, "_mpf_") else value


def ratio(value: Any) -> tuple[int, int]:
    """The numerator and the positive denominator of a finite real number, in lowest terms."""
    if type(value) is int:
        return value, 1
    if hasattr(value, "_mpf_") and (parts := _binary_parts(value)):
        return _binary_ratio(*parts)
    if isinstance(value, str):
        value = parse_number(value)
    if isinstance(value, Decimal) and value.is_finite():
        size = abs(value.adjusted())
        limits.require_within(size, limits.DECIMAL_EXPONENT + limits.NUMBER_LENGTH, "an exponent")
        return value.as_integer_ratio()
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value), 1
    if not is_finite(value):
        raise InterpolationError(f"{brief(value)} is not finite")
    if is_complex(value):
        raise InterpolationError(f"{brief(value)} is complex; use the field float or mp")
    if isinstance(value, float | np.floating):
        return value.as_integer_ratio()
    try:
        return operator.index(value.numerator), operator.index(value.denominator)
    except (AttributeError, TypeError):
        raise InterpolationError(f"{brief(value)} is not a number") from None


def _binary_ratio(numerator: int, exponent: int) -> tuple[int, int]:
    limits.require_within(abs(exponent), limits.BINARY_EXPONENT, "a binary exponent")
    return (numerator << exponent, 1) if exponent >= 0 else (numerator, 1 << -exponent)


@numbers.Rational.register
@dataclass(slots=True)
class _LowestTerms:
    numerator: int
    denominator: int


def fraction(numerator: int, denominator: int) -> Fraction:
    """A Fraction from parts in lowest terms, without the cost of finding that they are."""
    if denominator == 1:
        return Fraction(numerator)
    return Fraction(_LowestTerms(numerator, denominator))  # type: ignore[call-overload]


def whole_number(value: Any, name: str, least: int = 0) -> int:
    """A count or an order that a user passed."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InterpolationError(f"{name} must be an integer, not {brief(value)}") from None
    if number < least:
        raise InterpolationError(f"{name} must be at least {least}, not {brief(number)}")
    return number
