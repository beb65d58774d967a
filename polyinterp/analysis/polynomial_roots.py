"""The roots of one polynomial with exact coefficients."""

import contextlib
import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

import flint
import numpy as np

from polyinterp import limits
from polyinterp.analysis.gaussian_rationals import exact_parts, is_complex
from polyinterp.core import powers
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import (
    RATIONAL,
    Array,
    BinaryField,
    Field,
    GaloisField,
    MpField,
    PrimeField,
    RationalField,
    arithmetic_of,
    objects,
)
from polyinterp.fields.balls import BallField
from polyinterp.scalars.exact import ExactComplex
from polyinterp.working.certification import (
    SPARE_BITS,
    Task,
    Undecided,
    on_balls,
    sure_midpoint,
    until_decided,
)
from polyinterp.working.compute import compute

GROWTH_BEFORE_FRACTIONS = 4  # of the precision, after which exact coefficients take over from balls
_SPLIT = flint.fmpq(1021, 2048)  # near the middle, where no root is likely to lie exactly
_MOST_KNOWN_ORDER = 4
_POLE_BITS = 64  # to which an irrational pole is found, for a message
_HIGHEST_DEGREE_ISOLATED = 10
_Zero = tuple[Any, Any, bool]  # two parts with the bits asked for, and whether they are exact


class Root(NamedTuple):
    place: Any  # a fraction, which has the bits asked for if it is not exact
    is_exact: bool


def real_roots(polynomial: Any, low: Any, high: Any, bits: int) -> list[Root]:
    """Those from low to high, each once."""
    return sorted(root for f in factors(polynomial) for root in roots_of_factor(f, low, high, bits))


def factors(polynomial: Any) -> list[Any]:
    """The irreducible ones, each once."""
    return [factor for factor, _ in polynomial.factor()[1]]


def working_bits(bits: int, degree: int, low: Any, high: Any) -> int:
    """A guess at the precision that roots take. Far from zero, each power cancels further."""
    remoteness = (abs(low + high) / (high - low or 1)).floor().bit_length()
    return 2 * bits + (6 + int(remoteness)) * degree


