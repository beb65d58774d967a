"""All the roots of a polynomial of high degree, if they lie near some nodes, as a blend's poles do.

They are guessed in doubles, refined on balls and then proved. FLINT's own search knows no place to
start from, takes a hundred times as long, and does not hear Ctrl-C.
"""

from collections.abc import Callable, Iterator
from typing import Any

import flint
import numpy as np

from polyinterp.fields import Array, each
from polyinterp.fields.arrays import in_batches
from polyinterp.working.certification import Undecided

_HIGHEST_DEGREE_FOR_FLINT = 8
_SWEEPS = 60
_SETTLED = 2.0**-26  # a step, in spans of the nodes, after which the next would be rounding
_NOISY_BITS = 24  # a step that has fewer is mostly rounding
_FAR = 8  # spans, past which a guess from the values at the nodes is no use
_APART = 2.0**-36  # of their size: roots that are closer are left to FLINT


def upper_roots(p: Any, nodes: Array) -> list[tuple[Any, int]]:
    """Balls round one root of each conjugate pair and each real one, with the count of 2 or 1.

    p has integer coefficients and no multiple root. The nodes are fractions round about zero.
    """
    if p.degree() > _HIGHEST_DEGREE_FOR_FLINT:
        span = flint.arb(nodes.max() - nodes.min()).mid()
        with np.errstate(all="ignore"):
            for guesses in _guesses(p, nodes, span):
                if found := _proved(p, guesses, span):
                    return found
    roots = (root for root, _ in p.complex_roots())
    return [(root, 1 if root.imag.is_zero() else 2) for root in roots if not root.imag < 0]


def _guesses(p: Any, nodes: Array, span: Any) -> Iterator[Array]:
    """In spans. The second try is slower, and also finds roots that lie far from the nodes."""
    x, slope = each(lambda node: float(node / span), nodes).astype(float), p.derivative()
    marks = np.interp(np.linspace(0, len(x) - 1, p.degree() + 1), np.arange(len(x)), np.sort(x))
    start = marks[1:] + np.diff(marks) * (1j * (-1) ** np.arange(p.degree()) - 0.5)

    def on_balls(z: Array) -> Array:
        places = ((flint.acb(point) * span).mid() for point in z.tolist())
        return np.array([complex(span * slope(t).mid() / p(t).mid()) for t in places])

    if len(x) > p.degree():
        yield (rough := _aberth(_in_doubles(x, [p(node) for node in nodes]), start))
        start = np.where(abs(rough) < _FAR, rough, start)
    yield _aberth(on_balls, start)


def _in_doubles(x: Array, values: list[Any]) -> Callable[[Array], Array]:
    """p' / p from its values at x, in barycentric form. Its coefficients would leave no digits."""

    def log_products(part: slice) -> Array:
        gaps = abs(x[part, None] - x)
        return np.log(np.where(gaps, gaps, 1)).sum(axis=1)

    logs = np.array([float(flint.arb(abs(v)).log()) if v else -np.inf for v in values])
    logs -= in_batches(log_products, x, len(x))
    signs = np.where([v < 0 for v in values], -1, 1) * (-1) ** x.argsort().argsort()
    w = signs * np.exp(logs - logs.max())

    def log_slope(z: Array) -> Array:
        terms = w * (inverses := 1 / (z[:, None] - x))
        return inverses.sum(axis=1) - (terms * inverses).sum(axis=1) / terms.sum(axis=1)

    return lambda z: in_batches(lambda part: log_slope(z[part]), z, len(x))


def _aberth(log_slope: Callable[[Array], Array], start: Array) -> Array:
    """Newton's method on p over the factors of all the other guesses (Ehrlich, Aberth)."""
    z, moving = start.copy(), np.arange(len(start))
    for _ in range(_SWEEPS):
        others = in_batches(lambda part: (1 / _gaps(z, moving[part])).sum(axis=1), moving, len(z))
        steps = 1 / (log_slope(z[moving]) - others)
        steps[~np.isfinite(steps)] = 0  # it has hit a root
        z[moving] -= steps
        if not len(moving := moving[abs(steps) > _SETTLED * np.maximum(abs(z[moving]), 1)]):
            break
    return z


def _gaps(z: Array, at: Array) -> Array:
    """From those places to the others, and infinite to themselves."""
    gaps = z[at, None] - z
    gaps[np.arange(len(at)), at] = np.inf
    return gaps


def _proved(p: Any, guesses: Array, span: Any) -> list[tuple[Any, int]] | None:
    """If there are as many balls as roots and none meets another, each holds just one."""
    is_real = abs(guesses.imag) < _APART * abs(guesses)
    guesses = np.where(is_real, guesses.real, guesses)
    guesses = guesses[guesses.imag >= 0]
    counts, slope, roots = np.where(guesses.imag, 2, 1), p.derivative(), []
    if counts.sum() != p.degree():
        return None
    for guess in guesses.tolist():
        if (root := _refined(p, slope, flint.acb(guess) * span)) is None:
            return None
        roots.append(root)
    z = np.array([complex(root.mid() / span) for root in roots])
    z, at = np.append(z, z[counts == 2].conj()), np.arange(len(z))
    nearest = in_batches(lambda part: abs(_gaps(z, at[part])).min(axis=1), at, len(z))
    if not (nearest > _APART * abs(z[at]) + np.finfo(float).tiny).all():
        return None
    if not all(4 * root.rad() < span * gap for root, gap in zip(roots, nearest.tolist())):
        raise Undecided
    return list(zip(roots, counts.tolist()))


def _refined(p: Any, slope: Any, z: Any) -> Any | None:
    """Newton's method, until rounding shows. A root lies within the degree times its step."""
    for _ in range(flint.ctx.prec.bit_length()):
        z = z.mid()
        if not (step := p(z) / slope(z)).is_finite():
            raise Undecided
        if step.is_zero() or step.rel_accuracy_bits() < _NOISY_BITS:
            error = flint.arb(0, (abs(step) * p.degree()).upper())
            return z + flint.acb(error, error)
        z -= step
    return None
