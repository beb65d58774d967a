"""The warning that one polynomial through every row may swing, with the --window to use."""

import math
import warnings

from polyinterp import Nodes
from polyinterp.errors import ElementError, RepeatedNodeError
from polyinterp.tables.numbers import Numbers

_WORRYING_LEBESGUE_CONSTANT = 100  # two digits; 14 evenly spaced rows pass it
_MOST_ROWS_MEASURED = 2_000  # the constant costs as much as 30 values for each row


def warn_of_swings(axes: list[Numbers], what: str, advice: str) -> bool:
    """Of one polynomial through all these nodes. If it warns, the library need not do so again."""
    if fault := _fault(axes):
        warnings.warn(f"one polynomial through all {what} {fault}; {advice}")
    return bool(fault)


def _fault(axes: list[Numbers]) -> str | None:
    """What is wrong with it, if anything."""
    if max(map(len, axes), default=0) > _MOST_ROWS_MEASURED:
        return "is slow, and swings wildly unless x are Chebyshev points"
    try:
        constant = math.prod(Nodes(x, "float").lebesgue_constant() for x in axes)
    except (ElementError, RepeatedNodeError):  # floats cannot hold x, though the field may
        return None
    if constant <= _WORRYING_LEBESGUE_CONSTANT:
        return None
    factor = f"{constant:.2g}" if math.isfinite(constant) else "more than 1e+308"
    return f"can magnify errors in the data {factor} times (the Lebesgue constant)"
