"""The same data through several fields, by both routes to the coefficients, step by step."""

import traceback
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief, collecting_warnings
from polyinterp.fields import RATIONAL, Field, as_field, each
from polyinterp.inputs import arguments
from polyinterp.inputs.distinct import require_distinct
from polyinterp.inputs.elements import numbers
from polyinterp.inputs.scale import placed_nodes
from polyinterp.interpolants.crosscheck.comparison import Difference, UnsuitedError
from polyinterp.interpolants.crosscheck.exact_fields import ExactComparison, OwnComparison
from polyinterp.interpolants.crosscheck.report import CrosscheckReport, CrosscheckRow
from polyinterp.interpolants.crosscheck.rounding_fields import RoundedComparison
from polyinterp.interpolants.crosscheck.steps import ROUTES, Problem

__all__ = ["CrosscheckReport", "CrosscheckRow", "crosscheck"]

_FIELDS = ("float", "mp:50", "rational", "gf:65537", "gf:2^61-1", "gf:2^127-1", "gf:2^255-19")
_MOST_RATIONAL_WORK = 1 << 31  # in bits written by the rational Vandermonde solve
_OPERATIONS = {"convert", "export", "add", "sub", "mul", "div", "is_zero"}


def crosscheck(x: object, y: object, at: object = None, *, fields: Any = None) -> CrosscheckReport:
    """Interpolate the same data in several fields and by two methods, and find where any differs.

    The reference is `rational`. Lagrange's formula gives weights, coefficients, values, derivatives
    and an integral. Solving the Vandermonde system gives the coefficients again. A field is skipped
    if the data have no meaning in it, as when two nodes become equal.

    Args:
        x: The nodes, real and distinct.
        y: The real value at each node, or a row of values.
        at: Points at which to compare values too.
        fields: A list of strings, galois classes or `Field`s, your own included. By default they
            are `float`, `mp:50`, `rational` and four prime fields.

    Returns:
        A `CrosscheckReport`. A disagreement raises nothing, so look at its `ok`.

    Raises:
        InterpolationError: The data are not real, or too many to solve exactly, or a field is
            unknown. Also for data that `interpolate` refuses.

    Cost: O(n^2) operations on fractions for n nodes, and the fractions grow with n.

    Examples:
        >>> from polyinterp import crosscheck
        >>> crosscheck([0, 1, 3], ["0.5", 2, 7], at=[2]).ok
        True
        >>> crosscheck([0, 1, 3], [1, 2, 7], fields=["mp:20", "gf:2^8"]).ok
        True
    """
    named = _named(_FIELDS if fields is None else fields)
    problem = _exact_problem(x, y, [] if at is None else at)
    rows = [_row(name, field, route, problem) for name, field in named for route in ROUTES]
    if not any(field is RATIONAL for _, field in named):
        rows.append(_row("rational", RATIONAL, "lagrange", problem))
    return CrosscheckReport(tuple(rows))


def _named(fields: Any) -> list[tuple[str, Field]]:
    given = list(fields) if np.iterable(fields) and not isinstance(fields, str) else [fields]
    if not given:
        raise InterpolationError("fields is empty: there is nothing to check")
    return [(f if isinstance(f, str) else str(as_field(f)), as_field(f)) for f in given]


def _exact_problem(x: object, y: object, at: object) -> Problem:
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
    nodes, rows, t = (each(RATIONAL.export, part) for part in (nodes, rows, t))
    return Problem(nodes, rows, t)


def _row(name: str, field: Field, route: Any, problem: Problem) -> CrosscheckRow:
    if field is RATIONAL and route == "lagrange":
        return CrosscheckRow(name, route, None, "ok", "the reference")
    if field is RATIONAL and len(problem.x) * _bits(problem) > _MOST_RATIONAL_WORK:
        return CrosscheckRow(name, route, None, "skipped", "the fractions are too long")
    is_extension = field.order and field.order != field.characteristic
    kind = OwnComparison if is_extension else ExactComparison
    comparison = (kind if field.is_exact else RoundedComparison)(field, route, problem)
    first: Difference | None = None
    for step in comparison.steps():
        try:
            with collecting_warnings() as warned, np.errstate(all="ignore"):
                found = comparison.difference(step, warned)
        except UnsuitedError as error:
            return CrosscheckRow(name, route, None, "skipped", str(error))
        except Exception as error:  # a user's operation may raise anything
            note = f"{step}: {_described(error)}"
            if not first:
                return CrosscheckRow(name, route, None, "FAILED", note, step)
            break
        first = first or found
    if not first:
        return CrosscheckRow(name, route, comparison.digits, "ok", comparison.remark)
    step, position, gave, expected = first
    note = f"{step} at {position}: gave {comparison.shown(gave)}, not {comparison.shown(expected)}"
    return CrosscheckRow(name, route, comparison.digits, "FAILED", note, *first)


def _bits(problem: Problem) -> int:
    fractions = problem.exact("coefficient").flat
    return sum(f.numerator.bit_length() + f.denominator.bit_length() for f in fractions)


def _described(error: Exception) -> str:
    if isinstance(error, InterpolationError):
        return str(error)
    names = (frame.f_code.co_name for frame, _ in traceback.walk_tb(error.__traceback__))
    operation = next((name for name in names if name in _OPERATIONS), "it")
    return f"{operation} raised {type(error).__name__}: {brief(error)}"
