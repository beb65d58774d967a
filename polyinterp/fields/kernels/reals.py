"""The kernels on doubles. x is one set of nodes, or has a set in each row."""

from collections.abc import Sequence

import numpy as np

from polyinterp.fields import kernels
from polyinterp.fields.arrays import Array, batches, entries_at_once, joined, part_of, pick
from polyinterp.fields.kernels.threads import batch_length, run_all

PLAIN_PRODUCT_NODES = 256
_COLUMNS_FOR_A_MATRIX_PRODUCT = 12


def are_compiled_for(*arrays: Array) -> bool:
    for array in arrays:
        if array.dtype.kind != "f":
            return False
    return kernels.compiled is not None


def node_products(x: Array, t: Array, skip: Array | None = None) -> tuple[Array, Array]:
    """Mantissas and exponents of Π (t - x_k), over all k but `skip`. Compiled only."""
    t, mantissas, exponents = np.ascontiguousarray(t), np.empty(len(t)), np.empty(len(t), np.int64)
    sets, which = (x[None], None) if x.ndim == 1 else (x, np.arange(len(t)))

    def multiply(part: slice) -> None:
        given = t[part], sets, part_of(which, part), part_of(skip, part)
        kernels.compiled.difference_products(*given, mantissas[part], exponents[part])

    if len(t) <= (size := batch_length(x.shape[-1])):
        kernels.compiled.difference_products(t, sets, which, skip, mantissas, exponents)
    else:
        run_all(multiply, list(batches(len(t), size)))
    return mantissas, exponents


def difference_products(x: Array) -> tuple[Array, Array]:
    """The same at each node, without its own factor."""
    return node_products(x, x, np.arange(len(x)))


def cauchy_sums(
    x: Array, w: Array, y: Array, t: Array, which: Array | None = None
) -> Sequence[Array]:
    """With a_k = w_k / (t - x_k): Σ a_k y_k, Σ a_k, Σ |a_k| and Π (t - x_k), in one pass.

    `which` gives each point's set. The product is for up to PLAIN_PRODUCT_NODES real nodes. It may
    overflow. Σ |a_k| may be NaN or infinite where a difference, or its inverse, is beyond 1e154.
    """
    most_columns = max(_COLUMNS_FOR_A_MATRIX_PRODUCT, 0 if which is None else len(t))
    if y.shape[-1] > most_columns or not are_compiled_for(t, x, w):  # a kernel takes one column
        parts = batches(len(t), entries_at_once(t) // (x.shape[-1] if which is None else y[0].size))
        return joined([_cauchy_sums_in_numpy(x, w, y, t[p], part_of(which, p)) for p in parts])
    if y.dtype.kind == "c":
        real, *others = cauchy_sums(x, w, y.real, t, which)
        of_y = real.astype(complex)
        of_y.imag = cauchy_sums(x, w, y.imag, t, which)[0]
        return of_y, *others
    if which is None:
        x, w, y = x[None], w[None], y[None]
    t, sums = np.ascontiguousarray(t), np.empty((y.shape[2] + 3, len(t)))
    for column, of_y in enumerate(sums[3:]):
        kernels.compiled.cauchy_sums(t, x, which, w, y[:, :, column], of_y, *sums[:3])
    return sums[3:].T, *sums[:3]


def _cauchy_sums_in_numpy(
    x: Array, w: Array, y: Array, t: Array, which: Array | None
) -> Sequence[Array]:
    differences = t[:, None] - pick(x, which)
    a = pick(w, which) / differences
    of_y = a @ y if which is None else (a[:, None] @ y[which])[:, 0]
    is_wanted = x.shape[-1] <= PLAIN_PRODUCT_NODES and differences.dtype.kind == "f"
    product = differences.prod(axis=1) if is_wanted else np.full(len(t), np.nan)
    return of_y, a.sum(axis=1), abs(a).sum(axis=1), product


def bilinear_forms(a: Array, b: Array, rows: Array, firsts: Array, offsets: Array) -> Array | None:
    """See `Field`. Compiled only. None if a step left the doubles, which NumPy can report."""
    sums = np.empty((len(a), rows.shape[1]), rows.dtype)
    parts = np.ascontiguousarray(rows).view(float)  # two columns for a complex one
    indices = (np.ascontiguousarray(index, np.int64).ravel() for index in (firsts, offsets))
    is_in_range = kernels.compiled.bilinear_forms(a, b, parts, *indices, sums.view(float).ravel())
    return sums if is_in_range else None


def locate(ascending: Array, t: Array) -> Array:
    """For each point, the number of nodes that are not greater. They may be of any ordered type."""
    if not are_compiled_for(ascending, t):
        return np.searchsorted(ascending, t, side="right")
    counts = np.empty(len(t), np.int64)
    kernels.compiled.locate(np.ascontiguousarray(ascending), np.ascontiguousarray(t), counts)
    return counts
