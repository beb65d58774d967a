"""Questions to a single polynomial, which its coefficients answer."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.analysis.sums import Rule
from polyinterp.analysis.weights import field_of_integrals, rounded_weights, rounding_in
from polyinterp.core import chebyshev, grid, newton, powers
from polyinterp.evaluation import conditioning
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.evaluation.findings import Cause, Finding, Verdict
from polyinterp.evaluation.grid import Grid
from polyinterp.evaluation.judge import overflow_in
from polyinterp.evaluation.polynomials import LagrangePolynomial, OnePolynomial
from polyinterp.evaluation.sizes import sizes
from polyinterp.evaluation.values import estimate, warning_tolerance
from polyinterp.fields import FLOAT, Array, Field, MpField, each, objects
from polyinterp.fields.arrays import run_starts
from polyinterp.working.chebyshev import terms as chebyshev_terms
from polyinterp.working.compute import certified, compute, expansion_loss


def _linear(
    curve: OnePolynomial, field: Field, order: int, task: Callable[[Field, Array], Array], loss: int
) -> Array:
    """task(working, the coefficients of that derivative), which must be linear in them."""
    return curve.computed(field, lambda f, own: task(f, own.coefficients(f, order)), loss)


def coefficients(curve: OnePolynomial, order: int, shift: Any) -> Verdict:
    """In powers of the axis's own variable plus the shift."""
    field = curve.field

    def shifted(working: Field, terms: Array) -> Array:
        return newton.shifted(working, terms, working.adopt(objects([shift]))) if shift else terms

    terms = _linear(curve, certified(field), order, shifted, expansion_loss(curve.degree + 1))
    if not (field.unit_roundoff and terms.size):
        return Verdict(terms, [])
    least = conditioning.by_effect_at_nodes(curve.axes[0].x, curve.y, len(terms))
    findings = conditioning.instability(field, lambda f: curve.coefficients(f, order), terms, least)
    if field == FLOAT and (x := curve.sample_points()) is not None:
        is_stored = isinstance(curve, LagrangePolynomial) and not order
        samples = curve.y if is_stored else estimate(curve, certified(field), [Points(x, order)])[0]
        findings = _misses(field, terms, [len(terms)], [x + float(shift)], samples)
    return Verdict(terms, overflow_in(field, terms) or findings)


def grid_coefficients(table: Grid, orders: Sequence[int], shifts: Sequence[Any]) -> Verdict:
    """The same for several variables, in row-major order."""
    field, shape = table.field, [max(n - order, 1) for n, order in zip(table.shape, orders)]

    def task(working: Field) -> Array:
        axes = [axis.nodes.within(working) for axis in table.axes]
        origins = [working.adopt(objects([shift])) if shift else None for shift in shifts]
        return grid.coefficients(working, axes, table.within(working), orders, origins)

    terms = compute(certified(field), task, loss=expansion_loss(sum(table.shape)))
    if not field.unit_roundoff:
        return Verdict(terms, [])
    axes = [axis.x + float(shift) if shift else axis.x for axis, shift in zip(table.axes, shifts)]
    findings = _misses(field, terms, shape, axes, table.at_grid_points(orders))
    findings += conditioning.instability(field, task, terms, conditioning.largest_entries)
    return Verdict(terms, overflow_in(field, terms) or findings[:1])


@np.errstate(all="ignore")
def _misses(
    field: Field, terms: Array, shape: Sequence[int], axes: Sequence[Array], samples: Array
) -> list[Finding]:
    """Coefficients may be right, and yet too ill-conditioned to give the polynomial's values."""

    def task(working: Field) -> Array:
        nodes = [working.adopt(x) for x in axes]
        return grid.power_values(working, working.adopt(terms), shape, nodes)

    misses = sizes(field.sub(compute(field, task), samples)).max(axis=0, keepdims=True)
    largest = sizes(samples).max(axis=0, keepdims=True)
    doubtful = warning_tolerance(field).exceeded(largest, largest, misses)
    return [Finding(Cause.COEFFICIENTS, np.fmin(misses.max(), np.inf))] if len(doubtful) else []


