"""The conformance suite that every field passes, the library's own and yours."""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from polyinterp import vandermonde
from polyinterp.core.node_set import NodeSet
from polyinterp.errors import collecting_warnings
from polyinterp.fields import Array, Field, as_field, each, objects
from polyinterp.fields.rings import Ring
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.distinct import find_repeat
from polyinterp.inputs.elements import converted, presented
from polyinterp.interpolants.correction import correct
from polyinterp.interpolants.interpolant import interpolate
from polyinterp.working.compute import compute
from polyinterp.working.nodes import power_values

__all__ = ["check_field"]

_SAMPLES = 24
_NODES = 7
_LAW_ROUNDINGS = 8  # a law takes at most five operations, and complex ones round more than once
_UNSTATED_ROUNDOFF = 1e-13  # and the least that a comparison of floats can hold a field to

# A claim's name, and its two sides.
_Claims = Iterator[tuple[str, Array, Array]]
# From the unit roundoff to the error allowed, as a share of the largest result.
_Tolerance = Callable[[float], float]


def check_field(field: Any, elements: Iterable[Any] = ()) -> None:
    """Check that a field is fit to interpolate in, and return nothing if it is.

    It tests the laws of arithmetic, the operations on whole arrays, and interpolation itself. The
    samples are the same in every run. A field that rounds is held to its `unit_roundoff`.

    Args:
        field: Your own `Field`, or any other that `interpolate` takes.
        elements: Further samples that no integer gives, such as a square root in the field.

    Raises:
        AssertionError: A test fails. The message names it.
        InterpolationError: `field` is no field, or a sample is not in it.

    Cost: O(n^2) operations, for about 26 samples and your own.

    Examples:
        >>> from polyinterp import testing
        >>> testing.check_field("gf:2^8")
    """
    field = as_field(field)
    samples = _samples(field, list(elements))
    _check_working_field(field, _laws, samples, samples[~field.is_zero(samples)], _few_roundings)
    distinct = _distinct(field, samples)
    for claims in (_bulk_operations, _polynomial_operations):
        _check_working_field(field, claims, samples, distinct, _half_the_digits)
    with collecting_warnings():  # a field of few digits loses half of them on any nodes
        for name, left, right in _round_trips(field, distinct, samples):
            _require(field, name, left, right, _half_the_digits)


def _samples(field: Field, elements: list[Any]) -> Array:
    generator = random.Random(2)
    if field.order:
        numbers = [field.order - 1, *(generator.randrange(field.order) for _ in range(_SAMPLES))]
    elif field.unit_roundoff:  # the first become nodes, and so lie well apart
        numbers = [-13, 7, -6, 18, -19, *generator.sample(range(-20, 20), _SAMPLES - 5)]
    else:
        numbers = generator.sample(range(-20, 20), _SAMPLES)
    samples = converted(field, Data("elements", objects([*elements, 0, 1, *numbers])))
    if field.unit_roundoff:  # thirteenths make every operation round, and no power overflow
        samples[-_SAMPLES:] = field.div(samples[-_SAMPLES:], field.full(1, 13))
    return samples


def _distinct(field: Field, samples: Array) -> Array:
    kept = samples[:1]
    for candidate in samples[1:, None]:
        if len(kept) < _NODES and not find_repeat(field, np.concatenate([kept, candidate])):
            kept = np.concatenate([kept, candidate])
    return kept


def _few_roundings(roundoff: float) -> float:
    return _LAW_ROUNDINGS * roundoff


def _half_the_digits(roundoff: float) -> float:
    return 4 * math.sqrt(roundoff)


def _check_working_field(
    field: Field,
    claims: Callable[[Field, Array, Array], _Claims],
    samples: Array,
    chosen: Array,
    tolerance: _Tolerance,
) -> None:
    def task(working: Field) -> Array:
        for name, left, right in claims(working, working.adopt(samples), working.adopt(chosen)):
            _require(working, name, left, right, tolerance)
        return working.full(1, 1)

    if field.unit_roundoff:  # its own arithmetic, where `compute` might widen the range
        with np.errstate(all="ignore"):
            task(field)
    else:
        compute(field, task)


def _require(field: Field, name: str, left: Array, right: Array, tolerance: _Tolerance) -> None:
    if left.shape != right.shape:
        agree = False
    elif field.is_exact:
        agree = field.is_zero(field.sub(left, right)).all()
    else:
        roundoff = float(field.unit_roundoff)
        error, size = _largest(_floats(left) - _floats(right)), max(_largest(_floats(right)), 1)
        agree = error / size <= tolerance(max(roundoff, _UNSTATED_ROUNDOFF))
        if agree and 0 < roundoff < _UNSTATED_ROUNDOFF:  # only the field sees so small an error
            error = _largest(_floats(field.sub(left, right)))
            agree = error / size <= tolerance(roundoff)
        name += f" (off by {error / size:.1e}, and unit_roundoff is {roundoff:.1e})"
    if not agree:
        raise AssertionError(f"{field!r} fails: {name}")


