"""A line of progress on standard error, shown only on a terminal and only for long work."""

import sys
import threading
import time
from typing import Self

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_BAR_WIDTH = 30
_LINE_WIDTH = 72


def erase_progress() -> None:
    """Clear the terminal's line if a bar is on it, so that a message can take its place."""
    if Progress.on_screen:
        Progress.on_screen = False
        sys.stderr.write(f"\r{'':{_LINE_WIDTH}}\r")
        sys.stderr.flush()


class Progress:
    """`with Progress("reading", total) as progress: ... progress.advance(amount)`.

    Without a total it shows the time gone by. A thread draws the line, so that it keeps moving
    during one long call to the library.
    """

    on_screen = False

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label, self._total, self._done = label, total, 0
        self._finished = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> Self:
        if sys.stderr is not None and sys.stderr.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        if self._painter.is_alive():
            self._painter.join()
        erase_progress()

    def advance(self, amount: int = 1) -> None:
        """Count `amount` more of the total as done."""
        self._done += amount

    def _paint(self) -> None:
        start, pause = time.monotonic(), _QUIET_SECONDS
        while not self._finished.wait(pause):
            line = f"{self._label} {self._bar()}{time.monotonic() - start:.0f} s"
            Progress.on_screen = True
            sys.stderr.write(f"\r{line:{_LINE_WIDTH}.{_LINE_WIDTH}}")
            sys.stderr.flush()
            pause = _REDRAW_SECONDS

    def _bar(self) -> str:
        if not self._total:
            return ""
        share = min(self._done / self._total, 1)
        return f"[{'#' * int(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:4.0%} "
