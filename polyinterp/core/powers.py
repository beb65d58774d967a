"""Polynomials as ascending coefficients, a column for each polynomial."""

import math

import numpy as np

from polyinterp.core import methods
from polyinterp.core.tree import ProductTree
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array, batches


def values(field: Field, coefficients: Array, t: Array) -> Array:
    """A row for each point."""
    ring = field.ring
    polynomials = [ring.make(column) for column in coefficients.T]
    if not methods.values_by_tree(field, len(coefficients)):
        return np.stack([ring.values(polynomial, t) for polynomial in polynomials], axis=1)
    trees = (ProductTree(ring, t[part]) for part in batches(len(t), len(coefficients)))
    return np.concatenate([np.stack([*map(tree.values, polynomials)], axis=1) for tree in trees])


def differentiated(field: Field, coefficients: Array, order: int) -> Array:
    """There is always at least one coefficient."""
    if not order:
        return coefficients
    if order >= len(coefficients):
        return field.full((1, coefficients.shape[1]), 0)
    factors = field.integers(math.perm(k, order) for k in range(order, len(coefficients)))
    return field.mul(coefficients[order:], factors[:, None])


def moments(field: Field, ends: Array, count: int) -> Array:
    """The integrals of 1, x, x^2 ... between the two ends."""
    if 0 < field.characteristic <= count:
        raise InterpolationError(
            f"integrating degree {count - 1} divides by {field.characteristic}, "
            f"which is zero in {brief(field)}"
        )
    powers = table(field, ends, count + 1)[:, 1:]
    return field.div(field.sub(powers[1], powers[0]), field.integers(range(1, count + 1)))


def table(field: Field, x: Array, count: int) -> Array:
    """Row i holds x[i]^0 .. x[i]^(count - 1)."""
    powers = [field.full(len(x), 1)]
    for _ in range(count - 1):
        powers.append(field.mul(powers[-1], x))
    return np.stack(powers, axis=1)


def power(field: Field, x: Array, exponent: int) -> Array:
    result = field.full(len(x), 1)
    for bit in f"{exponent:b}":
        result = field.mul(result, result)
        if bit == "1":
            result = field.mul(result, x)
    return result


def from_newton_form(field: Field, c: Array, x: Array) -> Array:
    """Multiply out c[0] + (X - x[0]) (c[1] + (X - x[1]) (c[2] + ...))."""
    c = c.astype(np.result_type(c, x))
    for k in reversed(range(len(c) - 1)):
        c[k:-1] = field.sub(c[k:-1], field.mul(x[k : k + 1], c[k + 1 :]))
    return c
