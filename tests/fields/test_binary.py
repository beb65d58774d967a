import functools
import pickle
import random
import subprocess
import sys

import galois
import numpy as np
import pytest

from polyinterp import GF, InterpolationError, Polynomial, interpolate
from polyinterp.fields import BinaryField, Field, carryless


def test_default_moduli_are_conways_as_galois_has_them():
    for degree in range(2, 93):
        assert GF(2**degree).modulus == int(galois.conway_poly(2, degree))


def test_a_binary_field_does_not_load_galois():
    program = "import sys, polyinterp; polyinterp.GF(2**16); sys.exit('galois' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.uint32, np.uint64])
def test_unsigned_arrays_come_back_as_such_when_asked(dtype):
    order = 2 ** np.iinfo(dtype).bits
    y = np.random.default_rng(1).integers(order, size=(3, 5), dtype=dtype)
    p = pickle.loads(pickle.dumps(interpolate([1, 2, 3], y, GF(order, arrays=True))))
    plain = interpolate([1, 2, 3], y, GF(order))
    for found, right in (p(9), plain(9)), (p.coefficients(), plain.coefficients()):
        assert (found.dtype, found.tolist()) == (dtype, right)


@pytest.mark.parametrize("order", [7, 2**65])
def test_arrays_need_a_binary_field_that_fits_a_word(order):
    with pytest.raises(InterpolationError, match="arrays"):
        GF(order, arrays=True)


def test_curve_points_as_values_are_pointed_to_the_basis():
    with pytest.raises(InterpolationError, match=r"y\[0\].*Nodes\(x, field\).basis\(t\)"):
        interpolate([1, 2], [object(), object()], "gf:secp256k1")


def test_asking_for_arrays_leaves_a_polynomial_the_same():
    p, q = (Polynomial([1, 2], GF(256, arrays=arrays)) for arrays in (False, True))
    assert p == q
    assert hash(p) == hash(q)


def random_elements(field, *shape):
    """With some zeros, and some whose bits are all set."""
    rng = random.Random(sum(shape))
    choices = ([0, field.order - 1, *[rng.randrange(field.order)] * 8] for _ in np.ndindex(shape))
    return np.array([rng.choice(some) for some in choices], field.dtype).reshape(shape)


@pytest.mark.parametrize("degree", [8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65])
def test_matrix_products_are_those_of_python_integers(degree, kernel_path):
    field = GF(2**degree)
    multiply = np.frompyfunc(carryless.Modulus(field.modulus).multiply, 2, 1)
    for results, count, width in [(1, 1, 1), (3, 4, 32), (2, 9, 67), (0, 2, 3), (2, 3, 0)]:
        a, rows = random_elements(field, results, count), random_elements(field, width, count).T
        right = np.bitwise_xor.reduce(multiply(a[:, :, None], rows), axis=1)
        for given in rows, list(rows):
            found = field.combine(a, given)
            assert (found.dtype, found.tolist()) == (field.dtype, right.tolist())


@pytest.mark.parametrize("modulus", [0b10, 0b11, 0b111, 0x1F, 0x11B, 0x203, 0x1002B, 0x1002D])
def test_logarithms_serve_whether_or_not_z_generates_the_field(modulus):
    field, multiply = BinaryField(modulus), carryless.Modulus(modulus).multiply
    a = random_elements(field, 200, 3)
    assert field.mul(a[:, 0], a[:, 1]).tolist() == [multiply(u, v) for u, v, _ in a.tolist()]
    assert field.product(a).tolist() == [functools.reduce(multiply, row) for row in a.tolist()]
    assert field.product(a).dtype == field.reciprocals(a[a > 0]).dtype == field.dtype
    units = np.arange(1, field.order, dtype=field.dtype)
    assert (field.mul(units, field.reciprocals(units)) == 1).all()
    with pytest.raises(ZeroDivisionError):
        field.reciprocals(a)


@pytest.mark.parametrize("degree", [9, 16])
def test_sums_in_small_batches_are_the_plain_ones(degree, kernel_path):
    field, numbers = GF(2**degree), np.random.default_rng(0).permutation(400).astype(np.uint32)
    given = (
        numbers[:150],
        random_elements(field, 150),
        random_elements(field, 150, 3),
        numbers[150:],
    )
    for own, plain in zip(field.cauchy_sums(*given), Field.cauchy_sums(field, *given)):
        np.testing.assert_array_equal(own, plain, strict=True)
