"""Each kernel refuses arguments that would take it outside an array, or that it would misread."""

import numpy as np
import pytest

from polyinterp.fields import kernels

pytestmark = pytest.mark.skipif(not kernels.compiled, reason="the compiled kernels are not in use")

LEAF = 56
MODULUS = np.array([13, 1, 28561, 0], np.uint64)  # 2^64 + 13, and R^2 modulo that


def words(count):
    return np.ones(count, np.uint64)


def reals(*shape):
    return np.ones(shape)


def good_arguments(kernel):
    one, two = {"p": 7, "out": words(4), "a": words(4)}, {"b": words(4)}
    far, sums = {"table": reals(3, 17), "leaves": np.zeros(LEAF)}, ["above", "below", "size"]
    sums = {name: reals(2) for name in sums}
    points = {"t": reals(2), "x": reals(1, 3), "which": 0 * words(2)}
    if kernel.startswith("long_"):
        one["p"] = MODULUS
    if kernel == "mod_difference_products":
        return one | two | {"skips_own": False}
    if kernel == "mod_cauchy_sums":
        return one | two | {"out": words(8), "w": words(4), "y": words(4)}
    return {
        "read_integers": {"items": [1, 2], "out": words(2)},
        "choose_divisors": {"least": 0, "most": 9, "for_sum": 3, **sums, "product": reals(2)},
        "cauchy_sums": points | {"w": reals(1, 3), "y": reals(1, 3), **sums, "product": reals(2)},
        "difference_products": points | {"skip": words(2), "out": reals(2), "exponents": words(2)},
        "bilinear_forms": {"a": reals(2, 1), "b": reals(2, 1), "rows": reals(3, 1)}
        | {"firsts": words(2), "offsets": words(1), "out": reals(2)},
        "locate": {"x": reals(3), "t": reals(2), "out": words(2)},
        "combine_pairs": {
            "pairs": reals(2, 6),
            "y": reals(3, 4),
            "out": reals(8),
            "flags": words(4),
        },
        "grow_far_field": far | {"middle": 0, "radius": 2},
        "far_field_sums": far | {"cells": words(1), "origin": 0, "rate": 1, "t": reals(2)} | sums,
        "combine_bytes": {"table": bytes(1 << 16), "weights": bytes(4), "rows": [bytes(3)] * 2}
        | {"out": bytearray(6)},
        "combine_lanes": {"degree": 16, "low": 45, "count": 5, "weights": words(4)}
        | {"rows": bytes(30), "out": bytearray(12)},
        "add": one | two | {"subtracts": False},
        "multiply": one | two,
        "running_products": one,
        "reciprocals": one,
        "butterflies": one | {"b": words(2)},
        "values": one | two,
        "from_roots": one | {"out": words(6 if kernel.startswith("long_") else 5)},
        "numerator": one | two,
        "convolve": one | two | {"start": 0},
    }[kernel.removeprefix("mod_").removeprefix("long_")]


BAD_RESIDUES = [
    *((name, "a", words(2), "one length") for name in ("add", "multiply", "values", "numerator")),
    *((name, "a", words(8), "one length") for name in ("running_products", "reciprocals")),
    *((name, "b", words(n), "one length") for name in ("add", "multiply") for n in (0, 6)),
    *(("butterflies", "b", words(n), "two rows") for n in (0, 4)),
    ("butterflies", "out", words(2), "one length"),
    ("from_roots", "out", words(4), "one coefficient more"),
    ("numerator", "b", words(2), "one length"),
    ("convolve", "start", 2**32, "a start below"),
    ("convolve", "start", -1, "negative"),
    ("convolve", "a", words(8)[::2], "contiguous"),
    ("convolve", "out", np.frombuffer(bytes(32), np.uint64), "read-only"),
]
BAD = [
    *((family + name, *rest) for family in ("mod_", "long_") for name, *rest in BAD_RESIDUES),
    ("mod_add", "p", 8, "an odd prime"),
    ("mod_add", "p", 2**64 + 7, "too big"),
    ("mod_add", "p", -7, "negative"),
    ("mod_difference_products", "out", words(5), "one length"),
    ("mod_from_roots", "a", words(0), "one coefficient more"),
    *(("long_add", "p", p, "an odd modulus") for p in (words(0), words(1), words(5), 2 * MODULUS)),
    *(("long_convolve", "p", p, "a shorter modulus") for p in (words(20), words(18) * 2**32 + 1)),
    *(("long_convolve", name, words(3), "whole residues") for name in ("out", "a", "b")),
    ("read_integers", "items", (1, 2), "must be list"),
    ("read_integers", "out", words(1), "a word for each"),
    ("read_integers", "out", np.ones(2, np.int32), "8-byte items"),
    *(("choose_divisors", name, reals(3), "one length") for name in ("below", "size", "product")),
    ("combine_pairs", "pairs", reals(2, 5), "a pair for each row"),
    ("combine_pairs", "y", reals(4, 3).T, "contiguous"),
    ("combine_pairs", "out", reals(7), "room for the product"),
    ("combine_pairs", "flags", words(3), "a flag for each"),
    *(
        (kernel, *case)
        for kernel in ("grow_far_field", "far_field_sums")
        for case in [
            ("table", reals(2, 17), "padded rows"),
            ("table", reals(3, 16), "padded rows"),
            ("leaves", reals(0), "whole leaves"),
            ("leaves", reals(LEAF + 1), "whole leaves"),
        ]
    ),
    *(("far_field_sums", name, reals(1), "one length") for name in ("above", "below", "size")),
    ("combine_bytes", "table", bytes(256), "all products"),
    ("combine_bytes", "weights", bytes(5), "a weight for each"),
    ("combine_bytes", "rows", [bytes(3), bytes(2)], "rows of one length"),
    ("combine_bytes", "out", bytearray(7), "totals of one length"),
    *(("combine_lanes", "degree", degree, "a degree from") for degree in (8, 65)),
    *(("combine_lanes", "count", count, "rows of one length") for count in (-5, 0, 4, 60)),
    ("combine_lanes", "weights", words(3), "a weight for each"),
    ("combine_lanes", "out", bytearray(13), "totals of one length"),
]


