"""Whatever calls itself a Field computes what its bulk operations' names say."""

import contextlib
import importlib
import pkgutil

import galois
import numpy as np
import pytest

import polyinterp
from polyinterp import Field, PrimeField, testing
from polyinterp.fields import FLOAT, RATIONAL, each, kernels
from polyinterp.working.compute import narrowed_to_field
from tests.own_fields import DecimalField

for module in pkgutil.walk_packages(polyinterp.__path__, "polyinterp."):
    if not module.name.endswith(("__main__", "_compiled")):
        importlib.import_module(module.name)


def descendants(cls):
    return set(cls.__subclasses__()).union(*map(descendants, cls.__subclasses__()))


CLASSES = {c.__name__: c for c in descendants(Field) if c.__module__.startswith("polyinterp.")}
ABSTRACT = """
BuiltinField OperatorField FiniteField LongNumberField ExactDataField CertifiedField WideField
"""
NEED_KERNELS = {"WordPrimeField", "PackedPrimeField"}
ARGUMENTS = {
    "BallField": lambda: [128],
    "BinaryField": lambda: [0x11B],
    "FloatField": list,
    "GaloisField": lambda: [galois.GF(2**8)],
    "GaussianRationals": list,
    "MpField": lambda: [30],
    "MpmathFloatField": lambda: [30],
    "PackedPrimeField": lambda: [2**127 - 1],
    "PerturbedField": lambda: [FLOAT],
    "PrimeField": lambda: [2**127 - 1],
    "PythonFloats": lambda: [4, 100],
    "PythonFractions": list,
    "PythonResidues": lambda: [2**127 - 1],
    "RationalField": list,
    "ResidueField": lambda: [101, 10],
    "RoundedFloatField": list,
    "StableFloats": lambda: [4],
    "WideFloatField": list,
    "WideUserField": lambda: [DecimalField()],
    "WordPrimeField": lambda: [2**61 - 1],
    "_OddExtension": lambda: [galois.GF(3**5, compile="python-calculate")],
}


def samples(name, field):
    numbers = np.random.default_rng(1).permutation(np.arange(1, 100))[:26]
    if name == "PackedPrimeField":
        return field.adopt(each(PrimeField(field.order).convert, -numbers))
    if name == "WideUserField":
        return field.adopt(each(field.mantissas.convert, numbers / 7))
    if name in ("WideFloatField", "PerturbedField"):
        return field.adopt(numbers / 7)
    if name == "BallField":
        return field.adopt(each(RATIONAL.convert, numbers) / 7)
    return each(field.convert, numbers).astype(field.dtype)


@pytest.mark.parametrize("name", sorted(CLASSES))
def test_bulk_operations_equal_their_defaults(name):
    if name in ABSTRACT.split():
        assert any(issubclass(CLASSES[other], CLASSES[name]) for other in ARGUMENTS)
        return
    assert name in ARGUMENTS, "say in ARGUMENTS how to construct this field"
    if name in NEED_KERNELS and not kernels.compiled:
        pytest.skip("the kernels are not built")
    field = CLASSES[name](*ARGUMENTS[name]())
    assert type(field) is CLASSES[name]
    with getattr(field, "at_precision", contextlib.nullcontext)():
        elements = samples(name, field)
        for count in 7, 24:  # some fields take another way for many nodes
            for claim, own, default in testing._bulk_operations(field, elements, elements[:count]):
                if field.is_exact:
                    assert own.tolist() == default.tolist(), claim
                else:
                    own, default = (
                        testing._floats(narrowed_to_field(field, side)) for side in (own, default)
                    )
                    np.testing.assert_allclose(own, default, rtol=1e-11, err_msg=claim, strict=True)


@pytest.mark.parametrize("name", ["PythonFloats", "PythonFractions", "PythonResidues"])
def test_python_numbers_give_what_arrays_do(compiled_path, name):
    field = CLASSES[name](*ARGUMENTS[name]())
    x, y, t = (
        each(field.convert, np.array(a)).astype(field.dtype) for a in ([1, 4, 9], [3, 5, 2], [6])
    )
    d = Field.difference_products(field, x)
    w = Field.reciprocals(field, d)
    if name != "PythonFractions":
        assert field.difference_products(x.tolist()) == d.tolist()
    assert field.reciprocals(d.tolist()) == w.tolist()
    plain = (a.tobytes() if name == "PythonFloats" else a.tolist() for a in (x, w, y))
    sums = [side.item() for side in Field.cauchy_sums(field, x, w, y[:, None], t)]
    assert list(field.cauchy_sums(*plain, 6 if field.is_exact else 6.0)) == (
        sums if field.is_exact else pytest.approx(sums)
    )
