"""What the algorithms may ask of a field."""

import functools
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from polyinterp import limits
from polyinterp.fields.arrays import Array, Scaled, batches, each, joined, objects, part_of, pick
from polyinterp.fields.data import Data
from polyinterp.fields.rings import Ring

Task: TypeAlias = Callable[["Field"], Array]
Floor: TypeAlias = Callable[["Field", Array], Any]
PLAIN_PRODUCT_NODES = 256

Job = TypeVar("Job")
Result = TypeVar("Result")


class Field:
    """The arithmetic that interpolation runs on.

    A field of your own defines `convert`. It defines `add`, `sub`, `mul` and `div`, for single
    elements, unless Python's operators do the job, and `is_zero` unless `==` does. Check it with
    `polyinterp.testing.check_field`.

    Every other method has a generic default, which the built-in fields override for speed.

    >>> class Mod7(Field):
    ...     order = characteristic = 7
    ...     def convert(self, value): return value % 7
    ...     def add(self, a, b): return (a + b) % 7
    ...     def sub(self, a, b): return (a - b) % 7
    ...     def mul(self, a, b): return a * b % 7
    ...     def div(self, a, b): return a * pow(b, -1, 7) % 7
    >>> from polyinterp import interpolate
    >>> interpolate([1, 2, 3], [1, 4, 2], field=Mod7()).coefficients()
    [0, 0, 1]
    """

    is_exact = True
    is_ordered = False  # elements compare with <
    order: int | None = None  # the number of elements, if finite; convert(i) enumerates them
    characteristic = 0
    digits: int | None = None  # to show, where a result does not say so itself
    unit_roundoff = 0.0  # the relative error of one operation, where nothing else tracks it

    dtype: np.dtype[Any] = np.dtype(object)
    takes_arrays = False  # the scalar operations broadcast by themselves
    batch_size = 1 << 12  # entries worth handling in one NumPy call
    quadratic_limit = limits.QUADRATIC_NODES

    def __init_subclass__(cls) -> None:
        for name in ("add", "sub", "mul", "div", "is_zero"):
            owner = next(base for base in cls.__mro__ if name in vars(base))
            if not cls.takes_arrays and (owner is cls or not issubclass(owner, Field)):
                setattr(cls, name, _broadcasting(vars(owner)[name]))

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    # Scalar operations

    def convert(self, value: Any) -> Any:
        """The element that a user's value stands for. Raises ValueError if there is none."""
        raise NotImplementedError(f"{type(self).__name__} must define convert(value)")

    def export(self, element: Any) -> Any:
        """The element as users see it."""
        return element

    def add(self, a: Any, b: Any) -> Any:
        """a + b"""
        return a + b

    def sub(self, a: Any, b: Any) -> Any:
        """a - b"""
        return a - b

    def mul(self, a: Any, b: Any) -> Any:
        """a * b"""
        return a * b

    def div(self, a: Any, b: Any) -> Any:
        """a / b, where b is not zero"""
        return a / b

    def is_zero(self, a: Any) -> Any:
        """a == 0"""
        return a == self.integers([0]).reshape(())

    # Arrays in and out

    def convert_all(self, data: Data) -> Array:
        """`convert` for a whole argument; an error names the entry."""
        return data.map(self.convert).astype(self.dtype, copy=False)

    def present(self, elements: Array, as_array: bool = False) -> Any:
        """`export` for a whole result: a scalar, lists, or an object array."""
        exported = each(self.export, elements)
        return exported if as_array and exported.ndim else exported.tolist()

    def integers(self, counts: Any) -> Array:
        """The sums 1 + ... + 1 with these numbers of terms."""
        modulus = self.characteristic
        elements = (self.convert(n % modulus if modulus else n) for n in counts)
        return np.fromiter(elements, self.dtype)

    def full(self, shape: int | tuple[int, ...], count: int) -> Array:
        """An array filled with one of those sums."""
        filled = np.empty(shape, self.dtype)
        filled[...] = self.integers([count]).reshape(())
        return filled

    # Where the arithmetic is done

    def compute(self, task: Task, loss: int = 0) -> Array:
        """Run task(working field) so that the result is as accurate as this field promises.

        The task must `adopt` its data, and may be run several times in different working fields.
        `loss` guesses how many bits it loses.
        """
        return task(self)

    def compute_plainly(self, task: Task, floor: Floor) -> tuple[Array, bool]:
        """Run the task at this field's own precision, and tell whether half the digits are right.

        Entries count as at least floor(working field, result) in size.
        """
        return self.compute(task), True

    def adopt(self, elements: Array) -> Array:
        """Elements of the field that this one works for, as elements of this one."""
        return elements

    @property
    def certified(self) -> "Field":
        """A field with the same elements whose `compute` gets every digit right."""
        return self

    @property
    def has_certified_twin(self) -> bool:
        """Whether it rounds, and has quick sums to round in and a slower field to fall back on."""
        return self.certified is not self

    def shadow(self) -> "Field":
        """A working field in which this one's equations hold, and are cheap to test."""
        return self

    # Size and order

    def magnitude(self, a: Array) -> Array:
        """Something to compare elements by, least for zero. Error bounds are made of floats."""
        return np.asarray(abs(a), float) if self.unit_roundoff else ~self.is_zero(a)

    def height(self, elements: Array) -> int:
        """The bits of the longest element, in a field where products grow longer; else 0."""
        return 0

    def split(self, a: Array) -> Scaled:
        """Mantissas near 1 and exponents, in a field where products could overflow."""
        return Scaled(a, np.zeros(a.shape, np.int32))

    def scale(self, a: Array, exponent: Any) -> Array:
        """The inverse of `split`."""
        return a

    def locate(self, ascending: Array, t: Array) -> Array:
        """For each point, the number of nodes that are not greater."""
        return np.searchsorted(ascending, t, side="right")

    def find_repeat(self, x: Array, start: int = 0) -> tuple[int, int] | None:
        """The positions of two equal elements, given that x[:start] has none."""
        for second in range(max(start, 1), len(x)):
            equal = self.is_zero(self.sub(x[:second], x[second : second + 1]))
            if equal.any():
                return int(equal.argmax()), second
        return None

    # Bulk operations. `nodes` has one set of nodes in each row, and `which` gives each point's row.

    @property
    def ring(self) -> Ring:
        """Arithmetic on polynomials over this field."""
        return Ring(self)

    def in_batches(self, work: Callable[[slice], Result], count: int, cost: int) -> list[Result]:
        """work(part) for slices that cover `count` items of `cost` operations each."""
        return self.map(work, list(batches(count, self.batch_length(cost))))

    def batch_length(self, cost: int) -> int:
        return self.batch_size // cost

    def map(self, work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """work(job) for independent jobs."""
        return [work(job) for job in jobs]

    def reciprocals(self, a: Array) -> Array:
        """1 / a"""
        return self.div(self.full(1, 1), a)

    def sum(self, a: Array) -> Array:
        """Sums along axis 1."""
        while (count := a.shape[1]) > 1:
            half = count // 2
            pairs = self.add(a[:, :half], a[:, half : 2 * half])
            a = np.concatenate([pairs, a[:, -1:]], axis=1) if count % 2 else pairs
        return a[:, 0]

    def running_sums(self, a: Array) -> Array:
        """Cumulative sums along axis 1."""
        sums, step = a.copy(), 1
        while step < a.shape[1]:
            sums[:, step:] = self.add(sums[:, step:], sums[:, :-step])
            step *= 2
        return sums

    def product(self, a: Array) -> Scaled:
        """Products along axis 1."""
        a, exponents = self.split(a)
        exponent = exponents.sum(axis=1)
        while (count := a.shape[1]) > 1:
            half = count // 2
            pairs, carry = self.split(self.mul(a[:, :half], a[:, half : 2 * half]))
            exponent += carry.sum(axis=1)
            a = np.concatenate([pairs, a[:, -1:]], axis=1) if count % 2 else pairs
        return Scaled(a[:, 0], exponent)

    def combine(self, weights: Array, rows: Any) -> Array:
        """Linear combinations of rows: the matrix product weights @ rows."""
        rows = np.asarray(rows)
        total = np.empty((len(weights), rows.shape[1]), np.result_type(weights, rows))
        for part in batches(rows.shape[1], 16 * self.batch_size // max(weights.size, 1)):
            total[:, part] = self.sum(self.mul(weights[:, :, None], rows[None, :, part]))
        return total

    def weighted_sums(self, weights: Array, values: Array, which: Array | None) -> Array:
        """`combine`, where each point has its own set of rows."""
        if which is None:
            return self.combine(weights, values[0])
        return self.sum(self.mul(weights[:, :, None], values[which]))

    def difference_products(
        self, t: Array, nodes: Array, which: Array | None = None, skip: Array | None = None
    ) -> Scaled:
        """For each point i, the product of t[i] - x[j] over all its nodes but j = skip[i]."""
        pieces = []
        for part in batches(len(t), self.batch_size // nodes.shape[1]):
            factors = self.sub(t[part, None], pick(nodes, part_of(which, part)))
            if skip is not None:
                factors[np.arange(len(factors)), skip[part]] = self.full(1, 1)
            pieces.append(self.product(factors))
        return Scaled(*joined(pieces))

    def window_products(self, x: Array, width: int) -> Array:
        """Row s holds, for each node of x[s : s + width], the product of its differences.

        They may overflow. Windows share factors: each node has running products behind and ahead.
        """
        count = len(x) - width + 1
        columns = np.empty((width, count), x.dtype)
        behind = ahead = self.full(len(x), 1)
        columns[0] = behind[:count]
        for k in range(1, width):
            behind = self.mul(behind[1:], self.sub(x[k:], x[:-k]))
            columns[k] = behind[:count]
        for k in range(1, width):
            ahead = self.mul(ahead[:-1], self.sub(x[:-k], x[k:]))
            columns[-1 - k] = self.mul(columns[-1 - k], ahead[width - 1 - k :])
        return columns.T

    def cauchy_sums(
        self, t: Array, nodes: Array, weights: Array, values: Array, which: Array | None = None
    ) -> Sequence[Array]:
        """With a[j] = w[j] / (t - x[j]): the sums of a[j] * y[j], of a[j] and of its magnitude.

        Fourth comes the product of t - x[j] over the first PLAIN_PRODUCT_NODES, which may overflow.
        The third may be NaN or infinite where a difference, or its inverse, is beyond 1e154.
        """
        pieces = []
        for part in batches(len(t), self.batch_size // nodes.shape[1]):
            sets = part_of(which, part)
            differences = self.sub(t[part, None], pick(nodes, sets))
            a = self.div(pick(weights, sets), differences)
            sums = self.weighted_sums(a, values, sets)
            size = self.magnitude(a).sum(axis=1)
            product = differences[:, :PLAIN_PRODUCT_NODES].prod(axis=1)
            pieces.append((sums, self.sum(a), size, product))
        return joined(pieces)

    def scalar_cauchy_sums(
        self, x: Array, weights: Array, y: Array
    ) -> Callable[[float], tuple[float, ...]] | None:
        """`cauchy_sums` as a function of one Python float, where that saves time."""
        return None


def _broadcasting(method: Any) -> Callable[..., Any]:
    """An operation on single elements, extended to arrays of them."""

    @functools.wraps(method)
    def extended(field: Field, *operands: Any) -> Any:
        operation = method.__get__(field) if hasattr(method, "__get__") else method
        if not any(isinstance(operand, np.ndarray) for operand in operands):
            return operation(*operands)
        arrays = np.broadcast_arrays(
            *(a if isinstance(a, np.ndarray) else objects([a], ()) for a in operands)
        )
        results = (operation(*row) for row in zip(*(a.ravel().tolist() for a in arrays)))
        dtype = bool if len(operands) == 1 else field.dtype
        return np.fromiter(results, dtype).reshape(arrays[0].shape)

    return extended
