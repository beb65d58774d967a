from fractions import Fraction

import numpy as np
import pytest

from polyinterp import FloatField, PrimeField
from polyinterp.fields.rings import Ring
from polyinterp.testing import check_field
from tests.own_fields import ROOT_TWO, DecimalField, Mod101, RootTwoField
from tests.rounding_fields import Decimals, Halves, Singles, understated

PRIMES = ["2", "3", "65537", "2^61-1", "2^63-25", "2^63+29", "2^64-59", "2^255-19"]
BINARY = ["2^2:7", "2^8", "2^8:0x11b", "2^9:0x211", "2^31:2^31+9", "2^32:2^32+0x8d", "2^63:2^63+3"]


@pytest.mark.parametrize(
    "field",
    ["mp:15", "mp:200", "rational", "gf:3^5", "gf:2^128:2^128+0x87"]
    + [f"gf:{order}" for order in PRIMES + BINARY],
)
def test_every_built_in_field_conforms(field):
    check_field(field)


@pytest.mark.parametrize("field", ["float", "gf:2^8", "gf:2^63-25"])
def test_every_kernel_path_conforms(field, kernel_path):
    check_field(field)


@pytest.mark.parametrize("field", ["float", "mp:30"])
def test_complex_numbers_conform(field):
    check_field(field, [1j, 2 - 3j])


def test_fields_of_users_conform():
    check_field(RootTwoField(), [ROOT_TWO, 3 - ROOT_TWO])
    check_field(DecimalField(), ["0.5"])
    check_field(Mod101())


class WrongDivision(Mod101):
    def div(self, a, b):
        return a // b


class WrongSubtraction(Mod101):
    def sub(self, a, b):
        return (b - a) % 101


class WrongZero(Mod101):
    def is_zero(self, a):
        return a < 2


class WrongBulkSum(Mod101):
    def sum(self, a):
        return super().sum(a[:, 1:])


class Truncating(DecimalField):
    def div(self, a, b):
        return round(a / b, 3)


class WrongFloatSums(FloatField):
    def cauchy_sums(self, *arguments):
        numerator, denominator, *others = super().cauchy_sums(*arguments)
        return numerator, -denominator, *others


class BackwardRing(Ring):
    def from_roots(self, x):
        return self.make(np.flip(super().from_roots(x).terms))


class WrongRing(PrimeField):
    ring = property(BackwardRing)


@pytest.mark.parametrize(
    ("field", "claim"),
    [
        (WrongDivision(), r"\(a / b\) \* b = a"),
        (WrongSubtraction(), r"\(a - b\) \+ b = a"),
        (WrongZero(), "is_zero"),
        (WrongBulkSum(), "sum equals its generic default"),
        (Truncating(), r"\(a / b\) \* b = a"),
        (WrongFloatSums(), "cauchy_sums"),
        (WrongRing(101), "from_roots"),
    ],
)
def test_a_broken_field_fails_by_name(field, claim):
    with pytest.raises(AssertionError, match=claim):
        check_field(field)


@pytest.mark.parametrize("kind", [Halves, Singles, Decimals])
def test_a_field_is_held_to_its_unit_roundoff(kind):
    class Skewed(kind):
        def mul(self, a, b):
            return a * b * self.convert(1 + Fraction(kind.unit_roundoff) * 30)

    check_field(kind())
    for field in understated(kind, 20), Skewed():
        with pytest.raises(AssertionError, match="unit_roundoff is"):
            check_field(field)
