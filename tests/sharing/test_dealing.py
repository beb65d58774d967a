from collections import Counter

import numpy as np
import pytest

from polyinterp.sharing import ShareError, split, split_int
from tests.sharing.kits import SECRET


@pytest.fixture(autouse=True)
def seeded_dealer():
    """Here the real generator is what is tested. Each bound fails by chance once in 10^9."""


def chi_squared(counts):
    expected = np.mean(counts)
    return ((np.array(counts) - expected) ** 2 / expected).sum()


def test_coefficients_of_bytes_are_uniform_with_zero_among_them():
    (_, slopes), _ = split(bytes(256 * 200), 2, 2, "gfshare")  # f(1) = 0 + a
    counts = np.bincount(np.frombuffer(slopes, np.uint8), minlength=256)
    assert counts.min() > 100 and chi_squared(counts) < 430


def test_two_shares_of_three_are_jointly_uniform():
    (_, a), (_, b), _ = split(b"\x07" * (1 << 21), 3, 3, "gfshare")
    pairs = np.frombuffer(a, np.uint8).astype(int) << 8 | np.frombuffer(b, np.uint8)
    assert chi_squared(np.bincount(pairs, minlength=1 << 16)) < 65535 + 6.5 * 362


@pytest.mark.parametrize("field, order", [("gf:5", 5), ("gf:2^2:7", 4)])
def test_two_integer_shares_of_three_are_jointly_uniform(field, order):
    counts = Counter(tuple(split_int(1, 3, 3, field)[:2]) for _ in range(40 * order**2))
    assert len(counts) == order**2 and chi_squared(list(counts.values())) < 95


@pytest.mark.parametrize(
    "format", ["native", "vault", "ssss", "gfshare", "pycryptodome", "secretsjs"]
)
def test_no_two_splits_are_alike(format):
    assert len({*split(SECRET, 2, 3, format), *split(SECRET, 2, 3, format)}) == 6


@pytest.mark.parametrize(
    "threshold, count, format, message",
    [
        (1, 3, "native", "at least 2"),
        (4, 3, "native", "never be met"),
        (2.0, 3, "native", "must be an integer"),
        (2, 256, "native", "room for 255"),
        (2, 256, "vault", "room for 255"),
        (2, 256, "gfshare", "room for 255"),
        (2, 10**30, "ssss", "past the limit"),
    ],
)
def test_impossible_counts(threshold, count, format, message):
    with pytest.raises(ShareError, match=message):
        split(SECRET, threshold, count, format)
