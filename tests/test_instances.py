"""The examples, against answers that can be worked out by hand or by brute force."""

import re
from pathlib import Path

from harness import brute_force

import tdsolve

ROOT = Path(__file__).parent.parent


def example(name):
    return tdsolve.load(ROOT / "instances" / f"{name}.xml")


def test_money():
    (solution,) = tdsolve.solutions(example("money"))
    assert "".join(str(solution[letter]) for letter in "money") == "10652"


def test_exams():
    assert tdsolve.count(example("exams")) == len(brute_force(example("exams")._model)) == 72


def test_frequencies():
    # Within 8 channels f[0][2] must be 3 or 6, in a gap of site 1, and then site 0 does not fit.
    assert tdsolve.solve(example("frequencies")).objective == 9


def test_bicycle():
    assert tdsolve.count(example("bicycle")) == len(brute_force(example("bicycle")._model))


def test_network():
    assert tdsolve.solve(example("network")).objective == 1 + 1 + 4 + 3


def test_timetable():
    names = {member.name for member in tdsolve.explain(example("timetable")).constraints}
    assert names == {"sameTeacher", "theoryFirst", "mathsFirst", "labClosesEarly"}


def test_menu():
    result = tdsolve.solve(tdsolve.load(ROOT / "instances" / "menu.cfn"))
    assert result.objective == 7.5 - 2.75


def test_each_example_has_a_command_that_runs(cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    commands = re.findall(r"`tdsolve (\w+ instances/.*?)`", Path("instances/README.md").read_text())
    named = {Path(word) for line in commands for word in line.split() if "instances/" in word}
    for_people = {Path("instances/README.md"), Path("instances/queens.mzn")}
    assert named == set(Path("instances").iterdir()) - for_people
    for line in commands:
        code, output, _ = cli(*line.split())
        assert code == 0 and output and "UNKNOWN" not in output
