"""The product tree, which halves a problem on n nodes until the halves are small."""

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import methods
from polyinterp.fields import Array, Field
from polyinterp.fields.rings import Poly


class ProductTree:
    """M, the product of all X - x_k, with the same for each half of the nodes.

    Where the ring multiplies fast, each method takes O(n log^2 n) operations. Elsewhere the tree
    is one leaf, and they take O(n^2).
    """

    def __init__(self, field: Field, x: Array) -> None:
        self.field, self.ring, self.x = field, field.ring, x
        self.halves: tuple[ProductTree, ...] = ()
        if self.ring.is_fast and len(x) > self.ring.leaf_size:
            middle = self.ring.first_half(len(x))
            self.halves = ProductTree(field, x[:middle]), ProductTree(field, x[middle:])

    @cached
    def product(self) -> Poly:
        if not self.halves:
            return self.ring.from_roots(self.x)
        left, right = self.halves
        return left.product * right.product

    def expand(self, c: Array) -> Array:
        """The ascending coefficients of Σ c_k M / (X - x_k), for each column of c."""
        coefficients = np.empty_like(c)
        for k, column in enumerate(c.T):
            coefficients[:, k] = self.ring.coefficients(self._numerator(column), len(c))
        return coefficients

    def _numerator(self, c: Array) -> Poly:
        """Of Σ c_k / (X - x_k) over M: two halves add as fractions do."""
        if not self.halves:
            return self.ring.numerator(self.x, c)
        left, right = self.halves
        middle = len(left.x)
        first, second = left._numerator(c[:middle]), right._numerator(c[middle:])
        return first * right.product + second * left.product

    def values(self, polynomial: Poly) -> Array:
        """The polynomial's value at each node, by Bernstein's scaled remainder tree."""
        by_tree = self.halves and methods.values_by_tree(self.field, len(self.x))
        if not by_tree or polynomial.degree() + 1 < self.ring.fewest_to_descend:
            return self.ring.values(polynomial, self.x)
        return self._descend(polynomial.left_shift(len(self.x)) // self.product)

    def _descend(self, fraction: Poly) -> Array:
        """`fraction` is the start of f / M as a series in 1/X, times X^n.

        Multiplied by one half's M, it becomes the other half's fraction, with no division.
        """
        ring, n = self.ring, len(self.x)
        if not self.halves:
            return ring.values(ring.product_slice(fraction, self.product, n, 2 * n), self.x)
        left, right = self.halves
        return np.concatenate(
            [
                half._descend(ring.product_slice(fraction, other.product, len(other.x), n))
                for half, other in [(left, right), (right, left)]
            ]
        )
