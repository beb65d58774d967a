"""What the judge has against a result, as data. `interpolants/wording.py` makes warnings of it."""

import enum
from typing import Any, NamedTuple

from polyinterp.fields import Array


class Cause(enum.Enum):
    ROUNDING = enum.auto()  # may have cost half the digits; `amount` = (at so many, of all) points
    ROUNDED_INTEGRAL = enum.auto()  # the same, for an integral
    ROUNDED_DATA = enum.auto()  # the same for a value in mp, which is right for its data
    SWING = enum.auto()  # by 2 to the power `amount`
    OUTSIDE = enum.auto()  # a point lies outside a table that is read by windows
    COEFFICIENTS = enum.auto()  # miss the data by `amount`, when they are evaluated
    UNSTABLE = enum.auto()  # a formula has lost half its digits in a user's field
    FLAT = enum.auto()  # the curve is within rounding of a value, between the two places `amount`
    OVERFLOW = enum.auto()


class Finding(NamedTuple):
    cause: Cause
    amount: Any = None
    axis: int = 0  # to blame, in a grid


class Verdict(NamedTuple):
    values: Array  # a row for each point
    findings: list[Finding]
    errors: Array | None = None  # if any value is in doubt: the bounds of those, and 0 for the rest
