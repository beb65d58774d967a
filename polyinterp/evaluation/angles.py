"""Columns that are angles: made continuous before interpolating, and brought back into range."""

import math

import numpy as np

from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.findings import Verdict
from polyinterp.evaluation.judge import Judge
from polyinterp.fields import RATIONAL, Array, Field, each
from polyinterp.fields.multiprecision import CertifiedField
from polyinterp.working.compute import compute


class Angles:
    """Each column has a range one period long, in which its data lie."""

    def __init__(self, field: Field, y: Array, periods: Array) -> None:
        self.columns = np.flatnonzero(~field.is_zero(periods))
        self._periods, data = periods[self.columns], y[:, self.columns]
        least, greatest, half = data.min(axis=0), data.max(axis=0), self._periods / 2
        from_zero = (least >= 0) & (greatest <= self._periods)
        round_zero = (least >= -half) & (greatest <= half)
        self._low = np.where(from_zero, half * 0, np.where(round_zero, -half, least))
        self._holds_top = (greatest == self._low + self._periods) & (least != self._low)

    def unwrapped(self, x: Array, y: Array, slopes: Array | None = None) -> Array:
        """From each row to the next, an angle goes the shorter way, or the way its slopes say."""
        data, unwrapped = y[:, self.columns], y.copy()
        surprises = np.diff(data, axis=0)
        if slopes is not None:
            rates = slopes[:, self.columns]
            surprises = surprises - np.diff(x)[:, None] * (rates[:-1] + rates[1:]) / 2
        turns = _floor((surprises * 2 / self._periods + 1) / 2).cumsum(axis=0)
        unwrapped[1:, self.columns] = data[1:] - turns * self._periods
        return unwrapped

    def judged(self, judge: Judge, field: Field, points: Points) -> Verdict:
        """The values of the unwrapped curve, in range."""
        if not isinstance(field, CertifiedField):
            verdict = judge.verdict(field, [points])
            return verdict._replace(values=self.wrapped(verdict.values))
        exact = Points(each(RATIONAL.convert, points.t))  # whole turns would cost digits
        values, findings, _ = self.judged(judge, RATIONAL, exact)
        return Verdict(compute(field, lambda working: working.adopt(values)), findings)

    def wrapped(self, values: Array) -> Array:
        data = values[:, self.columns]
        shares = (data - self._low) / self._periods
        turns = np.where(self._holds_top, -_floor(-shares) - 1, _floor(shares))
        values[:, self.columns] = data - turns * self._periods
        return values


def _floor(a: Array) -> Array:
    return each(math.floor, a) if a.dtype.hasobject else np.floor(a)
