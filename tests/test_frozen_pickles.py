import base64
import json
import math
import pickle
from pathlib import Path

import mpmath
import pytest

from tests.frozen_pickles.cases import observe

FROZEN = {
    f"{path.stem}: {name}": case
    for path in sorted(Path(__file__).with_name("frozen_pickles").glob("version-*.json"))
    for name, case in json.loads(path.read_text(encoding="ascii")).items()
}
ULPS = 8
RENAMED = {  # classes that release 1 did not export
    "BlendedInterpolant": "FloaterHormannInterpolant",
    "Report": "CrosscheckReport",
    "Row": "CrosscheckRow",
}
# Release 1 let an mpf into a user's GF(101), and gave a number that is no element of it.
WRONG_IN_THE_RECORD = {"version-1: own finite": ("/add_point/mpf/",)}


def differences(seen, recorded, place=""):
    """Floats may differ in their last places, and a later release may show more than the record."""
    if place.endswith("/type"):
        recorded = RENAMED.get(recorded, recorded)
    if isinstance(recorded, dict) and isinstance(seen, dict):
        for key, value in recorded.items():
            yield from differences(seen.get(key, "absent"), value, f"{place}/{key}")
    elif isinstance(recorded, list) and isinstance(seen, list) and len(seen) == len(recorded):
        for position, pair in enumerate(zip(seen, recorded)):
            yield from differences(*pair, f"{place}/{position}")
    elif (type(seen), seen) != (type(recorded), recorded):
        a, b = as_float(seen), as_float(recorded)
        if not abs(a - b) <= ULPS * math.ulp(b) < math.inf:
            yield f"{place}: {seen} is not {recorded}"


def as_float(entry):
    kind, _, digits = str(entry).partition(" ")
    return float.fromhex(digits) if kind == "float" else math.nan


@pytest.mark.parametrize("name", FROZEN)
def test_a_released_pickle_opens_as_the_same_object(name, monkeypatch):
    # The records are of releases in which a long mantissa did not widen the field.
    monkeypatch.setattr("polyinterp.scalars.exact.mantissa_bits", lambda _: 0)
    data = base64.b64decode(FROZEN[name]["pickle"])
    if b"mpmath.ctx_mp_python" in data and not hasattr(mpmath.ctx_mp_python, "mpf"):
        pytest.skip("mpmath 1.4 cannot open the numbers that mpmath 1.3 pickled")
    found = differences(observe(pickle.loads(data)), FROZEN[name]["observed"])
    assert not [entry for entry in found if not entry.startswith(WRONG_IN_THE_RECORD.get(name, ()))]
