import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from polyinterp.fields import kernels, names

os.environ["MPLBACKEND"] = "Agg"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of published inputs and other tools' shares, kept beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data in ../shared/data are absent")
    return folder


@pytest.fixture(params=[*(kernels.compiled.paths() if kernels.compiled else ()), "numpy"])
def kernel_path(request):
    """Runs the test on each vector path that this processor offers, and on the fallback."""
    compiled, before = kernels.compiled, kernels.kernels()
    if request.param == "numpy":
        kernels.compiled = None
    else:
        compiled.select(request.param)
    names._parse_field.cache_clear()  # a prime field picks its arithmetic when it is made
    yield request.param
    kernels.compiled = compiled
    if compiled:
        compiled.select(before)
    names._parse_field.cache_clear()
