"""Euclid's algorithm on M and the interpolant g of some points.

Each remainder is r = v g modulo M, so that r(x_k) = v(x_k) y_k at every node. As the degree of r
falls, that of v rises. Thus r / v passes through the points at which v is not zero (Cauchy).
"""

from collections.abc import Iterator
from typing import NamedTuple

from polyinterp.core.node_set import LagrangeForm, NodeSet
from polyinterp.fields import Array, Field
from polyinterp.fields.rings import Poly, Ring


class Step(NamedTuple):
    top: int  # the degree of r; -1 if it is zero
    bottom: int  # the degree of v
    v: Array  # at the nodes


def steps(field: Field, x: Array, y: Array) -> Iterator[Step]:
    previous, v, bottom = field.full(len(x), 0), field.full(len(x), 1), 0
    for quotient, r in _divisions(field, field.ring, x, y):
        if quotient is not None:
            previous, v = v, field.sub(previous, field.mul(field.ring.values(quotient, x), v))
            bottom += quotient.degree()
        yield Step(r.degree(), bottom, v)


def fractions(field: Field, ring: Ring, x: Array, y: Array) -> Iterator[tuple[Poly, Poly]]:
    """Each r and v in a ring over the field, which is cheaper if few v are wanted at the nodes."""
    previous, v = (ring.make(field.full(1, k)) for k in (0, 1))
    for quotient, r in _divisions(field, ring, x, y):
        if quotient is not None:
            previous, v = v, previous - quotient * v
        yield r, v


def _divisions(field: Field, ring: Ring, x: Array, y: Array) -> Iterator[tuple[Poly | None, Poly]]:
    """Each quotient and remainder, after g itself."""
    nodes = NodeSet(field, x)
    previous = ring.make(field.ring.terms(nodes.tree.product))
    remainder = ring.make(LagrangeForm(nodes, y[:, None]).coefficients[:, 0])
    yield None, remainder
    while remainder.degree() >= 0:
        previous, (quotient, remainder) = remainder, divmod(previous, remainder)
        yield quotient, remainder
