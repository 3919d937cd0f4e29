"""The command line is a promise: its commands, flags, choices and keys may grow, but not change."""

import csv
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import click
import pytest

from tdsolve.cli.commands import main

DECOMPOSITIONS = (
    "min-fill|min-degree|mcs|connected-nv1|connected-nv2|connected-nv3|connected-nv4|layered|best"
    "|exact"
)
COMMON = "--time-limit --memory-limit --workers --seed --json"
STEERING = (
    f"--decomposition={DECOMPOSITIONS} --td --max-separator --consistency=ac|bc|sac|sbc "
    f"--heuristic=dom-wdeg|maxsd|ibs|abs|regret|dom|random --ignore-unconstrained {COMMON}"
    " --evidence --given --log"
)
SOLVER = f"--method=auto|btd|mac|tc|cutset|sat|lcg {STEERING} --scheduler"
FAMILY = "--seed -o --output"
COMMANDS = {
    "": "--version",
    "solve": f"file --all --hint --gap --pretty --limit --project {SOLVER}",
    "count": f"file --marginals --project {SOLVER}",
    "sample": f"file -n --pretty --method=auto|btd|mac|tc|cutset {STEERING}",
    "compile": "file -o --output --method=auto|btd|sat --time-limit --memory-limit --json",
    "explain": f"file --evidence {COMMON}",
    "filter": "file --consistency=ac|bc|sac|sbc --given --json",
    "info": "file --evidence --time-limit --memory-limit --json",
    "decompose": (
        f"file --method={DECOMPOSITIONS} --max-separator --draw {COMMON} "
        "--with-graph --no-legend --repeat --minimize=width|tables"
    ),
    "compare": (
        f"files --methods --solve --csv --html --max-separator --scheduler {COMMON} "
        "--latex --repeat"
    ),
    "check": "file answer",
    "convert": "file out --memory-limit --force",
    "minizinc": "--directory",
    "flatzinc": f"file -a -i -n -f -p -r -s -t {SOLVER.split()[0]} --memory-limit",
    "generate": "",
    "generate chain": f"--variables --values --costs {FAMILY}",
    "generate cliques": (
        f"--variables --values --width --separator --forbidden --planted --costs {FAMILY}"
    ),
    "generate colouring": f"--rows --columns --colours --costs {FAMILY}",
    "generate crossroad": f"--parts --vertices --edges {FAMILY}",
    "generate degree-tree": f"--vertices --edges --degree {FAMILY}",
    "generate k-arborescence": f"--vertices --edges --candidates --leaves --degree {FAMILY}",
    "generate parity": f"--rows --columns --satisfiable {FAMILY}",
    "generate queens": f"--size {FAMILY}",
}

RESULT = "status solution objective bound statistics"
TREE = "method optimal width lower_bound largest_separator bags parents"
KEYS = {
    "solve": RESULT,
    "solve --all": f"{RESULT} solutions complete",
    "count": "count exact statistics",
    "count --marginals": "count exact marginals statistics",
    "sample": "status samples complete statistics",
    "explain": "status minimal constraints",
    "decompose": TREE,
}
STATISTICS = {"nodes", "backtracks", "goods", "nogoods", "width", "method", "seconds"}
STRUCTURE = "file method n e width largest_separator clusters disconnected seconds"
SEARCH = "status objective solve_seconds nodes goods nogoods"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def printed(cli):
    """The JSON that a command prints about a small instance with no solution."""
    cli("generate", "parity", "--rows", 2, "--columns", 3, "-o", "odd.xml")
    return lambda line: json.loads(cli(*line.split(), "odd.xml", "--json")[1])


def walk(command, path=()):
    yield " ".join(path), command
    if isinstance(command, click.Group):
        for name in command.list_commands(None):
            yield from walk(command.get_command(None, name), (*path, name))


def spelt(parameter):
    choices = "|".join(getattr(parameter.type, "choices", ()))
    return [f"{flag}={choices}" if choices else flag for flag in parameter.opts]


