import random

import flint
import numpy as np
import pytest

from polyinterp.fields import finite
from polyinterp.fields.odd_extensions import Digits, Logarithms

# On either side of where products of digits, and whole elements, outgrow a word.
LARGE = [(7, 9), (3, 39), (3, 40), (65537, 2), (2**31 - 1, 2), (2**31 - 1, 3), (2**61 - 1, 2)]


def check(arithmetic, p, modulus, a, b):
    context = flint.fq_default_ctx(modulus=finite._polynomial(p, modulus))

    def in_flint(numbers):
        return [context(finite._polynomial(p, int(number))) for number in np.ravel(numbers)]

    pairs = list(zip(*map(in_flint, np.broadcast_arrays(a[:, None], b))))
    assert in_flint(arithmetic.add(a[:, None], b)) == [u + v for u, v in pairs]
    assert in_flint(arithmetic.sub(a[:, None], b)) == [u - v for u, v in pairs]
    assert in_flint(arithmetic.mul(a[:, None], b)) == [u * v for u, v in pairs]
    units = a[a > 0].tolist()
    assert in_flint(np.array([*map(arithmetic.invert, units)], object)) == [
        u.inverse() for u in in_flint(np.array(units, object))
    ]
    assert arithmetic.mul(a[:0, None], b).shape == (0, len(b))


@pytest.mark.parametrize(("p", "degree"), LARGE)
def test_digits_compute_as_flint_does(p, degree):
    rng, order = random.Random(degree), p**degree
    moduli = (order + rng.randrange(order) for _ in range(10_000))
    modulus = next(m for m in moduli if finite._is_irreducible(p, m))
    a = np.array([0, 1, order - 1, *(rng.randrange(order) for _ in range(9))], object)
    check(Digits(p, degree, modulus), p, modulus, a, a)


@pytest.mark.parametrize(("p", "degree"), [(3, 2), (3, 3), (7, 2)])
def test_every_pair_of_a_small_field_is_as_in_flint(p, degree):
    modulus, a = finite._least_irreducible(p, degree), np.arange(p**degree)
    digits = Digits(p, degree, modulus)
    for arithmetic in digits, Logarithms(digits, finite._least_generator(p, modulus)):
        check(arithmetic, p, modulus, a, a)
