import json
import runpy

import pytest


@pytest.fixture(scope="session")
def verdict(shared_data):
    return runpy.run_path(str(shared_data / "filters" / "check.py"))["verdict"]


@pytest.fixture(scope="session")
def published(shared_data):
    return json.loads((shared_data / "filters" / "specs.json").read_text())
