"""A float curve as short Chebyshev series, from which its turning points follow."""

from typing import Literal

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebval, chebvander

from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.fields import FLOAT, Array
from polyinterp.working import chebyshev

TERMS = 28  # of one series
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


class Series:
    """`terms[k, piece, column]` belongs to T_k on the piece from `low` to `high`. They ascend.

    So that none overflows, the terms are in units of `scale[piece, column]`.
    """

    def __init__(self, pieces: Pieces) -> None:
        self._pieces, edges, degree = pieces, _first_edges(pieces), pieces.degree
        self._count = TERMS if degree is None else min(degree + 1, TERMS)
        low, high, done, earlier = edges[:-1], edges[1:], [], np.empty(0)
        for halvings in range(_MOST_HALVINGS + 1):
            terms, scale, tails, is_fine = self._fitted(
                low, high, earlier if halvings > 1 else None
            )
            middle = low / 2 + high / 2
            is_last = halvings == _MOST_HALVINGS or len(low) > len(edges) + _MOST_ADDED
            is_fine |= is_last | (high - low < 4 * np.spacing(abs(middle)))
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

    def _fitted(self, low: Array, high: Array, earlier: Array | None) -> tuple[Array, ...]:
        """The terms, their scale, the last ones' size, and which pieces need no halving.

        `earlier` has that size for the pieces of which these are the lower and then upper halves.
        """
        pieces = self._pieces
        s = chebyshev.points(FLOAT, np.array([-1.0, 1.0]), self._count, kind=1)
        origins, t = local_places(low[:, None], high[:, None], s)
        samples, _, errors = pieces.judged(FLOAT, t.ravel(), origins.repeat(len(s)))
        samples = np.ascontiguousarray(samples.reshape(*t.shape, -1).swapaxes(0, 1))
        least, greatest = abs(samples).min(axis=0), abs(samples).max(axis=0)
        doubt = (
            np.zeros(least.shape) if errors is None else errors.reshape(*t.shape, -1).max(axis=1)
        )
        power = np.ldexp(0.5, np.frexp(np.maximum(greatest, np.finfo(float).tiny))[1])
        scale = np.where(np.isfinite(greatest), power, greatest)
        units = np.nan_to_num(samples / scale, nan=0) + _infinite_signs(samples)
        terms = chebyshev.terms(FLOAT, units.reshape(len(s), -1), kind=1).reshape(units.shape)
        tails = abs(terms[-3:]).max(axis=0) * scale
        is_fine = greatest / _WIDEST_RANGE <= np.maximum(np.fmax(least, doubt), pieces.size)
        if pieces.degree is None or pieces.degree >= TERMS:
            noise = doubt if pieces.noise is None else doubt + pieces.noise
            is_resolved = tails <= _RESOLVED * np.maximum(greatest, pieces.size) + noise
            if earlier is not None:  # noise fills both halves, and a pole only one
                stalls = tails.reshape(2, *earlier.shape) * _LEAST_GAIN > earlier
                is_quiet = pieces.degree is not None or tails < _LOUDEST_NOISE * greatest
                is_resolved |= np.tile(stalls.all(axis=0), (2, 1)) & is_quiet
            is_fine &= is_resolved
        is_fine |= ~np.isfinite(samples).any(axis=0)
        return terms, scale, tails, is_fine.all(axis=1)

    def turning_points(self, column: int) -> tuple[Array, Array]:
        """Every one, and perhaps places that are none: real eigenvalues of colleague matrices.

        They come as their piece, and their place on it from -1 to 1.
        """
        slopes = chebder(self.terms[:, :, column] * np.isfinite(self.scale[:, column]))
        sizes = abs(slopes)
        is_kept = sizes > 1e-14 * sizes.max(axis=0)
        degrees = len(slopes) - 1 - is_kept[::-1].argmax(axis=0)
        degrees[sizes[0] >= sizes[1:].sum(axis=0)] = 0  # such a slope keeps its sign
        found = [(np.empty(0, int), np.empty(0))]
        if len(slopes) > _FEW_TERMS:
            is_plain, piece, s = _plain_roots(slopes)
            found.append((piece, s))
            degrees[is_plain] = 0
        for degree in np.unique(degrees[degrees > 0]):
            at = np.flatnonzero(degrees == degree)
            s = np.linalg.eigvals(_colleagues(slopes[: degree + 1, at]))
            piece, k = np.nonzero((abs(s.imag) < _NEARLY_REAL) & (abs(s.real) <= 1))
            found.append((at[piece], s.real[piece, k]))
        piece, s = map(np.concatenate, zip(*found))
        return piece, s.clip(-1, 1)

    def piece_of(self, t: Array, side: Literal["left", "right"] = "right") -> Array:
        """At an edge, the piece on that side."""
        return (self.low.searchsorted(t, side) - 1).clip(0)


def local_places(low: Array, high: Array, s: Array) -> tuple[Array, Array]:
    """An origin for each piece, and from it the places for s, which runs from -1 to 1."""
    origins = low / 2 + high / 2
    return origins, ((low - origins) + (high - origins)) / 2 + (high / 2 - low / 2) * s


def _infinite_signs(samples: Array) -> Array:
    return np.where(np.isinf(samples), np.sign(samples.real), 0)


def _first_edges(pieces: Pieces) -> Array:
    edges, degree = pieces.edges, pieces.degree
    least, greatest = pieces.nodes.min(), pieces.nodes.max()
    reach = ((greatest - least) or 1) * _OUTWARD_STEPS
    inner = [edges, least - reach, greatest + reach]
    if degree is None:  # a quotient can turn between any two nodes
        inner.append(np.sort(pieces.nodes)[:: pieces.nodes_in_a_piece])
    if degree is not None and degree >= TERMS:  # its ripples crowd towards the ends
        shares = chebyshev.shares(degree // _DEGREES_IN_A_PIECE + 1)[:-1]
        inner.append((edges[:-1, None] * (1 - shares) + edges[1:, None] * shares).ravel())
    return edges_between(edges[0], edges[-1], np.concatenate(inner))


def _plain_roots(c: Array) -> tuple[Array, Array, Array]:
    """Which columns of Chebyshev coefficients a grid settles; and each root with its column.

    A bound on the second derivative shows that each step is far from zero, or else monotone.
    """
    grid, step = np.linspace(-1, 1, _GRID_STEPS + 1, retstep=True)
    values, rates = chebvander(grid, len(c) - 1) @ c, chebder(c)
    bend = abs(chebder(rates)).sum(axis=0) * step**2
    before, after = values[:-1], values[1:]
    crosses = np.sign(before) != np.sign(after)
    is_far = ~crosses & (np.minimum(abs(before), abs(after)) > bend / 4)
    is_plain = (is_far | (abs(after - before) > 2 * bend)).all(axis=0)
    at, column = np.nonzero(crosses & is_plain)
    s = grid[at] + step * before[at, column] / (before - after)[at, column]
    own, own_rates = c[:, column], rates[:, column]
    for _ in range(4):  # Newton's method
        s -= chebval(s, own, tensor=False) / chebval(s, own_rates, tensor=False)
    return is_plain, column, s


def _colleagues(c: Array) -> Array:
    """For each column of Chebyshev coefficients, a matrix whose eigenvalues are its roots."""
    degree = len(c) - 1
    shape = (np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2
    shape[0, 1:2] = 1
    matrices = np.tile(shape, (c.shape[1], 1, 1))
    matrices[:, -1] -= (c[:-1] / c[-1]).T / (2 if degree > 1 else 1)
    return matrices
