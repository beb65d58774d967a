"""Step 3: the polynomials that may have made a group, and the shares that lie off them."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached
from polyinterp.core import decoding, powers
from polyinterp.core.node_set import NodeSet
from polyinterp.fields import Array
from polyinterp.sharing.dealing import Scheme, order_of
from polyinterp.sharing.group import Group, partition
from polyinterp.sharing.report import Findings
from polyinterp.sharing.share import Share, pieces, positions
from polyinterp.working.nodes import WorkingNodes
from polyinterp.working.python_numbers import python_basis

NEGLIGIBLE_BITS = 32  # a fit is no accident if its chance is at most 2^-32
_CORRECTION_BITS = 16  # enough to leave shares out, though not to verify the rest
_FEW_SHARES = 16  # beyond, only the thresholds that a sample suggests are tried
_SAMPLED_POSITIONS = 8


@dataclass(eq=False)
class Candidate:
    """The polynomials through the first `threshold` good shares, one for each position."""

    good: Sequence[Share]
    threshold: int
    monic: bool = False  # the dealer added x^threshold, which has been taken out of these shares
    wrong: Sequence[Share] = ()
    evidence: float = 0  # unrelated shares fit so well once in 2^evidence
    is_guess: bool = False  # the threshold is neither given nor shown by spare shares

    def __post_init__(self) -> None:
        self.field, self.used = self.good[0].field, self.good[: self.threshold]
        self.length = len(self.good[0].y)
        self._nodes = NodeSet(self.field, _x(self.used))

    @property
    def is_proved(self) -> bool:
        return self.evidence >= NEGLIGIBLE_BITS

    @cached
    def _weights_at_zero(self) -> Array:
        field = self.field
        if basis := python_basis(field, WorkingNodes(self._nodes.x), 0):
            return np.array([basis], field.dtype)
        return self._nodes.basis(field.full(1, 0))

    def _weighted_sums(self, weights: Array, span: slice) -> Array:
        return self.field.combine(weights, [share.y[span] for share in self.used])

    def at_zero(self, span: slice) -> Array:
        return self._weighted_sums(self._weights_at_zero, span)[0]

    def leading_coefficients(self, span: slice) -> Array:
        return self._weighted_sums(self._nodes.weights[None], span)[0]

    def at(self, x: object, span: slice) -> Array:
        """The y of the share with that x."""
        field, point = self.field, np.fromiter([x], self.field.dtype)
        y = self._weighted_sums(self._nodes.basis(point), span)[0]
        return field.add(y, powers.power(field, point, self.threshold)) if self.monic else y

    def missed(self, others: Sequence[Share], only: slice | None = None) -> list[Share]:
        """Those of the other shares that do not lie on the polynomials, or on `only` some."""
        if not others:
            return []
        others = _without_leading_term(others, self.threshold) if self.monic else others
        field, weights = self.field, self._nodes.basis(_x(others))
        agree = np.ones(len(others), bool)
        for span in [only] if only else pieces([*self.used, *others]):
            predicted = self._weighted_sums(weights, span)
            given = np.stack([share.y[span] for share in others])
            agree &= field.is_zero(field.sub(predicted, given)).all(axis=1)
        return list(itertools.compress(others, ~agree))


def best_fit(group: Group, scheme: Scheme, findings: Findings) -> Candidate:
    """For shares with no seal, which only their agreement can vouch for."""
    if group.threshold:
        return _with_threshold(group.alone, group.threshold, scheme, findings)
    return _without_threshold(group.alone, scheme, findings)


def choices(shares: Sequence[Share], threshold: int, span: slice) -> Iterator[Candidate]:
    """For a seal to judge: the one that error correction picks in that span, then each in turn."""
    alone = [rivals[0] for rivals in partition(shares, lambda share: share.x) if len(rivals) == 1]
    if len(alone) > threshold and (corrected := _fit(alone, threshold, monic=False, only=span)):
        yield corrected
    yield from choices_holding(shares, [], threshold)


def choices_holding(
    suspects: Sequence[Share], others: Sequence[Share], threshold: int
) -> Iterator[Candidate]:
    """Every choice of shares with distinct x that has at least one of the suspects."""
    for place, suspect in enumerate(suspects):
        rest = [share for share in [*suspects[place + 1 :], *others] if share.x != suspect.x]
        for subset in itertools.combinations(partition(rest, lambda s: s.x), threshold - 1):
            for companions in itertools.product(*subset):
                yield Candidate((suspect, *companions), threshold)


def _with_threshold(
    shares: list[Share], threshold: int, scheme: Scheme, findings: Findings
) -> Candidate:
    """A monic polynomial is a plain one for every higher threshold, so it is looked for first."""
    if scheme.is_monic or scheme.may_be_monic:
        if (fit := _fit(shares, threshold, monic=True)) and fit.is_proved:
            return fit
        shown = _search(shares, scheme.least_threshold, monic=True)
        if shown and shown.is_proved and shown.threshold < threshold:
            findings.evidence, findings.monic = shown.evidence, True
            findings.spares = len(shown.good) - shown.threshold
            raise findings.wrong_threshold(shown.threshold, threshold)
    if not scheme.is_monic:
        fit = _fit(shares, threshold, monic=False)
    if not fit:
        raise findings.disagreement(len(shares), threshold)
    return fit


def _without_threshold(shares: list[Share], scheme: Scheme, findings: Findings) -> Candidate:
    fit = _search(shares, scheme.least_threshold, scheme.is_monic or scheme.may_be_monic)
    if scheme.may_be_monic and not scheme.is_monic and not (fit and fit.is_proved):
        fit = _search(shares, scheme.least_threshold, monic=False)
    if fit and fit.evidence >= (_CORRECTION_BITS if fit.wrong else NEGLIGIBLE_BITS):
        return fit
    if fit and fit.wrong:
        findings.notes.append(
            f"a threshold of {fit.threshold} nearly fits, with all but "
            f"{findings.names(positions(fit.wrong))}, though that could be chance; "
            "-k (threshold= in Python) would settle it"
        )
    return replace(_all_trusted(shares, scheme), is_guess=True)


def _all_trusted(shares: list[Share], scheme: Scheme) -> Candidate:
    """The leading term depends on the threshold, so with it a fit too weak for proof counts."""
    count = len(shares)
    if not scheme.is_monic:
        return Candidate(shares, count)
    unproved = int(NEGLIGIBLE_BITS / bits_in(shares[0]))
    for threshold in range(max(count - unproved, scheme.least_threshold), count):
        if (fit := _fit(shares, threshold, monic=True)) and not fit.wrong:
            return fit
    return Candidate(_without_leading_term(shares, count), count, monic=True)


def _search(shares: list[Share], least: int, monic: bool) -> Candidate | None:
    """The first fit that is too good for chance or, failing that, the best at any threshold."""
    tried, unproved = set(), []
    for threshold in _likely_thresholds(shares, monic):
        if threshold in tried or not least <= threshold < len(shares):
            continue
        tried.add(threshold)
        fit = _fit(shares, threshold, monic)
        if fit and fit.evidence > 0 and not _is_too_high(fit):
            if fit.is_proved:
                return fit
            unproved.append(fit)
    return max(unproved, key=lambda fit: fit.evidence, default=None)


def _likely_thresholds(shares: list[Share], monic: bool) -> Iterator[int]:
    if len(shares) <= _FEW_SHARES:
        yield from range(1, len(shares))
        return
    x, length = _x(shares), len(shares[0].y)
    for column in sorted({k * length // _SAMPLED_POSITIONS for k in range(_SAMPLED_POSITIONS)}):
        y = np.concatenate([share.y[column : column + 1] for share in shares])
        most = None if len(shares) <= limits.SEARCHED_SHARES else 1  # the first has none wrong
        for fit in itertools.islice(decoding.fits(shares[0].field, x, y), most):
            yield fit.degree + (not monic)


def _is_too_high(fit: Candidate) -> bool:
    """Whether most positions have a lower degree: the rest are then damage that happens to fit."""
    if fit.threshold == 1:
        return False
    leading = fit.leading_coefficients(next(pieces(fit.good)))
    zeros = int(fit.field.is_zero(leading).sum())
    surprise = zeros * math.log2(order_of(fit.field)) - _log2_binomial(len(leading), zeros)
    return 2 * zeros > len(leading) and surprise >= NEGLIGIBLE_BITS


def _fit(
    shares: list[Share], threshold: int, monic: bool, only: slice | None = None
) -> Candidate | None:
    """Error correction. None if more shares are wrong than half the spares."""
    shares = _without_leading_term(shares, threshold) if monic else shares
    if len(shares) == threshold:
        return Candidate(shares, threshold, monic)
    field, x = shares[0].field, _x(shares)
    off: set[int] = set()
    for span in [only] if only else pieces(shares):
        rows = [share.y[span] for share in shares]
        if (found := decoding.wrong_rows(field, x, rows, threshold - 1, off)) is None:
            return None
        off = set(found)
    good = [share for index, share in enumerate(shares) if index not in off]
    evidence = bits_in(good[0]) * (len(good) - threshold)
    if off:
        evidence -= _log2_binomial(len(shares), len(off))
    return Candidate(good, threshold, monic, [shares[index] for index in off], evidence)


def _without_leading_term(shares: Sequence[Share], threshold: int) -> list[Share]:
    field = shares[0].field
    terms = powers.power(field, _x(shares), threshold)[:, None]
    return [replace(share, y=field.sub(share.y[:], term)) for share, term in zip(shares, terms)]


def _x(shares: Sequence[Share]) -> Array:
    return np.fromiter([share.x for share in shares], shares[0].field.dtype, len(shares))


def bits_in(share: Share) -> float:
    """An unrelated share fits by chance once in 2^bits."""
    return len(share.y) * math.log2(order_of(share.field))


def _log2_binomial(n: int, k: int) -> float:
    return (math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)
