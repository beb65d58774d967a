"""Fields that round, as a user would write them."""

from decimal import Decimal
from fractions import Fraction

import numpy as np

from polyinterp import Field


class Singles(Field):
    is_exact = False
    is_ordered = True
    unit_roundoff = 2.0**-24

    def convert(self, value):
        return np.float32(value)


class Halves(Singles):
    unit_roundoff = 2.0**-11

    def convert(self, value):
        return np.float16(value)


class Decimals(Singles):
    unit_roundoff = 5e-28

    def convert(self, value):
        value = Fraction(value)
        return Decimal(value.numerator) / value.denominator


def understated(kind, factor):
    return type("Understated", (kind,), {"unit_roundoff": kind.unit_roundoff / factor})()
