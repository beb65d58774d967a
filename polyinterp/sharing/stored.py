"""Shares that stay in their files."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import BinaryIO

import numpy as np

from polyinterp.errors import ShareError
from polyinterp.fields.arrays import Array


def _unwatched(count: int) -> None:
    """Nobody shows the progress."""


@dataclass(frozen=True, repr=False)
class StoredBytes:
    """Part of an open, seekable file. A slice of it is read when it is asked for."""

    file: BinaryIO
    start: int
    length: int
    on_read: Callable[[int], object] = _unwatched  # told how many bytes, to show progress

    @staticmethod
    def of(file: BinaryIO) -> "StoredBytes":
        return StoredBytes(file, 0, file.seek(0, os.SEEK_END))

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, span: slice) -> Array:
        part = self.part(span)
        self.file.seek(part.start)
        content = self.file.read(part.length)
        if len(content) < part.length:
            raise ShareError(f"{self.file.name} became shorter while it was being read")
        self.on_read(part.length)
        return np.frombuffer(content, np.uint8)

    def part(self, span: slice) -> "StoredBytes":
        start, stop, _ = span.indices(self.length)
        return replace(self, start=self.start + start, length=max(stop - start, 0))
