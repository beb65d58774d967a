import json

import pytest

from polyinterp import sharing
from tests.sharing.kits import seed_the_dealer, slip

SECRET = b"sixteen letters!"


@pytest.mark.parametrize(
    "format, choose, statuses, status",
    [
        ("native", lambda s, other: s[:2], ["good", "good"], 0),
        ("native", lambda s, other: [*s[:2], s[0]], ["good", "good", "repeat"], 0),
        ("native", lambda s, other: [other, *s[:2]], ["other set", "good", "good"], 1),
        ("native", lambda s, other: [s[0][:-1], *s[1:3]], ["bad", "good", "good"], 1),
        ("native", lambda s, other: s[:1], ["unconfirmed"], 1),
        ("native", lambda s, other: [s[0][:-1]], ["bad"], 1),
        ("native", lambda s, other: [s[0], other], ["unconfirmed"] * 2, 1),
        ("vault", lambda s, other: s[:3], ["good"] * 3, 0),
        ("vault", lambda s, other: s[:2], ["unconfirmed"] * 2, 1),
        ("vault", lambda s, other: [slip(s[0], 0), *s[1:4]], ["bad"] + ["unconfirmed"] * 3, 1),
        ("vault", lambda s, other: [slip(s[0], 0), *s[1:]], ["bad"] + ["good"] * 4, 1),
    ],
)
def test_each_share_has_a_status_and_the_secret_stays_hidden(
    polyinterp, monkeypatch, format, choose, statuses, status
):
    seed_the_dealer(monkeypatch)
    shares = choose(sharing.split(SECRET, 2, 5, format), sharing.split(SECRET, 2, 2, format)[0])
    outcome = polyinterp("verify", stdin="\n".join(shares))
    assert outcome.status == status
    assert [row[:2] for row in outcome.rows[1:]] == [
        [f"standard input line {n}", s] for n, s in enumerate(statuses, 1)
    ]
    for hidden in (SECRET.decode(), SECRET.hex(), *(share[-12:] for share in shares)):
        assert hidden not in outcome.out + outcome.err


def test_too_few_native_shares_still_say_what_they_are(polyinterp):
    shares = sharing.split(SECRET, 3, 5)
    status, out, err = polyinterp("verify", "--json", stdin=f"{shares[3]}\n{shares[0][:-9]}")
    assert status == 1 and "2 more shares are needed" in err
    assert list(json.loads(out)[0]) == ["share", "status", "set", "number", "threshold"]
    assert [list(row.values()) for row in json.loads(out)] == [
        ["standard input line 1", "unconfirmed", shares[3][10:29], 4, 3],
        ["standard input line 2", "bad", None, None, None],
    ]
