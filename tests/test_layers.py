"""Imports run one way, and search runs in compiled code."""

import re
import sys
from itertools import combinations
from pathlib import Path

import pytest

import tdsolve
from tdsolve import constraints as c
from tdsolve.consistency.posting import _POSTERS
from tdsolve.rewrite.flatten import _RULES
from tdsolve.solving.methods import STRATEGIES
from tdsolve.solving.options import HEURISTICS

PACKAGE = Path(__file__).parent.parent / "tdsolve"
BASE = {"_native", "errors", "registry"}
MAY_IMPORT = {
    "_native": set(),
    "decomp": set(),
    "model": set(),
    "formats": {"model", "decomp"},
    "consistency": {"model"},
    "rewrite": {"model"},
    "presolve": {"model", "consistency", "rewrite"},
    "btd": {"model", "consistency", "decomp"},
    "tc": {"model", "consistency", "decomp", "btd"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    text = "".join(file.read_text() for file in (PACKAGE / layer).rglob("*.py"))
    imported = set(re.findall(r"^ *from tdsolve\.(\w+)", text, re.M))
    assert imported - BASE - {layer} <= MAY_IMPORT[layer]


@pytest.mark.parametrize("registry", [_RULES, _POSTERS, STRATEGIES, HEURISTICS])
def test_every_registered_name_loads(registry):
    assert all(callable(registry[name]) for name in registry.places)


def test_a_node_runs_no_interpreted_code():
    problem = tdsolve.Problem()
    x = problem.array("x", 9, range(8))
    problem.add([a != b for a, b in combinations(x, 2)], sum(x) >= 20)
    problem.add(c.count(x, [0, 1]) <= 3, c.maximum(x) >= x[0] + 1, c.all_different(x[:3]))
    calls = []
    tdsolve.solve(problem, method="mac")  # so that imports do not count
    sys.setprofile(lambda frame, event, _: calls.append(event == "call"))
    try:
        result = tdsolve.solve(problem, method="mac")
    finally:
        sys.setprofile(None)
    assert result.status == "UNSATISFIABLE"
    assert sum(calls) < result.statistics["nodes"] / 2
