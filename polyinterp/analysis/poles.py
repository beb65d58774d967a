"""The poles of a fitted quotient, and the pieces between them."""

from typing import Any

import numpy as np

from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.caching import cached
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.findings import Verdict
from polyinterp.evaluation.quotients import FittedQuotient
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.working.compute import compute

_VANISHING = 1e-12  # a sum, over the sum of its terms' sizes
_RADII = 2.0 ** np.arange(-56, -5)  # that are tried round a pole, in spans of the nodes
_FIRST_PIECES = 16  # into which it is cut for a search


class FittedPoles:
    def __init__(self, fit: FittedQuotient) -> None:
        self._fit, self._nodes = fit, fit.axes[0].x

    def denominator(self, working: Field) -> Array:
        return self._fit.fraction(working)[: self._fit.degrees[1] + 1, 1]

    def in_finite_field(self) -> Array:
        from polyinterp.analysis.polynomial_roots import finite_roots

        return finite_roots(self._fit.field, compute(self._fit.field, self.denominator))

    @cached
    def in_floats(self) -> Array:
        return float_poles(self._nodes, self._fit.w, self._fit.degrees[1])

    @cached
    def real(self) -> tuple[Array, Array]:
        """In floats, with the radius round each within which rounding hides the denominator."""
        return real_poles(self._nodes, self._fit.w, self.in_floats)

    def between(self, a: Array, b: Array) -> Any | None:
        """One that lies between a pair of these ends."""
        field, low, high = self._fit.field, np.minimum(a, b), np.maximum(a, b)
        if field != FLOAT:
            from polyinterp.analysis.polynomial_roots import pole_between

            return pole_between(field, self.denominator, self._nodes, self._fit.w, low, high)
        hit = (
            place
            for place, r in zip(*self.real)
            if ((low <= place + r) & (place - r <= high)).any()
        )
        return next(hit, None)

    def cut(self, pieces: Pieces, noise: Array) -> Pieces:
        """In floats. A search closes in on each pole, where values lose their digits to no harm."""
        places, radii = self.real
        before, after = places - radii, places + radii

        def verdict(field: Field, points: Points) -> Verdict:
            values, t = pieces.verdict(field, points).values, points.within(FLOAT)
            for low, high in zip(before, after):
                values[(low < t) & (t < high)] = np.nan
            return Verdict(values, [])

        inner = np.concatenate([self.in_floats.real, before, after])
        return pieces._replace(
            verdict=verdict,
            edges=edges_between(pieces.edges[0], pieces.edges[-1], inner),
            nodes_in_a_piece=max(len(pieces.nodes) // _FIRST_PIECES, 1),
            noise=noise,
        )


def float_poles(z: Array, w: Array, degree: int) -> Array:
    """The zeros of Σ w_k / (t - z_k), as eigenvalues.

    They are found in the variable 1 / (t - s), for an s that is no pole, so that none is infinite.
    """
    if not degree:
        return np.empty(0, complex)
    z = z / (scale := _scale(z))
    near = z[np.argsort(abs(z - z.mean()))]
    trials = np.concatenate([(near[:-1] + near[1:]) / 2, (near[0] * 2 + near[1:]) / 3])
    with np.errstate(all="ignore"):
        terms = w / (z - trials[:, None])
        distances = abs(z - trials[:, None]).min(axis=1)
        clearness = abs(terms.sum(axis=1)) / abs(terms).sum(axis=1) * distances
    s = trials[np.nan_to_num(clearness).argmax()]
    u = 1 / (z - s)
    values = np.linalg.eigvals(np.diag(u) - w * u * u / (w * u).sum()).astype(complex)
    poles = s + 1 / values[np.argsort(-abs(values))[:degree]]
    with np.errstate(all="ignore"):
        for _ in range(2):  # Newton's method
            gaps = poles[:, None] - z
            steps = (w / gaps).sum(axis=1) / (w / gaps**2).sum(axis=1)
            poles = np.where(abs(steps) < 1e-3 * abs(gaps).min(axis=1), poles + steps, poles)
    return np.sort_complex(poles * scale)


def real_poles(z: Array, w: Array, poles: Array) -> tuple[Array, Array]:
    """The real ones, and round each the radius within which rounding hides the denominator.

    Rounding can split a multiple real pole into complex ones, and they hide it too.
    """
    scale, places = _scale(z), poles.real

    def is_hidden(t: Array) -> Array:
        with np.errstate(all="ignore"):
            terms = w / ((t[..., None] - z) / scale)
            return abs(terms.sum(axis=-1)) < _VANISHING * abs(terms).sum(axis=-1)

    radii = np.maximum(_RADII * scale, 2 * np.spacing(abs(places))[:, None])
    is_clear = ~(is_hidden(places[:, None] - radii) | is_hidden(places[:, None] + radii))
    is_real = (poles.imag == 0) | (is_hidden(places) & is_clear.any(axis=1))
    return places[is_real], radii[np.arange(len(places)), is_clear.argmax(axis=1)][is_real]


def _scale(z: Array) -> float:
    """A power of 2 near the span of the nodes."""
    return float(np.ldexp(1.0, np.frexp(abs(z / 2 - z[0] / 2).max())[1]))
