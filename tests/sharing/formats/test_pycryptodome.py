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


@pytest.mark.parametrize("threshold", [3, None])
@pytest.mark.parametrize("count", [4, 5, 20])
def test_a_spare_shows_the_ssss_mode(threshold, count):
    recovery = combine(Shamir.split(3, count, SECRET, ssss=True), "pycryptodome", threshold)
    assert (recovery.secret, recovery.threshold, recovery.verified) == (SECRET, 3, True)
    assert "no diffusion; if ssss itself made them, use the format ssss" in recovery.assumptions[0]


@pytest.mark.parametrize("format", ["auto", "ssss", "pycryptodome"])
@pytest.mark.parametrize("threshold, count", [(4, 4), (4, 5), (5, 6), (4, 20)])
def test_a_threshold_too_high_is_no_plain_fit(format, threshold, count):
    with pytest.raises(ShareError, match=f"threshold is 3, not {threshold}"):
        combine(split(SECRET, 3, count, "ssss"), format, threshold)


def test_the_ssss_mode_cannot_be_denied():
    with pytest.raises(ShareError, match="extra term of ssss, with the threshold 3"):
        combine(Shamir.split(3, 5, SECRET, ssss=True), "pycryptodome", ssss=False)
