"""Sharing one element of any finite field."""

import contextlib
import functools
import operator
import re
from collections.abc import Iterable
from typing import Any, SupportsInt

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, ShareError
from polyinterp.fields import Array, Field, PrimeField, arithmetic_of, as_field
from polyinterp.fields.names import parse_integer
from polyinterp.scalars.text import parse_number
from polyinterp.sharing.combining import recover
from polyinterp.sharing.dealing import Dealer, Scheme, check_counts, order_of
from polyinterp.sharing.formats.base import Format, NewShare, Written
from polyinterp.sharing.read import as_list
from polyinterp.sharing.report import Findings, Recovery
from polyinterp.sharing.share import Share

_DIGITS = re.compile(r"[0-9]+|0x[0-9a-f]+", re.IGNORECASE)
_prime_field = functools.lru_cache(maxsize=16)(PrimeField)


def split_int(secret: int, threshold: int, shares: int, field: object) -> list[tuple[int, int]]:
    """Split an integer into points (x, y), any `threshold` of which give it back.

    The points lie on a random polynomial whose value at 0 is the secret.

    Args:
        secret: An integer from 0 up to, but not including, the number of elements in the field.
        threshold: How many points it takes to recover the secret. With 1, each y is the secret.
        shares: How many points to make.
        field: A prime, or a finite field as `interpolate` takes it.

    Returns:
        A list of pairs of ints, with x from 1 to `shares`.

    Raises:
        ShareError: The field is not finite, or is too small for the secret or for so many shares.
            Or the threshold is below 1 or above `shares`.

    Cost: O(threshold * shares) operations, or fewer in a prime field.

    Examples:
        >>> from polyinterp import sharing
        >>> points = sharing.split_int(1234, threshold=2, shares=3, field="gf:2^61-1")
        >>> sharing.combine_int(points[1:], "gf:2^61-1", threshold=2).secret
        1234
    """
    pairs = Pairs(field)
    threshold, shares = check_counts(threshold, shares, Pairs.scheme.least_threshold)
    x = range(1, shares + 1)
    rows = Dealer(pairs.field, threshold, x).deal(pairs.element(secret, "the secret"))
    return list(zip(x, map(pairs.field.export, rows[:, 0].tolist())))


def combine_int(
    points: Iterable[object], field: object, threshold: int | None = None
) -> Recovery[int]:
    """Recover an integer from points (x, y), and name the wrong ones.

    Spare points check and correct the others, as in `combine`. Look at `verified` in the result.

    Args:
        points: Pairs of integers, or strings `"x,y"`, in any order.
        field: The prime or finite field of the split. It is taken on trust: in the wrong field,
            points can agree on a wrong secret.
        threshold: How many points the secret needs. Give it if you know it.

    Returns:
        A `Recovery`, whose `secret` is an int.

    Raises:
        ShareError: The field is not finite, or the points are too few or disagree beyond repair.

    Cost: O(n^2) operations for n points.

    Examples:
        >>> from polyinterp import sharing
        >>> recovery = sharing.combine_int([(1, 45), (2, 48), (3, 99), (4, 54)], 101, threshold=2)
        >>> recovery.secret, recovery.bad
        (42, [2])
    """
    pairs, findings = Pairs(field), Findings(Pairs.name, "points[{}]".format)
    verdict = recover(as_list(points), threshold, pairs, findings)
    return findings.recovery(pairs.field.export(next(verdict.secret).item()))


class Pairs(Format):
    """Shares that are pairs of integers, or lines `x,y`."""

    name = "pairs"
    scheme = Scheme(least_threshold=1)

    def __init__(self, field: object) -> None:
        self.field = _field(field)
        self.order = order_of(self.field)

    def element(self, value: object, what: str) -> Array:
        number = value if type(value) is int else _integer(value, what)
        if not 0 <= number < self.order:
            raise ShareError(f"{what} lies outside the field")
        return np.fromiter([self.field.convert(number)], self.field.dtype, 1)

    def parse(self, share: Any) -> Share:
        if isinstance(share, str):
            share = _pair_from_text(share)
        try:
            x, y = share
        except (TypeError, ValueError):
            raise ShareError("it is not a pair (x, y)") from None
        x = x if type(x) is int else _integer(x, "its x")
        return Share(self.field, x, self.element(y, "its y"))

    def written(self, share: NewShare) -> Written:
        return share.x, self.field.export(share.y().item())


def _field(field: object) -> Field:
    if isinstance(field, (int, np.integer)) or (isinstance(field, str) and field[:1].isdigit()):
        return prime_field(field)
    try:
        return arithmetic_of(as_field(field))
    except InterpolationError as error:
        raise ShareError(str(error)) from None


def prime_field(prime: SupportsInt | str) -> PrimeField:
    """From an integer or text. The error leaves it out: it may be a secret in the wrong place."""
    fault = "not an integer such as 257 or 2^127-1"
    with contextlib.suppress(InterpolationError):
        number = parse_integer(prime) if isinstance(prime, str) else int(prime)
        fault = "composite, or below 2"
        if number.bit_length() <= limits.PRIME_BITS:
            return _prime_field(number)
    raise ShareError(f"the prime given is {fault}, or has over {limits.PRIME_BITS:,} bits")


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
