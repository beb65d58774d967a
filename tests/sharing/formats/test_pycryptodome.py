import pytest
from Crypto.Protocol.SecretSharing import Shamir

from polyinterp.sharing import ShareError, combine, split
from tests.sharing.kits import SECRET

modes = pytest.mark.parametrize("ssss", [False, True])


@modes
@pytest.mark.parametrize("threshold", [1, 3])
def test_both_directions(ssss, threshold):
    theirs = Shamir.split(threshold, 5, SECRET, ssss)
    assert combine(theirs[-threshold:], "pycryptodome", threshold, ssss=ssss).secret == SECRET
    assert combine(theirs, "pycryptodome", ssss=ssss).threshold == threshold
    ours = split(SECRET, threshold, 300, "pycryptodome", ssss=ssss)
    assert Shamir.combine(ours[-threshold:], ssss) == SECRET


@modes
def test_32_bytes(ssss):
    shares = split(2 * SECRET, 2, 3, "pycryptodome", ssss=ssss)
    assert combine(shares).secret == 2 * SECRET
    if ssss:
        lines = [f"{x}-{y.hex()}" for x, y in shares]
        assert combine(lines, "ssss", diffusion=False).secret == 2 * SECRET


@pytest.mark.parametrize(
    "line", ["{},{}", "{}, {}", "{}\t{}", "{}-{}", "Index #{}: {}", "Index #{}: b'{}'"]
)
def test_lines(line):
    recovery = combine([line.format(x, y.hex()) for x, y in Shamir.split(2, 3, SECRET)])
    assert (recovery.secret, recovery.format) == (SECRET, "pycryptodome")


def test_the_mode_is_an_assumption_until_a_spare_confirms_it():
    shares = split(SECRET, 2, 3, "pycryptodome")
    assert "ssss mode" in combine(shares[:2], "pycryptodome").assumptions[0]
    assert not combine(shares, "pycryptodome").assumptions


def test_other_lengths_are_refused():
    with pytest.raises(ShareError, match="16 or 32 bytes"):
        split(b"short", 2, 3, "pycryptodome")
