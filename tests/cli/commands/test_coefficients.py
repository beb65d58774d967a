import json


def test_each_column_gets_every_power(polyinterp):
    outcome = polyinterp("coefficients", "-", stdin="x,a,=b\n0,1,0\n1,1,1/2\n2,1,2\n")
    assert outcome == (0, "power,a,'=b\n0,1,0\n1,0,0\n2,0,1/2\n", "")


def test_decimals_are_exact_in_an_exact_field_and_floats_by_default(polyinterp):
    rows = "x,y\n0,0.1\n1,0.3\n"
    exact = polyinterp("coefficients", "-", "--field", "rational", stdin=rows)
    assert exact.rows[1:] == [["0", "1/10"], ["1", "1/5"]]
    rounded = json.loads(polyinterp("coefficients", "-", "--json", stdin=rows).out)
    assert rounded == [{"power": 0, "y": 0.1}, {"power": 1, "y": 0.3 - 0.1}]


def test_for_times_it_says_where_the_seconds_start(polyinterp):
    outcome = polyinterp("coefficients", "-", stdin="12:01,31\n12:00,1\n")
    assert outcome.rows[1:] == [["0", "1.0"], ["1", "0.5"]]
    assert outcome.err == "warning: the powers are those of the seconds since 12:00\n"


def test_a_repeated_x_is_located(polyinterp):
    status, _, err = polyinterp("coefficients", "-", stdin="# c\n1,1\n1,2\n")
    assert status == 1
    assert "lines 2 and 3" in err


def test_wampler2_gives_the_certified_coefficients(polyinterp, shared_data):
    path = shared_data / "tables" / "wampler2.csv"
    rows = polyinterp("coefficients", path, "--field", "rational").rows[1:]
    assert [row[1] for row in rows] == ["1", *(f"1/{10**k}" for k in range(1, 6)), *["0"] * 15]
