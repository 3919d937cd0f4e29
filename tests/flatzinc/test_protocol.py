"""`tdsolve flatzinc` answers as MiniZinc expects, and MiniZinc can run it."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
from against_gecode import Comparison
from flatzinc_cases import GLOBAL_CALLS

from tdsolve.formats.flatzinc import globals as natives

LIBRARY = Path(natives.__file__).with_name("mznlib")
PAIR = """var 1..3: x :: output_var; var bool: b :: output_var;
array [1..2] of var bool: a :: output_array([0..0, 3..4]) = [b, true];
constraint int_lt_reif(x, 2, b);
"""
needs_minizinc = pytest.mark.skipif(
    not shutil.which("minizinc"), reason="MiniZinc is not installed"
)


def colouring(vertices):
    """Colours a clique with few colours. Solutions are easy, and the proof is out of reach."""
    lines = [f"var 1..{2 * vertices}: x{i};" for i in range(vertices)]
    lines.append(f"var 1..{2 * vertices}: top :: output_var;")
    lines += [f"constraint int_le(x{i}, top);" for i in range(vertices)]
    for i, j in combinations(range(vertices), 2):
        lines.append(f"constraint int_lin_ne([2, -2, 0], [x{i}, x{j}, top], 0);")
    return "\n".join([*lines, "solve minimize top;"])


@pytest.fixture
def answer(cli, tmp_path):
    def output_of(text, *flags):
        (tmp_path / "m.fzn").write_text(text)
        code, out, err = cli("flatzinc", *flags, tmp_path / "m.fzn")
        assert (code, err) == (0, "")
        return out

    return output_of


def test_an_optimum_is_printed_once_with_its_arrays_and_booleans(answer):
    expected = "x = 3;\nb = false;\na = array2d(0..0, 3..4, [false, true]);\n"
    assert answer(PAIR + "solve maximize x;") == expected + "----------\n==========\n"


@pytest.mark.parametrize(
    ("flags", "count", "is_complete"),
    [("", 1, False), ("-i", 1, False), ("-a", 3, True), ("-n 2", 2, False), ("-n 0", 3, True)],
)
def test_how_many_solutions_are_printed(answer, flags, count, is_complete):
    out = answer(PAIR + "solve satisfy;", *flags.split())
    assert len(set(re.findall(r"x = \d", out))) == out.count("----------") == count
    assert out.endswith("==========\n") == is_complete


def test_the_verdicts_without_a_solution(answer):
    broken = PAIR + "constraint int_lt(x, x); solve satisfy;"
    assert answer(broken) == answer(broken, "-a") == "=====UNSATISFIABLE=====\n"
    assert answer(colouring(200), "-t", 1) == "=====UNKNOWN=====\n"


def test_better_solutions_and_statistics(answer):
    text = "var 1..9: x :: output_var; solve :: warm_start([x], [4]) maximize x;"
    out = answer(text, "-i", "-s", "-r", 3)
    found = list(map(int, re.findall(r"x = (\d)", out)))
    assert found == sorted(set(found)) and (found[0], found[-1]) == (4, 9)
    assert "stat: objective=9\n" in out and out.endswith("%%%mzn-stat-end\n")
    assert answer(text, "-n", 1) == "x = 4;\n----------\n"


def test_a_solution_is_printed_before_the_process_is_killed(tmp_path):
    (tmp_path / "m.fzn").write_text(colouring(30))
    command = [sys.executable, "-m", "tdsolve", "flatzinc", "-i", "-t", "60000", tmp_path / "m.fzn"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        lines = [process.stdout.readline(), process.stdout.readline()]
        process.kill()
    assert lines[0].startswith("top = ") and lines[1] == "----------\n" and process.returncode < 0


def test_the_configuration_names_this_installation(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert cli("minizinc")[0] == 0
    written = json.loads((tmp_path / ".minizinc/solvers/tdsolve.msc").read_text())
    assert Path(written["mznlib"]) == LIBRARY
    printed = subprocess.check_output([written["executable"], "-"], input=b"solve satisfy;", env={})
    assert printed == b"----------\n"
    code, _, error = cli(
        "minizinc", "--directory", tmp_path / ".minizinc/solvers/tdsolve.msc/below"
    )
    assert code == 2 and "cannot make the folder" in error


def test_the_library_declares_what_the_reader_takes():
    declared = re.findall(r"predicate (\w+)\(([^)]*)\)", (LIBRARY / "tdsolve.mzn").read_text())
    assert {name: parameters.count(":") for name, parameters in declared} == {
        name + suffix: len(signature) + bool(suffix)
        for name, (signature, _) in natives.GLOBALS.items()
        for suffix in ("", "_reif", "_imp")
    }


@needs_minizinc
def test_minizinc_runs_it_with_the_standard_flags_and_sets(cli, tmp_path):
    cli("minizinc", "--directory", tmp_path / "with space")
    (tmp_path / "m.mzn").write_text("var set of 1..4: s; constraint card(s) = 2;")
    flags = "-a -f -p 2 -r 5 -s -t 60000 --method mac".split()
    out = subprocess.check_output(
        ["minizinc", "--solver", "tdsolve", *flags, tmp_path / "m.mzn"],
        env={**os.environ, "MZN_SOLVER_PATH": str(tmp_path / "with space")},
        text=True,
    )
    assert len(set(re.findall(r"^s = .*", out, re.M))) == 6 and "==========" in out


@needs_minizinc
def test_a_slice_of_the_comparison_with_gecode(tmp_path):
    comparison = Comparison(tmp_path)
    comparison.builtins(random.Random(0))
    comparison.globals(random.Random(0), GLOBAL_CALLS[::6])
    assert comparison.compared > 150 and comparison.faults == []
