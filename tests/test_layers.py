"""Imports run one way, and search runs in compiled code."""

import ast
import re
import sys
from collections import Counter
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from itertools import combinations
from pathlib import Path

import pytest

import tdsolve
from tdsolve import constraints as c
from tdsolve.solving.options import HEURISTICS
from tdsolve.solving.strategies.registry import STRATEGIES

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "tdsolve"
BASE = {"errors", "parameters", "_registry", "_catalogue", "_native", "_arguments"}
SOLVER = {"decomp", "model", "rewrite", "consistency", "presolve", "btd", "tc", "sat", "soft"}
SOLVER |= {"greedy", "learning", "relaxation", "counting", "local_search"}
# From the bottom up. `__init__` is the package itself.
MAY_IMPORT = {
    "errors": set(),
    "parameters": set(),
    "_registry": set(),
    "_moved": set(),
    "_catalogue": {"_registry"},
    "_native": {"errors", "parameters"},
    "_arguments": {"errors"},
    "decomp": BASE,
    "model": BASE,
    "diagram": BASE | {"model"},
    "formats": BASE | {"model", "decomp", "diagram"},
    "generators": BASE | {"model"},
    "modelling": BASE | {"model", "formats"},
    "constraints": BASE | {"model", "modelling"},
    "rewrite": BASE | {"model"},
    "consistency": BASE | {"model"},
    "presolve": BASE | {"model", "rewrite", "consistency"},
    "btd": BASE | {"model", "consistency", "decomp"},
    "tc": BASE | {"model", "consistency", "decomp", "btd"},
    "learning": BASE | {"model", "consistency"},
    "sat": BASE | {"model", "rewrite", "consistency"},
    "greedy": BASE | {"model", "consistency"},
    "soft": BASE | {"model", "rewrite", "consistency", "decomp"},
    "counting": BASE | {"model", "decomp", "sat"},
    "relaxation": BASE | {"model", "rewrite", "consistency", "learning"},
    "local_search": BASE | {"model", "decomp", "consistency"},
    "solving": BASE | SOLVER,
    "compilation": BASE | SOLVER | {"diagram", "solving"},
    "parallel": BASE | SOLVER | {"solving"},
    "api": BASE | {"model", "decomp", "modelling", "rewrite", "sat", "solving", "parallel"},
    "comparison": BASE | {"model", "decomp", "formats", "solving", "parallel", "api"},
}
MAY_IMPORT["api"] |= {"diagram", "formats", "compilation"}
MAY_IMPORT["__init__"] = set(MAY_IMPORT) - {"comparison"}
MAY_IMPORT["cpmpy"] = BASE | {"model", "modelling", "api", "__init__"}
MAY_IMPORT["pycsp3"] = BASE | {"modelling", "api"}
MAY_IMPORT["cli"] = set(MAY_IMPORT)
MAY_IMPORT["__main__"] = {"cli"}


def layer_of(name):
    """`tdsolve.sat.cnf.Cnf` is in `sat`, and `tdsolve.solve` in `__init__`."""
    part = [*name.split("."), "__init__"][1]
    return part if (PACKAGE / part).is_dir() or (PACKAGE / f"{part}.py").exists() else "__init__"


def imported_by(source, package):
    """Each dotted name that Python source imports, anywhere in it."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            yield from re.findall(r"tdsolve(?:\.\w+)*", ast.unparse(node.args[0]))
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "Registry":
            home, places = map(ast.literal_eval, node.args)
            yield from (f"{home}.{place}" for place in places.values())


def cimports_as_python(source):
    statements = re.findall(r"^(?:from \S+ )?cimport (?:\([^)]*\)|.*)", source, re.M)
    return "\n".join(statements).replace("cimport", "import")


def layers_imported(source, package):
    names = imported_by(source, package)
    return {layer_of(name) for name in names if name.split(".")[0] == "tdsolve"}


def test_the_layers_are_in_order():
    order = list(MAY_IMPORT)
    assert all(MAY_IMPORT[layer] <= set(order[:place]) for place, layer in enumerate(order))


def test_a_layer_imports_only_those_below_it():
    seen, upward = set(), {}
    for file in [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pxd")]:
        parts, source = file.relative_to(ROOT).with_suffix("").parts, file.read_text("utf-8")
        if file.suffix == ".pxd":
            source = cimports_as_python(source)
        layer = parts[1]
        seen.add(layer)
        imported = layers_imported(source, ".".join(parts[:-1]))
        if file == PACKAGE / "decomp" / "__init__.py":
            imported.remove("formats")  # it names `read_graph` and `draw`, which load on first use
        if wrong := imported - MAY_IMPORT.get(layer, set()) - {layer}:
            upward[str(file)] = wrong
    assert seen == set(MAY_IMPORT)
    assert not upward


def test_the_engine_imports_no_propagator():
    files = [*(PACKAGE / "consistency" / "engine").glob("*.p[yx]*")]
    assert files and not [f for f in files if "consistency.propagators" in f.read_text("utf-8")]


def test_the_sat_package_has_no_import_circle():
    imports = {}
    for file in (PACKAGE / "sat").rglob("*.py"):
        parts = file.relative_to(ROOT).with_suffix("").parts
        names = set(imported_by(file.read_text("utf-8"), ".".join(parts[:-1])))
        imports[".".join(parts)] = names | {name.rpartition(".")[0] for name in names}
    assert set(TopologicalSorter(imports).static_order()) > {"tdsolve.sat.cnf"}


def test_no_two_classes_share_a_name():
    sources = [file.read_text("utf-8") for file in PACKAGE.rglob("*.py")]
    names = Counter(re.findall(r"^class (\w+)", "\n".join(sources), re.M))
    assert len(names) > 100 and [name for name, uses in names.items() if uses > 1] == []


def test_the_manual_lists_the_layers_in_order():
    text = (ROOT / "docs" / "development.md").read_text("utf-8")
    section = text.split("## Layout")[1].split("\n## ")[0]
    cells = "".join(re.findall(r"^\| (`.*?) \|", section, re.M))
    assert re.findall(r"`(\w+)`", cells) == list(MAY_IMPORT)


@pytest.mark.parametrize(
    "source",
    [
        "import tdsolve.sat.cnf as cnf",
        "from tdsolve import sat",
        "def late():\n    from tdsolve.sat.cnf import Cnf",
        "from ..sat import cnf",
        "import_module(f'tdsolve.sat.{name}')",
        "Registry('tdsolve', {'cnf': 'sat.cnf.Cnf'})",
        cimports_as_python("from tdsolve.sat.cnf cimport (\n    Cnf,\n)\ncdef int n"),
        cimports_as_python("cimport cython\ncimport tdsolve.sat.cnf"),
    ],
)
def test_each_form_of_import_is_seen(source):
    assert layers_imported(source, "tdsolve.model") == {"sat"}


@pytest.mark.parametrize("registry", [STRATEGIES, HEURISTICS])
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
