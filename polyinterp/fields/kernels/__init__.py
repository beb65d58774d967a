"""The compiled kernels. Where `compiled` is None, the fields use their NumPy defaults."""

import importlib
import os
from typing import Any

from polyinterp.errors import InterpolationError, brief


def _load(wanted: str) -> Any:
    if wanted == "numpy":
        return None
    try:
        module = importlib.import_module(f"{__name__}._compiled")
    except ImportError:
        module = None
    offered = [*(module.paths() if module else []), "numpy"]
    if wanted and wanted not in offered:
        raise InterpolationError(
            f"POLYINTERP_KERNELS is {brief(wanted)}; this machine offers {', '.join(offered)}"
        )
    if module:
        module.select(wanted or offered[0])
    return module


compiled: Any = _load(os.environ.get("POLYINTERP_KERNELS", "").strip().lower())


def kernels() -> str:
    """The kernels in use: "avx512", "avx2", "portable", or "numpy" for the fallback.

    The best that the processor offers are chosen, unless POLYINTERP_KERNELS names others.
    """
    return compiled.selected() if compiled else "numpy"
