"""Fields of p^m elements: erasure codes over GF(2^m), and odd characteristics."""

import numpy as np
import reed_solomon_leopard as leopard

from benchmarks.harness import Family, Race
from polyinterp import GF, interpolate


def extended_rows(bits: int, rows: int, words: int) -> Race | None:
    """The two codes have different words, so each side must get the data back from its own."""
    if 2 * rows > 2**bits:
        return None
    field, old, new = GF(2**bits, arrays=True), np.arange(rows), np.arange(rows, 2 * rows)
    data = np.random.default_rng(0).integers(2**bits, size=(rows, words), dtype=f"u{bits // 8}")
    shards = [row.tobytes() for row in data]

    def both_recover(ours: np.ndarray, theirs: list[bytes]) -> bool:
        restored = leopard.decode(rows, rows, {}, dict(enumerate(theirs)))
        is_ours_whole = np.array_equal(interpolate(new, ours, field)(old), data)
        return is_ours_whole and restored == dict(enumerate(shards))

    return Race(
        lambda: interpolate(old, data, field)(new),
        lambda: leopard.encode(shards, rows),
        both_recover,
    )


FAMILIES = [
    Family(
        "GF(2^m) arrays, extended to twice the rows",
        "reed-solomon-leopard",
        0.01,
        extended_rows,
        {"bits": [8, 16], "rows": [32, 100, 128, 500, 512], "words": [64, 512, 4096]},
    ),
]
