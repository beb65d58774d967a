"""The x at which a table's function jumps or has a corner, as elements of its field."""

import numpy as np

from polyinterp.fields import Array, Field
from polyinterp.inputs.containers import Data, Kind
from polyinterp.inputs.elements import require_real
from polyinterp.inputs.scale import Scale

_NEAR_ULPS = 4  # of the largest x, whose rounding a grid from arange or linspace bears throughout
_NEAR_SHARE = 100  # a break that is moved to a node lies this many times as far from the next


def placed_breaks(
    field: Field, scale: Scale, breaks: object, x: Data, nodes: Array
) -> Array | None:
    """Ascending. One that misses a node only by the rounding of floats is put on it."""
    if breaks is None or not (given := scale.gathered(breaks, "breaks", field)).array.size:
        return None
    require_real(field, places := scale.place(given, field).ravel(), "breaks", "interpolate_local")
    require_real(field, nodes, "x", "interpolate_local")
    epsilon = max(_epsilon(x), _epsilon(given))
    if not epsilon or len(nodes := np.unique(nodes)) < 2:
        return np.unique(places)
    after = nodes.searchsorted(places).clip(1, len(nodes) - 1)
    below, above = nodes[after - 1], nodes[after]
    nearest = np.where(places - below < above - places, below, above)
    miss = abs(places - nearest)
    largest = abs(nodes[[0, -1]]).max() + abs(field.convert(scale.shift))
    is_near = miss <= largest * field.convert(_NEAR_ULPS * epsilon)
    return np.unique(np.where(is_near & (miss <= (above - below) / _NEAR_SHARE), nearest, places))


def _epsilon(data: Data) -> float:
    if data.kind is not Kind.FLOAT:
        return 0
    return float(np.finfo(data.array.dtype if data.array.dtype.kind == "f" else float).eps)