def test_the_commands_flags_and_choices():
    found = {
        name: sorted(word for parameter in command.params for word in spelt(parameter))
        for name, command in walk(main)
    }
    assert found == {name: sorted(words.split()) for name, words in COMMANDS.items()}


@pytest.mark.parametrize("limit", ["", "--time-limit 1e-9"])
@pytest.mark.parametrize("line", KEYS)
def test_the_keys_are_the_same_when_cut_short(printed, line, limit):
    found = printed(f"{line} {limit}")
    assert set(found) == set(KEYS[line].split())
    assert set(found.get("statistics", STATISTICS)) >= STATISTICS


def test_the_keys_of_the_other_objects(printed):
    assert " ".join(printed("explain")["constraints"][0]) == "number kind name line variables"
    assert " ".join(printed("filter")) == "consistent domains weaker"
    facts = printed("info")
    assert " ".join(facts) == (
        "variables unconstrained largest_domain log10_assignments constraints kinds "
        "cost_functions largest_arity objective_kind components width lower_bound causes solve "
        "count"
    )
    assert " ".join(facts["causes"][0]) == "constraint variables_in_widest_bag"
    assert " ".join(facts["solve"]) == " ".join(facts["count"]) == "method reason"
    Path("odd.xml").write_text(Path("odd.xml").read_text().replace("extension", "teleport"))
    assert " ".join(printed("solve")) == f"{RESULT} unsupported"


@pytest.mark.parametrize(
    ("flag", "columns"), [("", STRUCTURE), ("--solve", f"{STRUCTURE} {SEARCH}")]
)
def test_the_columns_of_a_comparison(printed, flag, columns):
    found = printed(f"compare --methods mcs --csv table.csv {flag}")
    header = next(csv.reader(Path("table.csv").read_text().splitlines()))
    assert list(found) == ["rows", "disagreements"]
    assert list(found["rows"][0]) == header == [*columns.split(), "error"]


@pytest.mark.parametrize("name", COMMANDS)
def test_the_example_in_the_help_runs(cli, name):
    Path("model.fzn").write_text("var 1..2: x :: output_var; solve satisfy;")
    code, text, _ = cli(*name.split(), "--help")
    lines = re.findall(r"(?m)^    tdsolve (.*?)(?: > (\S+))?$", text.split("Example:")[1])
    assert code == 0 and any(line.startswith(name) for line, _ in lines)
    for line, redirected in lines:
        code, out, err = cli(*shlex.split(line))
        assert (code, err) == (0, "")
        if redirected:
            Path(redirected).write_text(out)


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("dec", "decompose"),
        ("generate que", "queens"),
        ("count --marg", "--marginals"),
        ("solve --method cu", "cutset"),
        ("compare --methods mcs,la", "mcs,layered"),
        ("solve some", "file"),
        ("check a.xml some", "file"),
        ("solve --td some", "file"),
        ("compare --csv missing/a --html some", "file"),
    ],
)
def test_completion(cli, monkeypatch, shell, typed, offered):
    monkeypatch.setenv("_TDSOLVE_COMPLETE", f"{shell}_complete")
    monkeypatch.setenv("COMP_WORDS", f"tdsolve {typed}")
    words = typed.split()
    monkeypatch.setenv("COMP_CWORD", words[-1] if shell == "fish" else str(len(words)))
    code, out, _ = cli()
    assert code == 0
    assert re.match("file[,\n]" if offered == "file" else f"plain[,\n]{offered}\\s", out)


def test_a_small_run_loads_no_large_library(cli):
    cli("generate", "queens", "-o", "queens.xml")
    script = """
import sys
from tdsolve.cli import execute
execute(["solve", "queens.xml", "--method", "btd", "--workers", "1"])
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "SATISFIABLE" in loaded
    assert not {"numpy", "networkx", "matplotlib", "distributed", "pysolvers"}.intersection(loaded)
