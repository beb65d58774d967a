"""Columns that are angles: made continuous before interpolating, and brought back into range."""

import math
from typing import Any

import numpy as np

from polyinterp.errors import ElementError, InterpolationError
from polyinterp.fields import Array, Field, each
from polyinterp.inputs.containers import gather
from polyinterp.inputs.elements import numbers, require_real
from polyinterp.inputs.scale import exactly_in_unit
from polyinterp.inputs.units import Unit


def gather_periods(field: Field, wrap: Any, columns: int, unit: Unit | None) -> Array:
    """One for each column, and 0 for a column that is no angle."""
    is_list = isinstance(wrap, list | tuple) or np.ndim(getattr(wrap, "magnitude", wrap)) > 0
    entries = list(wrap) if is_list else [wrap] * columns
    if len(entries) != columns:
        raise InterpolationError(f"wrap has {len(entries)} periods, and y has {columns} columns")
    periods = field.full(columns, 0)
    for k, entry in enumerate(entries):
        if entry is not None:
            try:
                periods[k] = _period(field, entry, unit)
            except ElementError as error:
                raise ElementError("wrap", (k,) * is_list, error.reason) from None
    return periods


def _period(field: Field, entry: object, unit: Unit | None) -> Any:
    period = numbers(field, exactly_in_unit(gather(entry, "wrap"), unit, field)).ravel()
    require_real(field, period, "the period", "wrap")
    if len(period) != 1 or not period[0] > 0:
        raise ElementError("wrap", (), "a period must be a positive number")
    return period[0]


class Angles:
    """Each column has a range one period long, in which its data lie."""

    def __init__(self, field: Field, y: Array, periods: Array) -> None:
        self._field, self._columns = field, np.flatnonzero(~field.is_zero(periods))
        self._periods, data = periods[self._columns], y[:, self._columns]
        require_real(field, data.ravel(), "y", "wrap")
        least, greatest, half = data.min(axis=0), data.max(axis=0), self._periods / 2
        from_zero = (least >= 0) & (greatest <= self._periods)
        round_zero = (least >= -half) & (greatest <= half)
        self._low = np.where(from_zero, half * 0, np.where(round_zero, -half, least))
        self._holds_top = (greatest == self._low + self._periods) & (least != self._low)

    def unwrapped(self, x: Array, y: Array, slopes: Array | None) -> Array:
        """From each row to the next, an angle goes the shorter way, or the way its slopes say."""
        data, unwrapped = y[:, self._columns], y.copy()
        surprises = np.diff(data, axis=0)
        if slopes is not None:
            rates = slopes[:, self._columns]
            require_real(self._field, rates.ravel(), "slopes", "wrap")
            surprises = surprises - np.diff(x)[:, None] * (rates[:-1] + rates[1:]) / 2
        turns = _floor((surprises * 2 / self._periods + 1) / 2).cumsum(axis=0)
        unwrapped[1:, self._columns] = data[1:] - turns * self._periods
        return unwrapped

    def wrapped(self, values: Array) -> Array:
        data = values[:, self._columns]
        shares = (data - self._low) / self._periods
        turns = np.where(self._holds_top, -_floor(-shares) - 1, _floor(shares))
        values[:, self._columns] = data - turns * self._periods
        return values


def _floor(a: Array) -> Array:
    return each(math.floor, a) if a.dtype.hasobject else np.floor(a)
