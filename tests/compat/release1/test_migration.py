"""Pickles that users made with releases. `test_frozen_pickles.py` has those that we made."""

import base64
import json
import pickle

import mpmath
import numpy as np
import pytest

from polyinterp import interpolate


def shown(value):
    """As the file writes its answers: floats to 10 digits, and mpmath numbers to 25."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(shown, value))}]"
    if isinstance(value, mpmath.mpf | mpmath.mpc):
        return mpmath.nstr(value, 25)
    return f"{value:.10g}" if isinstance(value, float) else str(value)


@pytest.mark.parametrize("release", ["release-1", "release-2"])
def test_every_published_pickle_gives_its_answer(shared_data, release):
    cases = json.loads((shared_data / release / "pickles.json").read_text(encoding="utf-8"))
    assert cases
    for case in cases:
        opened = pickle.loads(base64.b64decode(case["pickle"]))
        for o in (opened, pickle.loads(pickle.dumps(opened))):
            answer = eval(case["call"], {"o": o, "np": np, "interpolate": interpolate})
            assert shown(answer) == case["answer"], case["name"]
