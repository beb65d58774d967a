import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from polyinterp import ShareError, sharing
from polyinterp.cli.shares.private_files import require_writable, write_privately

resource = pytest.importorskip("resource")
COMMAND = [sys.executable, "-m", "polyinterp"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("s.002").write_text("precious")


def contents():
    return {path.name: path.read_text() for path in Path().iterdir()}


def failing(number, real=None, when=lambda *_: True):
    def call(*arguments):
        if when(*arguments):
            raise OSError(number, os.strerror(number))
        return real(*arguments)

    return call


@pytest.mark.parametrize("call", ["write", "fsync"])
def test_a_full_disk_changes_nothing(monkeypatch, call):
    with monkeypatch.context() as patch, pytest.raises(OSError, match=r"No space.*'s\.001'"):
        patch.setattr(os, call, failing(errno.ENOSPC))
        write_privately(["s.001", "s.002"], [[b"a", b"b"]], force=True)
    assert contents() == {"s.002": "precious"}


def test_a_failure_at_the_last_file_brings_back_the_others(monkeypatch):
    for call in ("link", "rename"):
        fails = failing(errno.ENOSPC, getattr(os, call), lambda _, new: new == "s.003")
        monkeypatch.setattr(os, call, fails)
    with pytest.raises(OSError, match="No space"):
        write_privately(["s.001", "s.002", "s.003"], [[b"a", b"b", b"c"]], force=True)
    assert contents() == {"s.002": "precious"}


@pytest.mark.parametrize("has_links", [True, False])
def test_a_file_that_appears_meanwhile_is_kept(monkeypatch, has_links):
    if not has_links:
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    with pytest.raises(ShareError, match=r"s\.002 exists"):
        write_privately(["s.001", "s.002"], [[b"a", b"b"]], force=False)
    assert contents() == {"s.002": "precious"}
    write_privately(["s.001", "s.002"], [[b"a", b"b"], [b"c", b"d"]], force=True)
    assert contents() == {"s.001": "ac", "s.002": "bd"}


def test_a_file_longer_than_what_stays_cached():
    pieces = [bytes([number]) * (1 << 20) for number in range(9)]
    write_privately(["out"], ([piece] for piece in pieces), force=False)
    assert Path("out").read_bytes() == b"".join(pieces)


@pytest.mark.parametrize("make", [os.mkdir, os.mkfifo, lambda name: os.symlink("absent", name)])
def test_force_replaces_plain_files_only(make):
    make("out")
    with pytest.raises(ShareError, match="not a plain file"):
        require_writable(["out"], True, [])


def run_with_little_room(*arguments, **streams):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", "PYTHONUNBUFFERED": "1"}
    return subprocess.run(
        [*COMMAND, *arguments], preexec_fn=limit, env=environment, stderr=subprocess.PIPE, **streams
    )


def test_a_real_write_that_fails_halfway():
    done = run_with_little_room("split", "-k2", "-n3", "-os", "--force", input=bytes(5000))
    assert (done.returncode, done.stderr) == (1, b"error: s.001: File too large\n")
    assert contents() == {"s.002": "precious"}


def test_standard_output_that_takes_only_a_part_is_an_error():
    shares = "\n".join(sharing.split(bytes(5000), 2, 2)).encode()
    with open("out", "wb") as out:
        done = run_with_little_room("combine", input=shares, stdout=out)
    assert done.returncode == 1 and done.stderr.endswith(b"error: File too large\n")


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_split_leaves_nothing(ending):
    with subprocess.Popen(
        [*COMMAND, "split", "-k2", "-n3", "-os", "--force"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(bytes(1 << 20))  # more than a pipe holds, so the split is under way
        process.stdin.flush()
        drafts = list(Path().glob(".*"))
        assert [draft.stat().st_mode & 0o777 for draft in drafts] == [0o600] * 3
        process.send_signal(ending)
        assert (process.wait(60), process.stderr.read()) == (130, b"")
    assert contents() == {"s.002": "precious"}
