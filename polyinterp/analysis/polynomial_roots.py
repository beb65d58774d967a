"""The roots of one polynomial with exact coefficients."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import flint
import numpy as np

from polyinterp import limits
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
from polyinterp.working.certification import SPARE_BITS
from polyinterp.working.compute import compute

_SPLIT = flint.fmpq(1021, 2048)  # near the middle, where no root is likely to lie exactly
_MOST_KNOWN_ORDER = 4
_HIGHEST_DEGREE_ISOLATED = 10


class Root(NamedTuple):
    place: Any  # a fraction, which has the bits asked for if it is not exact
    is_exact: bool


def real_roots(polynomial: Any, low: Any, high: Any, bits: int) -> list[Root]:
    """Those from low to high, each once, from FLINT's factors."""
    roots = []
    for factor, _ in polynomial.factor()[1]:
        if factor.degree() > 1:
            roots += _irrational_roots(factor, low, high, bits)
        elif low <= (place := -factor[0] / factor[1]) <= high:
            roots.append(Root(place, True))
    return sorted(roots)


def _irrational_roots(factor: Any, low: Any, high: Any, bits: int) -> list[Root]:
    """FLINT isolates the complex roots too, which is quicker only for a low degree."""
    if factor.degree() > _HIGHEST_DEGREE_ISOLATED:
        with (
            BallField(2 * bits + 6 * factor.degree()).at_precision(),
            contextlib.suppress(_Undecided),
        ):
            p = flint.arb_poly(factor)
            return [_refined(p, a, b, bits) for a, b in _brackets(p, low, high, bits)]
        return _irrational_roots(factor, low, high, 2 * bits)
    with BallField(bits).at_precision():
        real = [root.real for root, _ in factor.complex_roots() if root.imag.is_zero()]
        inside = [root for root in real if not (root < low or root > high)]
        if all(low < root < high for root in inside):
            return [Root(root.mid().fmpq(), False) for root in inside]
    return _irrational_roots(factor, low, high, 2 * bits)


def simple_roots(
    field: Field, coefficients: Callable[[Field], Array], count: int, low: Any, high: Any, bits: int
) -> list[Root] | None:
    """The same on balls, for a polynomial whose exact coefficients would be very long.

    None if they cannot tell, as at a multiple root.
    """
    places = objects(sorted({low, high, *[flint.fmpq(0)] * (low < 0 < high)}))

    def derivatives(working: Field) -> Array:
        terms, t = coefficients(working)[:, None], working.adopt(places)
        orders = (powers.differentiated(working, terms, k) for k in range(_MOST_KNOWN_ORDER))
        return np.concatenate([powers.values(working, order, t) for order in orders], axis=1)

    known = places.repeat((compute(field, derivatives, 3 * count) == 0).cumprod(axis=1).sum(axis=1))
    for doublings in range(3):
        with (balls := BallField(2 * bits + 6 * count << doublings)).at_precision():
            p = flint.arb_poly(coefficients(balls).tolist())
            p //= flint.arb_poly.from_roots(balls.adopt(known).tolist())
            try:
                found = [_refined(p, a, b, bits) for a, b in _brackets(p, low, high, bits)]
            except _Undecided:
                continue
        return sorted([*found, *(Root(place, True) for place in set(known))])
    return None


class _Undecided(Exception):
    """The balls are too wide."""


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
            raise _Undecided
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
    raise _Undecided


def complex_roots(
    field: Field, coefficients: Callable[[Field], Array], answers: MpField
) -> list[Any]:
    """All, each once, as users get them: Fractions where they can be, in `rational`."""
    if not isinstance(field, MpField | RationalField):
        raise InterpolationError(f"roots cannot be found in {brief(field)}")
    bits = answers.bits + 2 * SPARE_BITS
    with (balls := BallField(8 * bits)).at_precision():
        if flint.acb in map(type, terms := coefficients(balls)):
            tolerance = flint.arb(2) ** (-2 * bits)
            linear = []
            roots = flint.acb_poly(terms.tolist()).roots(tol=tolerance, maxprec=8 * bits)
        else:
            factors = [f for f, _ in flint.fmpq_poly(coefficients(RATIONAL).tolist()).factor()[1]]
            linear = [f for f in factors if f.degree() == 1]
            with BallField(bits).at_precision():
                roots = [root for f in factors if f.degree() > 1 for root, _ in f.complex_roots()]
        found = [(root.real.mid().fmpq(), root.imag.mid().fmpq(), False) for root in roots]
    found += [(-f[0] / f[1], 0, True) for f in linear]
    return [_presented(field, answers, *root) for root in sorted(found)]


def _presented(field: Field, answers: MpField, real: Any, imag: Any, is_exact: bool) -> Any:
    if is_exact and field == RATIONAL:
        return RATIONAL.export(real)
    parts = answers.nearest(real), answers.nearest(imag)
    return answers.export(ExactComplex(*parts)) if imag else parts[0]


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