def integrates_by_coefficients(curve: Evaluator) -> bool:
    """Whether its integrals come from coefficients. Those of floats are slow to certify if many."""
    count = len(curve.y)
    return (
        isinstance(curve, OnePolynomial)
        and not field_of_integrals(curve.field, count).unit_roundoff
    )


def integrals(curve: OnePolynomial, order: int, field: Field, a: Array, b: Array) -> Verdict:
    """A row for each pair of ends, with every digit right."""

    def task(working: Field, terms: Array) -> Array:
        rising = powers.integrated(working, terms)
        return working.sub(*(powers.values(working, rising, working.adopt(t)) for t in (b, a)))

    totals = _linear(curve, certified(field), order, task, expansion_loss(curve.degree + 1))
    if curve.field != FLOAT or order or not isinstance(curve, LagrangePolynomial):
        return Verdict(totals, overflow_in(field, totals))
    with np.errstate(all="ignore"):  # they are exact for the data, but the data are rounded
        errors = sizes(rounded_weights(curve.axes[0], 0, a, b), FLOAT.unit_roundoff) @ abs(curve.y)
        usual = np.outer(abs(b - a), curve.largest)
    return Verdict(totals, rounding_in(FLOAT, totals, errors, usual))


def chebyshev_coefficients(
    curve: OnePolynomial, order: int, ends: Array, verdict: Callable[[Field, Points], Verdict]
) -> Verdict:
    field, count = curve.field, max(curve.degree + 1 - order, 1)
    if not integrates_by_coefficients(curve):  # the rule's points are Chebyshev's
        samples, findings, _ = verdict(field, Rule(field, count).points(ends[:1], ends[1:]))
        with np.errstate(all="ignore"):
            return Verdict(chebyshev_terms(field, samples, kind=1), findings)

    def task(working: Field, terms: Array) -> Array:
        return chebyshev.from_powers(working, terms, working.adopt(ends))

    terms = _linear(curve, certified(field), order, task, 3 * count)
    return Verdict(terms, overflow_in(field, terms))


def divided_differences(curve: OnePolynomial) -> Verdict:
    """The columns of Newton's table, end to end."""
    field, counts = curve.field, curve.counts
    limits.require_within(len(curve.y), limits.WRITTEN_NODES, "the number of nodes")
    firsts = run_starts(counts).repeat(counts)

    def task(working: Field) -> Array:
        x, y = working.adopt(curve.axes[0].x.repeat(counts)), working.adopt(curve.y)
        return np.concatenate(list(newton.table(working, x, y, firsts)))

    entries = compute(certified(field), task, loss=len(firsts))
    unstable = conditioning.instability(field, task, entries, conditioning.largest_entries)
    return Verdict(entries, overflow_in(field, entries) or unstable)


def rounding_noise(field: Field, x: Array, y: Array, size: Array | None) -> Array:
    """How far rounding may have moved each column; `size` stands in for y's.

    Samples of a steep function also bear the rounding of its argument.
    """
    if isinstance(field, MpField):
        lengths = each(lambda number: number.p.bit_length() * (int(number.q).bit_count() == 1), y)
        is_rounded = (lengths.max(axis=0) >= field.bits - 16) & (y != each(round, y)).any(axis=0)
        return abs(y).max(axis=0) * is_rounded.astype(object) * 16 / 2**field.bits
    if not field.unit_roundoff:
        return np.zeros(y.shape[1])
    order = x.argsort()
    with np.errstate(all="ignore"):
        steps = np.diff(x[order])[:, None] / (x[order[-1]] - x[order[0]])
        steepest = (abs(np.diff(y[order], axis=0)) / steps).max(axis=0, initial=0)
    largest = abs(y).max(axis=0) + steepest / 4 if size is None else size
    return 8 * field.unit_roundoff * np.nan_to_num(largest, posinf=0)
