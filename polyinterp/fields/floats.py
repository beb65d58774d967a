"""IEEE doubles, real and complex."""

import functools
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import exact, kernels
from polyinterp.fields.arrays import Array, Scaled
from polyinterp.fields.base import Field, Floor, Job, Result, Task
from polyinterp.fields.builtin import NumberField
from polyinterp.fields.data import Data
from polyinterp.fields.kernels.threads import run_all

_OPERATIONS_IN_A_BATCH = 3 << 19  # under a millisecond: threads share evenly, and hear Ctrl-C
_POINTS_IN_A_BATCH = 1 << 17
_COLUMNS_FOR_A_MATRIX_PRODUCT = 12


def nearest_float(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        raise InterpolationError("the number is too large for a float; use the field mp") from None


class FloatField(NumberField):
    """Python floats and complex numbers; several results come as a NumPy array."""

    is_exact = False
    is_ordered = True
    unit_roundoff = 2.0**-53
    dtype = np.dtype(np.float64)
    batch_size = 1 << 17
    quadratic_limit = limits.COMPILED_QUADRATIC_NODES

    def __str__(self) -> str:
        return "float"

    def convert(self, value: Any) -> float | complex:
        if exact.is_complex(value):
            return complex(self.convert(value.real), self.convert(value.imag))
        if isinstance(value, float | Decimal) and abs(rounded := float(value)) < np.inf:
            return rounded
        return nearest_float(*exact.ratio(value))

    def convert_all(self, data: Data) -> Array:
        array = data.array
        if array.dtype.kind not in "iufc":
            converted = data.map(self.convert)
            return converted.astype(complex if complex in map(type, converted.flat) else float)
        with np.errstate(over="ignore"):
            converted = np.require(array, complex if array.dtype.kind == "c" else float, ["C", "A"])
        if not (finite := data.finite() if converted is array else np.isfinite(converted)).all():
            value = array.flat[position := int(finite.argmin())]
            fault = "too large for a float" if np.isfinite(value) else "not finite"
            raise data.error(position, f"{brief(value)} is {fault}")
        return converted

    def present(self, elements: Array, as_array: bool = False) -> Any:
        return elements if elements.ndim else elements.item()

    def compute(self, task: Task, loss: int = 0) -> Array:
        with np.errstate(all="ignore"):  # callers look at the results instead
            return task(self)

    def compute_plainly(self, task: Task, floor: Floor) -> tuple[Array, bool]:
        from polyinterp.fields.balls import half_right

        result = self.compute(task)
        return result, bool(np.isfinite(result).all()) and half_right(result, task, floor, 53)

    @property
    def certified(self) -> Field:
        from polyinterp.fields.certified import CertifiedFloatField

        return CertifiedFloatField()

    def split(self, a: Array) -> Scaled:
        if a.dtype.kind != "c":
            return Scaled(*np.frexp(a))
        _, exponent = np.frexp(np.maximum(abs(a.real), abs(a.imag)))
        return Scaled(self.scale(a, -exponent), exponent)

    def scale(self, a: Array, exponent: Any) -> Array:
        exponent = np.asarray(exponent).astype(np.int32, copy=False)
        if a.dtype.kind != "c":
            return np.ldexp(a, exponent)
        scaled = np.ldexp(a.real, exponent).astype(complex)
        scaled.imag = np.ldexp(a.imag, exponent)
        return scaled

    def locate(self, ascending: Array, t: Array) -> Array:
        if not _compiled_for(ascending, t):
            return super().locate(ascending, t)
        counts = np.empty(len(t), np.int64)
        kernels.compiled.locate(np.ascontiguousarray(ascending), np.ascontiguousarray(t), counts)
        return counts

    def find_repeat(self, x: Array, start: int = 0) -> tuple[int, int] | None:
        ascending = np.sort(x)
        return super().find_repeat(x) if (ascending[1:] == ascending[:-1]).any() else None

    def batch_length(self, cost: int) -> int:
        return min(max(_OPERATIONS_IN_A_BATCH // cost // 8 * 8, 8), _POINTS_IN_A_BATCH)

    def map(self, work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
        def quietly(job: Job) -> Result:
            with np.errstate(all="ignore"):  # each thread has its own setting
                return work(job)

        return run_all(quietly, jobs)

    def difference_products(
        self, t: Array, nodes: Array, which: Array | None = None, skip: Array | None = None
    ) -> Scaled:
        if not _compiled_for(t, nodes):
            return super().difference_products(t, nodes, which, skip)
        products = Scaled(np.empty(len(t)), np.empty(len(t), np.int64))
        kernels.compiled.difference_products(np.ascontiguousarray(t), nodes, which, skip, *products)
        return products

    def window_products(self, x: Array, width: int) -> Array:
        if not _compiled_for(x):
            return super().window_products(x, width)
        products = np.empty((len(x) - width + 1, width))
        kernels.compiled.window_products(np.ascontiguousarray(x), width, products.ravel())
        return products

    def cauchy_sums(
        self, t: Array, nodes: Array, weights: Array, values: Array, which: Array | None = None
    ) -> Sequence[Array]:
        wide = which is None and values.shape[2] > _COLUMNS_FOR_A_MATRIX_PRODUCT
        if wide or not _compiled_for(t, nodes, weights):
            return super().cauchy_sums(t, nodes, weights, values, which)
        if values.dtype.kind == "c":
            real, *others = self.cauchy_sums(t, nodes, weights, values.real, which)
            numerator = real.astype(complex)
            numerator.imag = self.cauchy_sums(t, nodes, weights, values.imag, which)[0]
            return numerator, *others
        t = np.ascontiguousarray(t)
        sums = np.empty((values.shape[2] + 3, len(t)))
        for column, numerator in enumerate(sums[3:]):
            y = values[:, :, column]
            kernels.compiled.cauchy_sums(t, nodes, which, weights, y, numerator, *sums[:3])
        return sums[3:].T, *sums[:3]

    def scalar_cauchy_sums(
        self, x: Array, weights: Array, y: Array
    ) -> Callable[[float], tuple[float, ...]] | None:
        if not _compiled_for(x, weights, y):
            return None
        table = np.stack([x, weights, y]).tobytes()
        return functools.partial(kernels.compiled.scalar_cauchy_sums, table)


def _compiled_for(*arrays: Array) -> bool:
    return kernels.compiled is not None and all(array.dtype.kind == "f" for array in arrays)


FLOAT = FloatField()
