"""A polynomial that stands in for a function, to the field's precision."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, overload

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief, warn_accuracy
from polyinterp.fields import FLOAT, Array, Field, MpField, objects
from polyinterp.fields.multiprecision import with_guard_digits
from polyinterp.inputs.annotations import FloatOrNone
from polyinterp.inputs.functions import OnBareNumbers
from polyinterp.inputs.scale import Scale
from polyinterp.inputs.units import Unit, with_unit
from polyinterp.interpolants.chebyshev import real_interval
from polyinterp.interpolants.interpolant import Interpolant, interpolate
from polyinterp.scalars import exact
from polyinterp.working import chebyshev
from polyinterp.working.certification import on_balls

_GUARD_DIGITS = 10
_FIRST_DEGREE = 16
_NOISIEST = 2.0**-38  # a float function whose spectrum levels off below this is merely noisy
_CLEAN = -48  # a spectrum that falls below 2 to this power needs no second look
_ROUGH = 2.0**-33  # an error of which users are told
_PROBES = (0.0917, 0.3571, 0.6073, 0.8819)  # on no grid, where aliasing shows


@overload
def approximate(
    f: Callable[[Any], float], a: object, b: object, field: FloatOrNone = None
) -> Interpolant[float]: ...
@overload
def approximate(
    f: Callable[[Any], object], a: object, b: object, field: object = None
) -> Interpolant[Any]: ...
def approximate(
    f: Callable[[Any], object], a: object, b: object, field: object = None
) -> Interpolant[Any]:
    """A polynomial that matches the function f on an interval, to the field's precision.

    It works in floats, with about 15 digits, unless you give a field such as `"mp:50"`. That holds
    even if f is one of mpmath's functions. The error is measured against the largest |f|.

    f is sampled at more and more `chebyshev_points` until they suffice. A narrow spike that falls
    between the first 21 samples goes unseen.

    Args:
        f: A smooth function of one number. It gets a float or, in `mp`, an mpmath number, with
            mpmath's precision raised to suit. If a or b has a unit, it gets a quantity.
        a: The lower end of the interval.
        b: The upper end.
        field: `"float"`, the default, or `"mp:DIGITS"`. See `interpolate` for how `mp` prints.

    Returns:
        An `Interpolant`, whose roots, extrema and integrals stand for those of f.

    Raises:
        InterpolationError: a is not below b, the field is neither `float` nor `mp`, or a value of f
            is not a finite number.

    Warns:
        AccuracyWarning: f is noisy or not smooth, so the result has fewer right digits.

    Cost: O(n) calls of f for a result of degree n, and at most O(n^2) operations.

    Examples:
        >>> import math
        >>> from polyinterp import approximate
        >>> p = approximate(math.cos, 0, 3)
        >>> print(f"{2 * p.roots()[0]:.12f}")
        3.141592653590
    """
    if not callable(f):
        raise InterpolationError(f"f must be a function, not {brief(f)}")
    chosen, axis, ends = real_interval(a, b, field, "approximate")
    sampler = (
        _MpSampler(f, axis.unit, chosen, ends)
        if isinstance(chosen, MpField)
        else _Sampler(f, axis.unit, chosen, ends)
    )
    if not sampler.can_double(_FIRST_DEGREE // 2):
        raise InterpolationError(
            f"too few floats lie between {brief(a)} and {brief(b)} to sample f; use the field mp"
        )
    degree, earlier_tail = _FIRST_DEGREE, math.inf
    while True:
        x, y = sampler.samples(degree)
        spectrum, noise = sampler.spectrum(y), sampler.noise(x, y)
        tail = spectrum[-degree // 4 :].max()
        has_levelled = tail < math.log2(_NOISIEST) and tail > earlier_tail - 1.5
        if tail <= noise or (has_levelled and not isinstance(chosen, MpField)):
            needed = np.flatnonzero(spectrum > max(sampler.precision, tail + 1)).max(initial=0)
            for candidate in (int(needed), degree):
                p = interpolate(*sampler.samples(candidate), chosen)
                if (misfit := sampler.misfit(p, y)) > max(noise, tail + math.log2(degree) / 2) + 5:
                    continue
                if max(noise, tail) > _CLEAN and not isinstance(chosen, MpField):
                    _warn_if_rough(p, x, y, spectrum, misfit)
                return _on_interval(
                    axis, chosen, ends, *sampler.samples(candidate), sampler.bare.unit
                )
        if degree >= sampler.highest_degree or not sampler.can_double(degree):
            warn_accuracy(
                f"f is not resolved at degree {degree:,}: only about {max(-tail * 0.3 - 3, 0):.0f} "
                f"digits may be right. {sampler.advice}"
            )
            return _on_interval(axis, chosen, ends, x, y, sampler.bare.unit)
        degree, earlier_tail = 2 * degree, tail


def _on_interval(
    axis: Scale, field: Field, ends: Array, x: Array, y: Array, unit: Unit | None
) -> Interpolant[Any]:
    p = interpolate(with_unit(x, axis.unit), with_unit(y, unit), field)
    p._ends = ends
    return p


def _warn_if_rough(p: Interpolant, x: Array, y: Array, spectrum: Array, misfit: float) -> None:
    """A small jump has small coefficients, but many of them. So what p misses is measured."""
    tail = np.exp2(spectrum[-len(x) // 4 :])
    unresolved = tail.sum() if len(p.nodes) == len(x) else 0
    error = max(abs(p(x) - y).max() / (abs(y).max() or 1), 2**misfit, unresolved)
    if error > _ROUGH:
        warn_accuracy(
            f"f is matched to only about {-math.log10(error):.0f} digits (an error of "
            f"{error:.0e} of its size), as it is noisy or not smooth, or the interval "
            "lies far from 0 for its width. Split the interval, shift it to 0, or use the field mp"
        )


class _Sampler:
    """Samples f in floats. Sizes are base-2 logarithms, relative to the largest sample."""

    advice = "Split the interval where f is not smooth, or shorten it"
    precision = -53.0
    highest_degree = limits.APPROXIMATION_DEGREE

    def __init__(
        self, f: Callable[[Any], Any], unit: Unit | None, field: Field, ends: Array
    ) -> None:
        self.f: Callable[[Any], Any] = (lambda point: f(with_unit(point, unit))) if unit else f
        self.bare = OnBareNumbers(lambda value: value, None)  # plain floats need not pass it
        self.field, self.ends = field, ends
        self.known: dict[Any, Any] = {}

    def context(self) -> contextlib.AbstractContextManager[Any]:
        return contextlib.nullcontext()

    def values(self, points: list[Any]) -> list[Any]:
        f, known = self.f, self.known
        new, found = [point for point in points if point not in known], list[Any]()
        with self.context():
            try:
                for point in new:
                    found.append(f(point))
            except Exception as error:
                error.add_note(f"raised by f({brief(point)})")
                raise
            known.update(zip(new, self.numbers(new, found)))
        return [known[point] for point in points]

    def numbers(self, points: list[Any], values: list[Any]) -> list[Any]:
        are_floats = self.field == FLOAT and {*map(type, values)} <= {float, np.float64}
        if are_floats and np.isfinite(array := np.array(values)).all():
            return array.tolist()
        numbers = []
        for point, value in zip(points, map(self.bare, values)):
            try:
                numbers.append(self.number(value))
            except InterpolationError as error:
                raise InterpolationError(f"f({brief(point)}): {error}") from None
        return numbers

    def number(self, value: Any) -> Any:
        return self.field.convert(
            value.item() if isinstance(value, np.ndarray) and not value.ndim else value
        )

    def points(self, degree: int) -> Array:
        return chebyshev.points(self.field, self.ends, degree + 1)

    def can_double(self, degree: int) -> bool:
        points = self.points(2 * degree)
        return bool((points[:-1] < points[1:]).all())

    def samples(self, degree: int) -> tuple[Array, Array]:
        x = self.points(degree)
        return x, np.array(self.values(x.tolist()))

    def relative(self, sizes: Array, y: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log2(abs(sizes) / (abs(y).max() or 1))

    def spectrum(self, y: Array) -> Array:
        """Of the Chebyshev coefficients."""
        mirrored = np.concatenate([y, y[-2:0:-1]]) / (abs(y).max() or 1)
        return self.relative(np.fft.fft(mirrored)[: len(y)] / (len(y) - 1), np.ones(1))

    def noise(self, x: Array, y: Array) -> float:
        """Of the samples: their own rounding, and that of the points times the slope."""
        with np.errstate(all="ignore"):
            shifts = np.diff(y / 2) * (abs(x[1:]) / np.diff(x))
        return self.precision + 1 + min(max(self.relative(shifts, y).max(), 0), 26)

    def misfit(self, p: Interpolant, y: Array) -> float:
        a, b = self.ends.tolist()
        probes = [a * (1 - share) + b * share for share in _PROBES]
        return self.relative(np.array([p(t) for t in probes]) - self.values(probes), y).max()


class _MpSampler(_Sampler):
    highest_degree = limits.MP_APPROXIMATION_DEGREE

    def __init__(
        self, f: Callable[[Any], Any], unit: Unit | None, field: MpField, ends: Array
    ) -> None:
        a, b = ends.tolist()
        offset_digits = int(max(-a, b) / (b - a)).bit_length() // 3  # which all the points share
        self.sharper = with_guard_digits(field.digits + _GUARD_DIGITS + offset_digits)
        super().__init__(f, unit, self.sharper, ends)
        self.precision = -field.bits - 4

    def context(self) -> contextlib.AbstractContextManager[Any]:
        from polyinterp.scalars.mpmath_precision import working_digits

        return working_digits(self.sharper.digits)

    def number(self, value: Any) -> Any:
        if isinstance(value, float | complex) and value:
            self.advice = "f returns floats; compute it with mpmath's functions"
        return self.sharper.export(self.sharper.convert(value))

    def relative(self, sizes: Array, y: Array) -> Array:
        import mpmath

        largest = max(map(mpmath.mag, y)) if any(y) else 0
        return np.array([float(mpmath.mag(size) - largest) for size in sizes])

    def spectrum(self, y: Array) -> Array:
        import flint

        def transform(balls: Field) -> Array:
            samples = balls.adopt(objects(map(self.sharper.convert, y))).tolist()
            terms = flint.acb.dft(samples + samples[-2:0:-1])[: len(y)]
            return objects(abs(term.mid() / (len(y) - 1)).mid() for term in terms)

        sizes = on_balls(self.sharper.bits + 32, transform)
        return self.relative(objects(map(self.sharper.export, map(_as_fraction, sizes))), y)

    def noise(self, x: Array, y: Array) -> float:
        return self.precision

    def misfit(self, p: Interpolant, y: Array) -> float:
        a, b = self.ends.tolist()
        shares = (self.sharper.convert(share) for share in _PROBES)
        probes = [self.sharper.export(a + (b - a) * share) for share in shares]
        with self.context():  # at which the differences are taken
            return self.relative(objects(map(p, probes)) - self.values(probes), y).max() - 2


def _as_fraction(exact_ball: Any) -> Any:
    return exact.fraction(*exact.ratio(exact_ball.fmpq()))
