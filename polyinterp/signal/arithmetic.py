"""The precisions that a filter is designed in. All interpolate through the core."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from polyinterp.core.basis import Basis
from polyinterp.core.evaluation import Form
from polyinterp.core.lagrange import interpolate
from polyinterp.core.nodes import Nodes
from polyinterp.core.polynomial import Polynomial
from polyinterp.errors import InterpolationError
from polyinterp.fields import MpField
from polyinterp.fields.arrays import Array, batches, each, objects
from polyinterp.fields.floats import FLOAT

Function: TypeAlias = Callable[[Array], Array]

_ANY_ERROR = 1e200
_GUARD_DIGITS = 10
_DIGITS_BEHIND_FLOATS = 20


class Arithmetic(ABC):
    """What a design needs of its numbers."""

    roundoff: Any  # of the arithmetic
    tap_roundoff: Any
    tolerance: Any  # on the difference between the ripples' heights

    @abstractmethod
    def number(self, value: Any) -> Any:
        """From a user's number."""

    @abstractmethod
    def array(self, values: Array) -> Array:
        """At the working precision."""

    @abstractmethod
    def rounded(self, taps: Array) -> Array:
        """At the precision that users get."""

    @abstractmethod
    def call(self, function: Callable[[Any], Any], points: Array) -> Any:
        """A user's function, which may or may not take arrays."""

    @abstractmethod
    def sin_pi(self, a: Array) -> Array:
        """sin(pi a)."""

    @abstractmethod
    def nodes(self, x: Array) -> tuple[Array, Callable[[Array], Function]]:
        """The barycentric weights, at any scale, and what makes an interpolant of values."""

    @abstractmethod
    def harmonics(self, c: Array, offset: float, antisymmetric: bool) -> Function:
        """The sum of c[k] cos(2 pi f (k + offset)), or of the sines if antisymmetric."""

    @abstractmethod
    def taps(self, amplitudes: Array, count: int, antisymmetric: bool) -> Array:
        """From the amplitudes at the frequencies j / count."""


class Floats(Arithmetic):
    """Arrays of floats."""

    roundoff = tap_roundoff = 2.0**-53
    tolerance = 1e-9

    def number(self, value: Any) -> Any:
        return FLOAT.convert(value)

    def array(self, values: Array) -> Array:
        return values.astype(float)

    def rounded(self, taps: Array) -> Array:
        return taps

    def call(self, function: Callable[[Any], Any], points: Array) -> Any:
        try:
            values = np.asarray(function(points.copy()))
            if values.shape == points.shape:
                return values
        except (TypeError, ValueError, AttributeError):
            pass
        return [function(point) for point in points.tolist()]

    def sin_pi(self, a: Array) -> Array:
        return np.sin(np.pi * a)

    def nodes(self, x: Array) -> tuple[Array, Callable[[Array], Function]]:
        basis = Basis(FLOAT, x)
        (mantissa,), (exponent,) = basis.denominators

        def through(y: Array) -> Function:
            form = Form(basis, y[:, None])
            return lambda t: form.estimate(t, 0, _ANY_ERROR, 1.0)[0][:, 0]

        return FLOAT.scale(1 / mantissa, exponent.min() - exponent), through

    def harmonics(self, c: Array, offset: float, antisymmetric: bool) -> Function:
        side = math.isqrt(len(c) - 1) + 1
        square = np.append(c, np.zeros(side * side - len(c))).reshape(side, side)

        def at(f: Array) -> Array:
            fine, coarse = _turn_table(f, 1, side), _turn_table(f, side, side)
            total = np.einsum("ij,ij->j", square @ fine, coarse)
            total = total * _turns(f, offset) if offset else total
            return total.imag if antisymmetric else total.real

        return lambda f: np.concatenate([at(f[part]) for part in batches(len(f), 4096)])

    def taps(self, amplitudes: Array, count: int, antisymmetric: bool) -> Array:
        j = np.arange(len(amplitudes))
        delay = np.where(j % 2, -1, 1) * np.exp(1j * np.pi * j / count)
        taps = np.fft.irfft(amplitudes * delay * (1j if antisymmetric else 1), count)
        return (taps - taps[::-1] if antisymmetric else taps + taps[::-1]) / 2


