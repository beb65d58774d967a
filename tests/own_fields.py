"""Fields as a user would write them, with scalar operations only."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np

from polyinterp import Field
from tests.reference import Quadratic, exact

ROOT_TWO = Quadratic(0, 1, 2)


class RootTwoField(Field):
    """Q(sqrt 2). Neither the field nor its elements can be hashed."""

    __hash__ = None

    def convert(self, value):
        return value if isinstance(value, Quadratic) else Quadratic(value, 0, 2)


class DecimalField(Field):
    """Decimals in the default context, of 28 digits."""

    is_exact = False
    is_ordered = True
    unit_roundoff = 5e-28

    def convert(self, value):
        value = Fraction(value)
        return Decimal(value.numerator) / value.denominator


class FractionField(Field):
    """Exact and ordered, like the built-in rationals, but with none of their privileges."""

    is_ordered = True

    def convert(self, value):
        value = exact(value)
        return Fraction(int(value.numerator), int(value.denominator))


class Float32Field(Field):
    """Few digits, and a narrow range: products of a few differences overflow."""

    is_exact = False
    is_ordered = True
    unit_roundoff = 2.0**-24

    def convert(self, value):
        return np.float32(Fraction(value) if isinstance(value, str) else value)


@dataclass(frozen=True, order=True)
class Opaque:
    """A number with abs(), float() and an order, but no arithmetic."""

    hidden: Decimal

    def __abs__(self):
        return Opaque(self.hidden.copy_abs())

    def __float__(self):
        return float(self.hidden)


class OpaqueField(Field):
    """Twenty digits, which only the field's own operations can work on."""

    is_exact = False
    is_ordered = True
    unit_roundoff = 5e-20
    context = Context(prec=20)

    def convert(self, value):
        if isinstance(value, Opaque):
            return value
        value = exact(value)
        return Opaque(self.context.divide(int(value.numerator), int(value.denominator)))

    def add(self, a, b):
        return Opaque(self.context.add(a.hidden, b.hidden))

    def sub(self, a, b):
        return Opaque(self.context.subtract(a.hidden, b.hidden))

    def mul(self, a, b):
        return Opaque(self.context.multiply(a.hidden, b.hidden))

    def div(self, a, b):
        return Opaque(self.context.divide(a.hidden, b.hidden))


class Mod101(Field):
    """Its elements are plain ints, whose own operators are the wrong ones."""

    order = characteristic = 101

    def convert(self, value):
        return value % 101

    def add(self, a, b):
        return (a + b) % 101

    def sub(self, a, b):
        return (a - b) % 101

    def mul(self, a, b):
        return a * b % 101

    def div(self, a, b):
        return a * pow(b, -1, 101) % 101
