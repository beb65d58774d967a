"""Changing the import is the whole migration."""

import inspect
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import scipy.interpolate
import scipy.signal

import polyinterp
from polyinterp.compat import scipy as ours

SCIPY = Path(scipy.__file__).parent
SCIPYS_TESTS = {
    "interpolate/tests/test_polyint.py": [
        "test_shapes",
        "test_derivs_shapes",
        "test_deriv_shapes",
        "test_complex",
        "TestKrogh",
        "TestTaylor",
        "TestBarycentric",
    ],
    "interpolate/tests/test_interpolate.py": ["TestLagrange"],
    "interpolate/tests/test_bary_rational.py": ["TestFloaterHormann::test_polyinterp"],
    "_lib/tests/test__util.py": [
        "TestTransitionToRNG::test_rng_deterministic[barycentric-random_state]"
    ],
}


def python(*arguments, cwd):
    paths = [Path(__file__).parent, Path(polyinterp.__file__).parents[1]]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, paths))}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_scipys_own_tests_pass_with_ours_swapped_in(tmp_path):
    (tmp_path / "pytest.ini").write_text(
        "[pytest]\nfilterwarnings = error::polyinterp.AccuracyWarning\n"
    )
    chosen = [f"{SCIPY / file}::{name}" for file, names in SCIPYS_TESTS.items() for name in names]
    python(
        *("-m", "pytest", "-q", "-c", "pytest.ini", "-p", "swap_plugin", "-p", "no:cacheprovider"),
        *("--rootdir", SCIPY, "--confcutdir", SCIPY, "-k", "not test_high_degree_warning"),
        *chosen,
        cwd=tmp_path,
    )
    results = json.loads((tmp_path / "results.json").read_text())
    assert len(results) >= 45
    assert [test for test, result in results.items() if result["outcome"] != "passed"] == []
    assert [test for test, result in results.items() if not result["used"]] == []
    used = {name for result in results.values() for name in result["used"]}
    assert used == set(ours.__all__) - {"remez"}


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize("name", ours.__all__)
def test_signatures(name):
    theirs = getattr(scipy.signal if name == "remez" else scipy.interpolate, name)
    assert parameters(getattr(ours, name)) == parameters(theirs)


@pytest.mark.parametrize("name", ["BarycentricInterpolator", "KroghInterpolator"])
def test_public_attributes_and_methods(name):
    mine, theirs = (getattr(module, name)([0, 1], [1, 2]) for module in (ours, scipy.interpolate))
    public = [attribute for attribute in dir(theirs) if not attribute.startswith("_")]
    assert [attribute for attribute in dir(mine) if not attribute.startswith("_")] == public
    for method in filter(lambda a: inspect.ismethod(getattr(theirs, a)), [*public, "__call__"]):
        assert parameters(getattr(mine, method)) == parameters(getattr(theirs, method))


def test_needs_no_scipy(tmp_path):
    program = """
import sys
sys.modules["scipy"] = None
import polyinterp
compat = polyinterp.compat.scipy
assert "polyinterp.signal" not in sys.modules
assert compat.lagrange([0, 1], [1, 3])(2) == 5
assert compat.krogh_interpolate([0, 0], [1, 2], 2) == 5
assert abs(compat.barycentric_interpolate([0, 1], [1, 3], 2) - 5) < 1e-14
"""
    python("-c", program, cwd=tmp_path)
