"""Making shares: random polynomials whose values at zero are the secret."""

import secrets
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.core import powers
from polyinterp.errors import ShareError
from polyinterp.fields import Array, Field


class Scheme(NamedTuple):
    """How a format's polynomials are dealt."""

    least_threshold: int = 2
    is_monic: bool = False  # the dealer adds x^threshold
    may_be_monic: bool = False  # it has a mode that does, which spare shares give away


def count_of(value: object, name: str, least: int) -> int:
    """The messages leave the value out: it may be a secret in the wrong argument."""
    if not isinstance(value, (int, np.integer)):
        raise ShareError(f"{name} must be an integer, not {type(value).__name__}")
    if value < least:
        raise ShareError(f"{name} must be at least {least}")
    if value > limits.SHARES:
        raise ShareError(f"{name} is past the limit of {limits.SHARES:,}")
    return int(value)


def check_counts(threshold: object, shares: object, least: int = 2) -> tuple[int, int]:
    threshold = count_of(threshold, "the threshold", least)
    shares = count_of(shares, "the number of shares", 1)
    if shares < threshold:
        raise ShareError(f"a threshold of {threshold} can never be met by {shares} shares")
    return threshold, shares


def order_of(field: Field) -> int:
    if field.order is None:
        raise ShareError(f"secret sharing needs a finite field, and {field} is not")
    return field.order


def degree_of(field: Field) -> int:
    """The m of GF(2^m): the bits in an element."""
    return order_of(field).bit_length() - 1


def require_feasible(field: Field, amount: int, limit: int, what: str) -> None:
    """Without fast products of polynomials the work is quadratic."""
    if amount > limit and not field.ring.is_fast:
        raise ShareError(f"{what} is {amount:,}, past the limit of {limit:,} in this field")


class Dealer:
    """Deals a secret, or one piece of it after another, to the shares numbered x.

    If `monic`, every polynomial has the extra term x^threshold.
    """

    def __init__(self, field: Field, threshold: int, x: Sequence[int], monic: bool = False) -> None:
        self._order = order_of(field)
        if len(x) >= self._order:
            raise ShareError(
                f"the field has room for {self._order - 1} shares, and {len(x)} were asked for"
            )
        require_feasible(
            field, threshold * len(x), limits.EXTENSION_SHARES**2, "threshold * shares"
        )
        self._field, self._threshold, self._monic = field, threshold, monic
        self._x = np.fromiter(map(field.convert, x), field.dtype)
        self._powers: Array | None = None

    def deal(self, secret: Array) -> Array:
        """A row for each share, and a column for each element of the secret."""
        field = self._field
        coefficients = [secret, *(self._random(len(secret)) for _ in range(1, self._threshold))]
        if self._monic:
            coefficients.append(field.full(len(secret), 1))
        if len(secret) == 1:
            return powers.values(field, np.stack(coefficients), self._x)
        if self._powers is None:
            self._powers = powers.table(field, self._x, len(coefficients))
        return field.combine(self._powers, coefficients)

    def _random(self, count: int) -> Array:
        """Uniform over the whole field. Leaving out zero would tell something of the secret."""
        field = self._field
        if self._order == 256 and field.dtype == np.uint8:
            return np.frombuffer(secrets.token_bytes(count), np.uint8)
        draws = (field.convert(secrets.randbelow(self._order)) for _ in range(count))
        return np.fromiter(draws, field.dtype)
