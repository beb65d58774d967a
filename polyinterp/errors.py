"""The library's exception and warning, and how values are shown in their messages."""

import sys
import warnings
from types import FrameType

_LONGEST_SHOWN = 60


class InterpolationError(ValueError):
    """The input cannot be used. The message names the argument, the position and the value."""


class AccuracyWarning(UserWarning):
    """The result may have fewer right digits than it shows. The message says what to do."""


def warn_accuracy(message: str) -> None:
    """Warn at the first caller outside this package, however deep the call has gone."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("polyinterp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)


def brief(value: object) -> str:
    """A value as a message shows it: short, whatever its size."""
    try:
        text = repr(str(value)) if isinstance(value, str) else str(value)
    except ValueError:  # Python refuses to print integers of more than 4,300 digits
        return "a number of thousands of digits"
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:40]}...{text[-12:]}"
