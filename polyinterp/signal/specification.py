"""What is asked of a filter, checked once. Inside, frequencies are in cycles per sample."""

import copy
import math
from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.errors import ElementError, InterpolationError, brief
from polyinterp.fields import Array
from polyinterp.fitting.minimax_problem import Function
from polyinterp.inputs.containers import Kind, gather
from polyinterp.scalars import exact
from polyinterp.signal.precision import FLOATS, Precision

TYPES = ("bandpass", "hilbert", "differentiator")
_LEAST_RELATIVE_GAIN = 1e-4  # below it, SciPy takes a differentiator's band for a stop band
_RANGE = 1e100
_SAMPLES_IN_A_BAND = 33
_SHARES = np.linspace(0, 1, _SAMPLES_IN_A_BAND)


@dataclass(frozen=True)
class Band:
    low: Any
    high: Any
    gain: Function
    weight: Function


def constant(value: Any) -> Function:
    return lambda f: np.full(len(f), value)


class DesignRequest(NamedTuple):
    """The user's own arguments, which can be read at any precision."""

    bands: Any
    desired: Any
    weight: Any
    type: str
    fs: Any

    @staticmethod
    def of(bands: Any, desired: Any, weight: Any, type: str, fs: Any) -> "DesignRequest":
        """With copies of the sequences, which may be generators or be changed later."""
        desired, weight = _copied(desired), _copied(weight)
        return DesignRequest(gather(bands, "bands").array.copy(), desired, weight, type, fs)


def _is_sequence(given: Any) -> bool:
    return np.iterable(given) and not (isinstance(given, str | Set | Mapping) or callable(given))


def _copied(given: Any) -> Any:
    if not _is_sequence(given):
        return given
    return [list(entry) if _is_sequence(entry) else entry for entry in given]


