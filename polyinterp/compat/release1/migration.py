"""From the private state in a pickle of release 1 to the object's defining data."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polyinterp.fields import as_field
from polyinterp.pickling import Pickled, aligned

State = dict[str, Any]


class Discarded:
    """A cache."""


class Origin(NamedTuple):
    request: Any
    field: Any


class Request:
    """Its attributes are those of `signal.specification.DesignRequest`, in their order."""


def migrate(blank: Pickled, state: State) -> None:
    """Fill the object. The functions below take what they use out of the state."""
    blank._set_up(*aligned(_DEFINING_DATA.get(blank._public_name, _record)(state)))
    if not type(blank).__module__.startswith("polyinterp."):  # keep what a user's subclass added
        vars(blank).update({k: v for k, v in state.items() if not isinstance(v, Discarded)})


def _record(state: State) -> tuple[Any, ...]:
    return tuple(state.values())


def _nodes(state: State) -> tuple[Any, ...]:
    field, axis, x, given, inferred = map(
        state.pop, ["_field", "_axis", "_x", "_given", "_inferred"]
    )
    return field, axis.defining_data(), x, given.defining_data(), inferred


def _rows(state: State, name: str = "_y") -> Any:
    return state[name].reshape(len(state[name]), *state["_shape"])


def _interpolant(state: State) -> tuple[Any, ...]:
    nodes, given = state["_nodes"]._defining_data(), state["_given"].defining_data()
    return state.get("_order", 0), nodes, given, _rows(state), None


def _curve(state: State, *definition: Any) -> tuple[Any, ...]:
    axis = state["_axis"].defining_data()
    return state.get("_order", 0), state["_field"], axis, None, state["_x"], *definition


def _filter(state: State) -> tuple[Any, ...]:
    *results, (request, field) = state.values()
    field = as_field("float" if field is None else field)
    return *results, field, request and tuple(vars(request).values())


def _barycentric(state: State) -> tuple[Any, ...]:
    x, _, weights, axis, samples = state.pop("_state")
    return x, weights, axis, samples and tuple(samples.y)


def _krogh(state: State) -> tuple[Any, ...]:
    samples = state.pop("_samples")
    return samples.x, tuple(samples.y)


_DEFINING_DATA: dict[str, Callable[[State], tuple[Any, ...]]] = {
    "Nodes": _nodes,
    "Interpolant": _interpolant,
    "LocalInterpolant": lambda state: _curve(state, _rows(state), state["_window"], *[None] * 3),
    "FloaterHormannInterpolant": lambda state: _curve(state, _rows(state), state["_d"]),
    "HermiteInterpolant": lambda state: _curve(
        state, _rows(state, "_conditions"), np.bincount(state["_owners"])
    ),
    "Polynomial": lambda state: (state.pop("_field"), state.pop("_terms")),
    "signal.Filter": _filter,
    "compat.scipy.BarycentricInterpolator": _barycentric,
    "compat.scipy.KroghInterpolator": _krogh,
}
