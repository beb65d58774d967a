"""Which place is highest. Balls can show that heights differ, and algebra that they tie."""

from typing import Any, NamedTuple

import flint

from polyinterp.analysis.formulas import Formula
from polyinterp.analysis.polynomial_roots import Root, factors, roots_of_factor
from polyinterp.fields.residues import random_residue_field
from polyinterp.working.certification import Undecided, sure_midpoint


class Peak(NamedTuple):
    """A place at which a curve may be highest."""

    root: Root
    height: Any  # a fraction or a ball
    formula: Any = None
    factor: Any = None  # of the formula's slope: the irreducible one that has this root


def peaks_of(formula: Formula, bits: int) -> list[Peak]:
    """Its ends and turning points. A height is a ball only if it is irrational."""
    low, high, above, below = formula
    if formula(low) == formula(high) and formula.mirrored() == formula:
        high = (low + high) / 2  # the other half repeats the heights
    peaks = [Peak(Root(end, True), formula(end)) for end in (low, high)]
    for factor in factors(formula.slope()):
        if not (roots := roots_of_factor(factor, low, high, bits)):
            continue
        u, v = above % factor, below % factor
        if u == v * (ratio := u[v.degree()] / v[v.degree()]):
            peaks += [Peak(root, ratio) for root in roots]
        else:
            heights = heights_at(formula, roots, bits)
            peaks += [Peak(*pair, formula, factor) for pair in zip(roots, heights)]
    return peaks


def around(root: Root, bits: int) -> Any:
    """A ball that holds it."""
    return flint.arb(root.place) * flint.arb(1, 0 if root.is_exact else flint.arb(2) ** -bits)


def heights_at(formula: Formula, roots: list[Root], bits: int) -> list[Any]:
    """As balls, by the mean value theorem: where the slope is zero, the bits count twice."""
    middle = (formula.low + formula.high) / 2  # measured from here, the powers cancel least
    above, below = (flint.arb_poly(p)(flint.arb_poly([middle, 1])) for p in formula[2:])
    slope, heights = formula._replace(numerator=above, denominator=below).slope(), []
    for root in roots:
        near, place = around(root, bits) - middle, flint.arb(root.place - middle)
        error = slope(near) / (below(near) * below(near)) * (near - place)
        heights.append(above(place) / below(place) + error)
    return heights


def contenders(peaks: list[Peak], sign: int) -> list[Peak]:
    """Those that are not surely lower than another, or with the sign -1 higher, from the left."""
    fractions = [sign * p.height for p in peaks if isinstance(p.height, flint.fmpq)]
    floors = [(sign * p.height).lower() for p in peaks if isinstance(p.height, flint.arb)]
    for floor in (max(heights) for heights in (fractions, floors) if heights):
        peaks = [peak for peak in peaks if not sign * peak.height < floor]
    return sorted(peaks, key=lambda peak: (peak.root.place, not peak.root.is_exact))


def first_highest(peaks: list[Peak], sign: int, bits: int) -> tuple[Root, Any]:
    """Of those from `peaks_of`, with so many bits of its height."""
    first, *rivals = peaks = contenders(peaks, sign)
    if not any(peak.factor for peak in peaks):
        return first.root, first.height
    if rivals and not (all(peak.factor for peak in peaks) and _are_level(peaks)):
        raise Undecided
    return first.root, sure_midpoint(first.height, bits)


def _are_level(peaks: list[Peak]) -> bool:
    """Whether these irrational heights are surely equal.

    They must have one minimal polynomial, whose roots are the heights at all the complex roots of
    the factor. If all of its roots but one lie elsewhere, they are that one.
    """
    residues = flint.fmpz_mod_poly_ctx(random_residue_field().order)
    minimal, *others = (_minimal_polynomial(peak, residues) for peak in peaks)
    if any(other != minimal for other in others):
        return False
    *_, formula, factor = peaks[0]
    above, below = flint.acb_poly(formula.numerator), flint.acb_poly(formula.denominator)
    here, elsewhere = [flint.acb(peak.height) for peak in peaks], list[Any]()
    for root, _ in factor.complex_roots():
        if not any(map((height := above(root) / below(root)).overlaps, here + elsewhere)):
            elsewhere.append(height)
    return len(elsewhere) == minimal.degree() - 1


def _minimal_polynomial(peak: Peak, residues: Any) -> Any:
    """Of its height, modulo a random prime: the recurrence that the height's powers obey."""
    exact = peak.formula.numerator, peak.formula.denominator, peak.factor
    above, below, factor = (residues(p.numer()) / int(p.denom()) for p in exact)
    height, powers = above * below.inverse_mod(factor) % factor, [residues(1)]
    while len(powers) < 2 * factor.degree():
        powers.append(powers[-1] * height % factor)
    return residues.minpoly([power[0] for power in powers])
