"""A float curve as short Chebyshev series, from which its turning points follow."""

from typing import Literal

import numpy as np
from numpy.polynomial import chebyshev

from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.evaluation.quadrature import chebyshev_shares
from polyinterp.fields import FLOAT, Array

_TERMS = 28  # of one series
_DEGREES_IN_A_PIECE = 5  # of a long polynomial, which those terms then resolve
_RESOLVED = 1e-13  # the last terms, over the size of the values
_LEAST_GAIN = 8  # by which halving a piece lowers its last terms, unless they are noise
_LOUDEST_NOISE = 1e-4  # of a quotient; a near pole can keep larger terms from falling
_WIDEST_RANGE = 1e3  # of the values on one piece, where they outgrow the data
_MOST_HALVINGS, _MOST_ADDED = 44, 20_000
_NEARLY_REAL = 1e-3
_FEW_TERMS = 12  # of a series whose eigenvalues are cheap
_GRID_STEPS = 256  # of a search without them
_OUTWARD_STEPS = 16.0 ** np.arange(256)  # from the nodes to each first edge beyond, in their spans


def chebyshev_terms(samples: Array) -> Array:
    """From values at the points of `chebyshev.chebpts1`, along the first axis."""
    n = len(samples)
    turns = np.exp(-0.5j * np.pi * np.arange(n) / n).reshape(n, *[1] * (samples.ndim - 1))
    terms = np.fft.fft(np.concatenate([samples[::-1], samples]), axis=0)[:n] * turns / n
    terms[0] /= 2
    return terms if samples.dtype.kind == "c" else terms.real


class Series:
    """`terms[k, piece, column]` belongs to T_k on the piece from `low` to `high`. They ascend.

    So that none overflows, the terms are in units of `scale[piece, column]`.
    """

    def __init__(self, pieces: Pieces) -> None:
        self._pieces, edges, degree = pieces, _first_edges(pieces), pieces.degree
        self._count = _TERMS if degree is None else min(degree + 1, _TERMS)
        low, high, done, earlier = edges[:-1], edges[1:], [], np.empty(0)
        for halvings in range(_MOST_HALVINGS + 1):
            terms, scale, tails, is_fine = self._fitted(
                low, high, earlier if halvings > 1 else None
            )
            middle = low / 2 + high / 2
            is_last = halvings == _MOST_HALVINGS or len(low) > len(edges) + _MOST_ADDED
            is_fine |= is_last | (high - low < 1024 * np.spacing(abs(middle)))
            parts = low, high, terms.swapaxes(0, 1), scale
            done.append([part[is_fine] for part in parts])
            if is_fine.all():
                break
            rest = ~is_fine
            low, high = np.append(low[rest], middle[rest]), np.append(middle[rest], high[rest])
            earlier = tails[rest]
        low, high, terms, scale = map(np.concatenate, zip(*done))
        order = low.argsort()
        self.low, self.high, self.scale = low[order], high[order], scale[order]
        self.terms = terms[order].swapaxes(0, 1)

    def _fitted(
        self, low: Array, high: Array, earlier: Array | None
    ) -> tuple[Array, Array, Array, Array]:
        """The terms, their scale, the size of the last ones, and which pieces need no halving.

        `earlier` has that size for the pieces of which these are the lower and then upper halves.
        """
        pieces = self._pieces
        t = (low / 2 + high / 2) + (high / 2 - low / 2) * chebyshev.chebpts1(self._count)[:, None]
        samples = pieces.values(FLOAT, t.ravel()).reshape(*t.shape, -1)
        least, greatest = abs(samples).min(axis=0), abs(samples).max(axis=0)
        power = np.ldexp(0.5, np.frexp(np.maximum(greatest, np.finfo(float).tiny))[1])
        scale = np.where(np.isfinite(greatest), power, greatest)
        terms = chebyshev_terms(np.nan_to_num(samples / scale, nan=0) + _infinite_signs(samples))
        tails = abs(terms[-3:]).max(axis=0) * scale
        is_fine = greatest / _WIDEST_RANGE <= np.maximum(least, pieces.size)
        if pieces.degree is None or pieces.degree >= _TERMS:
            noise = 0 if pieces.noise is None else pieces.noise
            is_resolved = tails <= _RESOLVED * np.maximum(greatest, pieces.size) + noise
            if earlier is not None:  # noise fills both halves, and a pole only one
                stalls = tails.reshape(2, *earlier.shape) * _LEAST_GAIN > earlier
                is_quiet = pieces.degree is not None or tails < _LOUDEST_NOISE * greatest
                is_resolved |= np.tile(stalls.all(axis=0), (2, 1)) & is_quiet
            is_fine &= is_resolved
        return terms, scale, tails, (is_fine | ~np.isfinite(samples).any(axis=0)).all(axis=1)

    def turning_points(self, column: int) -> Array:
        """Every one, and perhaps places that are none: real eigenvalues of colleague matrices."""
        slopes = chebyshev.chebder(self.terms[:, :, column] * np.isfinite(self.scale[:, column]))
        sizes = abs(slopes)
        is_kept = sizes > 1e-14 * sizes.max(axis=0)
        degrees = len(slopes) - 1 - is_kept[::-1].argmax(axis=0)
        degrees[sizes[0] >= sizes[1:].sum(axis=0)] = 0  # such a slope keeps its sign
        found = [np.empty(0)]
        if len(slopes) > _FEW_TERMS:
            is_plain, piece, s = _plain_roots(slopes)
            found.append(self._places(piece, s))
            degrees[is_plain] = 0
        for degree in np.unique(degrees[degrees > 0]):
            at = np.flatnonzero(degrees == degree)
            s = np.linalg.eigvals(_colleagues(slopes[: degree + 1, at]))
            piece, k = np.nonzero((abs(s.imag) < _NEARLY_REAL) & (abs(s.real) <= 1))
            found.append(self._places(at[piece], s.real[piece, k]))
        return np.concatenate(found)

    def _places(self, piece: Array, s: Array) -> Array:
        low, high = self.low[piece], self.high[piece]
        return (low / 2 + high / 2 + (high / 2 - low / 2) * s).clip(low, high)

    def piece_of(self, t: Array, side: Literal["left", "right"] = "right") -> Array:
        """At an edge, the piece on that side."""
        return (self.low.searchsorted(t, side) - 1).clip(0)


