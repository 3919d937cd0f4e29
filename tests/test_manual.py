"""Runs the examples of the README, the docs and the docstrings, and follows their links.

The blocks of a page run in order, in a folder that holds `instances`. A `text` block is not run.
"""

import doctest
import re
import shlex
import shutil
from glob import glob
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A block that begins with a file's name is part of the package: see test_extending.py.
BLOCK = re.compile(r"^```(python|sh|console)\n(?!# tdsolve/)(.*?)^```", re.S | re.M)
WITH_EXAMPLES = [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))]
SOURCES = sorted((ROOT / "tdsolve").rglob("*.py"))


def run_command(line, cli):
    words = shlex.split(line, comments=True)
    assert "--scheduler" not in words, "an example that needs a cluster belongs in a text block"
    target = words[-1] if words[-2] == ">" else None
    words = words[1 : -2 if target else None]
    code, output, errors = cli(*[each for word in words for each in sorted(glob(word)) or [word]])
    assert code == output.startswith("invalid"), (line, output, errors)
    if target:
        Path(target).write_text(output, "utf-8")
    return output


def run_commands(block, cli):
    """In a `console` block, the lines after a command are its output, and `...` is any text."""
    for line, shown in re.findall(
        r"^(?:\$ )?(tdsolve .*)\n((?:(?!\$ |tdsolve ).*\n)*)", block, re.M
    ):
        output = run_command(line, cli)
        if block.startswith("$") and shown:
            assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS), output


def run_python(block, names):
    if block.startswith(">>>"):
        test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
        doctest.DebugRunner(verbose=False).run(test, clear_globs=False)
    else:
        exec(block, names)


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_of_a_page(page, cli, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            run_python(block, names)
            capsys.readouterr()
        else:
            run_commands(block, cli)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    "source", [s for s in SOURCES if ">>> " in s.read_text("utf-8")], ids=lambda s: s.stem
)
def test_the_examples_of_the_docstrings(source):
    name = ".".join(source.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed
