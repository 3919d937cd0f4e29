"""Follows docs/extending.md in a copy of the package, as a contributor would."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import tdsolve

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs" / "extending.md").read_text("utf-8")
CONSTRAINT, HEURISTIC = PAGE.split("## A built-in constraint\n")[1].split("## A heuristic\n")
ADDITION = re.compile(r"```\w+\n# ([\w/.]+)(?:, in (\w+))?\n(.*?)```", re.S)
ENTRY = re.compile(r"^\| `(\S+\.py)` \| `(\w+)` \| `(.*)` \|$", re.M)

# The real build, of the new modules alone.
BUILD = """
import setup
new = [m for m in setup.extensions() if m.name.endswith(("not_all_equal", "greatest_first"))]
setup.extensions, setup.JOBS = lambda: new, 0
setup.setup(
    cmdclass={"build_ext": setup.IncrementalBuild},
    ext_modules=new,
    script_args=["-q", "build_ext", "--inplace"],
)
"""

USE = """
import random, tdsolve
from differential import check_all_tasks
from enumeration import rewritten
from random_models import random_model
from test_public_api import PINNED, interface
from tdsolve.model.constraints.comparison import NotAllEqual
from tdsolve.solving.options import METHODS

assert set(interface()) <= set(PINNED.read_text().splitlines())
assert NotAllEqual in random_model.__defaults__[0]  # so the campaign draws it
problem = tdsolve.Problem()
problem.add(tdsolve.constraints.not_all_equal(problem.array("x", 3, range(4))))
print(tdsolve.count(problem), *tdsolve.solve(problem, heuristic="greatest").solution.values())
for seed, method in enumerate(METHODS * 4):
    rng = random.Random(seed)
    model = rewritten(random_model(rng, [NotAllEqual], most_tuples=100))
    check_all_tasks(model, rng, {"method": method})
"""


def copy_of_the_project(home):
    installed = Path(tdsolve.__file__).parent
    shutil.copytree(ROOT / "tdsolve", home / "tdsolve", ignore=shutil.ignore_patterns("*.so"))
    for compiled in installed.rglob("*.so"):
        (home / "tdsolve" / compiled.relative_to(installed)).symlink_to(compiled)
    shutil.copytree(ROOT / "tests", home / "tests")
    for name in ("setup.py", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, home)
    return "1" if "checked" in installed.parts else "0"


def follow(section, home):
    """Makes the edits of a section of the page, and returns the files that it has touched."""
    rows = [(name, table, f"{entry}\n") for name, table, entry in ENTRY.findall(section)]
    edits = ADDITION.findall(section) + rows
    for name, table, code in edits:
        file = home / name
        text = file.read_text("utf-8") if file.exists() else ""
        at = re.search(rf"^{table}\b.*?[{{\[]\n", text, re.M | re.S).end() if table else len(text)
        file.write_text(text[:at] + code + text[at:], "utf-8")
    return {name for name, _, _ in edits}


def test_a_new_constraint_and_a_new_heuristic(tmp_path):
    checked = copy_of_the_project(tmp_path)
    assert len(follow(CONSTRAINT, tmp_path)) <= 6
    follow(HEURISTIC, tmp_path)
    environment = {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(["tests", "tests/support"]),
        "TDSOLVE_CHECKED": checked,
    }

    def run(code):
        command = [sys.executable, "-c", code]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    run(BUILD)
    assert run(USE).split() == ["60", "3", "3", "2"]
