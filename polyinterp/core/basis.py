"""Lagrange's basis: l_k(t) is the product over i != k of (t - x_i) / (x_k - x_i)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided

from polyinterp.caching import cached
from polyinterp.core import methods
from polyinterp.core.tree import ProductTree
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array, Scaled, batches, joined, part_of, pick
from polyinterp.fields.base import PLAIN_PRODUCT_NODES

_MODERATE_BITS = 250


class Neighbourhood(NamedTuple):
    """Points as seen from their nodes, with the nearest node set apart."""

    nearest: Array
    gap: Array  # t - x[nearest]
    differences: Array  # t - x[k], but 1 for the nearest, so that nothing divides by zero

    @property
    def at_nearest(self) -> tuple[Array, Array]:
        return np.arange(len(self.nearest)), self.nearest


def neighbourhood(field: Field, t: Array, nodes: Array) -> Neighbourhood:
    differences = field.sub(t[:, None], nodes)
    nearest = field.magnitude(differences).argmin(axis=1)
    at_nearest = np.arange(len(t)), nearest
    gap = differences[at_nearest]
    differences[at_nearest] = field.full(1, 1)
    return Neighbourhood(nearest, gap, differences)


def windows(a: Array, width: int) -> Array:
    """A view whose row i is a[i : i + width]."""
    if width == len(a):
        return a[None]
    shape = (len(a) - width + 1, width, *a.shape[1:])
    return as_strided(a, shape, (a.strides[0], *a.strides), writeable=False)


class Basis:
    """The basis on distinct nodes x, or on each window of `width` consecutive ones.

    It works on arrays of one working field. `which` gives each point's window.
    """

    def __init__(
        self, field: Field, x: Array, width: int | None = None, earlier: Scaled | None = None
    ) -> None:
        self.field, self.x = field, x
        self.width = width or len(x)
        self.nodes = windows(x, self.width)
        self._earlier = earlier  # the denominators of the first few nodes alone

    @cached
    def tree(self) -> ProductTree:
        return ProductTree(self.field.ring, self.x)

    @cached
    def denominators(self) -> Scaled:
        """The products of x_k - x_i over i != k, a row for each window. Weights are 1 / these."""
        field, n = self.field, self.width
        if self._earlier is not None:
            products = self._extended(self._earlier)
        elif len(self.nodes) == 1 and methods.weights_by_tree(field, n):
            products = field.split(self.tree.values(self.tree.product.derivative()))
        elif len(self.nodes) == 1:
            products = self._products(self.x, None, np.arange(n))
        elif self.is_moderate:
            plain = field.window_products(self.x, n)
            return Scaled(plain, np.broadcast_to(np.int32(0), plain.shape))
        else:
            count = len(self.nodes)
            which, skip = np.arange(count).repeat(n), np.tile(np.arange(n), count)
            products = self._products(self.nodes.ravel(), which, skip)
        return Scaled(products.mantissa.reshape(-1, n), products.exponent.reshape(-1, n))

    @property
    def has_denominators(self) -> bool:
        """Whether they have been computed yet."""
        return "denominators" in vars(self)

    @cached
    def is_moderate(self) -> bool:
        """Whether products of a window's differences are in no danger of leaving the floats."""
        if not self.field.unit_roundoff:
            return True
        if self.x.dtype.kind != "f" or not 1 < self.width <= PLAIN_PRODUCT_NODES:
            return False
        x, n = np.sort(self.x) if len(self.nodes) == 1 else self.x, self.width
        least, greatest = (x[1:] - x[:-1]).min(), (x[n - 1 :] - x[: 1 - n]).max()
        return n * max(-math.log2(least), math.log2(greatest)) < _MODERATE_BITS

    def _products(self, t: Array, which: Array | None, skip: Array) -> Scaled:
        def multiply(part: slice) -> Scaled:
            return self.field.difference_products(
                t[part], self.nodes, part_of(which, part), skip[part]
            )

        return Scaled(*joined(self.field.in_batches(multiply, len(t), self.width)))

    def _extended(self, earlier: Scaled) -> Scaled:
        field, known = self.field, earlier.mantissa.size
        further = field.difference_products(self.x[:known], self.nodes[:, known:])
        old = field.split(field.mul(earlier.mantissa[0], further.mantissa))
        new = self._products(self.x[known:], None, np.arange(known, self.width))
        return Scaled(
            np.concatenate([old.mantissa, new.mantissa]),
            np.concatenate([old.exponent + earlier.exponent[0] + further.exponent, new.exponent]),
        )

    def at(
        self, t: Array, order: int = 0, which: Array | None = None, cancelling: bool = True
    ) -> tuple[Scaled, Array]:
        """That derivative of every l_k, a row for each point, and each point's nearest node.

        With j the nearest node, d_i = t - x_i and L the product of all d_i but d_j:

            l_j(t + h) = L / denominator_j * (product over i != j of 1 + h / d_i)
            l_k(t + h) = L / denominator_k * (d_j + h) / d_k * (the same product, i != j, k)

        Nothing divides by d_j, so that this holds at a node and next to one. O(n order) a point.
        If not `cancelling`, every d_i counts as positive, which bounds the terms' sizes.
        """
        field = self.field
        near = neighbourhood(field, t, pick(self.nodes, which))
        if not cancelling:
            near = near._replace(gap=abs(near.gap), differences=abs(near.differences))
        common = field.product(near.differences)
        differences = field.split(near.differences)
        factors = _taylor_factors(field, near, differences, order)
        below = Scaled(*(pick(part, which) for part in self.denominators))
        mantissa = field.div(
            field.mul(common.mantissa[:, None], factors.mantissa),
            field.mul(below.mantissa, differences.mantissa),
        )
        exponent = common.exponent[:, None] + factors.exponent
        exponent = exponent - below.exponent - differences.exponent
        if order == 0 and field.unit_roundoff:  # exactly 1 at a node, not nearly
            hits = np.flatnonzero(field.is_zero(near.gap))
            mantissa[hits, near.nearest[hits]] = field.full(1, 1)
            exponent[hits, near.nearest[hits]] = 0
        return Scaled(mantissa, exponent), near.nearest

    def matrix(self, t: Array, order: int = 0, which: Array | None = None) -> Array:
        """`at` as plain elements."""
        field = self.field
        if order >= self.width or not len(t):
            return field.full((len(t), self.width), 0)
        parts = batches(len(t), field.batch_size // (self.width * (order + 1)))
        rows = [self._rows(t[part], order, part_of(which, part)) for part in parts]
        return rows[0] if len(rows) == 1 else np.concatenate(rows)

    def _rows(self, t: Array, order: int, which: Array | None) -> Array:
        field = self.field
        if field.is_exact and not order:
            differences = field.sub(t[:, None], pick(self.nodes, which))
            if not field.is_zero(differences).any():  # off the nodes, the definition will do
                below = field.mul(pick(self.denominators.mantissa, which), differences)
                return field.div(field.product(differences).mantissa[:, None], below)
        return field.scale(*self.at(t, order, which)[0])

    def expand(self, y: Array) -> Array:
        """Ascending coefficients, a column for each column of y. Not for floats, which overflow."""
        field, n = self.field, self.width
        if y.shape[1] > n:  # cheaper to expand each l_k once
            identity = field.full((n, n), 0)
            identity[np.diag_indices(n)] = field.full(1, 1)
            return field.combine(self.expand(identity), y)
        coefficients = np.empty(y.shape, field.dtype)
        for column, c in enumerate(field.mul(y, self.weights[:, None]).T):
            coefficients[:, column] = field.ring.coefficients(self.tree.expand(c), n)
        return coefficients

    @cached
    def weights(self) -> Array:
        mantissa, exponent = self.denominators
        return self.field.scale(self.field.reciprocals(mantissa[0]), -exponent[0])


def _taylor_factors(field: Field, near: Neighbourhood, differences: Scaled, order: int) -> Scaled:
    """order! times the coefficient of h^order in the parts of `Basis.at` that depend on h."""
    if order == 0:
        factors = near.gap[:, None].repeat(near.differences.shape[1], axis=1)
        factors[near.at_nearest] = field.full(1, 1)
        return field.split(factors)
    # Measure in units of the second nearest distance, so that no power of u overflows.
    exponents = differences.exponent.copy()
    exponents[near.at_nearest] = np.iinfo(exponents.dtype).max // 2
    unit = exponents.min(axis=1, keepdims=True)
    u = field.scale(field.reciprocals(differences.mantissa), unit - exponents)
    u[near.at_nearest] = field.full(1, 0)
    lower, highest = _symmetric_sums_without_each(field, u, order)
    factors = field.add(field.mul(field.scale(near.gap[:, None], -unit), highest), lower)
    factors[near.at_nearest] = highest[near.at_nearest]
    exponent = np.broadcast_to(unit * (1 - order), factors.shape).copy()
    exponent[near.at_nearest] -= unit[:, 0]
    return Scaled(field.mul(factors, field.integers([math.factorial(order)])), exponent)


def _symmetric_sums_without_each(field: Field, u: Array, degree: int) -> tuple[Array, Array]:
    """The elementary symmetric sums, of degree - 1 and of `degree`, of each row less one entry.

    They are built from the entries before and after it: subtracting its share would cancel.
    """

    def before(u: Array) -> list[Array]:
        sums = [field.full(u.shape, 1)]
        for _ in range(degree):
            running = field.full(u.shape, 0).astype(u.dtype)
            running[:, 1:] = field.running_sums(field.mul(u, sums[-1]))[:, :-1]
            sums.append(running)
        return sums

    left, right = before(u), [sums[:, ::-1] for sums in before(u[:, ::-1])]

    def of_both(degree: int) -> Array:
        total = left[degree]
        for k in range(degree):
            total = field.add(total, field.mul(left[k], right[degree - k]))
        return total

    return of_both(degree - 1), of_both(degree)
