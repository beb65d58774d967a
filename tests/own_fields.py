"""Fields as a user would write them, with scalar operations only."""

from decimal import Decimal
from fractions import Fraction

from polyinterp import Field
from tests.reference import Quadratic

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
