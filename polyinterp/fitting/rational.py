"""The nodes and weights of the rational function through some points, in each kind of field."""

import contextlib
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from polyinterp import limits
from polyinterp.analysis import poles
from polyinterp.core import euclid, powers
from polyinterp.core.node_set import NodeSet
from polyinterp.errors import InterpolationError, brief, warn_accuracy
from polyinterp.evaluation.quotient_values import Quotient
from polyinterp.fields import FLOAT, RATIONAL, Array, Field, MpField, arithmetic_of, each
from polyinterp.fitting import aaa
from polyinterp.scalars.exact import ExactComplex
from polyinterp.working.certification import on_balls

Degrees: TypeAlias = tuple[int, int]  # of the numerator and the denominator

_FLOAT_GOAL = -43  # the error that is sought, as a power of 2
FLOAT_NOISE = -33  # and that which is warned of
_MP_SLACK = 12  # bits
_MOST_TRIED_EXACTLY = 200


class Fitted(NamedTuple):
    support: Array  # the positions of the nodes of the barycentric quotient
    weights: Array
    degrees: Degrees


def fitted(field: Field, x: Array, y: Array, degrees: Degrees | None) -> Fitted:
    if field.is_exact:
        limits.require_quadratic(len(x))
        return _exactly(arithmetic_of(field), x, y, degrees)
    limits.require_within(
        max(degrees or (0,)) + 1, limits.RATIONAL_TERMS, "the higher degree plus 1"
    )
    if isinstance(field, MpField):
        fit = _in_multiprecision(field, x, y, degrees)
    elif field == FLOAT:
        fit = _in_floats(x, y, degrees)
    else:
        raise InterpolationError(
            f"interpolate_rational needs float, mp or an exact field, not {brief(field)}"
        )
    if degrees is None and sum(fit.degrees) + 1 >= len(x) > 1:
        warn_accuracy(
            f"no spare point confirms this rational function: one of degrees {fit.degrees} passes "
            f"through almost any {len(x)} points. They are noisy, or too few"
        )
    return fit


def _in_floats(x: Array, y: Array, degrees: Degrees | None) -> Fitted:
    scale = abs(y).max() or 1
    span = abs(x / 2 - x[0] / 2).max() or 1
    fit = _by_aaa(
        x / 2.0 ** np.frexp(span)[1], (y / scale).astype(np.result_type(x, y)), degrees, _FLOAT_GOAL
    )
    _warn_of_misfit(fit, FLOAT_NOISE, degrees)
    z, w = x[fit.support], fit.weights
    found = poles.float_degree(z, w * (y[fit.support] / scale)), poles.float_degree(z, w)
    return Fitted(fit.support, w, _at_most(found, degrees))


def _at_most(found: Degrees, degrees: Degrees | None) -> Degrees:
    return (min(found[0], degrees[0]), min(found[1], degrees[1])) if degrees else found


def _by_aaa(x: Array, y: Array, degrees: Degrees | None, goal: float) -> aaa.Trial:
    """Degrees higher than the data need would leave the weights undetermined."""
    if degrees is None:
        fit = aaa.best_fit(x, y, goal)
    else:
        top, bottom = degrees
        for lower in range(min(degrees), -1, -1):
            if (fit := aaa.fit_of_degrees(x, y, top - lower, bottom - lower)).error <= goal:
                break
    if missed := fit.outliers(goal):
        raise _unattainable(missed, degrees)
    return fit


def _warn_of_misfit(fit: aaa.Trial, noise: float, degrees: Degrees | None) -> None:
    if fit.error == np.inf:
        raise InterpolationError(f"no rational function of degrees {degrees} meets the points")
    if fit.error > noise:
        exponent = math.ceil(fit.error * math.log10(2))
        cause = f"of degrees {degrees}" if degrees else "that spare points confirm"
        warn_accuracy(
            f"no rational function {cause} passes through all the points: this one misses them by "
            f"up to 1e{exponent} of the largest y. They are noisy, or too few"
        )


def _in_multiprecision(field: MpField, x: Array, y: Array, degrees: Degrees | None) -> Fitted:
    """The normal equations square the condition number, and so need twice the digits and more."""
    import flint

    is_real = ExactComplex not in {*map(type, x), *map(type, y)}
    if is_real and sum(degrees or (0,)) + 1 < len(x) <= _MOST_TRIED_EXACTLY:
        with contextlib.suppress(InterpolationError):  # the data may not be rounded at all
            return _exactly(RATIONAL, x, y, degrees)
    goal, fits = _MP_SLACK // 2 - field.bits, []

    def task(balls: Field) -> Array:
        points, values = (each(lambda ball: ball.mid(), balls.adopt(a)) for a in (x, y))
        if flint.acb in {*map(type, points), *map(type, values)}:
            points, values = each(flint.acb, points), each(flint.acb, values)
        fits.append(fit := _by_aaa(points, values, degrees, goal))
        z, w = points[fit.support], fit.weights
        return np.array([poles.ball_degree(z, c, goal) for c in (w * values[fit.support], w)])

    top, bottom = on_balls(6 * field.bits + 256, task).tolist()
    _warn_of_misfit(fit := fits[0], goal + 2 * _MP_SLACK, degrees)
    return Fitted(fit.support, each(_exact_midpoint, fit.weights), _at_most((top, bottom), degrees))


