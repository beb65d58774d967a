"""The warnings about results in a field that rounds, and the tests behind them."""

from collections.abc import Callable

import numpy as np

from polyinterp.errors import collecting_warnings, warn_accuracy, warn_of_overflow
from polyinterp.evaluation.error_bounds import half_digits, rounded_basis
from polyinterp.evaluation.estimates import Estimate, Estimator
from polyinterp.evaluation.quadrature import fejer_rule
from polyinterp.fields import FLOAT, Array
from polyinterp.fields.arrays import in_batches
from polyinterp.working.compute import compute
from polyinterp.working.nodes import WorkingSamples, power_values


def checked_for_overflow(result: Array) -> Array:
    if result.dtype.kind in "fc" and not np.isfinite(result).all():
        warn_of_overflow()
    return result


def with_derivatives_redone(estimate: Estimate, exactly: Callable[[Array], Array]) -> Estimate:
    """Doubtful float derivatives get the exact interpolant's values, given by position.

    A point stays in doubt if that changed half its digits, for the rounding of y then has as well.
    """
    values, doubtful, is_magnified = estimate
    with collecting_warnings():
        right = exactly(doubtful)
    with np.errstate(all="ignore"):
        is_close = abs(values[doubtful] - right) <= half_digits(FLOAT) * abs(right)
    was_right = is_close | (right == 0)
    values[doubtful] = right
    return Estimate(values, doubtful[~(was_right & np.isfinite(right)).all(axis=1)], is_magnified)


def checked_for_rounding(estimate: Estimate, advice: str) -> Array:
    values, doubtful, _ = estimate
    if not len(doubtful):
        return values
    if np.isfinite(values[doubtful].astype(complex)).all():
        where = f"{len(doubtful):,} of the {len(values):,} points"
        warn_accuracy(
            "rounding may have cost more than half the digits at "
            f"{where if len(values) > 1 else 'this point'}: {advice}"
        )
    return checked_for_overflow(values)


def check_coefficients(coefficients: Array, samples: Estimator, shift: float) -> None:
    """Warn if float coefficients miss samples of their polynomial, whose x are less the shift."""
    x, y = samples.form.nodes.x + shift, samples.form.y
    misses = compute(FLOAT, lambda _: abs(power_values(FLOAT, coefficients, x) - y))
    if not (misses <= half_digits(FLOAT) * samples.largest_values).all():
        warn_accuracy(
            "floats cannot carry this polynomial in powers of x: the coefficients are right to "
            f"the last place, yet evaluating them misses the data by {misses.max():.2g}. "
            "Call the interpolant itself, centre and scale x, or use the field mp or rational"
        )


def check_integrals(totals: Array, form: WorkingSamples, a: Array, b: Array, advice: str) -> None:
    """Warn if a float integral, exact for the rounded data, is mostly their rounding."""
    n = form.nodes.count

    def noise(part: slice) -> Array:
        t, weights = fejer_rule(n, np.stack([a[part], b[part]])[:, :, None])
        basis = rounded_basis(FLOAT, form.nodes, t.ravel()).reshape(-1, n, n)
        return abs(weights[:, None] @ basis)[:, 0] @ abs(form.y)

    with np.errstate(all="ignore"):
        size = np.maximum(abs(totals), np.outer(abs(b - a), abs(form.y).max(axis=0)))
        is_noisy = (in_batches(noise, a, n * n) * half_digits(FLOAT) > size).any()
    if is_noisy:
        warn_accuracy(f"the rounding of y may have cost the integral half its digits: {advice}")
