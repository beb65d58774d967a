"""The manual's examples run, its links lead somewhere, and its limits are the real ones."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from polyinterp import limits

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    assert pages
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("pycon")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, page.name, "", 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert result.attempted
    assert not result.failed


@pages_with("console")
def test_shell_examples(page, tmp_path):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for block in blocks(page, "console"):
        for command, expected in re.findall(
            r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M
        ):
            result = subprocess.run(
                ["bash", "-c", command],
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
            )
            assert result.returncode == 0, (command, result.stderr)
            printed, wanted = result.stdout.rstrip(), expected.rstrip()
            assert doctest.OutputChecker().check_output(wanted, printed, doctest.ELLIPSIS), printed


def test_links_lead_to_files():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_page_of_limits_states_every_limit():
    rows = re.findall(
        r"\| ([\d,]+|2\^\d+) \| `(\w+)` \|", (ROOT / "docs/limits.md").read_text("utf-8")
    )
    stated = {
        name: 2 ** int(size[2:]) if "^" in size else int(size.replace(",", ""))
        for size, name in rows
    }
    assert stated == {name: size for name, size in vars(limits).items() if name.isupper()}
