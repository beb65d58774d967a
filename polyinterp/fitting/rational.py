"""The nodes and weights of the rational function through some points, in each kind of field."""

import contextlib
import itertools
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from polyinterp import limits
from polyinterp.caching import cached
from polyinterp.core import barycentric_rational, euclid, powers
from polyinterp.core.node_set import NodeSet
from polyinterp.errors import InterpolationError, brief, warn_accuracy
from polyinterp.evaluation.rounded_data import look_like_floats
from polyinterp.fields import FLOAT, RATIONAL, Array, Field, MpField, arithmetic_of, each
from polyinterp.fields.prime_rings import ModularRing
from polyinterp.fields.rings import Poly, Ring
from polyinterp.fitting import aaa
from polyinterp.scalars.exact import ExactComplex
from polyinterp.working import lifting
from polyinterp.working.certification import Undecided, until_decided

Degrees: TypeAlias = tuple[int, int]  # of the numerator and the denominator

_FLOAT_GOAL = -43  # the error that is sought, as a power of 2
FLOAT_NOISE = -33  # and that which is warned of
_MP_SLACK = 12  # bits
_MOST_TRIED_EXACTLY = 200
_DEGREES_FOR_A_PRIME = 4  # of the denominator, so that primes tried in vain cost little
_SURE_BITS = 20  # chance may confirm a function for one in 2 to this power of all data


class Fitted(NamedTuple):
    support: Array  # the positions of the nodes of the barycentric quotient
    weights: Array
    degrees: Degrees


class _Quotient:
    """The r / v of one step of Euclid's algorithm."""

    def __init__(self, field: Field, ring: Ring, x: Array, r: Poly, v: Poly) -> None:
        self.field, self._ring, self._x, self._r, self._v = field, ring, x, r, v
        self.degrees: Degrees = max(r.degree(), 0), v.degree()

    @cached
    def step(self) -> euclid.Step:
        ring = self.field.ring
        v = ring.make(self._ring.terms(self._v))
        return euclid.Step(*self.degrees, ring.values(v, self._x))

    @property
    def missed(self) -> list[int]:
        return np.flatnonzero(self.field.is_zero(self.step.v)).tolist()

    def terms(self, top: int, bottom: int) -> Array:
        """So many of v's coefficients and then of r's, over v's highest."""
        field, terms = self.field, self._ring.coefficients
        both = np.concatenate([terms(self._v, bottom + 1), terms(self._r, top + 1)])
        return field.div(both, both[bottom : bottom + 1])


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
        x = x / 2.0 ** np.frexp(abs(x / 2 - x[0] / 2).max() or 1)[1]
        y = (y / (abs(y).max() or 1)).astype(np.result_type(x, y))
        fit = _by_aaa(x, y, degrees, _FLOAT_GOAL, FLOAT_NOISE)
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


def _by_aaa(x: Array, y: Array, degrees: Degrees | None, goal: int, noise: int) -> Fitted:
    fit = aaa.fit_within_degrees(x, y, *degrees, goal) if degrees else aaa.best_fit(x, y, goal)
    if missed := fit.outliers(goal):
        raise _unattainable(missed, degrees)
    if fit.error == np.inf:
        raise InterpolationError(f"no rational function of degrees {degrees} meets the points")
    if fit.error > noise:
        exponent = math.ceil(fit.error * math.log10(2))
        cause = f"of degrees {degrees}" if degrees else "that spare points confirm"
        warn_accuracy(
            f"no rational function {cause} passes through all the points: this one misses them by "
            f"up to 1e{exponent} of the largest y. They are noisy, or too few"
        )
    z, w = x[fit.support], fit.weights
    top, bottom = (
        min(_degree(z, terms, goal), most)
        for terms, most in zip((w * y[fit.support], w), degrees or (len(z), len(z)))
    )
    return Fitted(fit.support, w, (top, bottom))


def _degree(z: Array, w: Array, rounding: int) -> int:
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


