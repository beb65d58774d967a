"""Complex fractions: a working field in which complex data give exact coefficients."""

from typing import Any

import flint

from polyinterp.fields import RATIONAL, Array, Field, each
from polyinterp.scalars.exact import ExactComplex
from polyinterp.working.certification import Task, on_balls

_MODULUS = flint.fmpq_poly([1, 0, 1])


class GaussianRationals(Field):
    """a + b i is the polynomial a + b X, modulo X² + 1."""

    def convert(self, value: Any) -> Any:
        if isinstance(value, flint.fmpq_poly):
            return value
        parts = (value.real, value.imag) if hasattr(value, "imag") else (value,)
        return flint.fmpq_poly([*map(RATIONAL.convert, parts)])

    def export(self, element: Any) -> ExactComplex:
        return ExactComplex(element[0], element[1])

    def adopt(self, elements: Array) -> Array:
        return each(self.convert, elements)

    def mul(self, a: Any, b: Any) -> Any:
        return a * b % _MODULUS

    def div(self, a: Any, b: Any) -> Any:
        return self.mul(a, flint.fmpq_poly([b[0], -b[1]])) / (b[0] ** 2 + b[1] ** 2)


def is_complex(field: Field, task: Task) -> bool:
    """Whether complex numbers enter its result."""
    return not field.is_exact and flint.acb in map(type, on_balls(64, task).flat)


def exact_parts(field: Field, task: Task) -> tuple[Array, Array]:
    """The real and the imaginary parts of its result, as fractions."""
    if not is_complex(field, task):
        return (real := task(RATIONAL)), real * 0
    result = task(GaussianRationals())
    return each(lambda z: z[0], result), each(lambda z: z[1], result)
