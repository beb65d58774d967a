"""The order of the nodes in which Newton's form loses least to rounding."""

import numpy as np

from polyinterp.fields import Array, Field


@np.errstate(all="ignore")
def leja_order(field: Field, x: Array) -> Array:
    """Each node in turn has the greatest product of distances to those before."""
    halves = field.div(x, field.full(1, 2))  # whose differences cannot overflow
    order, distances = [np.asarray(abs(x), float).argmax()], np.zeros(len(x))
    for _ in range(1, len(x)):
        gaps = abs(field.sub(halves, halves[order[-1:]]))
        distances += np.log(np.asarray(gaps, float).clip(5e-324))
        distances[order[-1]] = -np.inf
        order.append(distances.argmax())
    return np.array(order)