def _in_multiprecision(field: MpField, x: Array, y: Array, degrees: Degrees | None) -> Fitted:
    """The normal equations square the condition number, and so need twice the digits and more."""
    import flint

    from polyinterp.fields.balls import BallField

    bits = 6 * field.bits + 256
    is_real = ExactComplex not in {*map(type, x), *map(type, y)}
    has_spare = degrees is None or sum(degrees) + 1 < len(x)
    if not (has_spare or look_like_floats(x) or look_like_floats(y)):
        return _exactly(RATIONAL, x, y, degrees) if is_real else _of_complex(x, y, degrees, bits)
    if is_real and has_spare and 1 < len(x) <= _MOST_TRIED_EXACTLY:
        with contextlib.suppress(InterpolationError):  # the data may not be rounded at all
            return _exactly(RATIONAL, x, y, degrees)
    goal = _MP_SLACK // 2 - field.bits
    with (balls := BallField(bits)).at_precision():
        points, values = (each(lambda ball: ball.mid(), balls.adopt(a)) for a in (x, y))
        if not is_real:
            points, values = each(flint.acb, points), each(flint.acb, values)
        fit = _by_aaa(points, values, degrees, goal, goal + 2 * _MP_SLACK)
    return fit._replace(weights=each(_exact_midpoint, fit.weights))


def _of_complex(x: Array, y: Array, degrees: Degrees | None, wanted: int) -> Fitted:
    """FLINT has no complex fractions, so the exact method runs on ever tighter balls."""
    import flint

    top, bottom = _modulo_a_prime(x, y, degrees).degrees
    enough = top + bottom + 1

    def weights(balls: Field) -> Array:
        points, values = (each(flint.acb, balls.adopt(a[:enough])) for a in (x, y))
        with contextlib.suppress(ZeroDivisionError):  # the system still seems singular
            v = _denominator_values(balls, points, values, bottom)
            w = _with_weights(balls, points, euclid.Step(top, bottom, v)).weights
            if all(ball.rel_accuracy_bits() > wanted for ball in w):
                return w
        raise Undecided

    w = until_decided(2 * wanted, weights)
    return Fitted(np.arange(len(w)), each(_exact_midpoint, w), (top, bottom))


def _exact_midpoint(ball: object) -> object:
    real, imag = ball.real.mid().fmpq(), ball.imag.mid().fmpq()  # type: ignore[attr-defined]
    return ExactComplex(real, imag) if imag else real


def _exactly(field: Field, x: Array, y: Array, degrees: Degrees | None) -> Fitted:
    if field != RATIONAL:
        return _with_weights(field, x, _chosen(field, field.ring, x, y, degrees).step)
    first = _modulo_a_prime(x, y, degrees)
    if step := _lifted(x, y, first):
        return _with_weights(field, x, step)
    top, bottom = first.degrees
    enough = top + bottom + 1
    v = _denominator_values(field, x[:enough], y[:enough], bottom)
    fit = _with_weights(field, x, euclid.Step(top, bottom, v))
    if len(spare := x[enough:]):
        nodes = x[fit.support], fit.weights, y[fit.support, None]
        terms = barycentric_rational.numerator_and_denominator(field, *nodes)
        above, below = (each(field.ring.make(column), spare) for column in terms.T)
        if (above != below * y[enough:]).any():
            return _exactly(field, x, y, degrees)  # a chance below 2^-180
    return fit


def _modulo_a_prime(x: Array, y: Array, degrees: Degrees | None) -> _Quotient:
    """Euclid's algorithm makes fractions grow, so it runs on residues."""
    from polyinterp.fields.residues import random_residue_field

    residues = random_residue_field()
    ring = ModularRing(residues)  # FLINT's is the quicker at many short divisions
    return _chosen(residues, ring, residues.adopt(x), residues.adopt(y), degrees)


