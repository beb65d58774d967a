import json

import pytest

from polyinterp.sharing import ShareError, combine_int, split_int


def test_published_and_independent_vectors(shared_data):
    for vector in json.loads((shared_data / "shares/prime.json").read_text()):
        digits = [vector["secret_hex"], *vector["shares"]]
        secret, *y = (int.from_bytes(bytes.fromhex(d), vector["byte_order"]) for d in digits)
        points, k = list(zip(map(int, vector["x"]), y)), vector["threshold"]
        for chosen, threshold in [(points, None), (points, k), (points[-k:], k)]:
            recovery = combine_int(chosen, f"gf:0x{vector['prime_hex']}", threshold)
            assert (recovery.secret, recovery.bad) == (secret, [])


@pytest.mark.parametrize(
    "field", ["gf:257", "gf:2^61-1", "gf:2^521-1", "gf:2^8", "gf:2^16:0x1002d"]
)
@pytest.mark.parametrize("secret", [0, 255])
def test_round_trip(field, secret):
    assert combine_int(iter(split_int(secret, 3, 5, field)[2:]), field).secret == secret


@pytest.mark.parametrize("line", ["2,25", " (2, 25) ", "2;0x19", "2\t25", "2: 2 5"])
def test_a_pair_may_be_a_line(line):
    assert combine_int([(1, 15), line], "gf:257").secret == 5


@pytest.mark.parametrize("line", ["2,19ab", "2,25,3", "2,2.5", "2,1e1", "2," + "9" * 30_000, "25"])
def test_a_line_that_is_no_pair_is_refused(line):
    assert combine_int([(1, 15), line, (3, 35)], "gf:257", 2).bad == [1]


@pytest.mark.parametrize(
    "secret, count, field, message",
    [
        (257, 3, "gf:257", "outside"),
        (-1, 3, "gf:257", "outside"),
        (1.0, 3, "gf:257", "not an integer"),
        (1, 7, "gf:7", "room for 6"),
        (1, 3, "rational", "finite field"),
        (1, 3, "gf:15", "composite"),
    ],
)
def test_what_cannot_be_split(secret, count, field, message):
    with pytest.raises(ShareError, match=message):
        split_int(secret, 2, count, field)


@pytest.mark.parametrize("prime", [2**61 - 1, "2^61-1"])
def test_a_bare_prime_is_a_field(prime):
    assert combine_int(split_int(1234, 2, 3, prime), "gf:2^61-1").secret == 1234
    assert combine_int([(1, 0), (2, 1)], prime).secret == 2**61 - 2
