"""The one policy for shares that carry no check: what spare shares can show, and when to say so."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.core import decoding, powers
from polyinterp.fields import Field
from polyinterp.sharing.dealing import require_feasible
from polyinterp.sharing.points import (
    Point,
    Polynomials,
    abscissas,
    pieces,
    positions,
    sort_out,
    wrong_points,
)
from polyinterp.sharing.recovery import Findings

NEGLIGIBLE_BITS = 32  # a fit is no accident if its chance is at most 2^-32
_FEW_SHARES = 16  # beyond, only the thresholds that a sample suggests are tried
_SAMPLED_POSITIONS = 8


class _Fit(NamedTuple):
    threshold: int
    good: list[Point]
    wrong: list[Point]


def decide(
    field: Field,
    points: Sequence[Point],
    threshold: int | None,
    least: int,
    monic: bool,
    findings: Findings,
) -> Polynomials:
    """The polynomials whose values at zero are the secret. The rows are of one length.

    An unknown threshold is at least `least`. If `monic`, the dealer added x^threshold to them.
    """
    alone, contested = sort_out(points, findings)
    require_feasible(field, len(alone), limits.EXTENSION_SHARES, "the number of shares")
    if len(alone) < (threshold or 2):
        if contested:
            raise findings.error("the other shares cannot decide between them; bring another")
        if threshold:
            raise findings.too_few(len(alone), threshold)
        raise findings.error("at least 2 shares are needed, and only 1 can be used")
    fit = _fit(field, alone, threshold, monic) if threshold else _search(field, alone, least, monic)
    if threshold and not fit:
        raise findings.error(_disagreement(len(alone), threshold))
    known = fit is not None
    fit = fit or _all_trusted(field, alone, least, monic)
    polynomials = Polynomials(field, fit.good[: fit.threshold])
    losers = polynomials.missed(_plain(field, contested, fit.threshold, monic))
    winners = len(contested) - len(losers)
    spares = len(alone) - fit.threshold - 2 * len(fit.wrong) + winners
    known = known or _bits(field, alone) * winners >= NEGLIGIBLE_BITS
    if (contested and not spares) or (findings.refused and not known) or (contested and not known):
        advice = "bring another" if threshold else "bring another, or give the threshold"
        raise findings.error(f"the other shares cannot settle the secret; {advice}")
    findings.blame(positions(fit.wrong + losers))
    findings.threshold = fit.threshold if known else None
    findings.evidence = _evidence(field, fit) + _bits(field, alone) * winners
    confirmation = _bits(field, alone) * spares if _bits(field, alone) > 8 else 0
    findings.verified = known and confirmation >= NEGLIGIBLE_BITS
    if not findings.verified:
        findings.notes.append(f"the secret is not verified: {_doubt(fit, known, spares)}")
    return polynomials


def _bits(field: Field, points: Sequence[Point]) -> float:
    """In one share: an unrelated one fits by chance once in 2^bits."""
    return len(points[0].y) * math.log2(field.order or 1)


def _log2_choices(n: int, k: int) -> float:
    return (math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)


def _plain(field: Field, points: Sequence[Point], threshold: int, monic: bool) -> list[Point]:
    """The points without the dealer's extra term."""
    if not (monic and points):
        return list(points)
    extra = powers.power(field, abscissas(field, points), threshold)[:, None]
    return [Point(p.position, p.x, field.sub(p.y[:], term)) for p, term in zip(points, extra)]


def _fit(field: Field, points: Sequence[Point], threshold: int, monic: bool) -> _Fit | None:
    points = _plain(field, points, threshold, monic)
    if (wrong := wrong_points(field, points, threshold)) is None:
        return None
    left_out = set(wrong)
    return _Fit(threshold, [point for point in points if point not in left_out], wrong)


def _evidence(field: Field, fit: _Fit) -> float:
    """In bits, how unlikely it is that unrelated shares fit so well."""
    agreeing = _bits(field, fit.good) * (len(fit.good) - fit.threshold)
    if not fit.wrong:
        return agreeing
    return agreeing - _log2_choices(len(fit.good) + len(fit.wrong), len(fit.wrong))


def _all_trusted(field: Field, points: Sequence[Point], least: int, monic: bool) -> _Fit:
    """The likeliest reading when nothing is sure.

    The extra term depends on the threshold, so there a fit too weak to prove one still counts.
    """
    if monic:
        unproved = int(NEGLIGIBLE_BITS / _bits(field, points))
        for threshold in range(max(len(points) - unproved, least), len(points)):
            if (fit := _fit(field, points, threshold, monic)) and not fit.wrong:
                return fit
    return _Fit(len(points), _plain(field, points, len(points), monic), [])


def _search(field: Field, points: Sequence[Point], least: int, monic: bool) -> _Fit | None:
    """A threshold, and shares to leave out, that fit too well for chance."""
    tried = set()
    for threshold in _likely_thresholds(field, points, monic):
        if threshold in tried or not least <= threshold < len(points):
            continue
        tried.add(threshold)
        fit = _fit(field, points, threshold, monic)
        if fit and _evidence(field, fit) >= NEGLIGIBLE_BITS and not _is_too_high(field, fit):
            return fit
    return None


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


def _is_too_high(field: Field, fit: _Fit) -> bool:
    """Whether most positions have a lower degree: the rest are then damage that happens to fit."""
    if fit.threshold == 1:
        return False
    first_piece = next(pieces(fit.good))
    leading = Polynomials(field, fit.good[: fit.threshold]).leading_coefficients(first_piece)
    zeros = int(field.is_zero(leading).sum())
    surprise = zeros * math.log2(field.order or 1) - _log2_choices(len(leading), zeros)
    return 2 * zeros > len(leading) and surprise >= NEGLIGIBLE_BITS


def _disagreement(count: int, threshold: int) -> str:
    if count == threshold + 1:
        return (
            f"the {count} shares disagree: one is bad, and one spare cannot tell which; "
            f"bring another share (or the threshold is more than {threshold})"
        )
    return (
        f"the {count} shares disagree, and more than {(count - threshold) // 2} of them are bad or "
        f"from another split; bring more shares (or the threshold is more than {threshold})"
    )


def _doubt(fit: _Fit, known: bool, spares: int) -> str:
    if not known:
        return (
            f"these {len(fit.good)} shares may be just enough, too few or damaged, and nothing "
            "tells which; bring another share, or give the threshold"
        )
    if spares:
        return "the shares are so short that they could agree by chance"
    if fit.wrong:
        return "the correction used up every spare share; bring another to confirm it"
    return "with no spare share, a damaged one would go unnoticed; bring another to confirm it"
