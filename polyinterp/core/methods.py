"""The one place that chooses between methods. The cutoffs are measured ones."""

from polyinterp.fields import Field
from polyinterp.fields.arrays import Array

_POINTS_FOR_COEFFICIENTS = 4
_MOST_NODES_FOR_CERTIFIED_INTEGRALS = 100
_HIGHEST_ORDER_IN_FLOATS = 20
_FAR_SPANS = 64


def weights_by_tree(field: Field, n: int) -> bool:
    """Whether to find the weights from M'(x[k]) instead of from products of differences."""
    if not field.is_exact or n < 32:  # too few to be worth loading FLINT for
        return False
    return field.ring.is_fast and n >= field.ring.fewest_for_remainders


def values_by_tree(field: Field, n: int) -> bool:
    """Whether to evaluate at many points by remainders, which grow long in an infinite field."""
    return field.order is not None and weights_by_tree(field, n)


def values_by_coefficients(field: Field, n: int, work: int, columns: int) -> bool:
    """Whether to expand first. `work` is the number of points times one more than the order.

    Powers of x cost balls about n more bits, which only much work repays.
    """
    least = _POINTS_FOR_COEFFICIENTS if field.is_exact else _POINTS_FOR_COEFFICIENTS + n // 4
    return work >= least * columns and n * work > 64 and field.ring.is_fast


def integrals_by_quadrature(field: Field, x: Array, n: int) -> bool:
    """Whether floats should sample the interpolant, because certifying would take too long."""
    many = n > _MOST_NODES_FOR_CERTIFIED_INTEGRALS
    return field.has_certified_twin and many and not are_far_from_zero(x)


def are_far_from_zero(x: Array) -> bool:
    """Whether the floats among these nodes are too sparse to stand for the points between them."""
    return bool(abs(x[0]) / _FAR_SPANS > abs(x - x[0]).max())


def field_for_derivative(field: Field, order: int) -> Field:
    """The factorials of high orders overflow floats."""
    return field.certified if order > _HIGHEST_ORDER_IN_FLOATS else field
