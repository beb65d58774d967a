"""Results kept for reuse. Two threads may compute one at once, and get the same."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached(Generic[Value]):
    """`functools.cached_property` without the lock that, in Python 3.11, all instances share."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self.compute, self.name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        return instance.__dict__.setdefault(self.name, self.compute(instance))


class deferred(cached[Value]):
    """An attribute that is mostly set at once, and else found on first use. Copies keep it."""


def forget(instance: object, name: str) -> None:
    vars(instance).pop(name, None)


def uncached_attributes(instance: object) -> dict[str, Any]:
    kind = type(instance)
    return {k: v for k, v in vars(instance).items() if type(getattr(kind, k, 0)) is not cached}


class PerField(Generic[Value]):
    """A result for each of the last few fields, which need not be hashable."""

    entries: tuple[tuple[Any, Value], ...] = ()  # the latest first

    def find(self, field: Any, compute: Callable[[Any], Value]) -> Value:
        entries = self.entries
        for place, (known, value) in enumerate(entries):
            if known is field or known == field:
                self.entries = (entries[place], *entries[:place], *entries[place + 1 :])
                return value
        value = compute(field)
        self.entries = ((field, value), *self.entries[:3])
        return value
