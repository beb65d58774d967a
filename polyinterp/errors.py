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
    """The input cannot be used. It is a `ValueError`, and its message names the cause.

    Examples:
        >>> from polyinterp import InterpolationError, interpolate
        >>> try:
        ...     interpolate([1, 1], [2, 3])
        ... except InterpolationError as error:
        ...     print(error)
        repeated node: x[0] and x[1] are both 1
    """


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
    """Shares cannot be made or combined.

    It is an `InterpolationError`. Its message never holds a secret or a share.

    Examples:
        >>> from polyinterp import ShareError, sharing
        >>> try:
        ...     sharing.combine(sharing.split(b"secret", threshold=3, shares=5)[:2])
        ... except ShareError as error:
        ...     print(error)
        1 more share is needed: the threshold is 3, and 2 can be used
    """


class AccuracyWarning(UserWarning):
    """The result may have fewer right digits than it shows. The message says what to do.

    Examples:
        To make it an error:

        >>> import warnings
        >>> from polyinterp import AccuracyWarning, interpolate_local
        >>> with warnings.catch_warnings(action="error", category=AccuracyWarning):
        ...     interpolate_local([0, 1, 2], [0, 1, 4], window=2)(10)
        Traceback (most recent call last):
        polyinterp.errors.AccuracyWarning: a point lies outside the table...
    """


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


def brief(value: object) -> str:
    """A value as a message shows it: short, whatever its size."""
    try:
        text = repr(str(value)) if isinstance(value, str) else str(value)
    except ValueError:  # Python refuses to print integers of more than 4,300 digits
        return "a number of thousands of digits"
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:40]}...{text[-12:]}"
