"""How far an interpolant is likely to lie from the function that was sampled."""

import functools
from collections.abc import Callable

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.evaluation.axis import Query
from polyinterp.evaluation.evaluator import Evaluator, Variants
from polyinterp.evaluation.sizes import sizes
from polyinterp.evaluation.values import estimate
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.fields.builtin import BuiltinField

_ROUNDINGS = 16  # by which two ways to the same value may differ


def likely_error(evaluator: Evaluator, field: Field, query: Query) -> Array:
    """A row for each point. The errors along the axes of a grid add up."""
    segments = evaluator.segments_at(query)
    found = [_of_segment(part.evaluator, field, part.of(query)) for part in segments]
    errors = np.empty((len(query[0].t), evaluator.y.shape[1]), found[0].dtype)
    for part, own in zip(segments, found):
        errors[part.cells] = own
    return errors


def _of_segment(evaluator: Evaluator, field: Field, query: Query) -> Array:
    if not evaluator.variants:
        raise InterpolationError("the error of this curve cannot be estimated")
    own = estimate(evaluator, field, query).values

    def along(variants: Variants) -> Array:
        def values_with(step: int) -> Array:
            return estimate(variants.with_more(step), field, query).values if step else own

        return from_terms(field, values_with, variants.more, variants.fewer)

    usable = [variants for variants in evaluator.variants if variants.more or variants.fewer]
    return functools.reduce(_arithmetic(field).add, map(along, usable or evaluator.variants))


def from_terms(field: Field, values_with: Callable[[int], Array], more: int, fewer: int) -> Array:
    """From Newton's terms: what one more condition changes in the values.

    `values_with(k)` uses k more conditions than the interpolant, and k can go from -fewer to more.
    """
    if not (more or fewer):
        raise InterpolationError("an error cannot be estimated from one point")
    roundoff, field = field.unit_roundoff, _arithmetic(field)
    steps = range(min(more, 2) + 1) if more else range(0, -min(fewer, 4) - 1, -1)
    values = np.stack([values_with(step) for step in steps])
    with np.errstate(all="ignore"):
        terms = abs(field.sub(values[1:], values[:-1]))
        if more:
            return functools.reduce(field.add, terms)
        if len(terms) < 4:
            vanishes = field.is_zero(terms[0])
            if roundoff:
                vanishes |= sizes(terms[0]) <= sizes(values, _ROUNDINGS * roundoff).max(axis=0)
            return np.where(vanishes, terms[min(len(terms) - 1, 1)], terms[0])
        # Symmetry can make every other term vanish. The trend of the others then stands in.
        last, second, _, fourth = terms
        trend, falls = second.copy(), second < fourth
        trend[falls] = field.mul(second[falls], field.div(second[falls], fourth[falls]))
    return np.where(last < trend, trend, last)


def _arithmetic(field: Field) -> Field:
    """On results, which in our own fields have Python's operators."""
    return FLOAT if isinstance(field, BuiltinField) else field