class Specification:
    """A request as read at one precision."""

    def __init__(self, request: DesignRequest, precision: Precision = FLOATS) -> None:
        if request.type not in TYPES:
            raise InterpolationError(f"type is {brief(request.type)}; choose {', '.join(TYPES)}")
        self.request, self.precision = request, precision
        self.is_antisymmetric = request.type != "bandpass"
        self.fs = self.number(request.fs, "fs")
        if not self.fs > 0:
            raise InterpolationError(f"fs must be positive, not {brief(request.fs)}")
        edges = self._edges(request.bands)
        gains = per_band(request.desired, len(edges), "desired")
        weight = 1 if request.weight is None else request.weight
        weights = per_band(for_all_bands(weight, len(edges)), len(edges), "weight")
        self.bands = [self._band(k, *edges[k], gains[k], weights[k]) for k in range(len(edges))]
        self.is_smooth = not any(map(callable, gains + weights))  # a function may bend or jump
        self._constants: tuple[Array, Array] | None = None
        if self.is_smooth and request.type != "differentiator":
            gain, weight = self.wanted(self.edges.ravel(), np.arange(len(edges)).repeat(2))
            if (gain[::2] == gain[1::2]).all() and (weight[::2] == weight[1::2]).all():
                self._constants = gain[::2], weight[::2]

    def with_bands(self, bands: list[Band]) -> "Specification":
        other = copy.copy(self)
        other._constants = None
        other.bands = bands
        return other

    def number(self, value: Any, name: str, *position: int) -> Any:
        try:
            if exact.is_complex(value):
                raise InterpolationError(f"{brief(value)} is complex")
            return self.precision.number(value)
        except InterpolationError as error:
            raise ElementError(name, position, str(error)) from None

    def _edges(self, bands: Any) -> list[tuple[Any, Any]]:
        """In the units of fs."""
        given = gather(bands, "bands").array
        if given.size % 2 or not given.size or given.shape[1:] not in [(), (2,)]:
            raise InterpolationError("bands must hold two edges for each band: low, high, low, ...")
        limits.require_within(given.size // 2, limits.BANDS, "the number of bands")
        shown = given.ravel().tolist()
        edges = [self._edge(edge, k) for k, edge in enumerate(shown)]
        for k, edge in enumerate(edges):
            if not 0 <= edge <= self.fs / 2:
                advice = f"keep edges from 0 to fs/2 = {float(self.fs) / 2:g}, or set fs"
                raise ElementError("bands", (k,), f"{brief(shown[k])} is out of range; {advice}")
            if k and edge < edges[k - 1]:
                fault = "falls" if k % 2 else "overlaps the band before"
                raise ElementError("bands", (k,), f"{brief(shown[k])} {fault}; edges must ascend")
            if k >= 3 and k % 2 and edge == edges[k - 3]:
                raise ElementError("bands", (k,), "two bands are one frequency; drop one of them")
        return list(zip(edges[::2], edges[1::2]))

    def _edge(self, given: Any, k: int) -> Any:
        """A float that misses fs/2 by a rounding is meant to be fs/2."""
        edge, nyquist = self.number(given, "bands", k), self.fs / 2
        is_nyquist = isinstance(given, float) and abs(edge - nyquist) <= math.ulp(float(nyquist))
        return nyquist if is_nyquist else edge

    def _band(self, k: int, low: Any, high: Any, desired: Any, weight: Any) -> Band:
        gain = self._profile(desired, "desired", k, low, high)
        importance = self._profile(weight, "weight", k, low, high)
        low, high = low / self.fs, high / self.fs
        probes = self._spread(low, high)
        importance(probes)  # for its checks
        is_passed = gain(probes).max() >= _LEAST_RELATIVE_GAIN
        if self.request.type != "differentiator":
            return Band(low, high, gain, importance)
        if not is_passed:
            return Band(low, high, lambda f: gain(f) * f, importance)
        # There the relative error has reached its limit.
        nearly_zero = self.precision.working.unit_roundoff**2
        low, high = max(low, nearly_zero), max(high, nearly_zero)
        return Band(low, high, lambda f: gain(f) * f, lambda f: importance(f) / f)

    def _profile(self, given: Any, name: str, k: int, low: Any, high: Any) -> Function:
        """A constant, a pair (start, end) or a function, as a function of cycles per sample."""
        if callable(given):
            return partial(self._called, given, name, k, (low, high))
        ends = gather(given, f"{name}[{k}]").array
        if ends.shape not in [(), (2,)]:
            raise ElementError(name, (k,), "give a number, a pair (start, end) or a function")
        numbers = [self.number(end, name, k) for end in ends.ravel().tolist()]
        start, end = _checked(np.array(numbers), name, k)[[0, -1]]
        if start == end:
            return constant(start)
        low, high = low / self.fs, high / self.fs
        if low == high:
            raise ElementError(name, (k,), "a band of one frequency cannot have a slope")
        return lambda f: ((f - low) * end - (f - high) * start) / (high - low)

    def _called(self, function: Any, name: str, k: int, ends: tuple[Any, Any], f: Array) -> Array:
        inside = np.clip(f * self.fs, *ends)  # rounding must not leave the function's domain
        values = self.precision.call(function, inside)
        if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
            values = self.precision.working.adopt(values.astype(float))
        else:
            values = np.array([self.number(_unboxed(value), name, k) for value in values])
        return _checked(values, name, k)

    def wanted(self, f: Array, band: Array) -> tuple[Array, Array]:
        """The gain and the weight at frequencies that come band after band."""
        if self._constants is not None:
            return self._constants[0][band], self._constants[1][band]
        gain, weight = np.empty_like(f), np.empty_like(f)
        cuts = np.searchsorted(band, range(len(self.bands) + 1)).tolist()
        for own, start, stop in zip(self.bands, cuts, cuts[1:]):
            if start < stop:
                part = slice(start, stop)
                gain[part], weight[part] = own.gain(f[part]), own.weight(f[part])
        return gain, weight

    @property
    def has_float_edges(self) -> bool:
        return gather(self.request.bands, "bands").kind is Kind.FLOAT

    @property
    def has_gaps(self) -> bool:
        """Whether some frequencies lie in no band."""
        edges = self.edges
        return bool((edges[:, 1] - edges[:, 0]).sum() < 0.5 - 1e-12)

    @property
    def edges(self) -> Array:
        return np.array([[band.low, band.high] for band in self.bands])

    def samples(self) -> tuple[Array, Array]:
        """Some frequencies of every band, and the number of each one's band."""
        f = np.concatenate([self._spread(band.low, band.high) for band in self.bands])
        return f, np.arange(len(self.bands)).repeat(_SAMPLES_IN_A_BAND)

    @property
    def largest_gain(self) -> Any:
        return abs(self.wanted(*self.samples())[0]).max()

    def _spread(self, low: Any, high: Any) -> Array:
        shares = self.precision.working.adopt(_SHARES)
        return np.minimum(shares * (high - low) + low, high)


def _unboxed(value: Any) -> Any:
    return value.item() if isinstance(value, np.ndarray) and value.size == 1 else value


def for_all_bands(given: Any, count: int) -> Any:
    """One number serves every band."""
    return given if np.iterable(given) and not isinstance(given, str) else [given] * count


def per_band(given: Any, count: int, name: str) -> list[Any]:
    """One function serves every band, and two numbers for each band are the ends of slopes."""
    if callable(given):
        return [given] * count
    if isinstance(given, Set | Mapping):
        raise InterpolationError(f"{name} is a {type(given).__name__}; pass a list or an array")
    items = list(given) if _is_sequence(given) else [given]
    is_flat = not any(callable(item) or _is_sequence(item) for item in items)
    if len(items) == 2 * count and is_flat:
        return list(zip(items[::2], items[1::2]))
    if len(items) != count:
        raise InterpolationError(f"{name} needs an entry for each band: {count}, not {len(items)}")
    return items


def _checked(values: Array, name: str, k: int) -> Array:
    fine = abs(values) < _RANGE
    rule = f"gains must be finite, and below {_RANGE:g}"
    if name != "desired":
        fine &= values > 1 / _RANGE
        rule = f"it must be positive, between {1 / _RANGE:g} and {_RANGE:g}"
    if not fine.all():
        raise ElementError(name, (k,), f"{brief(values[fine.argmin()])} cannot be used: {rule}")
    return values