def _floats(elements: Array) -> Array:
    return each(_approximately, elements).astype(complex)


def _largest(numbers: Array) -> float:
    return float(abs(numbers).max(initial=0))


def _approximately(number: Any) -> complex:
    if hasattr(number, "imag"):
        return complex(float(number.real), float(number.imag))
    return float(number)


def _laws(field: Field, a: Array, nonzero: Array) -> _Claims:
    add, sub, mul, div = field.add, field.sub, field.mul, field.div
    a, b, c = a[:, None], a[None, :], np.roll(a, 3)[None, :]
    zero, one = field.full(a.shape, 0), field.full(a.shape, 1)
    if not field.is_zero(zero).all() or field.is_zero(one).any():
        raise AssertionError(f"{field!r} fails: is_zero tells 0 from 1")
    yield "a + b = b + a", add(a, b), add(b, a)
    yield "a * b = b * a", mul(a, b), mul(b, a)
    yield "(a + b) + c = a + (b + c)", add(add(a, b), c), add(a, add(b, c))
    yield "(a * b) * c = a * (b * c)", mul(mul(a, b), c), mul(a, mul(b, c))
    yield "a * (b + c) = a * b + a * c", mul(a, add(b, c)), add(mul(a, b), mul(a, c))
    yield "a + 0 = a", add(a, zero), a
    yield "a * 1 = a", mul(a, one), a
    yield "(a - b) + b = a", add(sub(a, b), b), add(a, mul(zero, b))
    yield "(a / b) * b = a", mul(div(a, nonzero), nonzero), add(a, mul(zero, nonzero))
    ones = itertools.accumulate([field.full(1, 1)] * 12, add)
    yield "n = 1 + ... + 1", field.integers(range(1, 13)), np.concatenate(list(ones))


def _bulk_operations(field: Field, a: Array, distinct: Array) -> _Claims:
    rows = a[:_SAMPLES].reshape(4, -1)
    t, x = distinct[:1], distinct[1:]
    calls: list[tuple[str, tuple[Any, ...]]] = [
        ("negatives", (distinct,)),
        ("reciprocals", (distinct[~field.is_zero(distinct)],)),
        ("sum", (rows,)),
        ("product", (rows,)),
        ("running_sums", (rows,)),
        ("running_products", (distinct,)),
        ("butterflies", (rows, a[-2:])),
        (
            "bilinear_forms",
            (rows[:, :2], rows[:, 2:4], rows.T, np.arange(4) % 2, np.eye(2, dtype=int)),
        ),
        ("combine", (rows, rows.T)),
        ("combine", (rows, np.stack([rows.T] * len(rows)))),
        ("node_products", (rows[0], a[-5:])),
        ("node_products", (rows, a[-4:])),
        ("difference_products", (distinct,)),
        ("cauchy_sums", (x, NodeSet(field, x).weights, a[-len(x) :, None], t)),
    ]
    for name, arguments in calls:
        own, generic = getattr(field, name)(*arguments), getattr(Field, name)(field, *arguments)
        yield f"{name} equals its generic default", np.asarray(own), np.asarray(generic)


def _polynomial_operations(field: Field, a: Array, distinct: Array) -> _Claims:
    def results(ring: Ring) -> Iterator[tuple[str, Array]]:
        p, q = ring.make(a[:9]), ring.from_roots(a[-4:])
        yield "values", ring.values(p, a)
        for name, polynomial in [
            ("from_roots", q),
            ("numerator", ring.numerator(a[:5], a[-5:])),
            ("product", p * q),
            ("product_slice", ring.product_slice(p, q, 3, 8)),
            ("quotient", divmod(p, q)[0]),
            ("remainder", divmod(p, q)[1]),
            ("derivative", p.derivative()),
        ]:
            yield name, ring.coefficients(polynomial, 14)

    for (name, own), (_, generic) in zip(results(field.ring), results(Ring(field))):
        yield f"the polynomial {name} equals its generic default", own, generic


def _round_trips(field: Field, x: Array, samples: Array) -> _Claims:
    def elements(results: Any) -> Array:
        return converted(field, gather(results, "results"))

    coefficients = samples[-len(x) :]

    def polynomial_at(t: Array) -> Any:
        return presented(field, power_values(field, coefficients[:, None], t)[:, 0])

    nodes, y = presented(field, x), polynomial_at(x)
    p = interpolate(nodes, y, field)
    yield "an interpolant passes through its points", elements(p(nodes)), elements(y)
    elsewhere = p(presented(field, samples))
    yield "it reproduces a polynomial", elements(elsewhere), elements(polynomial_at(samples))
    yield "it has that polynomial's coefficients", elements(p.coefficients()), coefficients
    yield "the Vandermonde solve agrees", elements(vandermonde.solve(nodes, y, field)), coefficients
    if field.is_exact and len(x) > 3:
        line = field.add(x, samples[-1:])
        line[2:3] = field.add(line[2:3], field.full(1, 1))
        if correct(nodes, presented(field, line), 1, field)[1] != [2]:
            raise AssertionError(f"{field!r} fails: correct finds a wrong point")
