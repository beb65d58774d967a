"""The roots and extrema of a curve: their arguments, and their results as users get them."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from polyinterp.analysis.pieces import StretchError, require_builtin_field
from polyinterp.analysis.questions import Questions, finite_roots
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import FLOAT, RATIONAL, Array, objects
from polyinterp.inputs import arguments
from polyinterp.inputs.containers import gather
from polyinterp.inputs.elements import numbers, presented, require_real
from polyinterp.inputs.field_choice import field_of_irrationals
from polyinterp.inputs.scale import exactly_in_unit
from polyinterp.inputs.units import with_unit
from polyinterp.working.certification import SPARE_BITS


def roots(curve: Any, value: object, between: object) -> Any:
    """The work of `Curve.roots`."""
    field = curve._field
    level = numbers(field, exactly_in_unit(gather(value, "value"), curve._unit(), field))
    if level.ndim:
        raise InterpolationError("value must be a single number")
    if field.order and between is None:
        if not (formula := curve._evaluator.formula(curve._order)):
            raise InterpolationError(f"roots cannot be found in {brief(field)}")
        return _by_column(curve, lambda k: presented(field, finite_roots(field, formula, k, level)))
    require_real(field, level.ravel(), "value", "a root")
    ends = _real_interval(curve, "a root", between)
    return _asked(curve, ends, lambda asked, k: _points(curve, *asked.roots(k, level.item())))


def extremum(curve: Any, sign: int) -> Any:
    """The work of `Curve.maximum`, or with the sign -1 of `minimum`."""
    field, ends = curve._field, _real_interval(curve, "an extremum")
    curve._require_no_pole_or_wrap(ends[:1], ends[1:], "an extremum")

    def answer(asked: Questions, column: int) -> tuple[Any, Any]:
        place, height, is_exact = asked.extremum(column, sign)
        point = _points(curve, np.array([place]), np.array([is_exact]))[0]
        if field == FLOAT:
            point, value = float(point) if isinstance(point, float) else point, float(height)
        elif curve._is_stored and not (is_exact and field == RATIONAL):
            from polyinterp.analysis.exact_roots import rounded_extreme

            stored = curve._y[(ends[0] <= curve._x) & (curve._x <= ends[1]), column]
            value = rounded_extreme(field, field_of_irrationals(field), height, sign, stored)
        else:
            value = _exact_result(curve, height, is_exact)
        return point, with_unit(value, curve._unit())

    return _asked(curve, ends, answer)


def _real_interval(curve: Any, purpose: str, between: Any = None) -> Array:
    field = curve._field
    require_real(field, curve._x, "x", purpose)
    require_real(field, curve._y.ravel(), "y", purpose)
    require_builtin_field(field, purpose)
    if between is None:
        return curve._interval()
    try:
        a, b = [] if isinstance(between, str | bytes | Mapping) else between
    except (TypeError, ValueError):
        raise InterpolationError("between must be a pair (a, b)") from None
    ends = arguments.interval(field, curve._scale, a, b)[1]
    require_real(field, ends, "between", purpose)
    return np.sort(ends)


def _asked(curve: Any, ends: Array, answer: Callable[[Questions, int], object]) -> Any:
    """The answer for each column, with at most one warning, however often the curve is called."""
    with np.errstate(all="ignore"):
        pieces, field = curve._pieces(ends), curve._field
        asked = Questions(
            pieces, 0 if field == FLOAT else field_of_irrationals(field).bits + SPARE_BITS
        )
        answers = _by_column(curve, lambda column: answer(asked, column))
    findings = pieces.findings or curve._findings_between(ends[:1], ends[1:], on_average=False)
    curve._report(findings[-1:])
    return answers


def _by_column(curve: Any, answer: Callable[[int], object]) -> Any:
    """An error names its column."""

    def answered(column: int) -> object:
        name = in_column(curve._shape, column)
        try:
            return answer(column)
        except StretchError as error:
            ends = curve._scale.present_points(error.ends, curve._field)
            raise StretchError(ends, name + error.text(*map(curve._shown, error.ends))) from None
        except InterpolationError as error:
            if name:
                raise InterpolationError(f"{name}{error}") from None
            raise

    return objects(map(answered, range(curve._y.shape[1])), curve._shape).tolist()


def in_column(shape: tuple[int, ...], column: int) -> str:
    """The start of a message, if y has several."""
    if math.prod(shape) == 1:
        return ""
    return f"y[:, {', '.join(map(str, np.unravel_index(column, shape)))}]: "


def _points(curve: Any, places: Array, are_exact: Array) -> Any:
    if curve._field == FLOAT or curve._scale.clock:
        return curve._scale.present_points(places, curve._field)
    results = [_exact_result(curve, *root) for root in zip(places, are_exact)]
    return with_unit(results, curve._scale.unit)


def _exact_result(curve: Any, number: Any, is_exact: bool) -> Any:
    if is_exact and curve._field == RATIONAL:
        return RATIONAL.export(number)
    return field_of_irrationals(curve._field).nearest(number)
