"""Results with every digit right: a task runs on balls of rising precision until they are tight."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

import numpy as np

from polyinterp import limits
from polyinterp.fields import Array, Field, each, objects
from polyinterp.fields.multiprecision import CertifiedField

if TYPE_CHECKING:
    from polyinterp.fields.balls import BallField

Task: TypeAlias = Callable[[Field], Array]
Result = TypeVar("Result")

SPARE_BITS = 12  # a ball is tight when its radius lies this far below the last place
_STEP = 64  # precisions are whole machine words, and so are met again in caches


class Rounding(Protocol):
    """To floats, to mpmath numbers or to pairs of doubles."""

    bits: int

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        """Results from pairs (mantissa, exponent); a complex number takes two."""


class Undecided(Exception):
    """The balls are too wide. If it is known: by how many bits, and how many balls there are."""

    def __init__(self, missing: int = 0, count: int = 1) -> None:
        self.missing, self.count = missing, count


def on_balls(bits: int, task: Callable[["BallField"], Result]) -> Result:
    from polyinterp.fields.balls import BallField  # FLINT is loaded only when it is needed

    balls = BallField(bits)
    with balls.at_precision():
        return task(balls)


def until_decided(
    bits: int, attempt: Callable[["BallField"], Result], growth: float = math.inf
) -> Result:
    """The one search for a precision: from `bits` upwards, while the attempt raises `Undecided`.

    It ends in the attempt's own answer or in an error. An attempt that may never be decided, as
    when a ball holds zero, says by what factor the precision may grow.
    """
    allowed, advice = limits.WORKING_BITS, "use fewer nodes or digits"
    most = min(allowed, (bits + -bits % _STEP) * growth)
    while True:
        bits += -bits % _STEP
        limits.require_within(bits, allowed, "the working precision in bits", advice)
        try:
            return on_balls(bits, attempt)
        except Undecided as doubt:
            bits += doubt.missing or bits
            allowed = int(min(most, limits.WORKING_BITS_IN_ALL // doubt.count))
            advice = "the problem is too ill-conditioned to certify"


def certify(rounding: Rounding, task: Task, loss: int) -> Array:
    needed, zeros = rounding.bits + SPARE_BITS, None

    def attempt(working: Field) -> tuple[list[tuple[int, int]], bool, tuple[int, ...]]:
        nonlocal zeros
        parts, is_complex = real_parts(balls := task(working))
        accuracy = np.array([part.rel_accuracy_bits() for part in parts], float)
        if zeros is None and any(parts[k].is_finite() for k in np.flatnonzero(accuracy < 1)):
            zeros = _exact_zeros(task, is_complex)
        if zeros is not None:
            accuracy[zeros] = math.inf
        if (worst := accuracy.min(initial=needed)) < needed:
            raise Undecided(int(needed - worst) + 32 if worst > 0 else 0, len(parts))
        pairs = [
            (0, 0) if known == math.inf else sure_bits(part, int(known))
            for part, known in zip(parts, accuracy.tolist())
        ]
        return pairs, is_complex, balls.shape

    pairs, is_complex, shape = until_decided(needed + 32 + loss, attempt)
    return rounding._rounded(pairs, is_complex).reshape(shape)


class KeptPolynomial:
    """For one value after another: real coefficients, on the balls of `certify`'s first try."""

    def __init__(self, field: CertifiedField, coefficients: Task, loss: int) -> None:
        def kept(balls: "BallField") -> tuple["BallField", Any]:
            return balls, balls.ring.make(coefficients(balls))

        self._field, self._needed = field, field.bits + SPARE_BITS
        self._balls, self._polynomial = until_decided(self._needed + 32 + loss, kept)

    def at(self, t: Any) -> Any:
        """At a fraction. None if that precision does not decide it."""
        with self._balls.at_precision():
            ball = self._polynomial(self._balls.convert(t))
            if (accuracy := ball.rel_accuracy_bits()) < self._needed:
                return None
            return self._field._rounded([sure_bits(ball, accuracy)], is_complex=False).item()


def real_parts(balls: Array) -> tuple[list[Any], bool]:
    """And whether they are those of complex numbers, two to each."""
    import flint

    entries = balls.ravel().tolist()
    if flint.acb not in map(type, entries):
        return entries, False
    return [part for ball in entries for part in (ball.real, ball.imag)], True


def sure_midpoint(ball: Any, bits: int) -> Any:
    """As a fraction, for an attempt that needs so many bits of it."""
    if ball.rel_accuracy_bits() < bits:
        raise Undecided
    return ball.mid().fmpq()


def sure_bits(ball: Any, accuracy: int) -> tuple[int, int]:
    """The midpoint without its noise, so that an exact tie is seen as one and rounds to even."""
    mantissa, exponent = ball.mid().man_exp()
    mantissa, exponent = int(mantissa), int(exponent)
    noise = mantissa.bit_length() - accuracy + 2
    if noise <= 0:
        return mantissa, exponent
    return (mantissa + (1 << noise - 1)) >> noise, exponent + noise


def _exact_zeros(task: Task, is_complex: bool) -> Array:
    """Which real parts are exactly zero. No ball can show that, and a residue can."""
    from polyinterp.fields.residues import ResidueField, random_residue_field

    field = random_residue_field()
    p, image = field.order, task(field).ravel()
    if not is_complex:
        return image == 0
    conjugate = task(ResidueField(p, p - field.i)).ravel()
    return np.stack([(image + conjugate) % p == 0, image == conjugate], axis=1).ravel()


class RoundedFloatField(CertifiedField):
    """Floats rounded from the exact result."""

    bits = 53

    def __str__(self) -> str:
        return "float"

    def _rounded(self, parts: list[tuple[int, int]], is_complex: bool) -> Array:
        floats = each(_nearest_float, objects(parts)).astype(float)
        return floats.view(complex) if is_complex else floats


def _nearest_float(part: tuple[int, int]) -> float:
    mantissa, exponent = part
    try:
        return float(mantissa << exponent) if exponent >= 0 else mantissa / (1 << -exponent)
    except OverflowError:
        return math.inf if mantissa > 0 else -math.inf


ROUNDED_FLOATS = RoundedFloatField()
