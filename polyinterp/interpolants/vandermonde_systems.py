"""The functions of `polyinterp.vandermonde`.

The solves run in the field's own arithmetic, as a check on `interpolate` that shares nothing with
it. In a field that rounds they warn when half the digits are lost.
"""

from typing import Any

from polyinterp import limits
from polyinterp.core import powers, vandermonde
from polyinterp.core.node_set import NodeSet
from polyinterp.errors import warn_accuracy
from polyinterp.evaluation import conditioning
from polyinterp.fields import Array, Field
from polyinterp.inputs import arguments, feasibility
from polyinterp.inputs.containers import Data
from polyinterp.inputs.distinct import find_repeat, require_distinct
from polyinterp.inputs.elements import numbers, presented
from polyinterp.inputs.field_choice import choose_field
from polyinterp.interpolants.wording import checked_for_overflow
from polyinterp.working.certification import Task
from polyinterp.working.compute import certified, compute


def matrix(x: object, field: object = None) -> Any:
    """The Vandermonde matrix V, where `V[i][j]` is `x[i]` to the power j.

    Args:
        x: The n nodes, which may repeat.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        n rows of n entries, as a NumPy array in floats and as lists in most other fields.

    Raises:
        InterpolationError: A node is not in the field, or the matrix would be too large.

    Warns:
        AccuracyWarning: An entry is too large for a float.

    Cost: O(n^2) operations.

    Examples:
        >>> from polyinterp import vandermonde
        >>> vandermonde.matrix([1, 2, 3], "gf:101")
        [[1, 1, 1], [1, 2, 4], [1, 3, 9]]
    """
    chosen, nodes = _nodes(x, field, distinct=False)
    feasibility.require_square_matrix(chosen, nodes)
    rows = compute(chosen, lambda working: powers.table(working, working.adopt(nodes), len(nodes)))
    return presented(chosen, checked_for_overflow(chosen, rows))


def determinant(x: object, field: object = None) -> Any:
    """The determinant of the Vandermonde matrix.

    Args:
        x: The n nodes, which may repeat.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        The product of `x[j] - x[i]` over all i < j. It is zero if a node repeats.

    Raises:
        InterpolationError: A node is not in the field, or the nodes are too many.

    Warns:
        AccuracyWarning: The determinant is too large or too small for a float.

    Cost: O(n^2) operations.

    Examples:
        >>> from polyinterp import vandermonde
        >>> vandermonde.determinant([0, 1, 3])
        Fraction(6, 1)
    """
    chosen, nodes = _nodes(x, field, distinct=False)
    result = compute(
        certified(chosen), lambda working: vandermonde.determinant_of(working, working.adopt(nodes))
    )
    if result.dtype.kind in "fc" and abs(result[0]) < 2.0**-1022 and not find_repeat(chosen, nodes):
        warn_accuracy("the determinant is too small for a float; use the field mp or rational")
    return presented(chosen, checked_for_overflow(chosen, result).reshape(()))


def solve(x: object, y: object, field: object = None) -> Any:
    """Solve V a = y, where V is the Vandermonde matrix of x.

    Args:
        x: The n nodes, distinct and in any order.
        y: The value at each node, or a row of values.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        The coefficients a of 1, x, x^2 and so on, for the polynomial through the points.

    Raises:
        InterpolationError: A node repeats, the lengths differ, or an entry is not in the field.

    Warns:
        AccuracyWarning: In a field that rounds, half the digits may be lost.

    Cost: O(n^2) operations.

    Examples:
        >>> from polyinterp import vandermonde
        >>> print(*vandermonde.solve([0, 1, 3], [1, 2, 10]))
        1 0 1
    """
    chosen, nodes, values = _system(x, y, "y", field)
    order, right = conditioning.stable_order(chosen, nodes), arguments.columns(values)

    def task(working: Field) -> Array:
        x, y = working.adopt(nodes[order]), working.adopt(right[order])
        return vandermonde.solution(working, x, y)

    result = _solved(chosen, task, conditioning.by_effect_at_nodes(nodes, right))
    return presented(chosen, result.reshape(values.shape))


def solve_transposed(x: object, b: object, field: object = None) -> Any:
    """Solve the system whose matrix is the transpose of the Vandermonde matrix of x.

    Args:
        x: The n nodes, distinct and in any order.
        b: The right side, with n numbers or n rows.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        The z for which the sum of `z[i] * x[i]**j` over i is `b[j]`, for each j.

    Raises:
        InterpolationError: A node repeats, the lengths differ, or an entry is not in the field.

    Warns:
        AccuracyWarning: In a field that rounds, half the digits may be lost.

    Cost: O(n^2) operations.

    Examples:
        Simpson's rule, from the integrals of 1, x and x^2 between -1 and 1:

        >>> from polyinterp import vandermonde
        >>> print(*vandermonde.solve_transposed([-1, 0, 1], [2, 0, "2/3"]))
        1/3 4/3 1/3
    """
    chosen, nodes, values = _system(x, b, "b", field)
    order, right = conditioning.stable_order(chosen, nodes), arguments.columns(values)

    def task(working: Field) -> Array:
        x, b = working.adopt(nodes[order]), working.adopt(right)
        return vandermonde.transposed_solution(working, x, b)[order.argsort()]

    result = _solved(chosen, task, conditioning.largest_entries)
    return presented(chosen, result.reshape(values.shape))


def inverse(x: object, field: object = None) -> Any:
    """The inverse of the Vandermonde matrix.

    Args:
        x: The n nodes, distinct and in any order.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Returns:
        n rows of n entries. Column k holds the coefficients of the polynomial that is 1 at node k
        and 0 at the other nodes.

    Raises:
        InterpolationError: A node repeats or is not in the field, or the matrix would be too large.

    Warns:
        AccuracyWarning: In a field that rounds, half the digits may be lost.

    Cost: O(n^2) operations.

    Examples:
        >>> from polyinterp import vandermonde
        >>> vandermonde.inverse([0, 1], "gf:7")
        [[1, 0], [6, 1]]
    """
    chosen, nodes = _nodes(x, field)
    feasibility.require_square_matrix(chosen, nodes)
    order = conditioning.stable_order(chosen, nodes)

    def task(working: Field) -> Array:
        x = working.adopt(nodes[order])
        return vandermonde.inverse_of(working, x, NodeSet(working, x).weights)[:, order.argsort()]

    least = conditioning.by_effect_at_nodes(nodes, chosen.full((1, 1), 1))
    return presented(chosen, _solved(chosen, task, least))


def _solved(field: Field, task: Task, least: conditioning.LeastSize) -> Array:
    result, is_right = conditioning.solve_plainly(field, task, least)
    if not is_right:
        warn_accuracy(
            "this Vandermonde system is ill-conditioned, and more than half the digits are lost; "
            "use interpolate(...).coefficients(), more digits, or the field rational"
        )
    return result


def _nodes(x: object, requested: object, distinct: bool = True) -> tuple[Field, Array]:
    field = choose_field(requested, given := arguments.gather_nodes(x))
    return field, _checked(field, given, distinct)


def _system(x: object, right: object, name: str, requested: object) -> tuple[Field, Array, Array]:
    field, given, values = arguments.gather_samples(x, right, requested, name)
    return field, _checked(field, given, distinct=True), numbers(field, values)


def _checked(field: Field, x: Data, distinct: bool) -> Array:
    limits.require_quadratic(len(x.array))
    nodes = numbers(field, x)
    if distinct:
        require_distinct(field, nodes, x)
    return nodes
