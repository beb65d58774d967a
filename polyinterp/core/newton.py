"""Newton's form: P = c_0 + (X - x_0) (c_1 + (X - x_1) (c_2 + ...))."""

import math
from collections.abc import Iterator

import numpy as np

from polyinterp.fields import Array, Field


def divided_differences(field: Field, x: Array, y: Array) -> Array:
    """c_k = f[x_0 .. x_k], by f[x_i .. x_j] = (f[x_i+1 .. x_j] - f[x_i .. x_j-1]) / (x_j - x_i)."""
    c = y.astype(np.result_type(x, y))
    for k in range(1, len(x)):
        c[k:] = field.div(field.sub(c[k:], c[k - 1 : -1]), field.sub(x[k:], x[:-k])[:, None])
    return c


def table(field: Field, x: Array, y: Array, firsts: Array) -> Iterator[Array]:
    """Column k holds every f[x_i .. x_i+k]. Over k + 1 equal nodes that is f^(k) / k!.

    The copies of node i stand together from firsts[i] on, and their y are f, f', f'' ...
    """
    yield (column := y[firsts])
    for k in range(1, len(x)):
        above, below = field.sub(column[1:], column[:-1]), field.sub(x[k:], x[:-k])
        if (equal := firsts[k:] == firsts[:-k]).any():
            above[equal] = y[firsts[k:][equal] + k]
            below[equal] = field.integers([math.factorial(k)])
        yield (column := field.div(above, below[:, None]))


def confluent_differences(field: Field, x: Array, y: Array, firsts: Array) -> Array:
    """c_k where nodes repeat, as for Hermite: the top of each column of that table."""
    return np.stack([column[0].copy() for column in table(field, x, y, firsts)])


def terms(field: Field, x: Array, c: Array, t: Array) -> Array:
    """c_k (t - x_0) .. (t - x_k-1) at one point t: what each further node adds to the value."""
    products = [field.full((1, *x.shape[1:]), 1)]
    for gap in field.sub(t, x[:-1])[:, None]:
        products.append(field.mul(products[-1], gap))
    return field.mul(np.stack(products), c)


def values(field: Field, x: Array, c: Array, t: Array, order: int) -> Array:
    """That derivative, from the innermost bracket: (g B)^(m) = g B^(m) + m B^(m - 1).

    Each point may have a column of x of its own.
    """
    brackets = field.full((order + 1, len(t), c.shape[1]), 0)
    multiples = field.integers(range(1, order + 1))[:, None, None]
    for node, coefficient in zip(x.reshape(len(x), -1)[::-1], c[::-1, None]):
        carried = field.mul(multiples, brackets[:-1])
        brackets = field.mul(field.sub(t, node)[:, None], brackets)
        brackets[:1] = field.add(brackets[:1], coefficient)
        brackets[1:] = field.add(brackets[1:], carried)
    return brackets[order]


def coefficients(field: Field, x: Array, c: Array) -> Array:
    """The form multiplied out from the innermost bracket, in ascending powers of X."""
    c = c.astype(np.result_type(c, x))
    for k in reversed(range(len(c) - 1)):
        c[k:-1] = field.sub(c[k:-1], field.mul(x[k : k + 1], c[k + 1 :]))
    return c


def shifted(field: Field, terms: Array, origin: Array) -> Array:
    """The coefficients of P(X - origin). Those of P are a Newton form with every node there."""
    return coefficients(field, origin.repeat(len(terms)), terms)
