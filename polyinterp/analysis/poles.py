"""The degrees and the poles of a barycentric quotient whose weights are rounded."""

import numpy as np

from polyinterp.fields import Array

_VANISHING = 1e-12  # a sum, over the sum of its terms' sizes
_RADII = 2.0 ** np.arange(-56, -5)  # that are tried round a pole, in spans of the nodes


def degree(z: Array, w: Array, rounding: int) -> int:
    """Of Σ w_k M / (X - z_k), in floats or on balls.

    Each moment Σ w_k z_k^j that vanishes lowers it by one. It does if it cancels in nearly all the
    digits that are above 2 to the power `rounding`.
    """
    centred, terms = z - z.sum() / len(z), w
    for remaining in range(len(z) - 1, 0, -1):
        if abs(terms.sum()) * 2 ** (-rounding * 9 // 10) > abs(terms).sum():
            return remaining
        terms = terms * (centred / abs(centred).max())
    return 0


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
