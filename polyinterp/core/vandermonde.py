"""The Vandermonde matrix V[i][j] = x[i]^j, whose system V a = y gives the coefficients.

The solves are Björck and Pereyra's (1970). They run in the field's own arithmetic and share
nothing with `interpolate`, so that each checks the other. In floats and mp they warn when half
the digits are lost.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from polyinterp.core import boundary, powers, sizes
from polyinterp.core.basis import Basis
from polyinterp.errors import warn_accuracy
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array
from polyinterp.fields.base import Floor, Task
from polyinterp.fields.data import Data
from polyinterp.fields.inference import choose_field


def matrix(x: Any, field: Any = None) -> Any:
    """V, with ascending powers along each row. The nodes may repeat."""
    chosen, nodes = _nodes(boundary.gather_nodes(x), field, distinct=False)
    sizes.require_square_matrix(chosen, nodes)
    rows = chosen.compute(lambda working: powers.table(working, working.adopt(nodes), len(nodes)))
    return chosen.present(boundary.checked_for_overflow(rows))


def determinant(x: Any, field: Any = None) -> Any:
    """The product of x[j] - x[i] over i < j, in O(n^2) operations; zero if nodes repeat."""
    chosen, nodes = _nodes(boundary.gather_nodes(x), field, distinct=False)

    def task(working: Field) -> Array:
        x, total = working.adopt(nodes), working.full(1, 1)
        for j in range(1, len(x)):
            factor = working.difference_products(x[j : j + 1], x[None, :j]).mantissa
            total = working.mul(total, factor)
        return total

    result = chosen.certified.compute(task)
    if result.dtype.kind in "fc" and abs(result[0]) < 2.0**-1022 and not chosen.find_repeat(nodes):
        warn_accuracy("the determinant is too small for a float; use the field mp or rational")
    return chosen.present(result.reshape(()))


def solve(x: Any, y: Any, field: Any = None) -> Any:
    """The ascending coefficients a with V a = y, in O(n^2) operations. y may have further axes."""
    chosen, nodes, values = _system(x, y, "y", field)
    order, right = _stable_order(chosen, nodes), boundary.columns(values)

    def task(working: Field) -> Array:
        return solution(working, working.adopt(nodes[order]), working.adopt(right[order]))

    floor = _harmless_coefficients(nodes, lambda working: working.adopt(right))
    return chosen.present(_plainly(chosen, task, floor).reshape(values.shape))


def solve_transposed(x: Any, b: Any, field: Any = None) -> Any:
    """The z whose sum of z[i] * x[i]^j is b[j] for each j, in O(n^2) operations."""
    chosen, nodes, values = _system(x, b, "b", field)
    order, right = _stable_order(chosen, nodes), boundary.columns(values)

    def task(working: Field) -> Array:
        z = transposed_solution(working, working.adopt(nodes[order]), working.adopt(right))
        return z[order.argsort()]

    result = _plainly(chosen, task, lambda working, z: working.magnitude(z).max(axis=0))
    return chosen.present(result.reshape(values.shape))


def inverse(x: Any, field: Any = None) -> Any:
    """The inverse of V, whose column k holds the coefficients of l_k, in O(n^2) operations."""
    chosen, nodes = _nodes(boundary.gather_nodes(x), field)
    sizes.require_square_matrix(chosen, nodes)
    order = _stable_order(chosen, nodes)

    def task(working: Field) -> Array:
        x, ring = working.adopt(nodes), working.ring
        product = ring.coefficients(ring.from_roots(x[order]), len(x) + 1)
        rows = [working.full(len(x), 1)]
        for coefficient in product[-2:0:-1, None]:  # divide it by every X - x[k] at once
            rows.append(working.add(working.mul(rows[-1], x), coefficient))
        return working.mul(np.stack(rows[::-1]), Basis(working, x).weights)

    floor = _harmless_coefficients(nodes, lambda working: working.full((1, 1), 1))
    return chosen.present(_plainly(chosen, task, floor))


def solution(field: Field, x: Array, y: Array) -> Array:
    c = y.astype(np.result_type(x, y))
    for k in range(1, len(x)):  # divided differences
        c[k:] = field.div(field.sub(c[k:], c[k - 1 : -1]), field.sub(x[k:], x[:-k])[:, None])
    return powers.from_newton_form(field, c, x)


def transposed_solution(field: Field, x: Array, b: Array) -> Array:
    """The steps of `solution`, each transposed, in reverse order."""
    z = b.astype(np.result_type(x, b))
    for k in range(1, len(x)):
        z[k:] = field.sub(z[k:], field.mul(x[k - 1 : k], z[k - 1 : -1]))
    for k in reversed(range(1, len(x))):
        z[k:] = field.div(z[k:], field.sub(x[k:], x[:-k])[:, None])
        z[k - 1 : -1] = field.sub(z[k - 1 : -1], z[k:])
    return z


def _nodes(x: Data, requested: Any, *further: Data, distinct: bool = True) -> tuple[Field, Array]:
    sizes.require_quadratic(len(x.array))
    field = choose_field(requested, x, *further)
    nodes = boundary.numbers(field, x)
    if distinct:
        boundary.require_distinct(field, nodes, x)
    return field, nodes


def _system(x: Any, right: Any, name: str, requested: Any) -> tuple[Field, Array, Array]:
    given = boundary.gather_nodes(x)
    values = boundary.gather_values(right, len(given.array), name)
    field, nodes = _nodes(given, requested, values)
    return field, nodes, boundary.numbers(field, values)


def _stable_order(field: Field, x: Array) -> Array:
    """For floats: outwards from zero if all lie on one side, else each far from those before."""
    if x.dtype.kind not in "fc":
        return np.arange(len(x))
    if x.dtype.kind == "f" and (x.min() >= 0 or x.max() <= 0):
        return abs(x).argsort()
    order, distances = [abs(x).argmax()], np.zeros(len(x))
    with np.errstate(all="ignore"):
        for _ in range(1, len(x)):
            distances += np.log(abs(x / 2 - x[order[-1]] / 2).clip(5e-324))
            distances[order[-1]] = -np.inf
            order.append(distances.argmax())
    return np.array(order)


def _harmless_coefficients(x: Array, y: Callable[[Field], Array]) -> Floor:
    """A coefficient's error is also judged by its effect at the nodes, so that zeros can pass."""

    def floor(working: Field, _: Array) -> Array:
        reach = working.magnitude(working.adopt(x)).max(keepdims=True)
        return working.magnitude(y(working)).max(axis=0) / powers.table(working, reach, len(x)).T

    return floor


def _plainly(field: Field, task: Task, floor: Floor) -> Array:
    result, is_half_right = field.compute_plainly(task, floor)
    if not is_half_right:
        warn_accuracy(
            "this Vandermonde system is ill-conditioned, and more than half the digits are lost; "
            "use interpolate(...).coefficients(), more digits, or the field rational"
        )
    return result
