"""Sharing one element of any finite field."""

import operator
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, ShareError, brief
from polyinterp.fields import Field, as_field
from polyinterp.fields.arrays import Array
from polyinterp.fields.extension import arithmetic_of
from polyinterp.fields.text import parse_number
from polyinterp.sharing.dealing import Dealer, check_counts
from polyinterp.sharing.formats.base import Format, Parsed, listed
from polyinterp.sharing.recovery import Findings, Recovery

_DIGITS = re.compile(r"[0-9]+|0x[0-9a-f]+", re.IGNORECASE)


def split_int(secret: int, threshold: int, shares: int, field: Any) -> list[tuple[int, int]]:
    """Points (x, y) with x = 1 .. shares, any `threshold` of which give the secret back.

    The secret is an element of the finite field: an integer from 0 to its order less one. Takes
    O(threshold * shares) operations, or fewer in a prime field.

    >>> points = split_int(1234, threshold=2, shares=3, field="gf:2^61-1")
    >>> combine_int(points, "gf:2^61-1").secret
    1234
    """
    pairs = Pairs(field)
    threshold, shares = check_counts(threshold, shares, Pairs.least_threshold)
    x = range(1, shares + 1)
    rows = Dealer(pairs.field, threshold, x).deal(pairs.element(secret, "the secret"))
    return list(zip(x, pairs.field.present(rows[:, 0])))


def combine_int(points: Iterable[Any], field: Any, threshold: int | None = None) -> Recovery:
    """The secret of points (x, y) over a finite field, checked and corrected as `combine` does."""
    pairs, findings = Pairs(field), Findings(Pairs.name, "points[{}]".format)
    return findings.recovery(pairs.integer(listed(points), threshold, findings))


class Pairs(Format):
    """Shares that are pairs of integers, or lines `x,y`."""

    name = "pairs"
    least_threshold = 1

    def __init__(self, field: Any) -> None:
        try:
            self.field: Field = arithmetic_of(as_field(field))
        except InterpolationError as error:
            raise ShareError(str(error)) from None
        if not self.field.order:
            raise ShareError(f"secret sharing needs a finite field, and {brief(self.field)} is not")

    def element(self, value: Any, what: str) -> Array:
        number = _integer(value, what)
        if not 0 <= number < (self.field.order or 0):
            raise ShareError(f"{what} lies outside {brief(self.field)}")
        return np.fromiter([self.field.convert(number)], self.field.dtype)

    def parse(self, share: Any) -> Parsed:
        if isinstance(share, str):
            share = _pair_from_text(share)
        try:
            x, y = share
        except (TypeError, ValueError):
            raise ShareError("it is not a pair (x, y)") from None
        return Parsed(self.field, _integer(x, "its x"), self.element(y, "its y"))

    def integer(self, shares: list[Any], threshold: int | None, findings: Findings) -> Any:
        return self.field.present(self.decide(shares, threshold, findings).secret(slice(1)))[0]


def integer_from_text(text: str, what: str) -> int:
    """Decimal or 0x digits, checked here because the parser's own errors would quote them."""
    digits = "".join(text.split())
    if not _DIGITS.fullmatch(digits):
        raise ShareError(f"{what} is not an integer in decimal, or in hexadecimal after 0x")
    if len(digits) > limits.PRIME_BITS:
        raise ShareError(f"{what} is too long for any field")
    return int(parse_number(digits))


def _pair_from_text(line: str) -> tuple[int, int]:
    line = line.strip().strip("()[]")
    parts = re.split("[,;:]", line) if re.search("[,;:]", line) else line.split()
    if len(parts) != 2:
        raise ShareError("it is not of the form x,y")
    return integer_from_text(parts[0], "its x"), integer_from_text(parts[1], "its y")


def _integer(value: Any, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise ShareError(f"{what} is a {type(value).__name__}, not an integer") from None
