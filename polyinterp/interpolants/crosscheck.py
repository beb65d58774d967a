"""The same data through every kind of field, by both routes to the coefficients."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np

from polyinterp import limits
from polyinterp.errors import (
    ElementError,
    InterpolationError,
    RepeatedNodeError,
    collecting_warnings,
)
from polyinterp.fields import FLOAT, RATIONAL, Array, Field, as_field, digits_of, each
from polyinterp.inputs import arguments
from polyinterp.inputs.containers import Data
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import numbers
from polyinterp.inputs.scale import Scale, placed_nodes
from polyinterp.interpolants import vandermonde_systems
from polyinterp.interpolants.interpolant import interpolate
from polyinterp.interpolants.nodes import Nodes
from polyinterp.pickling import PickledRecord
from polyinterp.scalars import exact

_FIELDS = ("float", "mp:50", "rational", "gf:65537", "gf:2^61-1", "gf:2^127-1", "gf:2^255-19")
_MOST_RATIONAL_WORK = 1 << 31  # in bits written by the rational Vandermonde solve


@dataclass(frozen=True)
class CrosscheckRow(PickledRecord):
    """The outcome of `crosscheck` for one field and one method.

    You find these in `CrosscheckReport.rows`, and do not construct them yourself.

    Attributes:
        field: The field's string, such as `"mp:50"`.
        route: The method, `"lagrange"` or `"vandermonde"`.
        digits: How many digits of the worst result are right. None if the field is exact or the row
            has no result.
        status: `"ok"`, `"FAILED"` or `"skipped"`.
        note: The reason for a failure or a skip, or a remark.

    Examples:
        >>> from polyinterp import crosscheck
        >>> row = crosscheck([0, 1, 3], [1, 2, 5]).rows[0]
        >>> row.field, row.route, row.status
        ('float', 'lagrange', 'ok')
    """

    _public_name = "CrosscheckRow"

    field: str
    route: Literal["lagrange", "vandermonde"]
    digits: float | None  # kept by the worst result of an inexact field
    status: Literal["ok", "FAILED", "skipped"]
    note: str = ""


@dataclass(frozen=True, repr=False)
class CrosscheckReport(PickledRecord):
    """The findings of `crosscheck`, which print as a table.

    `ok` sums them up. You do not construct it yourself.

    Attributes:
        rows: A `CrosscheckRow` for each field and method.

    Examples:
        >>> from polyinterp import crosscheck
        >>> report = crosscheck([0, 1, 3], [1, 2, 5])
        >>> report.ok, len(report.rows)
        (True, 14)
    """

    _public_name = "CrosscheckReport"

    rows: tuple[CrosscheckRow, ...]

    @property
    def ok(self) -> bool:
        """Whether no row failed: exact fields agree, and the others are as accurate as promised."""
        return all(row.status != "FAILED" for row in self.rows)

    def __repr__(self) -> str:
        lines = [f"{'field':12} {'route':12} {'digits':>6}  status"]
        for row in self.rows:
            digits = "exact" if row.digits is None else f"{row.digits:.1f}"
            digits = "-" if row.digits is None and row.status != "ok" else digits
            status = f"{row.status}: {row.note}" if row.note else row.status
            lines.append(f"{row.field:12} {row.route:12} {digits:>6}  {status}")
        return "\n".join(lines)


class _Problem(NamedTuple):
    """Arrays of Fractions."""

    x: Array
    y: Array
    t: Array

    def solved(self, field: Field) -> Array:
        """The coefficients, and under them the values at t."""
        p = interpolate(self.x, self.y, field)
        values = np.array(p(self.t), object).reshape(len(self.t), self.y.shape[1])
        return np.concatenate([np.array(p.coefficients(), object), values])

    def calculus(self, field: Field) -> Array:
        """The slopes at the outermost nodes and at t, and the integral between those nodes."""
        p, ends = interpolate(self.x, self.y, field), [self.x.min(), self.x.max()]
        return np.array([*p.derivative()([*ends, *self.t]), p.integral(*ends)], object)


def crosscheck(x: object, y: object, at: object = None) -> CrosscheckReport:
    """Interpolate the same data in seven fields and by two methods, and compare the results.

    The fields are `float`, `mp:50`, `rational` and four prime fields. Lagrange's formula gives
    coefficients, values, derivatives and an integral. Solving the Vandermonde system gives the
    coefficients again. A prime is skipped if the data have no meaning modulo it, as when two nodes
    become equal.

    Args:
        x: The nodes, real and distinct.
        y: The real value at each node, or a row of values.
        at: Points at which to compare values too.

    Returns:
        A `CrosscheckReport`. A disagreement raises nothing, so look at its `ok`.

    Raises:
        InterpolationError: The data are not real, or too many to solve exactly. Also for data that
            `interpolate` refuses.

    Cost: O(n^2) operations on fractions for n nodes, and the fractions grow with n.

    Examples:
        >>> from polyinterp import crosscheck
        >>> crosscheck([0, 1, 3], ["0.5", 2, 7], at=[2]).ok
        True
    """
    problem = _exact_problem(x, y, [] if at is None else at)
    reference, calculus = problem.solved(RATIONAL), problem.calculus(RATIONAL)
    rows = (row for name in _FIELDS for row in _rows(name, problem, reference))
    return CrosscheckReport(tuple(_with_calculus(row, problem, calculus) for row in rows))


def _with_calculus(row: CrosscheckRow, problem: _Problem, reference: Array) -> CrosscheckRow:
    """Float derivatives promise half the digits, or a warning."""
    field = as_field(row.field)
    if (row.route, row.status) != ("lagrange", "ok") or field == RATIONAL:
        return row
    with collecting_warnings() as warned:
        result = problem.calculus(field)
    if field.is_exact:
        agree = (each(field.convert, reference) == result).all()
    elif digits := digits_of(field):
        agree = (abs(_fractions(result) - reference) * 10**digits <= abs(reference)).all()
    else:
        agree = bool(warned) or _has_half_the_digits(result, problem)
    if agree:
        return row
    return replace(row, status="FAILED", note="a derivative or the integral differs")


def _has_half_the_digits(calculus: Array, problem: _Problem) -> bool:
    rounded = _in_floats(problem)
    truth, span = rounded.calculus(RATIONAL), rounded.x.max() - rounded.x.min() or Fraction(1)
    usual = abs(rounded.y).max(axis=0) * np.array([1 / span] * (len(truth) - 1) + [span])[:, None]
    allowed = (abs(truth) + usual) / 10**7 + Fraction(5e-324)
    return bool((abs(_fractions(calculus) - truth) <= allowed).all())


def _exact_problem(x: object, y: object, at: object) -> _Problem:
    given = arguments.gather_nodes(x)
    values = arguments.gather_values(y, len(given.array))
    if given.galois_class or values.galois_class:
        raise InterpolationError("crosscheck takes real numbers, not galois arrays")
    axis, nodes = placed_nodes(RATIONAL, given)
    require_distinct(RATIONAL, nodes, given)
    size = len(nodes) ** 2 * max(node.height_bits() for node in nodes)
    advice = "check fewer rows, or x with fewer digits"
    limits.require_within(size, limits.CROSSCHECK_BITS, "the size of the exact solution", advice)
    t = axis.place(axis.gathered(at, "at", RATIONAL), RATIONAL).ravel()
    rows = arguments.columns(numbers(RATIONAL, values))
    return _Problem(*(each(RATIONAL.export, part) for part in (nodes, rows, t)))


def _rows(name: str, problem: _Problem, reference: Array) -> Iterator[CrosscheckRow]:
    field, n = as_field(name), len(problem.x)
    routes: dict[Any, Callable[[], Array]] = {
        "lagrange": lambda: problem.solved(field),
        "vandermonde": lambda: np.array(
            vandermonde_systems.solve(problem.x, problem.y, field), object
        ),
    }
    for route, solve in routes.items():
        if field == RATIONAL and route == "lagrange":
            yield CrosscheckRow(name, route, None, "ok", "the reference")
        elif field == RATIONAL and n * _bits(reference[:n]) > _MOST_RATIONAL_WORK:
            yield CrosscheckRow(name, route, None, "skipped", "the fractions are too long")
        else:
            yield CrosscheckRow(name, route, *_verdict(field, route, solve, problem, reference))


def _bits(fractions: Array) -> int:
    return sum(f.numerator.bit_length() + f.denominator.bit_length() for f in fractions.flat)


def _verdict(
    field: Field, route: str, solve: Callable[[], Array], problem: _Problem, reference: Array
) -> tuple[float | None, Any, str]:
    try:
        with collecting_warnings() as warned:
            result = solve()
    except (RepeatedNodeError, ElementError) as error:
        return None, "skipped", str(error)
    except (InterpolationError, ArithmeticError) as error:
        return None, "FAILED", str(error)
    reference = reference[: len(result)]
    if field.is_exact:
        expected = each(lambda value: field.export(field.convert(value)), reference)
        wrong = np.count_nonzero(expected != result)
        return None, *(
            ("FAILED", f"{wrong} of {result.size} results differ") if wrong else ("ok", "")
        )
    if not each(exact.is_finite, result).all():
        return 0.0, "ok" if warned else "FAILED", "overflow"
    result, most = _fractions(result), digits_of(field) or 16
    digits = _digits(result, reference, problem, most)
    if route == "vandermonde":
        kept = bool(warned) or digits >= most / 2 - 1 or _is_half_right(field, result, problem)
    elif digits_of(field):
        kept = (abs(result - reference) * 10**most <= abs(reference)).all()
    else:
        kept = _keeps_float_promises(result, problem)
    if not kept:
        return digits, "FAILED", "less accurate than promised"
    return digits, "ok", "with a warning" if warned else ""


def _fractions(results: Array) -> Array:
    return each(lambda number: Fraction(*exact.ratio(number)), results)


def _digits(result: Array, reference: Array, problem: _Problem, most: int) -> float:
    """A result that should be zero is judged by its effect on the largest y."""
    reach, n = abs(problem.x).max() or 1, len(problem.x)
    effects = np.array([Fraction(reach) ** (k * (k < n)) for k in range(len(result))])[:, None]
    sizes = np.where(reference != 0, abs(reference), abs(problem.y).max(axis=0) / effects)
    worst = (abs(result - reference) / np.where(sizes != 0, sizes, 1)).max(initial=0)
    kept = math.log10(worst.denominator) - math.log10(worst.numerator) if worst else most
    return min(max(kept, 0.0), float(most))


def _rounded(results: Array, axis: Scale) -> Array:
    return _fractions(axis.place(Data("data", results), FLOAT)) + axis.origin


def _is_half_right(field: Field, result: Array, problem: _Problem) -> bool:
    """As a silent solve promises: for the data as stored, and by the effect at the nodes."""
    if not digits_of(field):
        problem = _Problem(*(_rounded(part, Scale()) for part in problem))
    errors = abs(result - problem.solved(RATIONAL)[: len(result)]) * 10 ** (
        (digits_of(field) or 16) // 2 - 1
    )
    reach = np.array([abs(problem.x).max() ** k for k in range(len(result))])[:, None]
    return bool((errors * reach <= abs(result) * reach + abs(problem.y).max(axis=0)).all())


def _in_floats(problem: _Problem) -> _Problem:
    axis = placed_nodes(FLOAT, Data("x", problem.x))[0]
    return _Problem(
        _rounded(problem.x, axis), _rounded(problem.y, Scale()), _rounded(problem.t, axis)
    )


def _keeps_float_promises(result: Array, problem: _Problem) -> bool:
    rounded, n = _in_floats(problem), len(problem.x)
    truth = rounded.solved(RATIONAL)
    basis = np.array(Nodes(rounded.x).basis(rounded.t), object).reshape(-1, n)
    sums = abs(basis) @ abs(rounded.y) + abs(rounded.y).max(axis=0)
    bounds = np.concatenate([2 * abs(truth[:n]), (5 * n + 5) * sums]) / 2**53
    return bool((abs(result - truth) <= bounds + Fraction(5e-324)).all())
