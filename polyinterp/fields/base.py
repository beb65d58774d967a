"""All that the mathematics may ask of a field."""

import functools
import itertools
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Generic

import numpy as np

from polyinterp.fields.arrays import Array, in_batches, objects
from polyinterp.fields.rings import Ring

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Element = TypeVar("Element", default=Any)
else:
    from typing import TypeVar

    Element = TypeVar("Element")


class Field(Generic[Element]):
    """A number system with +, -, * and /. Subclass it to interpolate in one of your own.

    Define `convert`. Define `add`, `sub`, `mul` and `div` for single elements, unless Python's
    operators do the job. Define `is_zero` unless `==` does. Then check the field with
    `polyinterp.testing.check_field`. For type checkers, `Field[T]` has results of the type T.

    Those methods, `export` and the attributes below are the lasting interface. The other methods
    work on whole arrays, for the library's own use, and may change between releases.

    Attributes:
        is_exact: Whether no operation rounds. True by default.
        is_ordered: Whether elements compare with `<`, as windows need. False by default.
        order: The number of elements, which `convert(0)`, `convert(1)` and so on then list. None,
            the default, for an infinite field.
        characteristic: The prime p for which p ones add up to zero, or by default 0 for none.
        unit_roundoff: The relative error of one operation, in a field that rounds.

    Cost: each operation on an element of your own field is one Python call.

    Examples:
        >>> from polyinterp import Field, interpolate
        >>> class Mod7(Field[int]):
        ...     order = characteristic = 7
        ...     def convert(self, value): return value % 7
        ...     def add(self, a, b): return (a + b) % 7
        ...     def sub(self, a, b): return (a - b) % 7
        ...     def mul(self, a, b): return a * b % 7
        ...     def div(self, a, b): return a * pow(b, -1, 7) % 7
        ...
        >>> interpolate([1, 2, 3], [1, 4, 2], field=Mod7()).coefficients()
        [0, 0, 1]
    """

    is_exact = True
    is_ordered = False  # elements compare with <
    order: int | None = None  # the number of elements, if finite; convert(i) enumerates them
    characteristic = 0
    unit_roundoff = 0.0  # the relative error of one operation, where nothing else tracks it

    dtype: np.dtype[Any] = np.dtype(object)  # of arrays of elements
    _takes_arrays = False  # the scalar operations broadcast by themselves

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for name in ("add", "sub", "mul", "div", "is_zero"):
            owner = next(base for base in cls.__mro__ if name in vars(base))
            if not cls._takes_arrays and (owner is cls or not issubclass(owner, Field)):
                setattr(cls, name, _broadcasting(vars(owner)[name]))

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    # Scalar operations. Written for single elements, they are called on whole arrays too.

    def convert(self, value: Any) -> Any:
        """Turn a user's value into an element.

        Args:
            value: An entry of the data, an integer, or a result of `export`.

        Returns:
            The element that it stands for, in the form that the operations take.

        Raises:
            ValueError: There is no such element.
        """
        raise NotImplementedError(f"{type(self).__name__} must define convert(value)")

    def export(self, element: Any) -> Element:
        """Turn an element into a result.

        Args:
            element: What `convert` or an operation gave.

        Returns:
            The element as users see it. By default it is unchanged.
        """
        return element

    def add(self, a: Any, b: Any) -> Any:
        """The sum a + b of two elements."""
        return a + b

    def sub(self, a: Any, b: Any) -> Any:
        """The difference a - b of two elements."""
        return a - b

    def mul(self, a: Any, b: Any) -> Any:
        """The product a * b of two elements."""
        return a * b

    def div(self, a: Any, b: Any) -> Any:
        """The quotient a / b of two elements, where b is not zero."""
        return a / b

    def is_zero(self, a: Any) -> Any:
        """Whether the element a is zero."""
        zero = self.integers([0])
        return a == (zero.reshape(()) if isinstance(a, np.ndarray) else zero[0])

    # Making arrays

    def integers(self, counts: Iterable[int]) -> Array:
        """The sums 1 + ... + 1 with these numbers of terms."""
        modulus = self.characteristic
        elements = (self.convert(n % modulus if modulus else n) for n in counts)
        return np.fromiter(elements, self.dtype)

    def full(self, shape: int | tuple[int, ...], count: int) -> Array:
        """An array filled with one of those sums."""
        return np.full(shape, self.integers([count]).reshape(()))

    def adopt(self, elements: Array) -> Array:
        """Elements of the field that this one works for, as elements of this one."""
        return elements

    # Bulk operations, which the built-in fields override for speed

    def negatives(self, a: Array) -> Array:
        """-a"""
        return self.sub(self.full(1, 0), a)

    def reciprocals(self, a: Array) -> Array:
        """1 / a"""
        return self.div(self.full(1, 1), a)

    def sum(self, a: Array) -> Array:
        """Σ_k a[i, k]"""
        return _in_pairs(self.add, a)

    def product(self, a: Array) -> Array:
        """Π_k a[i, k]"""
        return _in_pairs(self.mul, a)

    def running_sums(self, a: Array) -> Array:
        """Σ over k ≤ j of a[i, k]"""
        sums, step = a.copy(), 1
        while step < a.shape[1]:
            sums[:, step:] = self.add(sums[:, step:], sums[:, :-step])
            step *= 2
        return sums

    def running_products(self, a: Array) -> Array:
        """Π over k ≤ j of a[k]"""
        return np.concatenate(list(itertools.accumulate(a[:, None], self.mul)))

    def butterflies(self, a: Array, w: Array) -> Array:
        """With u and v the upper and the lower half of a's rows: u + v beside (u - v) w."""
        u, v = a[: len(w)], a[len(w) :]
        return np.concatenate([self.add(u, v), self.mul(self.sub(u, v), w[:, None])], axis=1)

    def combine(self, a: Array, rows: Any) -> Array:
        """Σ_k a[i, k] rows[k]: the matrix product. Each i may have rows[i] of its own."""
        rows = np.asarray(rows)

        def columns(part: slice) -> Array:
            return self.sum(self.mul(a[:, :, None], rows[..., part])).T

        return in_batches(columns, rows.T, a.size // 8).T

    def bilinear_forms(
        self, a: Array, b: Array, rows: Array, firsts: Array, offsets: Array
    ) -> Array:
        """Σ_jk a[i, j] b[i, k] rows[firsts[i] + offsets[j, k]]"""
        columns = rows.shape[1]
        entries = np.add.outer(offsets * columns, range(columns)).reshape(len(offsets), -1, 1)

        def forms(part: slice) -> Array:
            # The i lie side by side in memory, since NumPy is slow along a short axis.
            own = rows.take(entries + firsts[part] * columns).transpose(2, 0, 1)
            sums = self.combine(a[part], own)
            return self.combine(b[part], sums.reshape(len(sums), b.shape[1], columns))

        return in_batches(forms, a, entries.size)

    def node_products(self, x: Array, t: Array) -> Array:
        """M(t) = Π_k (t - x_k). Each point may have a row of x of its own."""
        if x.ndim > 1:
            return self.product(self.sub(t[:, None], x))
        return in_batches(lambda part: self.product(self.sub(t[part, None], x)), t, len(x))

    def difference_products(self, x: Array) -> Array:
        """M'(x_k) = Π over i ≠ k of (x_k - x_i)"""

        def products(part: slice) -> Array:
            factors, own = self.sub(x[part, None], x), np.arange(len(x))[part]
            factors[np.arange(len(own)), own] = self.full(1, 1)
            return self.product(factors)

        return in_batches(products, x, len(x))

    def cauchy_sums(self, x: Array, w: Array, y: Array, t: Array) -> tuple[Array, Array]:
        """Σ_k w_k y_k / (t - x_k), and as a column Σ_k w_k / (t - x_k), for the weights w of x.

        The second is 1 / M(t), and is found as that, since a product cannot cancel.
        """
        differences = self.sub(t[:, None], x)
        of_y = self.combine(self.div(w, differences), y)
        return of_y, self.reciprocals(self.product(differences))[:, None]

    @property
    def ring(self) -> Ring:
        """Arithmetic on polynomials over this field."""
        return Ring(self)


def _in_pairs(operation: Callable[[Array, Array], Array], a: Array) -> Array:
    """Halve each row until one entry is left."""
    while (count := a.shape[1]) > 1:
        half = count // 2
        pairs = operation(a[:, :half], a[:, half : 2 * half])
        a = np.concatenate([pairs, a[:, -1:]], axis=1) if count % 2 else pairs
    return a[:, 0]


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
