"""A pytest plugin that puts our names into SciPy, and records which tests reached our code."""

import functools
import json
from pathlib import Path

import pytest
import scipy.interpolate

from polyinterp.compat import scipy as ours

calls = []
results = {}


def counted(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        calls.append(function.__qualname__)
        return function(*args, **kwargs)

    return wrapper


for name in set(ours.__all__) - {"remez"}:
    adapter = getattr(ours, name)
    if isinstance(adapter, type):
        adapter.__init__ = counted(adapter.__init__)
    else:
        adapter = counted(adapter)
    setattr(scipy.interpolate, name, adapter)


def pytest_runtest_setup():
    calls.clear()


def pytest_runtest_logreport(report: pytest.TestReport):
    if report.when == "call" or not report.passed:
        used = sorted({call.partition(".")[0] for call in calls})
        results[report.nodeid] = {"outcome": report.outcome, "used": used}


def pytest_sessionfinish():
    Path("results.json").write_text(json.dumps(results))
