"""Problems too large to finish are refused before they start."""

from polyinterp import limits
from polyinterp.core import methods
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array


def require_feasible(field: Field, n: int) -> None:
    """Refuse more nodes than the best method could finish."""
    if n > limits.QUADRATIC_NODES:
        limit = limits.TREE_NODES if methods.values_by_tree(field, n) else field.quadratic_limit
        advice = "use a window of nearby points (interpolate_local, --window)"
        limits.require_within(n, limit, f"the number of nodes in {field}", advice)


def require_quadratic(n: int) -> None:
    limits.require_within(n, limits.QUADRATIC_NODES, "the number of nodes of a quadratic method")


def require_matrix(rows: int, columns: int) -> None:
    limits.require_within(rows * columns, limits.MATRIX_ENTRIES, "the number of entries")


def require_square_matrix(field: Field, x: Array) -> None:
    """Each entry is a product of about as many factors as there are nodes."""
    require_matrix(len(x), len(x))
    bits = len(x) ** 3 * field.height(x)
    limits.require_within(bits, limits.EXACT_MATRIX_BITS, "the size in bits", "use float or mp")
