import importlib
import inspect
import re
from pathlib import Path

import pytest

import polyinterp

MODULES = ["", ".vandermonde", ".testing", ".sharing", ".signal", ".compat.scipy"]


@pytest.mark.parametrize("module", [f"polyinterp{name}" for name in MODULES])
def test_every_exported_name_has_a_docstring(module):
    module = importlib.import_module(module)
    assert module.__all__
    assert not [name for name in module.__all__ if not getattr(module, name).__doc__]


@pytest.mark.parametrize(
    "result",
    [
        polyinterp.Nodes([0]),
        polyinterp.Polynomial([0]),
        polyinterp.interpolate([0], [0]),
        polyinterp.interpolate_local([0], [0], 1),
        polyinterp.hermite([0], [[0]]),
        polyinterp.floater_hormann([0], [0], 0),
    ],
    ids=lambda result: type(result).__name__,
)
def test_every_public_method_has_a_docstring(result):
    public = [name for name in dir(result) if not name.startswith("_")]
    assert public
    assert not [name for name in public if not inspect.getdoc(getattr(type(result), name))]


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(polyinterp, "lagrange")


def test_type_checkers_see_the_same_names():
    stub = Path(polyinterp.__file__).with_suffix(".pyi").read_text()
    declared = re.findall(r"^from (\S+) import (\w+) as", stub, re.M)
    for module, name in declared:
        assert getattr(importlib.import_module(module), name) is getattr(polyinterp, name)
    assert set(polyinterp.__all__) <= {name for _, name in declared}