def roots_of_factor(factor: Any, low: Any, high: Any, bits: int) -> list[Root]:
    """FLINT isolates the complex roots too, which is quicker only for a low degree."""
    if (degree := factor.degree()) == 1:
        return [Root(place, True)] if low <= (place := -factor[0] / factor[1]) <= high else []

    def by_flint(_: Field) -> list[Root]:
        real = [root.real for root, _ in factor.complex_roots() if root.imag.is_zero()]
        inside = [root for root in real if not (root < low or root > high)]
        if not all(low < root < high for root in inside):
            raise Undecided
        return [Root(sure_midpoint(root, bits + 1), False) for root in inside]

    def by_signs(balls: BallField) -> list[Root]:
        """Close roots need more bits to tell them apart."""
        return _isolated(flint.arb_poly(factor), low, high, balls.bits // first * bits)

    if degree <= _HIGHEST_DEGREE_ISOLATED:
        return until_decided(bits + 2, by_flint)
    return until_decided(first := working_bits(bits, degree, low, high), by_signs)


def simple_roots(
    field: Field, coefficients: Task, degree: int, low: Any, high: Any, bits: int
) -> list[Root] | None:
    """Real roots on balls, for a polynomial whose exact coefficients would be very long.

    None if they cannot tell, as at a multiple root.
    """
    places = objects(sorted({low, high, *[flint.fmpq(0)] * (low < 0 < high)}))

    def derivatives(working: Field) -> Array:
        terms, t = coefficients(working)[:, None], working.adopt(places)
        orders = (powers.differentiated(working, terms, k) for k in range(_MOST_KNOWN_ORDER))
        return np.concatenate([powers.values(working, order, t) for order in orders], axis=1)

    def others(balls: Field) -> list[Root]:
        p = flint.arb_poly(coefficients(balls).tolist())
        return _isolated(p // flint.arb_poly.from_roots(known.tolist()), low, high, bits)

    are_zero = compute(field, derivatives, 3 * degree) == 0
    known = places.repeat(are_zero.cumprod(axis=1).sum(axis=1))
    try:
        found = until_decided(
            working_bits(bits, degree, low, high), others, GROWTH_BEFORE_FRACTIONS
        )
    except InterpolationError:
        return None
    return sorted([*found, *(Root(place, True) for place in set(known))])


def _isolated(p: Any, low: Any, high: Any, bits: int) -> list[Root]:
    return [_refined(p, a, b, bits) for a, b in _brackets(p, low, high, bits)]


def _sign(ball: Any) -> int:
    return (ball > 0) - (ball < 0)


def _brackets(p: Any, low: Any, high: Any, halvings: int) -> Iterator[tuple[Any, Any]]:
    """Each holds one root, by Descartes's rule of signs after a map of (low, high) onto (0, ∞)."""
    waiting = [(low, high, halvings)]
    while waiting:
        low, high, halvings = waiting.pop()
        on_unit = p(flint.arb_poly([low, high - low])).coeffs()
        signs = [*map(_sign, flint.arb_poly(on_unit[::-1])(flint.arb_poly([1, 1])).coeffs())]
        if not (signs and signs[0] and signs[-1] and halvings):
            raise Undecided
        if 0 in signs or (changes := np.count_nonzero(np.diff(signs))) > 1:
            middle = low + (high - low) * _SPLIT
            waiting += [(low, middle, halvings - 1), (middle, high, halvings - 1)]
        elif changes:
            yield low, high


def _refined(p: Any, low: Any, high: Any, bits: int) -> Root:
    """Newton's method, kept within the bracket, until a change of sign proves the bits."""
    slope, a, b = p.derivative(), flint.arb(low).mid(), flint.arb(high).mid()
    first, x, margin = _sign(p(a)), ((a + b) / 2).mid(), flint.arb(2) ** -bits
    for _ in range(4 * bits):
        step = (value := p(x)).mid() / slope(x).mid()
        if abs(step) < abs(x) * margin / 4:
            near = x * (1 - margin), x * (1 + margin)
            if _sign(p(near[0])) * _sign(p(near[1])) < 0 and all(low < end < high for end in near):
                return Root(x.fmpq(), False)
            break
        if not _sign(value):
            break
        a, b = (x, b) if _sign(value) == first else (a, x)
        x = (x - step if a < x - step < b else (a + b) / 2).mid()
    raise Undecided


def complex_roots(field: Field, coefficients: Task, answers: MpField) -> list[Any]:
    """All, each once, as users get them: Fractions where they can be, in `rational`."""
    if not isinstance(field, MpField | RationalField):
        raise InterpolationError(f"roots cannot be found in {brief(field)}")
    found = []
    for real, imag, is_exact in _zeros(field, coefficients, answers.bits + SPARE_BITS):
        if is_exact and field == RATIONAL:
            found.append((real, 0, RATIONAL.export(real)))
        else:
            u, v = answers.nearest(real), answers.nearest(imag)
            shown = answers.export(ExactComplex(u, v)) if imag else u
            found.append((answers.convert(u), imag, shown))
    return [root for *_, root in sorted(found, key=lambda entry: entry[:2])]


def pole_between(
    field: Field, denominator: Task, z: Array, w: Array, low: Array, high: Array
) -> Any | None:
    """A real zero of Σ w_k / (t - z_k) between any pair of the ends, from its coefficients.

    Complex weights are rounded, which lifts a real pole off the line. So there, as in floats, a
    place counts if it is the nearest to a pole and the sum has lost three quarters of its bits.
    """
    if not is_complex(field, denominator):
        below = flint.fmpq_poly(denominator(RATIONAL).tolist())
        places = (root.place for root in real_roots(below, low.min(), high.max(), _POLE_BITS))
        return next((t for t in places if ((low <= t) & (t <= high)).any()), None)
    assert isinstance(field, MpField)
    poles = _zeros(field, denominator, 2 * field.bits)
    nearest = {t for real, _, _ in poles for t in np.clip(real, low, high)}

    def first_hidden(balls: Field) -> Any | None:
        for t in sorted(nearest.difference(z)):
            terms = balls.adopt(w) / balls.adopt(t - z)
            if not abs(terms.sum()) * 2 ** (field.bits * 3 // 4) > abs(terms).sum():
                return t
        return None

    return on_balls(2 * field.bits, first_hidden)


def _zeros(field: Field, coefficients: Task, bits: int) -> list[_Zero]:
    """Complex balls are quick, but cannot show that a root is multiple or a part is zero."""

    def simple_zeros(balls: BallField) -> list[_Zero]:
        p = flint.acb_poly(coefficients(balls).tolist())
        tolerance = flint.arb(2) ** -(balls.bits // 2)
        try:
            return _midpoints(p.roots(tol=tolerance, maxprec=balls.bits), bits)
        except ValueError:
            raise Undecided from None

    if is_complex(field, coefficients):
        with contextlib.suppress(InterpolationError):
            return until_decided(4 * bits, simple_zeros, GROWTH_BEFORE_FRACTIONS)
    real, imag = (flint.fmpq_poly(part.tolist()) for part in exact_parts(field, coefficients))
    return list(_zeros_from_factors(real, imag, bits))


def _zeros_from_factors(real: Any, imag: Any, bits: int) -> Iterator[_Zero]:
    """Of real + i imag.

    Without the common factor, it has just one of each conjugate pair of roots of real² + imag².
    """
    shared = factors(common := real.gcd(imag))
    real, imag = real // common, imag // common

    def of_factor(factor: Any, _: Field) -> list[_Zero]:
        roots = _all_roots(factor)
        if factor not in shared:
            p = flint.acb_poly(real) + flint.acb_poly(imag) * flint.acb(0, 1)
            roots = [root for root in roots if p(root).contains(0)]
            if 2 * len(roots) > factor.degree():
                raise Undecided
        return _midpoints(roots, bits)

    for factor in shared + [f for f in factors(real**2 + imag**2) if f not in shared]:
        if factor.degree() == 1:
            yield -factor[0] / factor[1], 0, True
        else:
            yield from until_decided(bits + SPARE_BITS, functools.partial(of_factor, factor))


def _midpoints(roots: list[Any], bits: int) -> list[_Zero]:
    return [(sure_midpoint(z.real, bits), sure_midpoint(z.imag, bits), False) for z in roots]


def _all_roots(factor: Any) -> list[Any]:
    """Of an irreducible polynomial, as balls in which a part that is zero is exactly so.

    FLINT sees to that for real roots. Only an even polynomial has imaginary ones.
    """
    if any((terms := factor.coeffs())[1::2]):
        return [root for root, _ in factor.complex_roots()]
    squares = flint.fmpq_poly(terms[::2]).complex_roots()
    return [sign * square.sqrt() for square, _ in squares for sign in (1, -1)]


def finite_roots(field: Field, terms: Array) -> Array:
    """All those in the field, by ascending number. The polynomial is not zero."""
    arithmetic, p = arithmetic_of(field), field.characteristic
    if isinstance(arithmetic, PrimeField):
        roots = [int(r) for r, _ in flint.fmpz_mod_poly_ctx(p)(terms.tolist()).roots()]
    elif isinstance(field, BinaryField):
        roots = _extension_roots(p, field.modulus, terms.tolist())
    elif isinstance(field, GaloisField):
        roots = _extension_roots(p, int(field.array_class.irreducible_poly), terms.tolist())
    elif field.order:
        limits.require_within(field.order, limits.SEARCHED_ELEMENTS, "the order of your field")
        elements = np.fromiter(map(field.convert, range(field.order)), field.dtype)
        return elements[field.is_zero(powers.values(field, terms[:, None], elements)[:, 0])]
    else:
        raise InterpolationError(f"roots cannot be found in {brief(field)}")
    return np.array(sorted(roots), field.dtype)


def _extension_roots(p: int, modulus: int, terms: list[int]) -> list[int]:
    """An element's digits in base p are its coefficients."""

    def digits(number: int) -> list[int]:
        return [number // p**k % p for k in range(number.bit_length())]

    extension = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(digits(modulus)))
    polynomial = flint.fq_default_poly_ctx(extension)([extension(digits(t)) for t in terms])
    return [sum(int(d) * p**k for k, d in enumerate(r.to_list())) for r, _ in polynomial.roots()]
