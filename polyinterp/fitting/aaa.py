"""The AAA algorithm of Nakatsukasa, Sète and Trefethen (2018), for data that are rounded.

It takes as nodes the samples that are worst matched so far, and chooses the weights w that make
Σ w_k (y - y_k) / (x - x_k) least over the other samples. It runs on doubles, or on the midpoints of
balls.
"""

import contextlib
import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached
from polyinterp.fields import Array, objects

_WORTH_A_NODE = math.log2(1.3)  # the bits by which one more node must lower the error
_PATIENCE = 12  # nodes that do not
_ABOVE_NOISE = 8  # bits; of 300 fits to seeded noisy tables, 99% stalled within so many
_PLAIN_MISFIT = 0.75  # a fit with a smaller share of the digits sought misses by more than rounding
_USELESS = -10  # an error, as a power of 2, past which it helps more to name the outliers
# Measured on 2,100 seeded tables with outliers, noise and weak poles. Wider spikes (-2) or more
# bits (12) lose true poles. With 4 bits, half as many outliers again pass for poles.
_NARROW_SPIKE = -5  # its width over the gap to the next sample, as a power of 2
_UNFELT = 8  # bits above the error, up to which a sample does not feel a change


class Trial:
    """A quotient whose nodes are the samples at the positions `support`.

    Its weights and its `error` take no account of the sample that is `left_out`.
    """

    def __init__(
        self, x: Array, y: Array, support: Array, conditions: Array | None = None,
        left_out: int | None = None,
    ) -> None:  # fmt: skip
        others = np.ones(len(x), bool)
        others[support] = False
        cauchy = 1 / (x[others] - x[support, None]).T
        loewner = (y[others] - y[support, None]).T * cauchy
        rows = loewner if left_out is None else loewner[np.flatnonzero(others) != left_out]
        w = (_least_on_balls if rows.dtype.hasobject else _least_in_floats)(rows, conditions)
        self.support, self.weights = support, w
        self._x, self._y, self._is_node, self._below = x, y, ~others, cauchy @ w
        self._has_conditions = conditions is not None
        self.misses = np.full(len(x), -np.inf)  # as base-2 logarithms, relative to the largest y
        with np.errstate(all="ignore"):
            self.misses[others] = np.fmin(_log_sizes(loewner @ w) - _log_sizes(self._below), np.inf)
            self.misses[support[w == 0]] = np.inf
            self.misses -= max(_log_sizes(y).max(), -1e9)
        counted = self.misses if left_out is None else np.delete(self.misses, left_out)
        self.error: float = counted.max()

    @cached
    def doubtful_gaps(self) -> frozenset[int]:
        """Those between real samples that hold a pole which y does not show.

        The denominator changes sign at a real pole, and y then jumps against its slope.
        """
        x, y, is_node = self._x, self._y, self._is_node
        if len(x) < 4 or any(map(_is_complex, (x[0], y[0]))):
            return frozenset()
        order, is_negative = x.argsort(), np.empty(len(x), bool)
        is_negative[~is_node], is_negative[self.support] = self._below < 0, self.weights < 0
        is_negative = is_negative[order] ^ (is_node[order].cumsum() % 2 == 1)  # times M's sign
        gaps = np.flatnonzero(np.diff(is_negative))
        slopes = np.diff(y[order]) / np.diff(x[order])
        last = len(slopes) - 1
        against_earlier = (slopes[np.maximum(gaps - 1, 0)] * slopes[gaps] < 0) | (gaps == 0)
        against_later = (slopes[np.minimum(gaps + 1, last)] * slopes[gaps] < 0) | (gaps == last)
        return frozenset(gaps[~(against_earlier & against_later)].tolist())

    def outliers(self, goal: float) -> list[int]:
        """The nodes that are met only by a spike: a pole beside one that no other sample needs."""
        if len(self.support) == 1:
            return []
        (widths, heights), unfelt = self._spike_sizes, max(self.error, goal) + _UNFELT

        def is_needless(k: int) -> bool:
            if (is_faint := widths[k] + heights[k] <= unfelt) or self._has_conditions:
                return is_faint
            # The next sample feels it, but the other nodes may be able to make up for that.
            rest = Trial(self._x, self._y, np.delete(self.support, k), left_out=self.support[k])
            return rest.error <= unfelt and rest.misses[self.support[k]] > heights[k] - 1

        spikes = np.flatnonzero((widths <= _NARROW_SPIKE) & (heights > goal * _PLAIN_MISFIT))
        return sorted(self.support[[*filter(is_needless, spikes.tolist())]].tolist())

    @cached
    def _spike_sizes(self) -> tuple[Array, Array]:
        """At each node, as logarithms: the width over the next gap, and the height over max |y|."""
        z, values, w = self._x[self.support], self._y[self.support], self.weights
        is_other = ~np.eye(len(z), dtype=bool)
        gaps, rises = ((a[:, None] - a)[is_other].reshape(len(z), -1) for a in (z, values))
        terms = np.tile(w, (len(z), 1))[is_other].reshape(len(z), -1) / gaps
        others = _log_sizes(terms.sum(axis=1))
        to_next = [_log_sizes(np.delete(self._x, k) - self._x[k]).min() for k in self.support]
        with np.errstate(invalid="ignore"):
            widths = _log_sizes(w) - others - to_next
            heights = _log_sizes((terms * rises).sum(axis=1)) - others - _log_sizes(self._y).max()
        return widths, heights


