import json
import random

import pytest

from polyinterp import GF, interpolate
from polyinterp.sharing import ShareError, combine, formats, split
from tests.sharing.kits import SECRET


def written(bits, width, modulus, x):
    """Shares of a string of bits, threshold 2, made with strings as secrets.js makes them."""
    field, generator = GF(2**width, modulus), random.Random(width)
    bits = bits.zfill(-(-len(bits) // width) * width)
    groups = [int(bits[i : i + width], 2) for i in range(0, len(bits), width)]
    slopes = [generator.getrandbits(width) for _ in groups]
    rows = interpolate([0, 1], [groups, slopes], field=field)(x)
    numbers = [int("".join(f"{y:0{width}b}" for y in row), 2) for row in rows]
    start = "0123456789ABCDEFGHIJK"[width]
    return [f"{start}{i:0{-(-width // 4)}x}{y:0{-(-len(bits) // 4)}x}" for i, y in zip(x, numbers)]


@pytest.mark.parametrize("width, modulus", [(3, 0xB), (5, 0x25), (8, 0x11D), (20, 0x100009)])
def test_an_odd_number_of_digits_in_any_field(width, modulus):
    shares = written(f"{0x10BC:0128b}", width, modulus, [1, 2, 7])
    recovery = combine([share.lower() for share in shares])
    assert (recovery.hex, recovery.secret, recovery.verified) == ("0bc", b"\0\xbc", True)


def test_a_later_share_may_have_more_leading_zeros():
    first, second = written(f"{0x1AB:0128b}", 5, 0x25, [1, 2])
    assert combine([first, f"{second[:3]}00{second[3:]}"], "secretsjs").secret == b"\xab"


def test_a_result_without_its_marker_is_an_error():
    with pytest.raises(ShareError, match="marker"):
        combine(written(f"{0x2AB:0128b}", 8, 0x11D, [1, 2]))


@pytest.mark.parametrize("secret", [b"", b"\0\0", bytes(15), SECRET])
def test_what_we_write_is_marked_and_padded(secret):
    shares = split(secret, 2, 2, "secretsjs")
    assert [share[:3] for share in shares] == ["801", "802"]
    inner = combine([(x, bytes.fromhex(s[3:])) for x, s in enumerate(shares, 1)], "gfshare")
    assert inner.secret == (b"\1" + secret).rjust(16 * (len(secret) // 16 + 1), b"\0")
    assert combine(shares).secret == secret


def test_more_than_255_shares_take_a_larger_field():
    shares = split(SECRET, 2, 300, "secretsjs")
    assert shares[-1].startswith("912c") and combine(shares[-3:]).secret == SECRET


def test_text_of_str2hex(shared_data):
    vectors = json.loads((shared_data / "shares/secretsjs.json").read_text())
    vector = next(vector for vector in vectors if vector.get("bytes_per_char") == 2)
    text = formats.named("secretsjs", {}).text([combine(vector["shares"]).secret])
    assert text == [vector["secret_text"].encode()]
