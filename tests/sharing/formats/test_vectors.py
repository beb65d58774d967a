"""Shares that the other tools made."""

import json

import pytest

from polyinterp.sharing import combine

FILES = ["vault", "ssss", "ssss-all-levels", "gfshare", "pycryptodome", "secretsjs"]


def share_lists(vector):
    if "x" in vector:
        return [list(zip(vector["x"], map(bytes.fromhex, vector["shares"])))]
    return [vector[key] for key in ("shares", "shares_base64") if key in vector]


@pytest.mark.parametrize("file", FILES)
def test_every_vector(shared_data, file):
    format = file.partition("-")[0]
    for vector in json.loads((shared_data / f"shares/{file}.json").read_text()):
        options = {key: vector[key] for key in ("diffusion", "ssss") if key in vector}
        k, digits = vector["threshold"], vector["secret_hex"]
        for shares in share_lists(vector):
            recovery = combine(shares, format, **options)
            assert (recovery.hex, recovery.bad) == (digits, []), vector["source"]
            if len(shares) > k and len(digits) >= 8:
                assert (recovery.verified, recovery.threshold) == (True, k)
            if file != "ssss-all-levels":
                assert combine(shares[-k:], format, k, **options).hex == digits


@pytest.mark.parametrize("format", [file for file in FILES if "-" not in file])
def test_every_vector_with_a_spare_is_detected(shared_data, format):
    for vector in json.loads((shared_data / f"shares/{format}.json").read_text()):
        options = {"diffusion": False} if vector.get("diffusion") is False else {}
        for shares in share_lists(vector):
            if len(shares) > vector["threshold"] > 1:
                recovery = combine(shares, **options)
                assert (recovery.format, recovery.hex) == (format, vector["secret_hex"])


def test_pycryptodomes_vectors_show_their_mode(shared_data):
    for vector in json.loads((shared_data / "shares/pycryptodome.json").read_text()):
        if len(vector["shares"]) > vector["threshold"]:
            recovery = combine(zip(vector["x"], vector["shares"]), "pycryptodome")
            assert (recovery.hex, recovery.threshold) == (vector["secret_hex"], vector["threshold"])
            assert bool(recovery.assumptions) == vector["ssss"]
