import base64
import json
import math
import pickle
from fractions import Fraction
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
# Derivatives and integrals have no promise to the last place. These data are all near 1 in size.
TOLERANCES = {"version-2-curves": {"float": 1e-12, "mpf": 1e-19, "Decimal": 1e-23, "float32": 1e-5}}
RENAMED = {  # classes that release 1 did not export
    "BlendedInterpolant": "FloaterHormannInterpolant",
    "Report": "CrosscheckReport",
    "Row": "CrosscheckRow",
}
# Release 1 let an mpf into a user's GF(101), and gave a number that is no element of it.
WRONG_IN_THE_RECORD = {"version-1: own finite": ("/add_point/mpf/",)}


def differences(seen, recorded, tolerances, place=""):
    """Floats may differ in their last places, and a later release may show more than the record."""
    if is_near(seen, recorded, tolerances):
        return
    if place.endswith("/type"):
        recorded = RENAMED.get(recorded, recorded)
    if isinstance(recorded, dict) and isinstance(seen, dict):
        for key, value in recorded.items():
            yield from differences(seen.get(key, "absent"), value, tolerances, f"{place}/{key}")
    elif isinstance(recorded, list) and isinstance(seen, list) and len(seen) == len(recorded):
        for position, pair in enumerate(zip(seen, recorded)):
            yield from differences(*pair, tolerances, f"{place}/{position}")
    elif (type(seen), seen) != (type(recorded), recorded):
        a, b = as_float(seen), as_float(recorded)
        if not abs(a - b) <= ULPS * math.ulp(b) < math.inf:
            yield f"{place}: {seen} is not {recorded}"


def is_near(seen, recorded, tolerances):
    (kind, a), (recorded_kind, b) = as_number(seen), as_number(recorded)
    if kind != recorded_kind or kind not in tolerances:
        return False
    return abs(a - b) <= tolerances[kind] * min(max(abs(b), 1), 1000)


def as_number(entry):
    """The kind and the value of a rounded number."""
    match entry.split(" ") if isinstance(entry, str) else entry:
        case ["mpf", sign, mantissa, exponent, _]:
            return "mpf", (-1) ** sign * mantissa * Fraction(2) ** exponent
        case ["float", digits]:
            return "float", float.fromhex(digits)
        case ["Decimal" | "float32" as kind, digits]:
            return kind, Fraction(digits)
    return None, None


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
    tolerances = TOLERANCES.get(name.partition(":")[0], {})
    found = differences(observe(pickle.loads(data)), FROZEN[name]["observed"], tolerances)
    assert not [entry for entry in found if not entry.startswith(WRONG_IN_THE_RECORD.get(name, ()))]


@pytest.mark.parametrize(
    ("seen", "recorded", "same"),
    [
        ("Decimal 7.999999999999999999999999998", "Decimal 8", True),
        ("Decimal 7.99999999999999999999", "Decimal 8", False),
        ("float 0x1.0000000000100p+0", "float 0x1p+0", True),
        ("float 0x1.0000000100000p+0", "float 0x1p+0", False),
        (["mpf", 0, 2**70 + 1, -70, 71], ["mpf", 0, 1, 0, 1], True),
        (["mpf", 1, 1, 0, 1], ["mpf", 0, 1, 0, 1], False),
        ("Decimal 1", "float 0x1p+0", False),
    ],
)
def test_only_the_last_digits_may_differ(seen, recorded, same):
    found = list(differences(seen, recorded, TOLERANCES["version-2-curves"]))
    assert (not found) == same
