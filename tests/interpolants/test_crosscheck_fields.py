"""Users' own fields, sound and with planted faults."""

import operator
import pickle
import random
from fractions import Fraction

import galois
import pytest

from polyinterp import GF, Field, InterpolationError, crosscheck
from tests.own_fields import Mod101, RootTwoField
from tests.rounding_fields import Decimals, Singles, understated

X, Y, AT = [0, 1, 3, "4.5"], ["0.1", 2, 7, "-1/3"], [2, "0.7"]
WHOLE = [0, 1, 3, 6], [[5, 1], [2, 1], [7, 0], [9, 4]], [2, 3]


class Sealed:
    def __init__(self, inside):
        self.inside = inside

    def __abs__(self):
        return Sealed(abs(self.inside))

    def __float__(self):
        return float(self.inside)


def opaque(inner):
    """The same field, with elements that have no operators."""

    def operation(name):
        return lambda _, a, b: Sealed(getattr(inner, name)(a.inside, b.inside))

    members = {name: operation(name) for name in ("add", "sub", "mul", "div")}
    members |= {
        n: getattr(inner, n) for n in ["is_exact", "unit_roundoff", "order", "characteristic"]
    }
    members["convert"] = lambda _, v: v if isinstance(v, Sealed) else Sealed(inner.convert(v))
    members["is_zero"] = lambda _, a: a.inside == 0
    return type("Opaque", (Field,), members)()


class Fractions(Field):
    def convert(self, value):
        return Fraction(value)


class Bytes(Field):
    order, characteristic = 256, 2
    add = sub = staticmethod(operator.xor)

    def convert(self, value):
        return int(value)

    def mul(self, a, b):
        return b and (a * (b & 1)) ^ self.mul(a << 1 ^ 0x11B * (a >> 7), b >> 1)

    def div(self, a, b):
        return next(q for q in range(256) if Bytes.mul(self, q, b) == a)


def planted(kind, **faults):
    return type("Planted", (kind,), faults)()


def lagrange_row(field, *data):
    return crosscheck(*(data or (X, Y, AT)), fields=[field]).rows[0]


@pytest.mark.parametrize("wrap", [lambda field: field, opaque], ids=["plain", "opaque"])
class TestOwnFields:
    @pytest.mark.parametrize("kind", [Fractions, Mod101, Decimals, Singles])
    def test_sound_fields_pass(self, kind, wrap):
        generator = random.Random(1)
        for n in [1, 2, 3, 4] * 3:
            x = [Fraction(k, 7) for k in generator.sample(range(-9, 9), n)]
            y = [Fraction(generator.randrange(-99, 99), 10) for _ in x]
            report = crosscheck(x, y, ["0.3", x[0]], fields=[wrap(kind())])
            assert [row.status for row in report.rows] == ["ok"] * 3, report

    @pytest.mark.parametrize("kind", [Fractions, Mod101, Decimals, Singles])
    def test_a_wrong_division_shows_in_the_weights(self, kind, wrap):
        field = planted(kind, div=lambda self, a, b: kind.div(self, kind.add(self, a, a), b))
        row = lagrange_row(wrap(field))
        assert (row.status, row.step, row.position) == ("FAILED", "weights", "x[0]")

    def test_a_product_that_is_wrong_only_for_large_operands(self, wrap):
        field = wrap(planted(Fractions, mul=lambda _, a, b: a * b + (max(abs(a), abs(b)) > 10**6)))
        assert lagrange_row(field, [0, 1, 3], [1, 2, 5], [2]).status == "ok"
        assert lagrange_row(field, [0, 1, 3], [1, 10**8, 5]).step == "coefficient"
        row = lagrange_row(field, [0, 1, 3], [1, 2, 5], [2, 10**7])
        assert (row.step, row.position) == ("value", "at[1]")

    @pytest.mark.parametrize("kind", [Decimals, Singles])
    def test_an_understated_roundoff(self, kind, wrap):
        row = lagrange_row(wrap(understated(kind, 1000)), *WHOLE)
        assert row.step == "weights" or "unit_roundoff is understated" in row.note

    @pytest.mark.parametrize("kind", [Fractions, Decimals])
    def test_a_conversion_through_floats(self, kind, wrap):
        def convert(self, value):
            return kind.convert(self, float(value) if value == Fraction(1, 10) else value)

        row = lagrange_row(wrap(planted(kind, convert=convert)))
        assert (row.step, row.position, row.expected) == ("conversion", "y[0]", Fraction(1, 10))

    def test_an_operation_that_raises(self, wrap):
        def div(*_):
            raise KeyError("table")

        row = lagrange_row(wrap(planted(Fractions, div=div)))
        assert (row.status, row.note) == ("FAILED", "weights: div raised KeyError: 'table'")

    def test_a_binary_field_is_compared_with_itself(self, wrap):
        assert lagrange_row(wrap(Bytes()), *WHOLE).status == "ok"
        assert lagrange_row(wrap(Bytes())).note == "9/2 is not the number of an element"
        wrong = planted(Bytes, div=lambda self, a, b: Bytes.div(self, a, b) ^ 1)
        assert lagrange_row(wrap(wrong), *WHOLE).step == "coefficient"


def test_the_difference_is_data_and_is_printed():
    report = crosscheck([0, 1, 3], [1, 2, 5], fields=planted(Mod101, div=lambda _, a, b: a // b))
    row = pickle.loads(pickle.dumps(report)).rows[0]
    assert (row.step, row.position, row.gave, row.expected) == ("weights", "x[0]", 0, 34)
    assert "FAILED: weights at x[0]: gave 0, not 34" in str(report)


def test_a_field_that_cannot_tell_nodes_apart_is_not_excused():
    assert lagrange_row(planted(Fractions, is_zero=lambda *_: True)).status == "FAILED"


def test_data_that_do_not_suit_a_field_are_skipped():
    for field, x in (Mod101(), 102), (Singles(), "1.00000000001"), (Singles(), 10**50):
        assert lagrange_row(field, [1, x], [1, 2]).status == "skipped"


def test_every_way_to_name_a_field():
    fields = ["mp:20", GF(2**8), "gf:7", galois.GF(2**4), galois.GF(11), RootTwoField()]
    report = crosscheck(*WHOLE, fields=fields)
    assert [row.status for row in report.rows] == ["ok"] * 13, report
    assert report.rows[-1].note == "the reference"
    for bad in [], ["gf:6"], [3]:
        with pytest.raises(InterpolationError):
            crosscheck(X, Y, fields=bad)
