import itertools
import os
import random
import subprocess

import pytest

from polyinterp.fields.carryless import is_irreducible
from polyinterp.sharing import ShareError, combine, split
from polyinterp.sharing.formats.ssss_diffusion import diffuse
from polyinterp.sharing.formats.ssss_fields import LEVELS, field_of
from tests.sharing.kits import SECRET, require_program

both_ways = pytest.mark.parametrize("diffusion, flags", [(True, []), (False, ["-D"])])
sizes = pytest.mark.parametrize("size", [1, 7, 8, 9, 16, 33, 128])


def run(program, *flags, given):
    require_program(program)
    done = subprocess.run([program, "-Q", *flags], input=given, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr  # ssss-combine prints the secret to the latter


@both_ways
@sizes
def test_we_read_the_real_program(size, diffusion, flags):
    secret = random.Random(size).randbytes(size)
    printed = run("ssss-split", "-t3", "-n12", "-x", "-w", "a key", *flags, given=secret.hex())
    shares = [line for line in printed.splitlines() if line.startswith("a key")]
    assert combine(shares[-3:], "ssss", 3, diffusion=diffusion).secret == secret
    assert combine(shares, diffusion=diffusion, token="a key", level=8 * size).secret == secret


@both_ways
@sizes
def test_the_real_program_reads_ours(size, diffusion, flags):
    secret = random.Random(size).randbytes(size)
    shares = split(secret, 3, 12, "ssss", diffusion=diffusion, token="key")
    assert shares[0].startswith("key-01-")
    printed = run("ssss-combine", "-t3", "-x", *flags, given="\n".join(shares[7:10]) + "\n")
    assert secret.hex() in printed.split()


def test_a_level_pads_on_the_left():
    shares = split(b"short", 2, 2, "ssss", level=128)
    assert combine(shares).secret == bytes(11) + b"short"
    assert "short" in run("ssss-combine", "-t2", given="\n".join(shares) + "\n").split()


def test_the_listed_moduli_are_the_least_irreducible_pentanomials():
    searched = LEVELS if os.environ.get("CI") else [*LEVELS[:24], 256, 512]  # all take long
    for m in searched:
        exponents = (
            (a, b, c) for a in itertools.count(3) for b in range(2, a) for c in range(1, b)
        )
        candidates = (2**m + 2**a + 2**b + 2**c + 1 for a, b, c in exponents)
        assert field_of(m).modulus == next(filter(is_irreducible, candidates))
    assert [field_of(m).degree for m in LEVELS] == list(LEVELS)  # and each is irreducible


def test_known_values_of_the_diffusion_layer():
    assert diffuse(bytes(range(8))).hex() == "78ab9d9ab9441635"
    assert diffuse(bytes(range(9))).hex() == "929b093119a4b9f769"


def test_diffusion_is_an_assumption_only_where_it_was_one():
    assert "diffusion" in combine(split(SECRET, 2, 3, "ssss")).assumptions[0]
    assert not combine(split(SECRET, 2, 3, "ssss"), diffusion=True).assumptions
    assert not combine(split(b"seven77", 2, 3, "ssss")).assumptions


def test_case_spaces_dashes_and_hyphens_in_a_token_do_not_matter():
    shares = [f" my-key - {s[:9].upper()} {s[9:]}  " for s in split(SECRET, 2, 2, "ssss")]
    shares[0] = shares[0].replace("-", "\N{EN DASH}")
    assert combine(shares).secret == SECRET


def test_tokens_and_levels_are_compared():
    ours, theirs = (split(SECRET, 2, 3, "ssss", token=token) for token in "ab")
    assert "tokens differ" in combine([ours[0], theirs[1]]).notes[-1]
    assert combine([*ours, theirs[0]], token="a").bad == [3]
    with pytest.raises(ShareError, match="its level is 128, not 256"):
        combine(ours, level=256)


@pytest.mark.parametrize(
    "secret, options, message",
    [
        (b"", {}, "1 to 128 bytes"),
        (bytes(129), {}, "1 to 128 bytes"),
        (SECRET, {"level": 64}, "1 to 8 bytes"),
        (SECRET, {"level": 130}, "multiple of 8"),
        (SECRET, {"token": "a-b"}, "a token is"),
        (SECRET, {"token": "#1"}, "a token is"),
        (SECRET, {"token": "a\n"}, "a token is"),
        (SECRET, {"token": "a" * 129}, "a token is"),
        (SECRET, {"token": 7}, "must be a string"),
        (SECRET, {"diffusion": "no"}, "True or False"),
    ],
)
def test_what_cannot_be_split(secret, options, message):
    with pytest.raises(ShareError, match=message):
        split(secret, 2, 3, "ssss", **options)