def _exact_midpoint(ball: object) -> object:
    real, imag = ball.real.mid().fmpq(), ball.imag.mid().fmpq()  # type: ignore[attr-defined]
    return ExactComplex(real, imag) if imag else real


def _exactly(field: Field, x: Array, y: Array, degrees: Degrees | None) -> Fitted:
    """Euclid's algorithm makes fractions grow. So it runs on residues, to find the degrees."""
    if field != RATIONAL:
        return _with_weights(field, x, _chosen_step(field, x, y, degrees))
    from polyinterp.fields.residues import random_residue_field

    residues = random_residue_field()
    top, bottom, _ = _chosen_step(residues, residues.adopt(x), residues.adopt(y), degrees)
    enough = max(top, 0) + bottom + 1
    v = _denominator_values(x[:enough], y[:enough], bottom)
    fit = _with_weights(field, x, euclid.Step(top, bottom, v))
    quotient = Quotient(x[fit.support], y[fit.support, None], lambda _: fit.weights, enough)
    if (
        len(spare := x[enough:])
        and (quotient.estimate(field, spare, 0).values[:, 0] != y[enough:]).any()
    ):
        return _exactly(field, x, y, degrees)  # a chance below 2^-180
    return fit


def _denominator_values(x: Array, y: Array, degree: int) -> Array:
    """Of the q for which the interpolant of q y lacks its top `degree` terms.

    That is, each Σ w_k y_k q(x_k) x_k^j is zero: a linear system, which FLINT solves quickly.
    """
    import flint

    if not degree:
        return RATIONAL.full(len(x), 1)
    moments = (NodeSet(RATIONAL, x).weights * y) @ powers.table(RATIONAL, x, 2 * degree)
    system = flint.fmpq_mat([moments[j : j + degree].tolist() for j in range(degree)])
    lower = system.solve(flint.fmpq_mat((-moments[degree:, None]).tolist())).entries()
    return each(flint.fmpq_poly(flint.fmpq_poly([*lower, 1]).numer()), x)


def _with_weights(field: Field, x: Array, step: euclid.Step) -> Fitted:
    """Lagrange's weights times the denominator's values."""
    count = max(step.top, step.bottom) + 1
    weights = field.mul(NodeSet(field, x[:count]).weights, step.v[:count])
    return Fitted(np.arange(count), weights, (max(step.top, 0), step.bottom))


def _chosen_step(field: Field, x: Array, y: Array, degrees: Degrees | None) -> euclid.Step:
    def missed(step: euclid.Step) -> list[int]:
        return np.flatnonzero(field.is_zero(step.v)).tolist()

    def total(step: euclid.Step) -> int:
        return max(step.top, 0) + step.bottom

    steps = euclid.steps(field, x, y)
    if degrees:
        step = next(step for step in steps if step.top <= degrees[0])
        if step.bottom > degrees[1]:
            raise InterpolationError(
                f"no rational function of degrees {degrees} passes through all {len(x)} points"
            )
        if missed(step):
            raise _unattainable(missed(step), degrees)
        return step
    confirmed = sorted((step for step in steps if total(step) < len(x) - 1), key=total)
    if not confirmed:
        raise InterpolationError(
            f"no rational function through the {len(x)} points is confirmed by a spare one; give "
            "more points, or the degrees"
        )
    if not (whole := [step for step in confirmed if not missed(step)]):
        raise _unattainable(missed(confirmed[0]), None)
    if len(whole) > 1 and total(whole[0]) == total(whole[1]):
        first, second = ((max(step.top, 0), step.bottom) for step in whole[:2])
        raise InterpolationError(f"the degrees {first} and {second} both fit; give the degrees")
    return whole[0]


def _unattainable(positions: list[int], degrees: Degrees | None) -> InterpolationError:
    names = ", ".join(f"y[{k}]" for k in positions[:8]) + ", ..." * (len(positions) > 8)
    which = f"of degrees {degrees}" if degrees else "of least degree"
    return InterpolationError(
        f"{names} {'is' if len(positions) == 1 else 'are'} unattainable: the rational function "
        f"{which} through the other points has another value there, or a pole"
    )