def _lifted(x: Array, y: Array, first: _Quotient) -> euclid.Step | None:
    """If the coefficients are no longer than the y. Fractions on the way would be far longer."""
    import flint

    (top, bottom), p = first.degrees, first.field.characteristic
    needed = 2 * max(v.height_bits() for v in y) // p.bit_length()
    count, enough = min(needed, bottom // _DEGREES_FOR_A_PRIME), top + bottom + 1
    others = (_modulo_a_prime(x[:enough], y[:enough], first.degrees) for _ in range(count))
    images = (
        (image.field.characteristic, image.terms(top, bottom))
        for image in itertools.chain([first], others)
    )
    for terms in lifting.candidates(images):
        q, r = (flint.fmpq_poly(part.tolist()) for part in np.split(terms, [bottom + 1]))
        above, below = (RATIONAL.ring.values(part * q.denom(), x) for part in (r, q))
        if (above == below * y).all():
            return euclid.Step(top, bottom, below)
    return None


def _denominator_values(field: Field, x: Array, y: Array, degree: int) -> Array:
    """Of the q for which the interpolant of q y lacks its top `degree` terms.

    That is, each Σ w_k y_k q(x_k) x_k^j is zero: a linear system, which FLINT solves quickly.
    """
    import flint

    if not degree:
        return field.full(len(x), 1)
    matrix = flint.fmpq_mat if field.is_exact else flint.acb_mat
    moments = (NodeSet(field, x).weights * y) @ powers.table(field, x, 2 * degree)
    system = matrix([moments[j : j + degree].tolist() for j in range(degree)])
    q = [*system.solve(matrix((-moments[degree:, None]).tolist())).entries(), 1]
    return each(
        flint.fmpq_poly(flint.fmpq_poly(q).numer()) if field.is_exact else flint.acb_poly(q), x
    )


def _with_weights(field: Field, x: Array, step: euclid.Step) -> Fitted:
    """Lagrange's weights times the denominator's values."""
    count = max(step.top, step.bottom) + 1
    weights = field.mul(NodeSet(field, x[:count]).weights, step.v[:count])
    return Fitted(np.arange(count), weights, (max(step.top, 0), step.bottom))


def _chosen(field: Field, ring: Ring, x: Array, y: Array, degrees: Degrees | None) -> _Quotient:
    def total(step: _Quotient) -> int:
        return sum(step.degrees)

    steps = (_Quotient(field, ring, x, r, v) for r, v in euclid.fractions(field, ring, x, y))
    if degrees:
        step = next(step for step in steps if step.degrees[0] <= degrees[0])
        if step.degrees[1] > degrees[1]:
            raise InterpolationError(
                f"no rational function of degrees {degrees} passes through all {len(x)} points"
            )
        if step.missed:
            raise _unattainable(step.missed, degrees)
        return step
    confirmed = sorted((step for step in steps if total(step) < len(x) - 1), key=total)
    if not confirmed:
        raise InterpolationError(
            f"no rational function through the {len(x)} points is confirmed by a spare one; give "
            "more points, or the degrees"
        )
    if not (whole := [step for step in confirmed if not step.missed]):
        raise _unattainable(confirmed[0].missed, None)
    if len(whole) > 1 and total(whole[0]) == total(whole[1]):
        first, second = (step.degrees for step in whole[:2])
        raise InterpolationError(f"the degrees {first} and {second} both fit; give the degrees")
    # Each step is a try, and each spare point of random data agrees with it once in `order` times.
    spare = len(x) - 1 - total(whole[0])
    if field.order and field.order ** min(spare, 64) < len(x) << _SURE_BITS:
        warn_accuracy(
            f"too few spare points ({spare}) confirm this rational function: in so small a field "
            "that may be chance. Give more points, or the degrees"
        )
    return whole[0]


def _unattainable(positions: list[int], degrees: Degrees | None) -> InterpolationError:
    names = ", ".join(f"y[{k}]" for k in positions[:8]) + ", ..." * (len(positions) > 8)
    which = f"of degrees {degrees}" if degrees else "of least degree"
    return InterpolationError(
        f"{names} {'is' if len(positions) == 1 else 'are'} unattainable: the rational function "
        f"{which} through the other points has another value there, or a pole"
    )
