"""The table of docs/secret-sharing.md, row by row, in every format that has no check."""

import itertools
import random

import pytest

from polyinterp import limits
from polyinterp.sharing import ShareError, combine, combine_int, split, split_int
from tests.sharing.kits import KITS, SECRET, slip

given_or_not = pytest.mark.parametrize("threshold", [3, None])


def outcome(recovery):
    return recovery.secret, recovery.verified, recovery.bad, recovery.ignored


def test_too_few_says_how_many_more(kit):
    with pytest.raises(ShareError, match="2 more shares are needed"):
        kit.combine(kit.split(4, 5)[:2], 4)


@given_or_not
def test_just_enough_is_not_verified(kit, threshold):
    recovery = kit.combine(kit.split(3, 5)[1:4], threshold)
    assert outcome(recovery) == (kit.secret, False, [], [])
    assert recovery.threshold == threshold
    assert "not verified" in recovery.notes[0]


@given_or_not
@pytest.mark.parametrize("count", [4, 5, 20])
def test_spares_verify_and_tell_the_threshold(kit, threshold, count):
    recovery = kit.combine(kit.split(3, count), threshold)
    assert outcome(recovery) == (kit.secret, True, [], [])
    assert (recovery.threshold, recovery.format, recovery.notes) == (3, kit.name, [])


@pytest.mark.parametrize("place", range(4))
def test_one_spare_notices_but_blames_nobody(kit, place):
    shares = kit.split(3, 4)
    shares[place] = kit.damage(shares[place])
    with pytest.raises(ShareError, match=r"^the 4 shares disagree: one is bad.*bring another"):
        kit.combine(shares, 3)


@given_or_not
@pytest.mark.parametrize("count, verified", [(5, False), (6, True)])
def test_the_bad_share_is_named_and_only_an_unused_spare_verifies(kit, threshold, count, verified):
    for place in range(count):
        shares = kit.split(3, count)
        shares[place] = kit.damage(shares[place])
        assert outcome(kit.combine(shares, threshold)) == (kit.secret, verified, [place], [])


@given_or_not
def test_shares_of_another_split_are_named(kit, threshold):
    shares, others = kit.split(3, 8), kit.split(3, 8)
    shares[0], shares[5] = others[0], others[5]
    assert outcome(kit.combine(shares, threshold)) == (kit.secret, True, [0, 5], [])


def test_more_damage_than_the_spares_can_mend_is_an_error(kit):
    shares = kit.split(3, 6)
    shares[:2] = kit.damage(shares[0], 1), kit.damage(shares[1], 2)
    with pytest.raises(ShareError, match="more than 1 of them are bad"):
        kit.combine(shares, 3)


def test_where_nothing_fits_all_shares_are_used_with_a_warning(kit):
    shares = kit.split(3, 4)
    shares[0] = kit.damage(shares[0])
    try:
        recovery = kit.combine(shares)
    except ShareError as error:
        assert kit.name == "secretsjs" and "marker" in str(error)
    else:
        assert (recovery.verified, recovery.threshold, recovery.bad) == (False, None, [])
        assert "just enough, too few or damaged" in recovery.notes[0]


@given_or_not
def test_a_repeat_counts_once(kit, threshold):
    a, b, c = kit.split(3, 3)
    recovery = kit.combine([a, b, a, c], threshold)
    assert outcome(recovery) == (kit.secret, False, [], [2])
    assert "[2] repeats" in recovery.notes[0]
    with pytest.raises(ShareError, match="1 more share is needed"):
        kit.combine([a, b, a], 3)


@given_or_not
def test_rivals_for_one_x_are_both_named_and_the_rest_decide(kit, threshold):
    a, b, c, d = kit.split(3, 4)
    recovery = kit.combine([kit.damage(a), b, c, d, a], threshold)
    assert outcome(recovery) == (kit.secret, True, [0], [])
    assert "[0] and " in recovery.notes[0] and "[4] have the same x" in recovery.notes[0]
    with pytest.raises(ShareError, match=r"\[0\] and \w+\[3\] have the same x"):
        kit.combine([kit.damage(a), b, c, a], threshold)


@pytest.mark.parametrize("fault", ["at_zero", "outside"])
def test_an_impossible_share_is_refused_by_name(kit, fault):
    shares = kit.split(3, 5)
    shares[1] = getattr(kit, fault)(shares[1])
    recovery = kit.combine(shares)
    assert outcome(recovery) == (kit.secret, True, [1], [])
    assert "[1] is refused" in recovery.notes[0]
    with pytest.raises(ShareError, match=r"\[1\] is refused.*1 more share is needed"):
        kit.combine(shares[:3], 3)
    with pytest.raises(ShareError, match=r"\[1\] is refused.*bring another"):
        kit.combine(shares[:3])


