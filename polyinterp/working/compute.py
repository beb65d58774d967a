"""The field to run a task in, so that its result keeps the promise of the user's field.

    the user's field            the working field
    exact                       itself
    a long prime                the same residues, packed in words
    galois                      the built-in field of that order
    mp                          balls, at rising precision
    float                       doubles; wide doubles if a step leaves their range; or balls
    a user's that rounds        itself, made wide if its range is short

A task is a function of the working field, made of `core` calls. It takes its data through
`working.adopt`, and may be run several times.
"""

import contextlib
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from polyinterp.fields import FLOAT, Array, Field, FloatField, PrimeField, arithmetic_of
from polyinterp.fields.multiprecision import CertifiedField
from polyinterp.fields.packed import PackedPrimeField
from polyinterp.fields.wide_floats import WIDE, WideField
from polyinterp.working.certification import ROUNDED_FLOATS, Task, certify
from polyinterp.working.user_fields import wide_enough

Result = TypeVar("Result")

_HIGHEST_ORDER_IN_FLOATS = 20


def compute(field: Field, task: Task, loss: int = 0) -> Array:
    """The task's result. `loss` guesses how many bits it loses."""
    if field.is_exact:
        result = task(working := exact_working_field(field))
        return working.unpacked(result) if isinstance(working, PackedPrimeField) else result
    if isinstance(field, CertifiedField):
        return certify(field, task, loss)
    with np.errstate(all="ignore"):  # callers look at the results instead
        return narrowed_to_field(working := wide_enough(field), task(working))


def expansion_loss(nodes: int) -> int:
    """A guess at the bits that are lost in multiplying Lagrange's form out."""
    return nodes * 3 // 5


def exact_working_field(field: Field) -> Field:
    arithmetic = arithmetic_of(field)
    return (isinstance(arithmetic, PrimeField) and arithmetic.packed) or arithmetic


def compute_in_range(field: Field, task: Callable[[Field], Result]) -> Result:
    """The same for a field that rounds, with no overflow or underflow before the last step."""
    if is_float := isinstance(field, FloatField):
        with contextlib.suppress(FloatingPointError), np.errstate(all="raise"):
            return task(FLOAT)
    with np.errstate(all="ignore"):
        return task(WIDE if is_float else wide_enough(field))


@np.errstate(all="ignore")
def narrowed_to_field(working: Field, results: Array) -> Array:
    """Those of a field that rounds, from its working field."""
    if isinstance(working, WideField) and results.dtype.names:
        return working.narrowed(results)
    return results


def certified(field: Field) -> Field:
    """A field with the same results, for which `compute` gets every digit right."""
    return ROUNDED_FLOATS if isinstance(field, FloatField) else field


def for_derivative(field: Field, order: int) -> Field:
    """High derivatives would leave floats no digits."""
    return certified(field) if order > _HIGHEST_ORDER_IN_FLOATS else field
