"""The periods of the columns that are angles."""

from typing import Any

import numpy as np

from polyinterp.errors import ElementError, InterpolationError
from polyinterp.fields import Array, Field
from polyinterp.inputs.containers import gather
from polyinterp.inputs.elements import numbers, require_real
from polyinterp.inputs.scale import exactly_in_unit
from polyinterp.inputs.units import Unit


def gather_periods(field: Field, wrap: Any, columns: int, unit: Unit | None) -> Array:
    """One for each column, and 0 for a column that is no angle."""
    is_list = isinstance(wrap, list | tuple) or np.ndim(getattr(wrap, "magnitude", wrap)) > 0
    entries = list(wrap) if is_list else [wrap] * columns
    if len(entries) != columns:
        raise InterpolationError(f"wrap has {len(entries)} periods, and y has {columns} columns")
    periods = field.full(columns, 0)
    for k, entry in enumerate(entries):
        if entry is not None:
            try:
                periods[k] = _period(field, entry, unit)
            except ElementError as error:
                raise ElementError("wrap", (k,) * is_list, error.reason) from None
    return periods


def _period(field: Field, entry: object, unit: Unit | None) -> Any:
    period = numbers(field, exactly_in_unit(gather(entry, "wrap"), unit, field)).ravel()
    require_real(field, period, "the period", "wrap")
    if len(period) != 1 or not period[0] > 0:
        raise ElementError("wrap", (), "a period must be a positive number")
    return period[0]
