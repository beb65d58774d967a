import json

from polyinterp import PrimeField
from polyinterp.fields.packed import PackedPrimeField

TABLE = "x,y\n0,0.1\n1,0.7\n65537,2\n"


def test_every_field_and_route_has_a_row(polyinterp):
    status, out, err = polyinterp("crosscheck", "-", "--json", stdin=TABLE)
    rows = {(row["field"], row["route"]): row for row in json.loads(out)}
    assert (status, err) == (0, "")
    assert rows["mp:50", "lagrange"]["digits"] == 50
    assert 12 < rows["float", "lagrange"]["digits"] <= 16
    assert rows["gf:65537", "vandermonde"]["status"] == "skipped"
    assert rows["gf:2^127-1", "vandermonde"]["status"] == "ok"


def test_a_broken_field_fails_the_command(polyinterp, monkeypatch):
    for kind in PrimeField, PackedPrimeField:
        monkeypatch.setattr(kind, "sub", kind.add)
    outcome = polyinterp("crosscheck", "-", stdin=TABLE)
    assert (outcome.status, outcome.err) == (1, "error: the fields disagree\n")
    assert "FAILED" in [row[3] for row in outcome.rows]


def test_a_repeated_x_is_located(polyinterp):
    status, _, err = polyinterp("crosscheck", "-", stdin="x,y\n1,1\n1,2\n")
    assert status == 1
    assert "lines 2 and 3" in err


def test_fields_can_be_chosen(polyinterp):
    outcome = polyinterp("crosscheck", "--field", "mp:20", "--field", "gf:7", "-", stdin=TABLE)
    assert outcome.status == 0
    assert [row[0] for row in outcome.rows[-5:]] == ["mp:20", "mp:20", "gf:7", "gf:7", "rational"]
