"""The library's exceptions and warning, and how values are shown in their messages."""

import contextlib
import sys
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from types import FrameType

_LONGEST_SHOWN = 60
_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class InterpolationError(ValueError):
    """The input cannot be used. The message names the argument, the position and the value."""


class ElementError(InterpolationError):
    """One entry of an argument cannot be used."""

    def __init__(self, argument: str, position: tuple[int, ...], reason: str) -> None:
        super().__init__(argument, position, reason)
        self.argument, self.position, self.reason = argument, position, reason

    def __str__(self) -> str:
        return f"{self.argument}{''.join(f'[{i}]' for i in self.position)}: {self.reason}"


class RepeatedNodeError(InterpolationError):
    """Two nodes are the same element of the field."""

    def __init__(self, positions: tuple[int, int], reason: str) -> None:
        super().__init__(positions, reason)
        self.positions, self.reason = positions, reason

    def __str__(self) -> str:
        first, second = self.positions
        return f"repeated node: x[{first}] and x[{second}] {self.reason}"


class ShareError(InterpolationError):
    """Shares cannot be made or combined. The message never holds a secret or a share."""


class AccuracyWarning(UserWarning):
    """The result may have fewer right digits than it shows. The message says what to do."""


def warn_accuracy(message: str) -> None:
    """Warn at the first caller outside this package, however deep the call has gone."""
    if (collected := _collected.get()) is not None:
        return collected.append(message)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("polyinterp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)


@contextlib.contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Hold back this thread's warnings. `warnings.catch_warnings` would affect every thread."""
    token = _collected.set(messages := list[str]())
    try:
        yield messages
    finally:
        _collected.reset(token)


def warn_of_overflow() -> None:
    warn_accuracy("a result is too large for a float; use the field mp or rational")


def brief(value: object) -> str:
    """A value as a message shows it: short, whatever its size."""
    try:
        text = repr(str(value)) if isinstance(value, str) else str(value)
    except ValueError:  # Python refuses to print integers of more than 4,300 digits
        return "a number of thousands of digits"
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:40]}...{text[-12:]}"
