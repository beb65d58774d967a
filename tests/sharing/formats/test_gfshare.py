import random
import subprocess

import pytest

from polyinterp.sharing import combine, split
from tests.sharing.kits import require_program

sizes = pytest.mark.parametrize("size", [0, 1, 4097, 300_000])


@sizes
def test_we_read_gfsplit(tmp_path, size):
    require_program("gfsplit")
    (tmp_path / "s").write_bytes(secret := random.Random(size).randbytes(size))
    subprocess.run(["gfsplit", "-n", "3", "-m", "5", "s"], cwd=tmp_path, check=True)
    shares = [(int(path.suffix[1:]), path.read_bytes()) for path in tmp_path.glob("s.*")]
    assert combine(shares).secret == combine(shares[:3], "gfshare", 3).secret == secret


@sizes
def test_gfcombine_reads_ours(tmp_path, size):
    require_program("gfcombine")
    secret = random.Random(size).randbytes(size)
    for x, content in split(secret, 3, 11, "gfshare")[-3:]:
        (tmp_path / f"s.{x:03}").write_bytes(content)
    subprocess.run(["gfcombine", "s.009", "s.010", "s.011"], cwd=tmp_path, check=True)
    assert (tmp_path / "s").read_bytes() == secret