def _infinite_signs(samples: Array) -> Array:
    return np.where(np.isinf(samples), np.sign(samples.real), 0)


def _first_edges(pieces: Pieces) -> Array:
    edges, degree = pieces.edges, pieces.degree
    least, greatest = pieces.nodes.min(), pieces.nodes.max()
    reach = ((greatest - least) or 1) * _OUTWARD_STEPS
    inner = [edges, least - reach, greatest + reach]
    if degree is not None and degree >= _TERMS:  # its ripples crowd towards the ends
        shares = chebyshev_shares(degree // _DEGREES_IN_A_PIECE + 1)[:-1]
        inner.append((edges[:-1, None] * (1 - shares) + edges[1:, None] * shares).ravel())
    return edges_between(edges[0], edges[-1], np.concatenate(inner))


def _plain_roots(c: Array) -> tuple[Array, Array, Array]:
    """Which columns of Chebyshev coefficients a grid settles; and each root with its column.

    A bound on the second derivative shows that each step is far from zero, or else monotone.
    """
    grid, step = np.linspace(-1, 1, _GRID_STEPS + 1, retstep=True)
    values, rates = chebyshev.chebvander(grid, len(c) - 1) @ c, chebyshev.chebder(c)
    bend = abs(chebyshev.chebder(rates)).sum(axis=0) * step**2
    before, after = values[:-1], values[1:]
    crosses = np.sign(before) != np.sign(after)
    is_far = ~crosses & (np.minimum(abs(before), abs(after)) > bend / 4)
    is_plain = (is_far | (abs(after - before) > 2 * bend)).all(axis=0)
    at, column = np.nonzero(crosses & is_plain)
    s = grid[at] + step * before[at, column] / (before - after)[at, column]
    own, own_rates = c[:, column], rates[:, column]
    for _ in range(4):  # Newton's method
        s -= chebyshev.chebval(s, own, tensor=False) / chebyshev.chebval(s, own_rates, tensor=False)
    return is_plain, column, s


def _colleagues(c: Array) -> Array:
    """For each column of Chebyshev coefficients, a matrix whose eigenvalues are its roots."""
    degree = len(c) - 1
    shape = (np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2
    shape[0, 1:2] = 1
    matrices = np.tile(shape, (c.shape[1], 1, 1))
    matrices[:, -1] -= (c[:-1] / c[-1]).T / (2 if degree > 1 else 1)
    return matrices
