"""Recovering secrets in memory."""

import itertools
import os
from collections.abc import Iterator

import numpy as np
from Crypto.Protocol.SecretSharing import Shamir

from benchmarks.harness import Result, race
from polyinterp import sharing


def small_secret() -> Result:
    secret = os.urandom(16)
    ours = itertools.cycle(itertools.combinations(sharing.split(secret, 3, 5), 3))
    theirs = itertools.cycle(itertools.combinations(Shamir.split(3, 5, secret), 3))
    return race(
        "recover 16 bytes from 3 shares, each tool in its own format",
        "PyCryptodome",
        5,
        lambda: sharing.combine(next(ours)).secret,
        lambda: Shamir.combine(next(theirs)),
        lambda a, b: a == b == secret,
    )


def large_secret() -> Result:
    secret = os.urandom(64 << 20)
    shares = sharing.split(secret, 3, 5, "gfshare")[2:]
    a, b, c = (np.frombuffer(content, np.uint8) for _, content in shares)
    return race(
        "recover 64 MiB from 3 gfshare shares",
        "XOR of the three in NumPy",
        0.33,
        lambda: sharing.combine(shares, "gfshare", 3).secret,
        lambda: a ^ b ^ c,
        lambda recovered, _: recovered == secret,
    )


def measure() -> Iterator[Result]:
    yield small_secret()
    yield large_secret()
