"""The one place that chooses between formulas. The cutoffs are measured ones."""

from polyinterp.fields import Field

_FEWEST_WITH_STRUCTURE = 128  # nodes
_GREATEST_ODD_FACTOR = 32
_FEWEST_FOR_A_TREE = 32  # nodes; fewer are not worth loading FLINT for
_COLUMNS_A_TERM_FOR_A_TABLE = 4
_POINTS_FOR_COEFFICIENTS = 4
_VALUES_ON_EQUAL_STEPS = 100
_MOST_KEPT = 256  # coefficients; those of more nodes are too long to be quicker
_SLIGHT_WORK = 64  # nodes times points


def seeks_structure(field: Field, n: int) -> bool:
    """Whether to look for equal steps or roots of unity, which takes exact comparisons."""
    return field.is_exact and n >= _FEWEST_WITH_STRUCTURE


def by_transform(n: int) -> bool:
    """Whether halving leaves a small enough problem of n roots of unity."""
    return n // (n & -n) <= _GREATEST_ODD_FACTOR


def weights_by_tree(field: Field, n: int) -> bool:
    """Whether to find the weights from M'(x[k]) instead of from products of differences."""
    if n < _FEWEST_FOR_A_TREE or not field.is_exact:
        return False
    return field.ring.is_fast and n >= field.ring.fewest_for_remainders


def values_by_tree(field: Field, n: int) -> bool:
    """Whether to evaluate at many points by remainders, which grow long in an infinite field."""
    return field.order is not None and weights_by_tree(field, n)


def values_by_table(terms: int, columns: int) -> bool:
    """Whether so many polynomials share the powers of each point, in one matrix product."""
    return columns > _COLUMNS_A_TERM_FOR_A_TABLE * terms


def keeps_coefficients(field: Field, n: int, calls: int) -> bool:
    """Whether so many calls for one value each repay expanding, as so many points at once would."""
    return n <= _MOST_KEPT and values_by_coefficients(field, n, calls, 1)


def values_by_coefficients(
    field: Field, n: int, work: int, columns: int, has_equal_steps: bool = False
) -> bool:
    """Whether to expand first. `work` is the number of points times one more than the order.

    Powers of x cost an inexact field about n more bits, which only much work repays. Equal steps
    have weights without a product tree, which the coefficients would need.
    """
    least = _POINTS_FOR_COEFFICIENTS if field.is_exact else _POINTS_FOR_COEFFICIENTS + n // 4
    if has_equal_steps and field.order and work * columns < _VALUES_ON_EQUAL_STEPS:
        return False
    return work >= least * columns and n * work > _SLIGHT_WORK and field.ring.is_fast
