import hashlib
import io
import itertools
import random
import re
from pathlib import Path

import pytest

from polyinterp.sharing import ShareError, combine, formats, split
from polyinterp.sharing.secret_bytes import open_shares
from polyinterp.sharing.stored import StoredBytes
from tests.sharing import native_by_the_book as book
from tests.sharing.kits import SECRET, flip

FROZEN = Path(__file__).parents[1] / "frozen"
MANUAL = Path(__file__).parents[3] / "docs" / "share-formats.md"
CHUNK = 65536


def files(secret, threshold, count):
    _, rounds = formats.named("native", {}).split_stream(io.BytesIO(secret).read, threshold, count)
    return [b"".join(pieces) for pieces in zip(*rounds)]


def altered(share, change):
    """With the checksum made right again."""
    body = change(book.body_of(share))
    return book.as_line(body) if isinstance(share, str) else book.as_file(body)


def tampered(share, place=-1):
    return altered(share, lambda body: flip(body, place))


def forged(label, numbers):
    return [*map(book.as_line, book.write(b"forged", label, bytes(32), bytes, numbers))]


def outcome(recovery):
    return recovery.secret, recovery.verified, recovery.bad, recovery.ignored


@pytest.mark.parametrize("size", [0, 1, 2, 3, 4, CHUNK - 1, CHUNK, CHUNK + 1, 2 * CHUNK])
def test_a_reader_written_from_the_manual_agrees(size):
    secret = random.Random(size).randbytes(size // 2).rjust(size, b"\0")
    for shares in (files(secret, 3, 4), split(secret, 3, 4)):
        assert book.read(shares[1:]) == secret
        assert outcome(combine(shares[:3])) == (secret, True, [], [])
    assert book.as_line(book.body_of(shares[0])) == shares[0]


def test_the_example_in_the_manual():
    shares = re.findall(r"^SHARE-\S+$", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)
    assert book.read(shares) == combine(shares).secret == b"hi"


def test_frozen_shares_open_for_ever():
    for three in itertools.combinations((FROZEN / "lines.txt").read_text().split(), 3):
        assert combine(three).secret == b"\0\0frozen for ever\n"
    assert combine((FROZEN / "empty.txt").read_text().split()).secret == b""
    stored = [(FROZEN / f"file.00{x}").read_bytes() for x in (1, 2, 3)]
    assert outcome(combine(stored)) == (bytes(range(256)), True, [], [])


def test_frozen_files_of_three_chunks_open_for_ever():
    def drawn(seed, length):
        return hashlib.shake_128(seed).digest(length)

    secret, label, key = drawn(b"secret", 150_000), b"\1\2" + drawn(b"id", 8), drawn(b"key", 32)
    bodies = book.write(secret, label, key, lambda length: drawn(b"slopes", length), [7, 200])
    shares = [book.as_file(body) for body in bodies]
    digest = "cd73aee4c9e21ca4db05525c3d6fc3cb6b94b88cbad4871c35bff5dcfdc199d1"
    assert hashlib.sha256(b"".join(shares)).hexdigest() == digest
    assert combine(shares).secret == secret


@pytest.mark.parametrize(
    "copy",
    [
        str.lower,
        lambda share: share.replace("-", ""),
        lambda share: " ".join(share.replace("-", "\n")),
        lambda share: share.replace("-", "\N{EN DASH}"),
        lambda share: share.translate(str.maketrans("01V", "OlU")),
        lambda share: share.translate(str.maketrans("01", "oI")),
    ],
)
def test_a_copy_from_paper_is_the_same_share(copy):
    assert outcome(combine(map(copy, split(SECRET, 2, 2)))) == (SECRET, True, [], [])


def test_every_slip_of_one_character_names_its_share():
    first, *others = split(b"", 2, 3)
    for place in (place for place, character in enumerate(first) if character != "-"):
        other = "7" if first[place] != "7" else "8"
        for slip in (other, "", first[place] * 2):
            slipped = first[:place] + slip + first[place + 1 :]
            bad = [] if slipped == f"S{first}" else [0]  # that is a label before a sound share
            assert outcome(combine([slipped, *others])) == (b"", True, bad, [])


def test_too_few_and_repeats():
    a, b, c = split(SECRET, 3, 3)
    with pytest.raises(ShareError, match=r"repeats shares\[0\].*1 more share is needed"):
        combine([a, b, a.lower()])
    assert outcome(combine([a, b, a, c])) == (SECRET, True, [], [2])


@pytest.mark.parametrize("place", [10, 11, 42, 43, 58, 59, -1])  # x, key, chunk and tag
def test_tampering_is_detected_with_k_shares_and_named_with_one_more(place):
    shares = split(SECRET, 3, 4)
    shares[0] = bad = tampered(shares[0], place)
    with pytest.raises(ShareError, match="fail their check"):
        combine(shares[:3])
    for order in itertools.permutations(shares):
        assert outcome(combine(order)) == (SECRET, True, [order.index(bad)], [])


def test_tags_find_more_than_error_correction_could():
    shares = split(SECRET, 3, 6)
    shares[:3] = [tampered(share, 20 + n) for n, share in enumerate(shares[:3])]
    assert outcome(combine(shares)) == (SECRET, True, [0, 1, 2], [])


def test_many_tampered_among_many():
    shares = split(SECRET, 100, 255)
    shares[:140:2] = map(tampered, shares[:140:2])
    assert outcome(combine(shares)) == (SECRET, True, list(range(0, 140, 2)), [])


def test_rivals_for_one_x():
    a, b = split(SECRET, 2, 2)
    recovery = combine([tampered(a), b, a])
    assert outcome(recovery) == (SECRET, True, [0], [])
    assert "shares[0] and shares[2] have the same x" in recovery.notes[0]


@pytest.mark.parametrize(
    "change, reason",
    [
        (lambda body: body[:10] + b"\0" + body[11:], "its x is 0"),
        (lambda body: b"\2" + body[1:], "newer polyinterp"),
        (lambda body: b"\0" + body[1:], "impossible"),
        (lambda body: b"\1\1" + body[2:], "impossible"),
        (lambda body: body[:58], "too short"),
        (lambda body: b"", "too short"),
        (lambda body: body[:-1], "is wrong"),
        (lambda body: body + b"\0", "is wrong"),
    ],
)
@pytest.mark.parametrize("make", [split, files])
def test_an_impossible_share_is_named(make, change, reason):
    first, *others = make(SECRET, 2, 3)
    recovery = combine([altered(first, change), *others])
    assert outcome(recovery) == (SECRET, True, [0], []) and reason in recovery.notes[0]


def test_a_file_cut_anywhere_or_copied_as_text_is_named():
    first, *others = files(SECRET, 2, 3)
    for broken in [first.replace(b"\r\n", b"\n"), *(first[:end] for end in range(len(first)))]:
        assert combine([broken, *others]).bad == [0]


@pytest.mark.parametrize(
    "change",
    [
        lambda head, a, b, last: head + a + b,
        lambda head, a, b, last: head + a + b + last[:20],
        lambda head, a, b, last: head + b + a + last,
        lambda head, a, b, last: head + a + last,
        lambda head, a, b, last: flip(head, 5) + a + b + last,
    ],
)
def test_chunks_cannot_be_dropped_moved_or_relabelled_even_in_every_share(change):
    cuts = [0, 43, 43 + CHUNK + 16, 43 + 2 * (CHUNK + 16), None]
    shares = [
        altered(share, lambda body: change(*(body[i:j] for i, j in itertools.pairwise(cuts))))
        for share in files(bytes(2 * CHUNK + 9), 2, 2)
    ]
    with pytest.raises(ShareError, match="fail their check"):
        open_shares(shares, "auto", None, {})  # before any piece is given out


def test_a_file_that_changes_after_its_check_releases_no_wrong_chunk():
    opened = [io.BytesIO(share) for share in files(bytes(2 * CHUNK), 2, 2)]
    _, pieces = open_shares([StoredBytes.of(file) for file in opened], "auto", None, {})
    opened[0].getbuffer()[-100] ^= 1
    assert next(pieces) == bytes(CHUNK)
    with pytest.raises(ShareError, match="changed while"):
        next(pieces)


def test_mixed_sets():
    ours, theirs = split(SECRET, 2, 2), split(b"another", 3, 3)
    our_id, their_id = ours[0][10:29], theirs[0][10:29]
    recovery = combine([theirs[0], *ours, theirs[1]])
    assert outcome(recovery) == (SECRET, True, [], [0, 3])
    assert recovery.set_id == our_id and their_id in recovery.notes[0]
    with pytest.raises(ShareError, match=f"complete sets {our_id}.*{their_id}"):
        combine(ours + theirs)
    assert combine(ours + theirs, set_id=their_id.lower().replace("-", " ")).secret == b"another"
    with pytest.raises(ShareError, match=f"no share is of the set {their_id}"):
        combine(ours, set_id=their_id)
    with pytest.raises(ShareError, match="1 more share is needed"):
        combine([ours[0], theirs[0]])


def test_holders_cannot_lower_the_threshold():
    honest, *_ = split(SECRET, 3, 3)
    shares = [honest, *forged(b"\1\2" + book.body_of(honest)[2:10], [2, 3])]
    with pytest.raises(ShareError, match="threshold was altered"):
        combine(shares)
    with pytest.raises(ShareError, match="threshold is 2, not 3"):
        combine(shares, threshold=3)
    with pytest.raises(ShareError, match="2 more shares are needed"):
        combine(shares, set_id=honest[10:29])


@pytest.mark.parametrize("numbers", [[1, 2], [8, 9]])
def test_a_forged_set_under_the_same_id_does_not_displace_a_complete_one(numbers):
    honest = split(SECRET, 2, 4)[2:]
    with pytest.raises(ShareError, match="one is forged"):
        combine(honest + forged(book.body_of(honest[0])[:10], numbers))


def test_the_number_is_readable_and_must_be_the_x_inside():
    shares = split(SECRET, 2, 12)
    assert [share[:10] for share in shares] == [f"SHARE-{x:03}-" for x in range(1, 13)]
    assert combine([shares[9].replace("-010-", "-OlO-", 1), shares[0]]).secret == SECRET
    recovery = combine([shares[1].replace("-002-", "-003-", 1), *shares[4:6]])
    assert recovery.bad == [0] and "mistyped: the rest of it is share 002" in recovery.notes[0]


@pytest.mark.parametrize("label", ["Share 1: ", "Zoë: ", "     1\t", "share 100 0f 5: ", "share"])
def test_a_label_may_stand_before_the_mark(label):
    a, b, c = (label + share for share in split(SECRET, 2, 3))
    assert outcome(combine([a[:-9], b, c.lower()])) == (SECRET, True, [0], [])


@pytest.mark.parametrize("last_block", [1, 15, 16])
def test_a_last_block_without_a_byte_of_the_secret_is_refused(last_block):
    label, key, chunk = b"\1\2" + bytes(8), bytes(32), bytes(CHUNK)
    sealed = key + chunk + book.tag(key, label, 0, False, chunk)
    sealed += book.tag(key, label, 1, True, b"")[:last_block]
    with pytest.raises(ShareError, match="length is impossible"):
        combine([book.as_file(label + bytes([x]) + sealed) for x in (1, 2)])
