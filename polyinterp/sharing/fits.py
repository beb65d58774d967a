"""Thresholds and wrong shares that explain some points, and how unlikely that is by chance."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.core import decoding, powers
from polyinterp.fields import Field
from polyinterp.sharing.dealing import order_of
from polyinterp.sharing.points import Point, Polynomials, abscissas, pieces, wrong_points

NEGLIGIBLE_BITS = 32  # a fit is no accident if its chance is at most 2^-32
_FEW_SHARES = 16  # beyond, only the thresholds that a sample suggests are tried
_SAMPLED_POSITIONS = 8


class Fit(NamedTuple):
    threshold: int
    monic: bool  # the dealer added x^threshold, which has been taken out of the points here
    good: list[Point]
    wrong: list[Point]
    evidence: float  # unrelated shares fit so well once in 2^evidence

    @property
    def is_proved(self) -> bool:
        return self.evidence >= NEGLIGIBLE_BITS


def bits_in(field: Field, share: Point) -> float:
    """An unrelated share fits by chance once in 2^bits."""
    return len(share.y) * math.log2(order_of(field))


def _log2_choices(n: int, k: int) -> float:
    return (math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)


def plain(field: Field, points: Sequence[Point], threshold: int, monic: bool) -> list[Point]:
    """The points without the dealer's extra term."""
    if not (monic and points):
        return list(points)
    extra = powers.power(field, abscissas(field, points), threshold)[:, None]
    return [Point(p.position, p.x, field.sub(p.y[:], term)) for p, term in zip(points, extra)]


def fit_at(field: Field, points: Sequence[Point], threshold: int, monic: bool) -> Fit | None:
    points = plain(field, points, threshold, monic)
    if (wrong := wrong_points(field, points, threshold)) is None:
        return None
    left_out = set(wrong)
    good = [point for point in points if point not in left_out]
    evidence = bits_in(field, good[0]) * (len(good) - threshold)
    if wrong:
        evidence -= _log2_choices(len(points), len(wrong))
    return Fit(threshold, monic, good, wrong, evidence)


def all_trusted(field: Field, points: Sequence[Point], least: int, monic: bool) -> Fit:
    """The likeliest reading when nothing is sure.

    The extra term depends on the threshold, so there a fit too weak to prove one still counts.
    """
    if monic:
        unproved = int(NEGLIGIBLE_BITS / bits_in(field, points[0]))
        for threshold in range(max(len(points) - unproved, least), len(points)):
            if (fit := fit_at(field, points, threshold, monic)) and not fit.wrong:
                return fit
    return Fit(len(points), monic, plain(field, points, len(points), monic), [], 0)


def search(field: Field, points: Sequence[Point], least: int, monic: bool) -> Fit | None:
    """The first fit that is too good for chance or, failing that, the best there is."""
    tried, unproved = set(), []
    for threshold in _likely_thresholds(field, points, monic):
        if threshold in tried or not least <= threshold < len(points):
            continue
        tried.add(threshold)
        fit = fit_at(field, points, threshold, monic)
        if fit and fit.evidence > 0 and not _is_too_high(field, fit):
            if fit.is_proved:
                return fit
            unproved.append(fit)
    return max(unproved, key=lambda fit: fit.evidence, default=None)


def _likely_thresholds(field: Field, points: Sequence[Point], monic: bool) -> Iterator[int]:
    if len(points) <= _FEW_SHARES:
        yield from range(1, len(points))
        return
    x, length = abscissas(field, points), len(points[0].y)
    for column in sorted({k * length // _SAMPLED_POSITIONS for k in range(_SAMPLED_POSITIONS)}):
        y = np.concatenate([point.y[column : column + 1] for point in points])
        most = None if len(points) <= limits.SEARCHED_SHARES else 1  # the first has none wrong
        for fit in itertools.islice(decoding.fits(field, x, y), most):
            yield fit.degree + (not monic)


def _is_too_high(field: Field, fit: Fit) -> bool:
    """Whether most positions have a lower degree: the rest are then damage that happens to fit."""
    if fit.threshold == 1:
        return False
    first_piece = next(pieces(fit.good))
    leading = Polynomials(field, fit.good[: fit.threshold]).leading_coefficients(first_piece)
    zeros = int(field.is_zero(leading).sum())
    surprise = zeros * math.log2(order_of(field)) - _log2_choices(len(leading), zeros)
    return 2 * zeros > len(leading) and surprise >= NEGLIGIBLE_BITS
