"""Where the names in release 1's pickles now are.

`pickle.loads` imports a module by its old path, and asks it for the old name. The finder here
answers both, for these modules alone, so that no other file need know of them.
"""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_STAND_INS = "compat.release1.migration"
# For each old module, its names by their new module; "" is the package. Old=New is a renaming.
_MOVED = {
    "caching": {_STAND_INS: "Recent=Discarded"},
    "core.blended": {"": "floater_hormann BlendedInterpolant=FloaterHormannInterpolant"},
    "core.correction": {"": "correct"},
    "core.hermite": {"": "hermite HermiteInterpolant"},
    "core.lagrange": {"": "interpolate Interpolant"},
    "core.nodes": {"": "Nodes"},
    "core.polynomial": {"": "Polynomial"},
    "core.vandermonde": {"vandermonde": "matrix determinant inverse solve solve_transposed"},
    "fields.axis": {"inputs.scale": "Axis=Scale"},
    "fields.certified": {"": "MpField"},
    "fields.data": {"inputs.containers": "Data Kind"},
    "fields.exact": {"scalars.exact": "ExactComplex"},
    "fields.extension": {"": "GaloisField"},
    "fields.lossless": {"scalars.lossless": "_rebuilt _Real _Complex"},
    "fields.times": {"inputs.times": "Clock"},
    "numerics": {},
    "numerics.approximation": {"": "approximate"},
    "numerics.chebyshev": {"": "chebyshev_points"},
    "numerics.crosscheck": {"": "crosscheck Report=CrosscheckReport Row=CrosscheckRow"},
    "numerics.local": {"": "interpolate_local LocalInterpolant"},
    "sharing.recovery": {"sharing.report": "Recovery TooFewShares Findings"},
    "signal.design": {_STAND_INS: "_Origin=Origin"},
    "signal.specification": {_STAND_INS: "Request"},
}


class OldModuleFinder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith("polyinterp.") or name.removeprefix("polyinterp.") not in _MOVED:
            return None
        others = (f for f in sys.meta_path if type(f).__name__ != type(self).__name__)
        specs = (f.find_spec(name, path, target) for f in others if hasattr(f, "find_spec"))
        spec = next(filter(None, specs), None) or ModuleSpec(name, None, is_package=True)
        spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec


class _Loader:
    """Loads the module of that name as usual, if there still is one, and adds the old names."""

    def __init__(self, usual: Any) -> None:
        self._usual = usual

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = lambda name: _moved(module.__name__, name)
        if self._usual:
            self._usual.exec_module(module)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._usual, name)


def _moved(module: str, name: str) -> object:
    for home, names in _MOVED[module.removeprefix("polyinterp.")].items():
        for old, _, new in (entry.partition("=") for entry in names.split()):
            if old == name:
                found = importlib.import_module(f"polyinterp.{home}".rstrip("."))
                return getattr(found, new or old)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")
