import numpy as np
import pytest

from polyinterp import GF


@pytest.mark.parametrize("p", [2, 7, 2**61 - 1, 2**64 - 59, 2**127 - 1])
@pytest.mark.parametrize("dtype", [np.int64, object])
def test_the_operations_reduce_any_integers(p, dtype):
    field, a, b = GF(p), [-3, 0, 2**62 + 1], [-5, 9, 11]
    u, v = np.array(a, dtype), np.array(b, dtype)
    assert field.add(u, v).tolist() == [(i + j) % p for i, j in zip(a, b)]
    assert field.sub(u, v).tolist() == [(i - j) % p for i, j in zip(a, b)]
    assert field.mul(u, v).tolist() == [i * j % p for i, j in zip(a, b)]
    assert field.div(u, v).tolist() == [i * pow(j, -1, p) % p for i, j in zip(a, b)]
    assert field.mul(-(2**70), 3) == -3 * 2**70 % p
    for counts in range(-2, 3), range(5, 0, -1), range(0, 20, 3), range(0, 5, -1):
        assert field.integers(counts).tolist() == [count % p for count in counts]


@pytest.mark.parametrize("p", [2, 65537, 2**127 - 1])
def test_zero_has_no_reciprocal(kernel_path, p):
    field = GF(p)
    with pytest.raises(ZeroDivisionError):
        field.reciprocals(field.integers([1, 0]))
