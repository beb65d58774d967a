"""Recovering secrets in memory."""

import functools
import itertools
import operator
import os

import numpy as np
from Crypto.Protocol.SecretSharing import Shamir

from benchmarks.harness import Family, Race
from polyinterp import sharing


def small_secret(shares: int) -> Race:
    """Each tool reads its own format, and meets other shares each time."""
    secret = os.urandom(16)
    ours, theirs = (
        itertools.cycle(itertools.combinations(dealt, shares))
        for dealt in (
            sharing.split(secret, shares, shares + 2),
            Shamir.split(shares, shares + 2, secret),
        )
    )
    return Race(
        lambda: sharing.combine(next(ours)).secret,
        lambda: Shamir.combine(next(theirs)),
        lambda a, b: a == b == secret,
    )


def large_secret(MiB: int, shares: int) -> Race:
    secret = os.urandom(MiB << 20)
    given = sharing.split(secret, shares, shares + 2, "gfshare")[2:]
    a, b, *others = (np.frombuffer(content, np.uint8) for _, content in given)
    return Race(
        lambda: sharing.combine(given, "gfshare", shares).secret,
        lambda: functools.reduce(operator.ixor, others, a ^ b),
        lambda recovered, _: recovered == secret,
    )


FAMILIES = [
    Family("recover 16 bytes", "PyCryptodome", 5, small_secret, {"shares": [2, 3, 5, 10]}),
    Family(
        "recover a long secret from gfshare shares",
        "their XOR in NumPy",
        0.33,
        large_secret,
        {"MiB": [1, 8, 64], "shares": [2, 3, 5]},
    ),
]
