import csv
import io
import json
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest

from polyinterp.cli.output import write_table


def test_csv_holds_every_kind_of_number_in_full(capsys):
    row = [0.1, Fraction(-1, 3), 10**5000, mpmath.mpf(2) / 3, None, 'a "b", c']
    write_table(list("abcdef"), [row], digits=5)
    cells = list(csv.reader(io.StringIO(capsys.readouterr().out)))[1]
    assert cells == ["0.1", "-1/3", "1" + "0" * 5000, "0.66667", "", 'a "b", c']


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1"])
def test_a_name_never_runs_as_a_formula(capsys, name):
    write_table([name, "a;=1"], [])
    text = capsys.readouterr().out
    assert next(csv.reader([text])) == [f"'{name}", "a;=1"]
    assert text.endswith('"a;=1"\n')


def test_json_numbers_are_those_that_a_double_carries(capsys):
    numbers = [0.1, 2**53, Decimal("2.50")]
    strings = [2**53 + 1, Fraction(1, 3), float("inf"), Decimal("0.10000000000000000001")]
    write_table(["v"], [[cell] for cell in [*numbers, *strings, None]], as_json=True)
    values = [record["v"] for record in json.loads(capsys.readouterr().out)]
    assert values == [*numbers, *map(str, strings), None]


def test_json_keeps_columns_of_the_same_name_and_may_be_empty(capsys):
    write_table(["y", "y"], [[1, 2]], as_json=True)
    assert json.loads(capsys.readouterr().out) == [{"y": 1, "y_2": 2}]
    write_table(["y"], [], as_json=True)
    assert json.loads(capsys.readouterr().out) == []


def test_a_name_outside_the_output_encoding_is_escaped(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    write_table(["°C"], [])
    assert stream.buffer.getvalue() == b"\\xb0C\n"
