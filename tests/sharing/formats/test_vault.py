import base64

import pyshamir
import pytest

from polyinterp.sharing import ShareError, combine, split
from tests.sharing.kits import SECRET


@pytest.mark.parametrize(
    "written",
    [
        lambda share: share,
        lambda share: share.hex(),
        lambda share: share.hex(" ", 2).upper(),
        lambda share: share.hex().encode() + b"\n",
        lambda share: base64.b64encode(share).decode(),
        lambda share: f"Unseal Key 1: {base64.b64encode(share).decode()}\n",
        lambda share: f"  recovery key 7 : {share.hex()}",
    ],
)
def test_we_read_pyshamir(written):
    recovery = combine(map(written, pyshamir.split(SECRET, 5, 3)))
    assert (recovery.secret, recovery.format, recovery.verified) == (SECRET, "vault", True)


@pytest.mark.parametrize("secret", [b"\0", SECRET, bytes(300)])
def test_pyshamir_reads_ours(secret):
    shares = split(secret, 3, 255, "vault")
    assert pyshamir.combine([bytearray.fromhex(share) for share in shares[-3:]]) == secret
    assert sorted(int(share[-2:], 16) for share in shares) == list(range(1, 256))


def test_an_empty_secret_is_refused():
    with pytest.raises(ShareError, match="empty"):
        split(b"", 2, 3, "vault")
