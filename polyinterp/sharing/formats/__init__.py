"""The share formats, one to a file, each loaded when it is named."""

import importlib
from typing import Any

from polyinterp.errors import ShareError, brief
from polyinterp.sharing.formats.base import Format

CLASSES = {
    "native": "Native",
    "vault": "Vault",
    "ssss": "Ssss",
    "gfshare": "Gfshare",
    "pycryptodome": "PyCryptodome",
    "secretsjs": "SecretsJs",
}


def named(name: str, options: dict[str, Any]) -> Format:
    if not isinstance(name, str) or name not in CLASSES:
        shown = f" {brief(name)}" if isinstance(name, str) and len(name) < 16 else ""  # a share?
        raise ShareError(f"there is no format{shown}; choose from {', '.join(CLASSES)}")
    kind = getattr(importlib.import_module(f"{__name__}.{name}"), CLASSES[name])
    if unknown := [option for option in options if option not in kind.options]:
        offered = f"its options are {', '.join(kind.options)}" if kind.options else "it has none"
        raise ShareError(f"the format {name} has no option {unknown[0]}: {offered}")
    return kind(**options)