@pytest.mark.parametrize(
    ("kernel", "name", "bad", "cause"), BAD, ids=[" ".join(c[:2]) for c in BAD]
)
def test_a_bad_argument_is_refused(kernel, name, bad, cause):
    run, good = getattr(kernels.compiled, kernel), good_arguments(kernel)
    run(*good.values())
    with pytest.raises((ValueError, TypeError, OverflowError), match=cause):
        run(*(good | {name: bad}).values())


NOT_ON_WORDS = {"paths", "select", "selected", "stable_sums", "prefer_huge_pages", "combine_bytes"}
ON_WORDS = [
    name
    for name in (dir(kernels.compiled) if kernels.compiled else [])
    if not name.startswith("_") and name not in NOT_ON_WORDS
]


@pytest.mark.parametrize("kernel", ON_WORDS)
def test_eight_byte_items_of_another_type_are_refused(kernel):
    run, good = getattr(kernels.compiled, kernel), good_arguments(kernel)
    run(*good.values())
    arrays = {name: array for name, array in good.items() if isinstance(array, np.ndarray)}
    assert arrays
    for name, array in arrays.items():
        other_numbers = np.int64 if array.dtype == float else float
        for dtype in (object, other_numbers, array.dtype.newbyteorder(), np.complex64, "S8", "V8"):
            with pytest.raises(ValueError, match="8-byte items"):
                run(*(good | {name: np.zeros(array.shape, dtype)}).values())


@pytest.mark.parametrize("dtype", [object, np.uint64, np.int8, bool])
@pytest.mark.parametrize("name", ["table", "weights", "rows", "out"])
def test_only_bytes_are_combined(name, dtype):
    def zeros(size, dtype=np.uint8):
        return np.zeros(size // np.dtype(dtype).itemsize, dtype)

    sizes = {"table": 1 << 16, "weights": 8, "rows": 8, "out": 8}
    given = {key: zeros(size) for key, size in sizes.items()} | {name: zeros(sizes[name], dtype)}
    with pytest.raises(ValueError, match="unsigned bytes"):
        kernels.compiled.combine_bytes(*(given | {"rows": [given["rows"]] * 8}).values())


def test_false_cells_and_leaves_lead_no_further_than_the_nodes(compiled_path):
    given = good_arguments("far_field_sums")
    given["leaves"][1] = 9  # the radius
    given["leaves"].view(np.int64)[3] = -1  # the end of its near nodes
    given |= {"cells": np.array([-1]), "t": np.array([0.5, 3])}
    kernels.compiled.far_field_sums(*given.values())
    assert given["below"].tolist() == [-2, 0.5]


@pytest.mark.parametrize("item", [2**63, -(2**63) - 1, True, 1.0, np.int64(1)])
def test_only_plain_integers_of_one_word_are_read(item):
    edges, out = [2**63 - 1, -(2**63), -1], np.zeros(3, np.int64)
    assert kernels.compiled.read_integers(edges, out)
    assert out.tolist() == edges
    assert not kernels.compiled.read_integers([0, item, 0], out)
