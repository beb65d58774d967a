"""Results kept for reuse. Two threads may compute one at once, and get the same."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached(Generic[Value]):
    """`functools.cached_property` without the lock that, in Python 3.11, all instances share."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        return vars(instance).setdefault(self.compute.__name__, self.compute(instance))


class Recent(dict[Any, Value]):
    """The results for the last few fields. A pickled copy is empty."""

    SIZE = 4

    @staticmethod
    def key(field: object) -> object:
        try:
            hash(field)
        except TypeError:  # a user's own field, which is then the only one in use
            return None
        return field

    def find(self, field: object, compute: Callable[[], Value]) -> Value:
        key = self.key(field)
        value = self.pop(key, None)
        if value is None:
            value = compute()
        self[key] = value
        for stale in list(self)[: -self.SIZE]:
            self.pop(stale, None)
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return Recent, ()


class Cacheless:
    """Pickles an object without its `cached` attributes, some of which FLINT cannot pickle."""

    def __getstate__(self) -> dict[str, Any]:
        kind = type(self)
        return {k: v for k, v in vars(self).items() if not isinstance(getattr(kind, k, 0), cached)}
