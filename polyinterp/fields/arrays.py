"""Small tools for NumPy arrays of field elements."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]


class Scaled(NamedTuple):
    """mantissa * 2**exponent, which cannot overflow. Only floats have exponents other than 0."""

    mantissa: Array
    exponent: Array


def objects(items: Iterable[Any], shape: tuple[int, ...] = (-1,)) -> Array:
    """An object array of the items, which NumPy gets no chance to look into or convert."""
    return np.fromiter(items, dtype=object).reshape(shape)


def each(function: Callable[[Any], Any], array: Array) -> Array:
    """An object array of the function's value at each entry."""
    return objects(map(function, array.ravel().tolist()), array.shape)


def pick(sets: Array, which: Array | None) -> Array:
    """Each point's row of `sets`. None means that there is one row, to be broadcast."""
    return sets if which is None else sets[which]


def part_of(indices: Array | None, part: slice | Array) -> Array | None:
    return None if indices is None else indices[part]


def batches(count: int, size: int) -> Iterator[slice]:
    """Slices that cover range(count), none longer than `size` and none empty."""
    size = max(size, 1)
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def joined(pieces: Sequence[Sequence[Array]]) -> Sequence[Array]:
    """The batches' first results end to end, then their second ones, and so on."""
    return pieces[0] if len(pieces) == 1 else [np.concatenate(parts) for parts in zip(*pieces)]