def _turns(f: Array, k: float) -> Array:
    """exp(2 pi i f k), with the whole turns taken out before anything is rounded."""
    leading = np.round(f * 2.0**26) / 2.0**26
    return np.exp(2j * np.pi * (leading * k - np.round(leading * k) + (f - leading) * k))


def _turn_table(f: Array, step: int, count: int) -> Array:
    """Row j is `_turns(f, j * step)`, as the product of one fresh factor for each bit of j."""
    rows, known = np.ones((count, len(f)), complex), 1
    while known < count:
        more = min(known, count - known)
        np.multiply(rows[:more], _turns(f, known * step), out=rows[known : known + more])
        known += more
    return rows


class Multiprecision(Arithmetic):
    """Arrays of mpmath numbers, with digits enough to level the least ripple that taps can show."""

    def __init__(self, field: MpField) -> None:
        import mpmath

        self.field, self._working = field, MpField(2 * field.digits + _GUARD_DIGITS)
        self._context = mpmath.mp.clone()
        self._context.dps = self._working.digits
        self.roundoff = self._context.eps
        self.tap_roundoff = self._context.ldexp(1, -field.bits)
        self.tolerance = self.tap_roundoff

    def number(self, value: Any) -> Any:
        return self._context.mpf(self._working.export(self._working.convert(value)))

    def array(self, values: Any) -> Array:
        return each(self._context.mpf, np.asarray(values))

    def rounded(self, taps: Array) -> Array:
        from mpmath import libmp, mp

        bits = self.field.bits
        return each(lambda tap: mp.make_mpf(libmp.mpf_pos(tap._mpf_, bits, "n")), taps)

    def call(self, function: Callable[[Any], Any], points: Array) -> Any:
        import mpmath

        with mpmath.workdps(self._working.digits):
            try:
                return [function(mpmath.mpf(point)) for point in points]
            except (TypeError, AttributeError) as error:
                raise InterpolationError(
                    f"in {self.field} a function must take mpmath numbers, so use mpmath.sin and "
                    f"the like; this one raised {error!r}"
                ) from error

    def sin_pi(self, a: Array) -> Array:
        return each(self._context.sinpi, a)

    def nodes(self, x: Array) -> tuple[Array, Callable[[Array], Function]]:
        # Powers of x cost 0.77 digits a degree on [0, 1], but FLINT evaluates them far faster.
        nodes = Nodes(x, MpField(self._working.digits + len(x)))

        def through(y: Array) -> Function:
            polynomial = Polynomial(nodes.interpolate(y).coefficients(), self._working)
            return lambda t: self.array(polynomial(t))

        return self.array(nodes.weights), through

    def harmonics(self, c: Array, offset: float, antisymmetric: bool) -> Function:
        polynomial, turn = Polynomial(c, self._working), self._context.expjpi

        def at(f: Array) -> Array:
            sums = polynomial([turn(2 * point) for point in f])
            totals = (turn(2 * offset * point) * total for point, total in zip(f, sums))
            return objects(total.imag if antisymmetric else total.real for total in totals)

        return at

    def taps(self, amplitudes: Array, count: int, antisymmetric: bool) -> Array:
        terms = amplitudes * 2 / count
        terms[0] /= 2
        if count % 2 == 0:
            terms[-1] /= 2
        lags = self.array(range(count - 1, -1, -2)) / (2 * count)
        half = self.harmonics(terms, 0, antisymmetric)(lags)
        return np.concatenate([half, (-half if antisymmetric else half)[::-1][count % 2 :]])


class SharpenedFloats(Multiprecision):
    """A request in floats and taps in floats, with more digits for everything between them."""

    def __init__(self) -> None:
        super().__init__(MpField(_DIGITS_BEHIND_FLOATS))
        self.tap_roundoff = FLOATS.tap_roundoff

    def number(self, value: Any) -> Any:
        return super().number(FLOATS.number(value))

    def rounded(self, taps: Array) -> Array:
        return taps.astype(float)

    def call(self, function: Callable[[Any], Any], points: Array) -> Any:
        return FLOATS.call(function, points.astype(float))


def certified_values(x: Array, y: Array, t: Array) -> Array:
    """The float interpolant's values, right to every digit however large its Lebesgue function."""
    return interpolate(x, y, MpField(17))(t).astype(float)


FLOATS = Floats()