@given_or_not
def test_the_order_never_matters(kit, threshold):
    shares = kit.split(3, 5)
    shares[0] = damaged = kit.damage(shares[0])
    for order in list(itertools.permutations(shares))[::7]:
        expected = (kit.secret, False, [order.index(damaged)], [])
        assert outcome(kit.combine(order, threshold)) == expected


@pytest.mark.parametrize("format", ["vault", "ssss", "gfshare"])
def test_a_one_byte_secret_is_never_verified(format):
    for threshold in (2, None):
        recovery = combine(split(b"A", 2, 9, format), format, threshold)
        assert (recovery.secret, recovery.verified) == (b"A", False)


@pytest.mark.parametrize("secret", [b"A", b"AB", b"ABC"])
@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_spares_too_short_to_prove_a_threshold_do_not_spoil_ssss(secret, count):
    assert combine(split(secret, 2, count, "ssss")).secret == secret


def test_a_file_copied_under_another_number_does_not_verify_itself():
    (_, content), *_ = split(SECRET, 2, 3, "gfshare")
    assert not combine([(1, content), (2, content), (3, content)], "gfshare").verified


def test_two_slips_at_one_position_never_give_a_verified_wrong_secret():
    shares, miscorrected = split(SECRET, 3, 5, "gfshare"), 0
    for change in range(1, 256):
        (x, y), rest = shares[0], [KITS["gfshare"].damage(shares[1]), *shares[2:]]
        try:
            recovery = combine([(x, bytes([y[0] ^ change]) + y[1:]), *rest], "gfshare", 3)
        except ShareError:
            continue
        miscorrected += recovery.secret != SECRET
        assert not recovery.verified
    assert miscorrected == 3  # about 1%: one for each innocent share


@pytest.mark.parametrize("threshold", [100, None])
def test_seventy_bad_shares_among_255(threshold):
    generator, shares = random.Random(1), split(SECRET, 100, 255, "vault")
    bad = sorted(generator.sample(range(255), 70))
    for place in bad:
        shares[place] = slip(shares[place], generator.randrange(32))
    assert outcome(combine(shares, "vault", threshold)) == (SECRET, True, bad, [])


def test_damage_late_in_a_long_secret_is_found():
    secret = random.Random(2).randbytes(700_000)
    shares = split(secret, 2, 7, "gfshare")
    shares[1] = KITS["gfshare"].damage(shares[1], -1)
    shares[4] = KITS["gfshare"].damage(shares[4], 300_000)
    assert outcome(combine(shares)) == (secret, True, [1, 4], [])


def test_quadratic_work_is_refused_past_its_limit():
    count = limits.EXTENSION_SHARES + 1
    with pytest.raises(ShareError, match="past the limit"):
        combine([f"{x}-{x**3:032x}" for x in range(1, count + 1)], "ssss")
    with pytest.raises(ShareError, match="past the limit"):
        split(SECRET, count, count, "ssss")
    assert combine_int(split_int(5, 3, count, "gf:2^61-1"), "gf:2^61-1").secret == 5


def test_a_correction_needs_less_evidence_than_verification():
    shares = ["a9efb1027a", "f1da6819dd", "8f15254709", "d30ac7137f", "48eaa534fb"]
    found, told = combine(shares), combine(shares, threshold=3)
    assert outcome(found) == outcome(told) and len(found.bad) == 1
    assert (found.threshold, found.verified) == (3, False)


@pytest.mark.parametrize("secret", [b"ab", b"abc", b"abcd"])
def test_a_short_secret_is_corrected_or_said_to_nearly_fit(secret):
    shares = split(secret, 3, 5, "vault")
    shares[1] = slip(shares[1], 0)
    recovery = combine(shares, "vault")
    if len(secret) > 2:
        assert outcome(recovery) == (secret, False, [1], [])
    else:
        assert (recovery.verified, recovery.bad, recovery.threshold) == (False, [], None)
        assert "3 nearly fits, with all but shares[1]" in recovery.notes[0]


def test_an_error_gives_each_reason_once():
    with pytest.raises(
        ShareError, match=r"^shares\[0\] and shares\[2\] are each refused"
    ) as caught:
        combine(["?", "00", "!"], "vault")
    assert str(caught.value).count("refused") == 2
