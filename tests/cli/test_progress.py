import io
import sys
import threading

from polyinterp.cli import progress
from polyinterp.cli.progress import Progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.painted = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        super().write(text)
        if "25%" in text:
            self.painted.set()


def test_long_work_shows_a_bar_on_a_terminal_and_erases_it(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with Progress("reading", 4) as bar:
        bar.advance()
        assert terminal.painted.wait(30)
    *_, drawn, erased, rest = terminal.getvalue().split("\r")
    assert drawn.startswith("reading [####### ")
    assert (erased, rest) == (" " * len(drawn), "")


def test_short_work_shows_nothing(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 3600)
    with Progress("reading"):
        pass
    assert terminal.getvalue() == ""


def test_nothing_paints_into_a_file_or_a_pipe(monkeypatch):
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    before = set(threading.enumerate())
    with Progress("reading"):
        assert set(threading.enumerate()) <= before