def best_fit(x: Array, y: Array, goal: float) -> Trial:
    """The first within the goal that has no spurious pole or, failing that, the best."""
    fits, noise = list[Trial](), functools.cache(lambda: _noise(x, y))
    for fit in _fits(x, y, min(limits.RATIONAL_TERMS, max((len(x) + 1) // 2, 1))):
        if fit.error <= goal and not fit.outliers(goal):
            # A pole that stays where it is, as the nodes change, is the function's own.
            stays = fits and fits[-1].error <= goal and fits[-1].doubtful_gaps == fit.doubtful_gaps
            # So is one that ends a plain misfit at a stroke.
            is_abrupt = all(other.error > goal * _PLAIN_MISFIT for other in fits)
            if not fit.doubtful_gaps or is_abrupt or (stays and _has_no_rival(fits, fit)):
                return fit
        fits.append(fit)
        is_stalled = len(fits) - len((best := _thriftiest(fits)).support) > _PATIENCE
        if is_stalled and np.median(best.misses) <= max(noise(), goal) + _ABOVE_NOISE:
            break
    spiked = []
    while (outliers := best.outliers(goal)) or best.doubtful_gaps:
        if outliers and best.error <= goal:
            spiked.append(best)
        fits.remove(best)
        best = _thriftiest(fits)
    return spiked[0] if spiked and best.error > _USELESS else best


def _thriftiest(fits: list[Trial]) -> Trial:
    """The best for its number of nodes, among those not far from the least error."""
    most = min(fit.error for fit in fits) + _PATIENCE * _WORTH_A_NODE
    near = (fit for fit in fits if fit.error <= most)
    return min(near, key=lambda fit: fit.error + len(fit.support) * _WORTH_A_NODE)


def _noise(x: Array, y: Array) -> float:
    """What no polynomial follows even among neighbours, typically, relative to the largest y.

    That is a divided difference over the sum of the sizes of its weights. Misses far above it come
    from too few nodes: they do not fall until there are some for every wave of y.
    """
    order = (x - x[0]).astype(complex).argsort()
    x, differences, sizes, least = x[order], y[order], np.ones(len(x)), np.inf
    with np.errstate(all="ignore"):
        for k in range(1, 2 * _PATIENCE):
            gaps = (x[k:] - x[:-k]) / k
            differences, sizes = np.diff(differences) / gaps, (sizes[1:] + sizes[:-1]) / abs(gaps)
            least = np.fmin(least, np.median(_log_sizes(differences / sizes)))
    return least - _log_sizes(y).max()


def _has_no_rival(earlier: list[Trial], fit: Trial) -> bool:
    """No fit without that pole has come within half the digits of it."""
    return all(other.doubtful_gaps or other.error > fit.error / 2 for other in earlier)


def fit_within_degrees(x: Array, y: Array, top: int, bottom: int, goal: float) -> Trial:
    """The first within the goal as both degrees rise to these or, failing that, the last.

    Degrees higher than the data need would leave the weights undetermined. Their difference makes
    conditions on the weights (Berrut and Mittelmann, 1997).
    """
    lacking = abs(top - bottom)
    for fit in itertools.islice(_fits(x, y, max(top, bottom) + 1), lacking, None):
        if lacking:
            z, values = x[fit.support] - x.sum() / len(x), y[fit.support]
            z = z / (abs(z).max() or 1) if z.dtype.kind != "O" else z
            rows = [z**k * (values if top < bottom else 1) for k in range(lacking)]
            fit = Trial(x, y, fit.support, np.array(rows))
        if fit.error <= goal:
            break
    return fit


def _fits(x: Array, y: Array, most: int) -> Iterator[Trial]:
    support, misses = np.empty(0, int), _log_sizes(y - y.sum() / len(y))
    for _ in range(most):
        misses = np.maximum(misses, np.finfo(float).min)  # a sample that is met still beats a node
        misses[support] = -np.inf
        support = np.append(support, misses.argmax())
        yield (fit := Trial(x, y, support))
        misses = fit.misses


def _log_sizes(a: Array) -> Array:
    """As base-2 logarithms."""
    if a.dtype.hasobject:
        parts = (abs(ball.mid()).mid().man_exp() for ball in a.flat)
        return np.array([math.log2(int(m)) + int(e) if m else -np.inf for m, e in parts])
    with np.errstate(divide="ignore"):
        return np.log2(abs(a))


def _least_in_floats(matrix: Array, conditions: Array | None) -> Array:
    """The w of size 1 that meets the conditions and makes matrix @ w least."""
    norms = np.linalg.norm(matrix, axis=0)
    basis = np.diag(1 / np.where(norms > 0, norms, 1))  # columns of one size round more kindly
    if conditions is not None:
        scaled = conditions @ basis
        scaled /= np.maximum(abs(scaled).max(axis=1, keepdims=True), np.finfo(float).tiny)
        basis = basis @ np.linalg.svd(scaled)[2][len(conditions) :].conj().T
    reduced = matrix * basis.diagonal() if conditions is None else matrix @ basis
    triangle: Any = np.linalg.qr(reduced, "r") if len(matrix) else np.zeros((1, basis.shape[1]))
    return basis @ np.linalg.svd(triangle)[2][-1].conj()


def _least_on_balls(matrix: Array, conditions: Array | None) -> Array:
    """By inverse iteration on the normal equations, with the conditions as heavy rows."""
    import flint

    rows, count = matrix.tolist(), matrix.shape[1]
    if conditions is not None:
        rows += (conditions * flint.arb(2) ** (flint.ctx.prec // 8)).tolist()
    is_complex = any(isinstance(entry, flint.acb) for row in rows[:1] for entry in row)
    kind = flint.acb_mat if is_complex else flint.arb_mat
    a = kind(rows or [[0] * count]).mid()
    normal = ((a.conjugate() if is_complex else a).transpose() * a).mid()
    size = abs(normal.trace()).mid()
    tiny = (size if size > 0 else flint.arb(1)) / 2 ** (flint.ctx.prec - 16)
    normal += kind(np.eye(count).tolist()) * tiny
    w = kind([[np.cos(k)] for k in range(count)])
    with contextlib.suppress(ZeroDivisionError):
        for _ in range(4):
            w = normal.solve(w, algorithm="approx")
            w = (w / max(abs(entry).mid() for entry in w.entries())).mid()
    return objects(w.entries())


def _is_complex(number: Any) -> bool:
    return isinstance(number, complex) or type(number).__name__ == "acb"
