"""Polynomials through a reference of the exchange, as functions that are quick to call."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, cast

import numpy as np

from polyinterp.core import lagrange
from polyinterp.evaluation import bounds
from polyinterp.evaluation.axis import Axis, Points
from polyinterp.fields import FLOAT, Array, Field, FloatField, each
from polyinterp.fields.kernels import reals
from polyinterp.fields.multiprecision import with_guard_digits
from polyinterp.fitting.minimax_problem import Function
from polyinterp.working.compute import compute, expansion_loss
from polyinterp.working.nodes import FloatNodes, WorkingNodes, WorkingSamples, power_values
from polyinterp.working.stable_floats import ScaledSamples

if TYPE_CHECKING:
    from polyinterp.fields.mpmath_floats import MpmathFloatField

_SUMMED_UP_TO = 1e4  # the Lebesgue function
_FEWEST_FOR_A_FAR_FIELD = 300


def interpolation(field: Field, x: Array) -> tuple[Array, Callable[[Array], Function]]:
    """The weights, up to a common factor, and what makes a polynomial of values. Nothing warns."""
    if isinstance(field, FloatField):
        return _in_floats(x)
    return _in_multiprecision(cast("MpmathFloatField", field), x)


def _in_floats(x: Array) -> tuple[Array, Callable[[Array], Function]]:
    axis = Axis(FLOAT, x)
    nodes = cast(FloatNodes, axis.nodes)

    @np.errstate(all="ignore")
    def through(y: Array) -> Function:
        return functools.partial(_float_values, axis, y, ScaledSamples(nodes, y[:, None]))

    with np.errstate(all="ignore"):
        return lagrange.weights(FLOAT, nodes.scaled_denominators(FLOAT)[0]), through


@np.errstate(all="ignore")
def _float_values(axis: Axis, y: Array, scaled: ScaledSamples, t: Array) -> Array:
    """Where P is no larger than its values, as in the bands, the quicker form is as good."""
    x = axis.x
    is_long = len(x) > _FEWEST_FOR_A_FAR_FIELD and reals.are_compiled_for(x, y, t)
    values, lebesgue = scaled.values(t, None, is_long, _SUMMED_UP_TO)
    values, (failed,) = values[:, 0], (~(lebesgue < np.inf)).nonzero()
    if len(failed):
        nearest = x[:-1].searchsorted(t[failed])
        values[failed] = y[nearest]
        if len(rest := failed[x[nearest] != t[failed]]):
            values[rest] = bounds.by_bases([axis], y[:, None], [Points(t[rest])])[0][:, 0]
    return values


def _in_multiprecision(
    field: "MpmathFloatField", x: Array
) -> tuple[Array, Callable[[Array], Function]]:
    """Powers of x cost 0.77 digits a degree on [0, 1], but FLINT evaluates them far faster."""
    exact = with_guard_digits(field.certified.digits + len(x))
    nodes = WorkingNodes(each(exact.convert, x))

    def through(y: Array) -> Function:
        form = WorkingSamples(nodes, each(exact.convert, y)[:, None])
        loss = expansion_loss(len(y))
        rounded = compute(exact, lambda balls: form.within(balls).coefficients, loss)
        terms = each(exact.convert, rounded)
        return lambda t: field.adopt(
            power_values(field.certified, terms, each(exact.convert, t))[:, 0]
        )

    return field.adopt(compute(exact, nodes.weights)), through
