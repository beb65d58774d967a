"""Hermite's basis for values y_k and slopes y'_k, made of Lagrange's:

    H(t) = Σ y_k (1 - 2 l_k'(x_k) g_k) l_k(t)² + y'_k g_k l_k(t)²,    where g_k = t - x_k.

Each point has nodes of its own here: x, the gaps g and the bases all have a row for each point.
"""

import functools
import math

import numpy as np

from polyinterp.fields import Array, Field


def own_slope_terms(field: Field, x: Array) -> list[Array]:
    """What sums to l_k'(x_k): 1 / (x_k - x_i), for each i ≠ k."""
    others = (np.roll(x, shift, axis=1) for shift in range(1, x.shape[1]))
    return [field.full(x.shape, 0), *(field.reciprocals(field.sub(x, other)) for other in others)]


def basis(field: Field, lagrange: list[Array], g: Array, own_slopes: Array) -> Array:
    """The derivative of order m, for y_0, y'_0, y_1 ... `lagrange` has the orders 0 .. m."""
    square = _derivative_of_square(field, lagrange)
    for_slopes = field.mul(square, g)
    if order := len(lagrange) - 1:  # by Leibniz's rule
        lower = _derivative_of_square(field, lagrange[:-1])
        for_slopes = field.add(for_slopes, field.mul(lower, field.integers([order])))
    for_values = field.sub(square, field.mul(field.add(own_slopes, own_slopes), for_slopes))
    return np.stack([for_values, for_slopes], axis=2).reshape(len(g), -1)


def _derivative_of_square(field: Field, basis: list[Array]) -> Array:
    """(l²)^(m) = Σ C(m, j) l^(j) l^(m - j)."""
    binomials = field.integers(math.comb(len(basis) - 1, j) for j in range(len(basis)))
    products = map(field.mul, basis, reversed(basis))
    return functools.reduce(field.add, map(field.mul, products, binomials[:, None]))
